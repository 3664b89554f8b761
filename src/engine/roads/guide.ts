import { OmmgpsError } from '../errors';
import type { LineSet } from '../features';
import { boundsOf, type Bounds } from '../geodesy/bounds';
import { wrapDeg } from '../geodesy/distance';
import type { Notify } from '../notices';
import type { NetworkSettings } from '../settings/network';
import { resolveSettings, type Settings } from '../settings/table';
import { chainInOrder, hasReturnPair } from './network/chain';
import { levelsOf, requireField, roadIdsOf, routeNameOf, splitList } from './network/fields';
import { findPath } from './network/find-path';
import { reportIslands } from './network/islands';
import { buildNetwork, type Network, type Roads } from './network/network';
import { accessOf } from './network/oneway';
import { chooseRoute, nameRoutes } from './network/routes';
import type { PlanInput, RouteLine, RoutePiece, RoutePlan } from './plan';

/** A line layer made ready for matching. Prepare it once and use it for any number of trips. */
export interface Guide {
  name: string;
  role: 'route' | 'roads';
  bounds: Bounds;
  /** @internal One line that needs no search, or else a network. */
  lines: RouteLine | Network;
  /** @internal The features of a layer of routes, each prepared on its own when a trip first takes it. */
  routes: Map<number, RouteLine | Network>;
}

/**
 * Prepares a `route` (one line, its unordered parts, or a layer of routes to choose from) or a layer of `roads`.
 * @throws OmmgpsError when the layer has no lines, or lacks a field that the settings name.
 */
export function prepareGuide(
  lines: LineSet,
  role: Guide['role'],
  given: Partial<Settings> = {},
  notify: Notify = () => undefined,
): Guide {
  const settings = resolveSettings(given);
  for (const name of splitList(settings.roadFields)) requireField(lines, name, 'road-fields');
  const roads = {
    features: lines.features,
    ids: roadIdsOf(lines, settings.roadIdField, notify),
    access: accessOf(lines, settings, notify),
    levels: levelsOf(lines, settings.levelField),
  };
  const mayBeOneLine = role === 'route' && !hasReturnPair(lines.features);
  const prepared = mayBeOneLine ? prepareRoute(roads, settings) : buildNetwork(roads, settings);
  const bounds = prepared && boundsOfLines(prepared);
  if (!prepared || !bounds) {
    const remedy = 'Give a layer of lines, and check any filter on it.';
    throw new OmmgpsError('empty-input', 'The layer has no line with any length.', remedy, { file: lines.name });
  }
  // Separate routes need not meet.
  if ('graph' in prepared && (role === 'roads' || lines.features.length === 1)) {
    reportIslands(prepared.graph, lines.name, notify);
  }
  return { name: lines.name, role, bounds, lines: prepared, routes: new Map() };
}

/** @internal The lines that a trip ran along. */
export function planRoute(guide: Guide, input: PlanInput, settings: NetworkSettings, notify: Notify): RoutePlan {
  const { lines } = guide;
  const isLayerOfRoutes = guide.role === 'route' && 'graph' in lines && lines.roads.features.length > 1;
  const plan = isLayerOfRoutes
    ? planOnRoutes(guide, lines, input, settings)
    : { pieces: piecesOn(lines, guide, input) };
  const gaps = plan.pieces.filter(({ breakReason }) => breakReason === 'no_connection');
  if (gaps.length > 0) {
    const { firstEpoch } = gaps[0];
    const place = `${input.lonDeg[firstEpoch].toFixed(5)}, ${input.latDeg[firstEpoch].toFixed(5)}`;
    const message =
      `The path breaks ${gaps.length === 1 ? 'once,' : `${gaps.length} times, first`} near ${place}, where no line joins one fix to the next. ` +
      'Look for a missing road there, or raise --join-tolerance.';
    notify({ level: 'warning', code: 'path-breaks', message, file: guide.name });
  }
  return plan;
}

function prepareRoute(roads: Roads, settings: NetworkSettings): RouteLine | Network | undefined {
  return chainInOrder(roads.features, roads.ids, settings.joinToleranceM) ?? buildNetwork(roads, settings);
}

function piecesOn(lines: RouteLine | Network, { role }: Guide, input: PlanInput): RoutePiece[] {
  if ('graph' in lines) return findPath(lines, input, role === 'route' ? 'off_route' : 'no_road_nearby');
  return [{ firstEpoch: 0, endEpoch: input.timeS.length, line: lines }];
}

function planOnRoutes(guide: Guide, network: Network, input: PlanInput, settings: NetworkSettings): RoutePlan {
  const { features, ids, access, levels } = network.roads;
  const chosen = chooseRoute(network, input);
  if (chosen === undefined) {
    const pieces = piecesOn(network, guide, input);
    return { pieces, routeName: nameRoutes(pieces, settings.roadIdField) };
  }
  const roads = {
    features: [features[chosen]],
    ids: [ids[chosen]],
    access: access.subarray(chosen, chosen + 1),
    levels: levels.subarray(2 * chosen, 2 * chosen + 2),
  };
  const route = guide.routes.get(chosen) ?? prepareRoute(roads, settings) ?? network;
  guide.routes.set(chosen, route);
  const routeName = routeNameOf(features[chosen].properties, ids[chosen], settings.roadIdField);
  return { pieces: piecesOn(route, guide, input), routeName };
}

function boundsOfLines(lines: RouteLine | Network): Bounds | undefined {
  if ('graph' in lines) return boundsOf(lines.strands.lonDeg.map(wrapDeg), lines.strands.latDeg);
  const axis = (offset: number): Float64Array => lines.lonLatDeg.filter((_, i) => i % 2 === offset);
  return boundsOf(axis(0), axis(1));
}
