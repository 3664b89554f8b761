import { OmmgpsError } from '../errors';
import type { LineSet } from '../features';
import { boundsOf, type Bounds } from '../geodesy/bounds';
import { wrapDeg } from '../geodesy/distance';
import type { Notify } from '../notices';
import { resolveSettings, type Settings } from '../settings/table';
import { chainInOrder, hasReturnPair } from './network/chain';
import { levelsOf, requireField, roadIdsOf, splitList } from './network/fields';
import { findPath } from './network/find-path';
import { reportIslands } from './network/islands';
import { buildNetwork, type Network } from './network/network';
import { accessOf } from './network/oneway';
import { RouteLayer } from './network/route-layer';
import type { PlanInput, RouteLine, RoutePlan } from './plan';

/** A line layer made ready for matching. Prepare it once and use it for any number of trips. */
export interface Guide {
  name: string;
  role: 'route' | 'roads';
  bounds: Bounds;
  /** @internal One line that needs no search, or else a network. */
  lines: RouteLine | Network;
  /** @internal Present when each trip may take other features of a route layer. */
  routes?: RouteLayer;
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
  const line = mayBeOneLine ? chainInOrder(lines.features, roads.ids, settings.joinToleranceM) : undefined;
  const network = line ? undefined : buildNetwork(roads, settings);
  const prepared = line ?? network;
  const bounds = prepared && boundsOfLines(prepared);
  if (!prepared || !bounds) {
    const remedy = 'Give a layer of lines, and check any filter on it.';
    throw new OmmgpsError('empty-input', 'The layer has no line with any length.', remedy, { file: lines.name });
  }
  const routes =
    network && role === 'route' && lines.features.length > 1 ? new RouteLayer(network, settings) : undefined;
  // Separate routes need not meet.
  if (network && !routes) reportIslands(network.graph, lines.name, notify);
  return { name: lines.name, role, bounds, lines: prepared, routes };
}

/** @internal The lines that a trip ran along. */
export function planRoute(guide: Guide, input: PlanInput, { offRouteM }: Settings, notify: Notify): RoutePlan {
  const { lines, routeName } = guide.routes?.choose(input, offRouteM) ?? { lines: guide.lines };
  if (!('graph' in lines)) return { pieces: [{ firstEpoch: 0, endEpoch: input.timeS.length, line: lines }], routeName };
  const pieces = findPath(lines, input, offRouteM, guide.role === 'route');
  const gaps = pieces.filter(({ breakReason }) => breakReason === 'no_connection');
  if (gaps.length > 0) {
    const { firstEpoch } = gaps[0];
    const place = `${input.lonDeg[firstEpoch].toFixed(5)}, ${input.latDeg[firstEpoch].toFixed(5)}`;
    const message =
      `The path breaks ${gaps.length === 1 ? 'once,' : `${gaps.length} times, first`} near ${place}, where no line joins one fix to the next. ` +
      'Look for a missing road there, or raise --join-tolerance.';
    notify({ level: 'warning', code: 'path-breaks', message, file: guide.name });
  }
  return { pieces, routeName };
}

function boundsOfLines(lines: RouteLine | Network): Bounds | undefined {
  if ('graph' in lines) return boundsOf(lines.strands.lonDeg.map(wrapDeg), lines.strands.latDeg);
  const axis = (offset: number): Float64Array => lines.lonLatDeg.filter((_, i) => i % 2 === offset);
  return boundsOf(axis(0), axis(1));
}
