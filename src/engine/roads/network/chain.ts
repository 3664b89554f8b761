import type { LineFeature } from '../../features';
import { distanceM, wrapDeg } from '../../geodesy/distance';
import { CLOSED_WITHIN_M } from '../route/route';
import type { Leg, RouteLine } from '../route/route-line';
import { sortIntoBuckets } from './buckets';
import type { Link } from './links';
import type { Segments } from './segments';
import type { Strands } from './strands';

/** A line whose ends are this close can still be driven round again, at a cost. */
const NEARLY_CLOSED = { withinM: 150, cost: 2 };

export interface Chain {
  line: RouteLine;
  featureOfSegment: number[];
}

/** The features as one line, or undefined unless each part starts where the one before it ends. */
export function chainInOrder(features: LineFeature[], roadIds: string[], toleranceM: number): Chain | undefined {
  const lonLatDeg: number[] = [];
  const legs: Leg[] = [];
  const featureOfSegment: number[] = [];
  for (const [index, { parts, properties }] of features.entries()) {
    const firstVertex = featureOfSegment.length;
    for (const part of parts) {
      if (part.length < 4) continue;
      if (lonLatDeg.length === 0) lonLatDeg.push(part[0], part[1]);
      const end = lonLatDeg.length;
      if (distanceM(lonLatDeg[end - 2], lonLatDeg[end - 1], part[0], part[1]) > toleranceM) return undefined;
      for (let i = 2; i < part.length; i += 2) {
        if (part[i] === lonLatDeg.at(-2) && part[i + 1] === lonLatDeg.at(-1)) continue;
        lonLatDeg.push(part[i], part[i + 1]);
        featureOfSegment.push(index);
      }
    }
    const lastVertex = featureOfSegment.length;
    if (lastVertex > firstVertex)
      legs.push({ roadId: roadIds[index], properties, forward: true, firstVertex, lastVertex });
  }
  return legs.length > 0 ? { line: { lonLatDeg: Float64Array.from(lonLatDeg), legs }, featureOfSegment } : undefined;
}

/** With nothing merged, so that a street that is driven twice is there twice. */
export function segmentsOfChain({ line: { lonLatDeg }, featureOfSegment }: Chain): Segments {
  const lonDeg = lonLatDeg.filter((_, i) => i % 2 === 0);
  for (let i = 1; i < lonDeg.length; i++) lonDeg[i] = lonDeg[i - 1] + wrapDeg(lonDeg[i] - lonDeg[i - 1]);
  const start = new Int32Array(2 * featureOfSegment.length).map((_, direction) => (direction + 1) >> 1);
  const drawn = featureOfSegment.map((_, segment) => 2 * segment);
  return {
    lonDeg,
    latDeg: lonLatDeg.filter((_, i) => i % 2 === 1),
    level: new Int32Array(lonDeg.length),
    start,
    open: new Uint8Array(start.length).fill(1),
    owners: { first: sortIntoBuckets(drawn, start.length).first, items: Int32Array.from(featureOfSegment) },
  };
}

/** The link from the end of a chain to its start, if it is a loop. */
export function lapLinks({ lonDeg, latDeg, atM }: Strands): Link[] {
  const end = atM.length - 1;
  const gapM = distanceM(lonDeg[0], latDeg[0], lonDeg[end], latDeg[end]);
  if (gapM > Math.min(NEARLY_CLOSED.withinM, atM[end] / 10)) return [];
  const closed = gapM < CLOSED_WITHIN_M;
  return [{ fromM: 0, toM: atM[end], gapM: closed ? 0 : gapM, cost: closed ? 0 : NEARLY_CLOSED.cost }];
}

/** True when two features run between the same two places in opposite directions, as the two halves of a bus line do. */
export function hasReturnPair(features: LineFeature[]): boolean {
  const ends = features
    .filter(({ parts }) => parts.length > 0)
    .map(({ parts }) => ({ start: parts[0].subarray(0, 2), end: parts[parts.length - 1].subarray(-2) }));
  const apartM = (a: Float64Array, b: Float64Array): number => distanceM(a[0], a[1], b[0], b[1]);
  return ends.some(({ start, end }, i) => i > 0 && apartM(end, ends[i - 1].start) < 0.05 * apartM(start, end));
}
