import { distanceM } from '../../engine/geodesy/distance';
import { DOUBTFUL_BELOW, type Traversal } from '../../engine/positions';
import { ZONE_M } from '../motion/motion';
import { BORROWED, OFF_LINE } from '../motion/progress';
import type { Road } from '../roads/road-layer';
import { hasGap } from '../stops/pattern-stops';
import type { Observation } from '../service/observation';

/** A traversal of the trip's own line. `startM` is where it begins on its road, measured in the direction of travel. */
export interface LinePass {
  road: Road;
  forward: boolean;
  traversal: Traversal;
  startM: number;
}

/** A trip leaving its line after point `first`, and being back on it at point `last`. */
export interface Excursion {
  first: number;
  last: number;
  left: LinePass;
  /** The stretch that it left out, on the scale of `left.startM`. */
  fromM: number;
  toM: number;
  /** Where it came back, on the same scale. NaN on another road. */
  backM: number;
  furthestM: number;
  doubtful: boolean;
}

/** Nearer than this to the line, a vehicle is in a bay or its fixes are poor. */
const LEAST_AWAY_M = 30;
const SEARCH_M = 20_000;
/** Even an excursion that comes back to where it began stands for a stretch of this length. */
const SHORTEST_STRETCH_M = 100;

/** The way to the first stop and from the last, as round a layover, is no part of a scheduled trip. */
export function spanInService({ calls, service }: Observation): [number, number] {
  if (!service.pattern) return [-Infinity, Infinity];
  const [first, last] = [calls.at(0), calls.at(-1)];
  if (!first || !last) return [NaN, NaN];
  return [first.terminal ? first.atM - ZONE_M : -Infinity, last.terminal ? last.atM + ZONE_M : Infinity];
}

/** `passes` lines up with the trip's path, and is undefined for a traversal of anything but its own line. */
export function findExcursions(observation: Observation, passes: (LinePass | undefined)[]): Excursion[] {
  const { progress, result } = observation;
  const { points, alongM } = progress;
  const { traversal, confidence } = result.positions;
  const passAt = (point: number): LinePass | undefined =>
    points[point].row === BORROWED || points[point].line === OFF_LINE
      ? undefined
      : passes[traversal[points[point].row]];
  const [beginM, endM] = spanInService(observation);

  const excursions: Excursion[] = [];
  for (let first = -1, last = 0; last < points.length; last++) {
    const rejoined = passAt(last);
    if (!rejoined) continue;
    const left = first >= 0 ? passAt(first) : undefined;
    if (left && last > first + 1 && alongM[first] >= beginM && alongM[last] <= endM) {
      const away = points.slice(first + 1, last);
      const awayM = ({ lonDeg, latDeg }: (typeof away)[number]): number =>
        Math.min(
          ...[left, rejoined].flatMap(({ road }) =>
            road.feetNear(lonDeg, latDeg, SEARCH_M).map((foot) => foot.distanceM),
          ),
          SEARCH_M,
        );
      const furthestM = away.reduce((most, point) => Math.max(most, awayM(point)), 0);
      const onRoadM = ({ startM, traversal: { startRouteM } }: LinePass, point: number): number =>
        startM + points[point].routeM - startRouteM;
      const [from, to] = [points[first], points[last]];
      const fromM = onRoadM(left, first);
      const backM = rejoined.road === left.road && rejoined.forward === left.forward ? onRoadM(rejoined, last) : NaN;
      const leftOutM = backM - fromM || distanceM(from.lonDeg, from.latDeg, to.lonDeg, to.latDeg);
      const doubtful =
        hasGap(progress, alongM[first], alongM[last]) ||
        2 * away.filter(({ row }) => confidence[row] < DOUBTFUL_BELOW).length > away.length;
      const toM = fromM + Math.max(SHORTEST_STRETCH_M, leftOutM);
      if (furthestM >= LEAST_AWAY_M) excursions.push({ first, last, left, fromM, toM, backM, furthestM, doubtful });
    }
    first = last;
  }
  return excursions;
}
