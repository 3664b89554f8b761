import { interpolate, lastAtOrBelow } from '../../engine/search-sorted';
import { BLOCK_M, Pace, type PacePoint } from './pace';
import type { TripProgress } from './progress';
import { runUpS } from './run-up';
import { awayM, type Stand } from './stands';

export interface Halt {
  startMs: number;
  endMs: number;
  fromM: number;
  toM: number;
  /** The longest step between the positions that its times rest on. */
  gapS: number;
}

/** A trip's halts, and its timing between them. */
export interface Motion {
  halts: Halt[];
  /** When a distance along the way was passed, or left. */
  timeAt(atM: number): number;
}

/** A halt this near a stop, along the way, can be a call there: two bus lengths. */
export const ZONE_M = 30;
/** A lone position may have been taken while the vehicle stood at a stop, if it is this far before it or beyond it. */
const [BEFORE_STOP_M, BEYOND_STOP_M] = [12, 18];

/** The points at which the vehicle stood or may have, and the stops that it may have halted at between points. */
function possibleRests(
  { alongM }: TripProgress,
  stands: Stand[],
  stopsM: number[],
): { atPoint: Set<number>; betweenM: number[] } {
  const atPoint = new Set(stands.flatMap(({ first, last }) => [first, last]));
  const betweenM: number[] = [];
  const standsM = stands.map(({ fromM }) => fromM);
  for (const stopM of stopsM) {
    const stand = lastAtOrBelow(standsM, stopM + ZONE_M);
    if (stand >= 0 && awayM(stands[stand], stopM) <= ZONE_M) continue;
    const before = lastAtOrBelow(alongM, stopM, 0);
    const near = [before, before + 1]
      .filter((point) => alongM[point] >= stopM - BEFORE_STOP_M && alongM[point] <= stopM + BEYOND_STOP_M)
      .sort((a, b) => Math.abs(alongM[a] - stopM) - Math.abs(alongM[b] - stopM));
    if (near.length > 0) atPoint.add(near[0]);
    else betweenM.push(stopM);
  }
  return { atPoint, betweenM };
}

/** Many loggers write nothing while the vehicle stands, so a halt may show only as one short, slow step. */
function hidesHalt(lengthM: number, stepS: number, cruiseMps: () => number): boolean {
  const fits = (speedMps: number): boolean => 2 * runUpS(lengthM / 2, speedMps) < stepS / 2;
  return lengthM <= BLOCK_M && fits(Infinity) && fits(cruiseMps());
}

/** Fills in what happened between the positions. `stopsM` must never decrease. */
export function motionOf(progress: TripProgress, stands: Stand[], stopsM: number[]): Motion {
  const { points, alongM } = progress;
  const { atPoint, betweenM } = possibleRests(progress, stands, stopsM);
  const stopsUpTo = (point: number): number => lastAtOrBelow(betweenM, alongM[point]);
  const isFree = (to: number): boolean =>
    to > 0 && !atPoint.has(to - 1) && !atPoint.has(to) && stopsUpTo(to - 1) === stopsUpTo(to);
  const pace = new Pace(progress, [...points.keys()].filter(isFree));
  const halts: Halt[] = [];
  const [knotM, knotMs] = [alongM.slice(0, 1), points.slice(0, 1).map(({ timeMs }) => timeMs)];

  const advance = (toM: number, seconds: number): void => {
    knotM.push(toM);
    knotMs.push(knotMs[knotMs.length - 1] + 1000 * seconds);
  };
  const rest = (toM: number, seconds: number, gapS: number): void => {
    const [fromM, startMs, last] = [knotM[knotM.length - 1], knotMs[knotMs.length - 1], halts.at(-1)];
    advance(toM, seconds);
    const endMs = knotMs[knotMs.length - 1];
    if (last && startMs - last.endMs < 1) Object.assign(last, { endMs, toM, gapS: Math.max(last.gapS, gapS) });
    else halts.push({ startMs, endMs, fromM, toM, gapS });
  };

  for (let to = 1, stand = 0, stop = 0; to < points.length; to++) {
    const [fromM, toM, stepS] = [alongM[to - 1], alongM[to], (points[to].timeMs - points[to - 1].timeMs) / 1000];
    if (stands[stand]?.last < to) stand++;
    if (stands[stand]?.first < to) {
      rest(toM, stepS, stepS);
      continue;
    }
    const inner: PacePoint[] = [];
    for (; betweenM[stop] < toM; stop++) if (betweenM[stop] > fromM) inner.push({ atM: betweenM[stop], rests: true });
    const [start, end] = [to - 1, to].map((point) => ({ atM: alongM[point], rests: atPoint.has(point) }));
    if (inner.length === 0 && !start.rests && !end.rests) {
      if (!hidesHalt(toM - fromM, stepS, () => pace.cruiseMpsAt(to))) {
        advance(toM, stepS);
        continue;
      }
      inner.push({ atM: (fromM + toM) / 2, rests: true });
    }
    const waypoints = [start, ...inner, end];
    const { legsS, restsS } = pace.share(waypoints, stepS, pace.cruiseMpsAt(to));
    waypoints.forEach(({ atM }, i) => {
      if (i > 0) advance(atM, legsS[i - 1]);
      if (restsS[i] > 0) rest(atM, restsS[i], stepS);
    });
    knotMs[knotMs.length - 1] = points[to].timeMs;
  }
  return { halts, timeAt: (atM) => interpolate(knotM, knotMs, atM) };
}

/** Joins halts between which the vehicle only moved up. */
export function joinHalts(halts: Halt[], withinM: number): Halt[] {
  const joined: Halt[] = [];
  for (const halt of halts) {
    const last = joined.at(-1);
    if (!last || halt.fromM - last.toM > withinM) joined.push({ ...halt });
    else Object.assign(last, { endMs: halt.endMs, toM: halt.toM, gapS: Math.max(last.gapS, halt.gapS) });
  }
  return joined;
}
