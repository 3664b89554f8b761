import { clamp } from '../../clamp';
import { metresPerDegreeLat, metresPerDegreeLon } from '../../geodesy/ellipsoid';
import { sortIntoBuckets } from './buckets';
import { KeyTable } from './key-table';
import type { Link } from './links';
import { lonLatAt, vertexAt, type Strands } from './strands';
import { lengthOf } from './viewpoint';

/** Links that land closer than this to each other, or to the end of a strand, share a node. */
const MIN_EDGE_M = 1;
/** A road's bearing at a junction is taken over this length, because its very last segment is often askew. */
const BEARING_OVER_M = 12;

/**
 * The strands cut into edges wherever a link lands. Edge e has two arcs: 2e along its strand and 2e + 1 against it.
 * So an arc ends where `arc ^ 1` starts.
 */
export interface Graph {
  /** Of each arc's start. */
  startM: Float64Array;
  node: Int32Array;
  lonDeg: Float64Array;
  latDeg: Float64Array;
  /** The unit vector in which each arc sets out. */
  east: Float32Array;
  north: Float32Array;
  wrongWay: Uint8Array;
  /** For each vertex of the strands, the first edge that covers the segment starting there. */
  edgeOfVertex: Int32Array;
  /** For each edge, the segments of the strands that it covers. */
  firstSegment: Int32Array;
  lastSegment: Int32Array;
  moves: Moves;
}

/** The arcs that can be entered from node n, directly or by a link, are those from `first[n]` to `first[n + 1]`. */
interface Moves {
  first: Int32Array;
  arc: Int32Array;
  cost: Float32Array;
  gapM: Float32Array;
}

export const arcLengthM = ({ startM }: Graph, arc: number): number => Math.abs(startM[arc ^ 1] - startM[arc]);

/** The place that lies so many metres further in an arc's direction. */
export const placeAhead = (arc: number, placeM: number, aheadM: number): number =>
  placeM + (arc & 1 ? -aheadM : aheadM);

/** `open` is by direction of segment. */
export function buildGraph(strands: Strands, open: Uint8Array, links: Link[]): Graph {
  const { startM, node, nodeCount } = cutEdges(strands, links);
  const edgeOfVertex = new Int32Array(strands.atM.length);
  for (let v = 0, edge = 0; v < edgeOfVertex.length; v++) {
    if (strands.direction[v] >= 0) while (startM[2 * edge + 1] <= strands.atM[v]) edge++;
    else while (startM[2 * edge + 1] < strands.atM[v]) edge++;
    edgeOfVertex[v] = edge;
  }
  const nodeAt = (placeM: number): number => {
    let arc = 2 * edgeOfVertex[vertexAt(strands, placeM)];
    while (startM[arc + 1] < placeM) arc += 2;
    return node[placeM - startM[arc] < startM[arc + 1] - placeM ? arc : arc + 1];
  };
  const moves = listMoves(node, nodeCount, links, nodeAt);
  const firstSegment = new Int32Array(startM.length / 2);
  const lastSegment = new Int32Array(startM.length / 2);
  for (let edge = 0, v = 0; edge < firstSegment.length; edge++) {
    while (strands.atM[v + 1] <= startM[2 * edge]) v++;
    firstSegment[edge] = v;
    while (strands.atM[v + 1] < startM[2 * edge + 1]) v++;
    lastSegment[edge] = v;
  }
  const { lonDeg, latDeg, east, north, wrongWay } = describeArcs(strands, open, startM);
  return { startM, node, lonDeg, latDeg, east, north, wrongWay, edgeOfVertex, firstSegment, lastSegment, moves };
}

