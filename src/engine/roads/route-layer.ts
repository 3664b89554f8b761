import type { LineFeature } from '../features';
import { distanceM } from '../geodesy/distance';
import type { NetworkSettings } from '../settings/network';
import type { Buckets } from './network/buckets';
import { routeNameOf } from './network/fields';
import { buildChain, buildNetwork, lineworkOf, type Linework, type Network, type Roads } from './network/network';

const MOST_KEPT = 256;

/** Several features given as a route: rival routes to choose from for each trip, or the segments of one. */
export class RouteLayer {
  /** Features with one name are parts of one route. */
  readonly names: string[] = [];
  readonly lengthsM: number[] = [];
  readonly routeOfFeature: Int32Array;
  /** For each segment of the strands, the ways that run along it: 2r is route r as it is drawn, and 2r + 1 against that. */
  readonly waysAlong: Buckets;
  /** The choices of recent trips, each prepared on its own. */
  private readonly kept = new Map<string, Network>();
  private whole: Network | undefined = undefined;

  constructor(
    readonly linework: Linework,
    private readonly settings: NetworkSettings,
  ) {
    const { features, ids } = linework.roads;
    const routeOfName = new Map<string, number>();
    this.routeOfFeature = Int32Array.from(features, (feature, i) => {
      const name = routeNameOf(feature.properties, ids[i], settings.roadIdField);
      const route = routeOfName.get(name) ?? this.names.push(name) - 1;
      routeOfName.set(name, route);
      this.lengthsM[route] = (this.lengthsM[route] ?? 0) + lengthOfM(feature);
      return route;
    });
    this.waysAlong = waysAlongSegments(linework, this.routeOfFeature);
  }

  /** Most trips choose their routes, so this is built only for the first that does not. */
  get wholeNetwork(): Network {
    return (this.whole ??= buildNetwork(this.linework, this.settings, true));
  }

  /** The lines of some of the routes. One that is driven both ways comes twice. */
  networkOf(routes: number[]): Network {
    const key = routes.toSorted().join();
    const network = this.kept.get(key) ?? this.prepare(routes);
    if (this.kept.size >= MOST_KEPT) this.kept.clear();
    this.kept.set(key, network);
    return network;
  }

  private prepare(routes: number[]): Network {
    const { features, ids, access, levels, tunnels } = this.linework.roads;
    const chosen = [...features.keys()].filter((i) => routes.includes(this.routeOfFeature[i]));
    const roads: Roads = {
      features: chosen.map((i) => features[i]),
      ids: chosen.map((i) => ids[i]),
      access: Uint8Array.from(chosen, (i) => access[i]),
      levels: Int32Array.from(chosen.flatMap((i) => [levels[2 * i], levels[2 * i + 1]])),
      tunnels: Uint8Array.from(chosen, (i) => tunnels[i]),
    };
    const chain = new Set(routes).size === 1 ? buildChain(roads, this.settings) : undefined;
    if (chain) return chain;
    const linework = lineworkOf(roads);
    return linework ? buildNetwork(linework, this.settings, true) : this.wholeNetwork;
  }
}

function waysAlongSegments(
  { strands: { direction }, segments: { owners } }: Linework,
  routeOfFeature: Int32Array,
): Buckets {
  const ways = { first: new Int32Array(direction.length + 1), items: new Int32Array(owners.items.length) };
  for (let segment = 0, count = 0; segment < direction.length; ways.first[++segment] = count) {
    for (let against = 0; against < 2 && direction[segment] >= 0; against++) {
      const drawn = direction[segment] ^ against;
      for (let owner = owners.first[drawn]; owner < owners.first[drawn + 1]; owner++)
        ways.items[count++] = 2 * routeOfFeature[owners.items[owner]] + against;
    }
  }
  return ways;
}

function lengthOfM({ parts }: LineFeature): number {
  let lengthM = 0;
  for (const part of parts) {
    for (let i = 2; i < part.length; i += 2) lengthM += distanceM(part[i - 2], part[i - 1], part[i], part[i + 1]);
  }
  return lengthM;
}
