import Flatbush from 'flatbush';
import { distanceM } from '../../geodesy/distance';
import { lastInSeries } from '../../search-sorted';
import { sortIntoBuckets } from './buckets';
import type { Segments } from './segments';

/** Keeps the end of one strand apart from the start of the next on the common scale. */
const STRAND_GAP_M = 1;
/** So few are searched sooner than their slot is found. */
const FEW_SEGMENTS = 8;

/**
 * Segments joined into strands, which run from one shared point or loose end to the next. The strands lie end to end
 * on one scale of metres, so a single number, `atM`, names any place in the network.
 */
export interface Strands {
  /** For each vertex. */
  lonDeg: Float64Array;
  latDeg: Float64Array;
  atM: Float64Array;
  point: Int32Array;
  strand: Int32Array;
  /** The direction of the segment that leads on to the next vertex, or -1 at the end of a strand. */
  direction: Int32Array;
  /** For each strand, and one more to close the last. */
  firstVertex: Int32Array;
  /** For each point, how many segments meet there. */
  degree: Int32Array;
  /** Of the segments. `indexedVertex` gives the vertex at which each item starts, and increases. */
  index: Flatbush;
  indexedVertex: Int32Array;
  /** The scale in even slots, `slotsPerM` to the metre: the last vertex before each, or else 0. */
  vertexOfSlot: Int32Array;
  slotsPerM: number;
}

export function joinStrands(segments: Segments): Strands {
  const { start, open } = segments;
  const leaving = sortIntoBuckets(start, segments.lonDeg.length);
  const degree = leaving.first.subarray(1).map((end, point) => end - leaving.first[point]);

  /** The only way on from a direction, or -1 where lines meet, end or change their one-way rule. */
  const onward = (from: number): number => {
    const point = start[from ^ 1];
    if (degree[point] !== 2) return -1;
    const one = leaving.items[leaving.first[point]];
    const next = one === (from ^ 1) ? leaving.items[leaving.first[point] + 1] : one;
    return open[next] === open[from] && open[next ^ 1] === open[from ^ 1] ? next : -1;
  };

  const used = new Uint8Array(start.length / 2);
  const point = new Int32Array(start.length);
  const direction = new Int32Array(start.length);
  const firstVertex = [0];
  let count = 0;
  const walk = (first: number): void => {
    let last = first;
    for (let next = first; next >= 0 && !used[next >> 1]; next = onward(next)) {
      used[next >> 1] = 1;
      point[count] = start[next];
      direction[count++] = last = next;
    }
    point[count] = start[last ^ 1];
    direction[count++] = -1;
    firstVertex.push(count);
  };
  for (let d = 0; d < start.length; d++) if (!used[d >> 1] && onward(d ^ 1) < 0) walk(d);
  // What is left are rings that meet nothing.
  for (let d = 0; d < start.length; d += 2) if (!used[d >> 1]) walk(d);

  return layOut(segments, point.slice(0, count), direction.slice(0, count), Int32Array.from(firstVertex), degree);
}

function layOut(
  segments: Segments,
  point: Int32Array,
  direction: Int32Array,
  firstVertex: Int32Array,
  degree: Int32Array,
): Strands {
  const lonDeg = new Float64Array(point.length);
  const latDeg = new Float64Array(point.length);
  const atM = new Float64Array(point.length);
  const strand = new Int32Array(point.length);
  const indexedVertex = new Int32Array(segments.start.length / 2);
  const index = new Flatbush(indexedVertex.length, 8);
  for (let v = 0; v < point.length; v++) {
    lonDeg[v] = segments.lonDeg[point[v]];
    latDeg[v] = segments.latDeg[point[v]];
    if (v === 0) continue;
    const u = v - 1;
    const continues = direction[u] >= 0;
    strand[v] = continues ? strand[u] : strand[u] + 1;
    // A change of level can repeat a coordinate, and no segment may have a length of zero.
    atM[v] =
      atM[u] + (continues ? Math.max(1e-3, distanceM(lonDeg[u], latDeg[u], lonDeg[v], latDeg[v])) : STRAND_GAP_M);
    if (!continues) continue;
    const item = index.add(
      Math.min(lonDeg[u], lonDeg[v]),
      Math.min(latDeg[u], latDeg[v]),
      Math.max(lonDeg[u], lonDeg[v]),
      Math.max(latDeg[u], latDeg[v]),
    );
    indexedVertex[item] = u;
  }
  index.finish();
  const slotsPerM = atM.length / atM[atM.length - 1];
  const vertexOfSlot = verticesOfSlots(atM, slotsPerM);
  return {
    lonDeg,
    latDeg,
    atM,
    point,
    strand,
    direction,
    firstVertex,
    degree,
    index,
    indexedVertex,
    vertexOfSlot,
    slotsPerM,
  };
}

function verticesOfSlots(atM: Float64Array, slotsPerM: number): Int32Array {
  const vertexOfSlot = new Int32Array(atM.length + 2);
  for (let slot = 0, v = 0; slot < vertexOfSlot.length; slot++) {
    while (v + 1 < atM.length && atM[v + 1] * slotsPerM < slot) v++;
    vertexOfSlot[slot] = v;
  }
  return vertexOfSlot;
}

/** The last vertex at or before a place. */
export function vertexAt(strands: Strands, placeM: number, low = 0, high = strands.atM.length - 1): number {
  const { atM, vertexOfSlot } = strands;
  if (high - low < FEW_SEGMENTS) return lastInSeries(atM, placeM, low, high);
  const position = placeM * strands.slotsPerM;
  if (!(position >= 0 && position <= atM.length)) return position > 0 ? high : low;
  const vertex = lastInSeries(atM, placeM, vertexOfSlot[position | 0], vertexOfSlot[(position | 0) + 1]);
  return vertex < low ? low : vertex > high ? high : vertex;
}

export function lonLatAt(strands: Strands, placeM: number, vertex = vertexAt(strands, placeM)): [number, number] {
  const { lonDeg, latDeg, atM } = strands;
  if (strands.direction[vertex] < 0) return [lonDeg[vertex], latDeg[vertex]];
  const share = (placeM - atM[vertex]) / (atM[vertex + 1] - atM[vertex]);
  return [
    lonDeg[vertex] + share * (lonDeg[vertex + 1] - lonDeg[vertex]),
    latDeg[vertex] + share * (latDeg[vertex + 1] - latDeg[vertex]),
  ];
}
