import type { LineFeature } from '../../features';
import type { NetworkSettings } from '../../settings/network';
import type { Buckets } from './buckets';
import { buildGraph, type Graph } from './graph';
import { Junctions } from './junctions';
import { findLinks } from './links';
import { Router } from './router';
import { mergeSegments } from './segments';
import { joinStrands, type Strands } from './strands';

/** A layer's features, with what its fields say of each. */
export interface Roads {
  features: LineFeature[];
  ids: string[];
  /** As from `accessOf` and `levelsOf`. */
  access: Uint8Array;
  levels: Int32Array;
}

export interface Network {
  roads: Roads;
  /** As in `Segments`. */
  owners: Buckets;
  /** Lines this close are copies of one road. 0 when the layer has too few such copies to matter. */
  copyToleranceM: number;
  strands: Strands;
  graph: Graph;
  junctions: Junctions;
  /** Holds work arrays as long as the graph, which all trips share. */
  router: Router;
}

/** Builds topology from geometry alone. Undefined when no feature has any length. */
export function buildNetwork(roads: Roads, settings: NetworkSettings): Network | undefined {
  const segments = mergeSegments(roads.features, roads.access, roads.levels);
  if (segments.start.length === 0) return undefined;
  const strands = joinStrands(segments);
  const { links, hasCopies } = findLinks(strands, segments.level, settings);
  const graph = buildGraph(strands, segments.open, links);
  const junctions = new Junctions(graph);
  const copyToleranceM = hasCopies ? settings.joinToleranceM : 0;
  return {
    roads,
    owners: segments.owners,
    copyToleranceM,
    strands,
    graph,
    junctions,
    router: new Router(graph, junctions),
  };
}
