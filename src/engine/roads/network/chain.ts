import type { LineFeature } from '../../features';
import { distanceM } from '../../geodesy/distance';
import type { Leg, RouteLine } from '../plan';

/** The features as one line, or undefined unless each part starts where the one before it ends. */
export function chainInOrder(features: LineFeature[], roadIds: string[], toleranceM: number): RouteLine | undefined {
  const lonLatDeg: number[] = [];
  const legs: Leg[] = [];
  for (const [index, { parts, properties }] of features.entries()) {
    const firstVertex = Math.max(0, lonLatDeg.length / 2 - 1);
    for (const part of parts) {
      if (part.length < 4) continue;
      const end = lonLatDeg.length;
      const gapM = end === 0 ? NaN : distanceM(lonLatDeg[end - 2], lonLatDeg[end - 1], part[0], part[1]);
      if (gapM > toleranceM) return undefined;
      for (let i = end === 0 ? 0 : 2; i < part.length; i++) lonLatDeg.push(part[i]);
    }
    const lastVertex = lonLatDeg.length / 2 - 1;
    if (lastVertex > firstVertex)
      legs.push({ roadId: roadIds[index], properties, forward: true, firstVertex, lastVertex });
  }
  const hasLength = lonLatDeg.some((degrees, i) => degrees !== lonLatDeg[i % 2]);
  return hasLength ? { lonLatDeg: Float64Array.from(lonLatDeg), legs } : undefined;
}

/** True when two features run between the same two places in opposite directions, as the two halves of a bus line do. */
export function hasReturnPair(features: LineFeature[]): boolean {
  const ends = features
    .filter(({ parts }) => parts.length > 0)
    .map(({ parts }) => ({ start: parts[0].subarray(0, 2), end: parts[parts.length - 1].subarray(-2) }));
  const apartM = (a: Float64Array, b: Float64Array): number => distanceM(a[0], a[1], b[0], b[1]);
  return ends.some(({ start, end }, i) => i > 0 && apartM(end, ends[i - 1].start) < 0.05 * apartM(start, end));
}
