import { OmmgpsError } from '../errors';
import type { LineSet } from '../features';
import { boundsOf, type Bounds } from '../geodesy/bounds';
import { wrapDeg } from '../geodesy/distance';
import type { Notify } from '../notices';
import { resolveSettings, type Settings } from '../settings/table';
import type { Ground } from '../ground';
import { msg } from '../message';
import { hasReturnPair } from './network/chain';
import { levelsOf, requireField, roadIdsOf, splitList } from './network/fields';
import { addImpliedOneWays } from './network/implied-oneway';
import { reportIslands } from './network/islands';
import { buildChain, buildNetwork, lineworkOf, type Network } from './network/network';
import { accessOf } from './network/oneway';
import { tunnelsOf } from './network/tunnels';
import { RouteLayer } from './route-layer';

/** A line layer made ready for matching. Prepare it once and use it for any number of trips. */
export interface Guide {
  name: string;
  role: 'route' | 'roads';
  bounds: Bounds;
  /** @internal */
  readonly network: Network;
  /** @internal Present when each trip may take other features of a route layer. */
  routes?: RouteLayer;
}

/** What trips are matched against. Every method but `raw` needs a guide. */
export interface MatchContext extends Ground {
  guide?: Guide;
  /** Beside a route: the streets that carry detours and dead runs. */
  roads?: Guide;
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
  for (const name of splitList(settings.roadFields)) requireField(lines, name, 'roadFields');
  const roads = {
    features: lines.features,
    ids: roadIdsOf(lines, settings.roadIdField, notify),
    access: addImpliedOneWays(accessOf(lines, settings, notify), lines, settings),
    levels: levelsOf(lines, settings.levelField),
    tunnels: tunnelsOf(lines, settings.levelField),
  };
  const isRoute = role === 'route';
  const chain = isRoute && !hasReturnPair(lines.features) ? buildChain(roads, settings) : undefined;
  const linework = chain ? undefined : lineworkOf(roads);
  const strands = (chain ?? linework)?.strands;
  const bounds = strands && boundsOf(strands.lonDeg.map(wrapDeg), strands.latDeg);
  const { name } = lines;
  if (bounds && linework && isRoute && lines.features.length > 1) {
    const routes = new RouteLayer(linework, settings);
    return {
      name,
      role,
      bounds,
      routes,
      get network(): Network {
        return routes.wholeNetwork;
      },
    };
  }
  const network = linework ? buildNetwork(linework, settings, isRoute) : chain;
  if (!network || !bounds) {
    const remedy = msg`Give a layer of lines, and check any filter on it.`;
    throw new OmmgpsError('empty-input', msg`The layer has no line with any length.`, remedy, { file: name });
  }
  reportIslands(network.graph, name, notify);
  return { name, role, bounds, network };
}
