import type { NetworkSettings } from '../../settings/network';
import type { PlanInput, RouteLine } from '../plan';
import { chainInOrder } from './chain';
import { routeNameOf } from './fields';
import { buildNetwork, type Network, type Roads } from './network';
import { chooseRoutes, listRoutes, type RouteList } from './routes';

const MAX_KEPT = 64;

/** Several features given as a route: rival routes to choose from for each trip, or the segments of one. */
export class RouteLayer {
  private readonly list: RouteList;
  /** The choices of recent trips, each prepared on its own. */
  private readonly kept = new Map<string, RouteLine | Network>();

  constructor(
    private readonly network: Network,
    private readonly settings: NetworkSettings,
  ) {
    const { features, ids } = network.roads;
    const names = features.map(({ properties }, i) => routeNameOf(properties, ids[i], settings.roadIdField));
    this.list = listRoutes(features, names);
  }

  /** The lines that fit a trip, and their name. */
  choose(input: PlanInput, offRouteM: number): { lines: RouteLine | Network; routeName?: string } {
    const { names } = this.list;
    if (names.length === 1) return { lines: this.network, routeName: names[0] };
    const routes = chooseRoutes(this.network, this.list, input, offRouteM);
    if (routes.length === 0) return { lines: this.network };
    const key = routes.toSorted().join();
    const lines = this.kept.get(key) ?? this.prepare(routes);
    if (this.kept.size >= MAX_KEPT) this.kept.clear();
    this.kept.set(key, lines);
    return { lines, routeName: [...new Set(routes)].map((route) => names[route]).join(' + ') };
  }

  private prepare(routes: number[]): RouteLine | Network {
    const { features, ids, access, levels } = this.network.roads;
    const chosen = [...new Set(routes)].flatMap((route) => this.list.features[route]);
    const roads: Roads = {
      features: chosen.map((i) => features[i]),
      ids: chosen.map((i) => ids[i]),
      access: Uint8Array.from(chosen, (i) => access[i]),
      levels: Int32Array.from(chosen.flatMap((i) => [levels[2 * i], levels[2 * i + 1]])),
    };
    const line =
      routes.length === 1 ? chainInOrder(roads.features, roads.ids, this.settings.joinToleranceM) : undefined;
    return line ?? buildNetwork(roads, this.settings) ?? this.network;
  }
}
