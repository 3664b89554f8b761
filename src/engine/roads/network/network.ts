import type { LineFeature } from '../../features';
import type { NetworkSettings } from '../../settings/network';
import type { RouteLine } from '../route/route-line';
import type { Buckets } from './buckets';
import { chainInOrder, lapLinks, segmentsOfChain } from './chain';
import { buildGraph, type Graph } from './graph';
import { findLinks } from './links';
import { mergeSegments, type Segments } from './segments';
import { joinStrands, type Strands } from './strands';
import { coveredSegments } from './tunnels';

/** A layer's features, with what its fields say of each. */
export interface Roads {
  features: LineFeature[];
  ids: string[];
  /** As from `accessOf`, `levelsOf` and `tunnelsOf`. */
  access: Uint8Array;
  levels: Int32Array;
  tunnels: Uint8Array;
}

/** Directed arcs for the search, whether they are streets, the parts of a route, or one line. */
export interface Network {
  roads: Roads;
  /** As in `Segments`. */
  owners: Buckets;
  /** Lines this close are copies of one road. 0 when the layer has too few such copies to matter. */
  copyToleranceM: number;
  strands: Strands;
  graph: Graph;
  /** For each segment of the strands, 1 in a tunnel. Absent when the layer has none. */
  covered?: Uint8Array;
  /** Whether every line is meant to be driven. */
  isRoute: boolean;
  /** Present for a route that is one line. It is then one edge, so each pass of a street is a place of its own. */
  line?: RouteLine;
}

/** A layer's distinct lines, before it is known how they connect. */
export interface Linework {
  roads: Roads;
  segments: Segments;
  strands: Strands;
}

/** Undefined when no feature has any length. */
export function lineworkOf(roads: Roads): Linework | undefined {
  const segments = mergeSegments(roads.features, roads.access, roads.levels);
  return segments.start.length > 0 ? { roads, segments, strands: joinStrands(segments) } : undefined;
}

/** Builds topology from geometry alone. */
export function buildNetwork(
  { roads, segments, strands }: Linework,
  settings: NetworkSettings,
  isRoute: boolean,
): Network {
  const { links, hasCopies } = findLinks(strands, segments.level, settings);
  return {
    roads,
    owners: segments.owners,
    copyToleranceM: hasCopies ? settings.joinToleranceM : 0,
    strands,
    graph: buildGraph(strands, segments.open, links),
    covered: coveredSegments(strands, segments.owners, roads.tunnels),
    isRoute,
    line: undefined,
  };
}

/** The features as one line, or undefined unless each part starts where the one before it ends. */
export function buildChain(roads: Roads, settings: NetworkSettings): Network | undefined {
  const chain = chainInOrder(roads.features, roads.ids, settings.joinToleranceM);
  if (!chain) return undefined;
  const segments = segmentsOfChain(chain);
  const strands = joinStrands(segments);
  return {
    roads,
    owners: segments.owners,
    copyToleranceM: 0,
    strands,
    graph: buildGraph(strands, segments.open, lapLinks(strands)),
    covered: undefined,
    isRoute: true,
    line: chain.line,
  };
}