function cutEdges(strands: Strands, links: Link[]): { startM: Float64Array; node: Int32Array; nodeCount: number } {
  const { firstVertex, atM, point } = strands;
  const cutsM = Float64Array.from(links.flatMap(({ fromM, toM }) => [fromM, toM])).sort();
  const nodeOfPoint = new Int32Array(strands.degree.length).fill(-1);
  const startM: number[] = [];
  const node: number[] = [];
  let nodeCount = 0;
  const addEnd = (vertex: number): void => {
    if (nodeOfPoint[point[vertex]] < 0) nodeOfPoint[point[vertex]] = nodeCount++;
    startM.push(atM[vertex]);
    node.push(nodeOfPoint[point[vertex]]);
  };
  for (let strand = 0, cut = 0; strand + 1 < firstVertex.length; strand++) {
    const last = firstVertex[strand + 1] - 1;
    addEnd(firstVertex[strand]);
    for (; cut < cutsM.length && cutsM[cut] < atM[last] - MIN_EDGE_M; cut++) {
      if (cutsM[cut] < startM[startM.length - 1] + MIN_EDGE_M) continue;
      startM.push(cutsM[cut], cutsM[cut]);
      node.push(nodeCount, nodeCount++);
    }
    addEnd(last);
  }
  return { startM: Float64Array.from(startM), node: Int32Array.from(node), nodeCount };
}

function describeArcs(
  strands: Strands,
  open: Uint8Array,
  startM: Float64Array,
): Pick<Graph, 'lonDeg' | 'latDeg' | 'east' | 'north' | 'wrongWay'> {
  const { firstVertex, atM, direction } = strands;
  const lonDeg = new Float64Array(startM.length);
  const latDeg = new Float64Array(startM.length);
  const east = new Float32Array(startM.length);
  const north = new Float32Array(startM.length);
  const wrongWay = new Uint8Array(startM.length);
  for (let arc = 0, strand = 0; arc < startM.length; arc++) {
    if (startM[arc] > atM[firstVertex[strand + 1] - 1]) strand++;
    const first = firstVertex[strand];
    const last = firstVertex[strand + 1] - 1;
    const aheadM = clamp(placeAhead(arc, startM[arc], BEARING_OVER_M), atM[first], atM[last]);
    const from = lonLatAt(strands, startM[arc], vertexAt(strands, startM[arc], first, last));
    const to = lonLatAt(strands, aheadM, vertexAt(strands, aheadM, first, last));
    const eastM = (to[0] - from[0]) * metresPerDegreeLon(from[1]);
    const northM = (to[1] - from[1]) * metresPerDegreeLat(from[1]);
    const lengthM = lengthOf(eastM, northM) || 1;
    lonDeg[arc] = from[0];
    latDeg[arc] = from[1];
    east[arc] = eastM / lengthM;
    north[arc] = northM / lengthM;
    wrongWay[arc] = 1 - open[direction[first] ^ (arc & 1)];
  }
  return { lonDeg, latDeg, east, north, wrongWay };
}

function listMoves(node: Int32Array, nodeCount: number, links: Link[], nodeAt: (placeM: number) => number): Moves {
  const leaving = sortIntoBuckets(node, nodeCount);
  const from = Array.from(node);
  const arc = from.map((_, each) => each);
  const link = new Array<Pick<Link, 'cost' | 'gapM'>>(from.length).fill({ cost: 0, gapM: 0 });
  const addMoves = (fromNode: number, toNode: number, by: Link): void => {
    for (let i = leaving.first[toNode]; i < leaving.first[toNode + 1]; i++) {
      from.push(fromNode);
      arc.push(leaving.items[i]);
      link.push(by);
    }
  };
  const pairs = new KeyTable(links.length);
  for (const each of [...links].sort((one, other) => one.cost - other.cost)) {
    const a = nodeAt(each.fromM);
    const b = nodeAt(each.toM);
    const known = pairs.size;
    if (a === b || pairs.idOf(Math.min(a, b), Math.max(a, b), 0) < known) continue;
    addMoves(a, b, each);
    addMoves(b, a, each);
  }
  const { first, items } = sortIntoBuckets(from, nodeCount);
  const moves = {
    first,
    arc: items.map((i) => arc[i]),
    cost: new Float32Array(items.length),
    gapM: new Float32Array(items.length),
  };
  for (let move = 0; move < items.length; move++) {
    moves.cost[move] = link[items[move]].cost;
    moves.gapM[move] = link[items[move]].gapM;
  }
  return moves;
}
