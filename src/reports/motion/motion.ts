import { quantile } from '../../engine/quantile';
import { interpolate, lastAtOrBelow } from '../../engine/search-sorted';
import type { Progress } from './progress';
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
/** A lone position this near a stop may have been taken while the vehicle stood there. */
const AT_STOP_M = 12;
/** How a bus brakes and pulls away. */
const ACCELERATION_MPS2 = 1;
/** A step longer than a block may hide waits at lights, about one in this distance. */
const [BLOCK_M, SIGNAL_SPACING_M] = [150, 400];
/** Less spare time than this is within the error of the model. */
const LEAST_SLACK_S = 2;

/** A place in a step between two positions. */
interface Waypoint {
  atM: number;
  /** The vehicle may have stood here. */
  rests: boolean;
}

/** The speed that the vehicle reaches when nothing holds it up. */
export function cruiseMpsOf({ points, alongM }: Progress): number {
  const speedsMps: number[] = [];
  for (let to = 1; to < points.length; to++) {
    const speedMps = (1000 * (alongM[to] - alongM[to - 1])) / (points[to].timeMs - points[to - 1].timeMs);
    if (speedMps > 1) speedsMps.push(speedMps);
  }
  return quantile(speedsMps, 0.9) || 1;
}

/** Seconds to cover a distance from rest, or to rest. */
export function runUpS(lengthM: number, cruiseMps: number): number {
  const rampM = cruiseMps ** 2 / (2 * ACCELERATION_MPS2);
  return lengthM < rampM ? Math.sqrt((2 * lengthM) / ACCELERATION_MPS2) : (lengthM + rampM) / cruiseMps;
}

function legS(from: Waypoint, to: Waypoint, cruiseMps: number): number {
  const [lengthM, ramps] = [to.atM - from.atM, Number(from.rests) + Number(to.rests)];
  return ramps === 0 ? lengthM / cruiseMps : ramps * runUpS(lengthM / ramps, cruiseMps);
}

/**
 * Shares out a step's time: first to driving from each waypoint to the next, and what is left to the places where the
 * vehicle may have stood. Gives the time of each leg, and of each rest.
 */
function shareTime(waypoints: Waypoint[], stepS: number, cruiseMps: number): { legsS: number[]; restS: number } {
  const legsS = waypoints.slice(1).map((to, i) => legS(waypoints[i], to, cruiseMps));
  const drivingS = legsS.reduce((sum, each) => sum + each, 0);
  const rests = waypoints.filter((waypoint) => waypoint.rests).length;
  const signals = Math.max(0, waypoints[waypoints.length - 1].atM - waypoints[0].atM - BLOCK_M) / SIGNAL_SPACING_M;
  const restS = stepS - drivingS >= LEAST_SLACK_S ? (stepS - drivingS) / (rests + signals) : 0;
  return { legsS: legsS.map((each) => (each * (stepS - rests * restS)) / drivingS), restS };
}

/** The points at which the vehicle stood or may have, and the stops that it may have halted at between points. */
function possibleRests(
  { alongM }: Progress,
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
    const nearest = alongM[before + 1] - stopM < stopM - alongM[before] ? before + 1 : before;
    if (Math.abs(alongM[nearest] - stopM) <= AT_STOP_M) atPoint.add(nearest);
    else betweenM.push(stopM);
  }
  return { atPoint, betweenM };
}

/** Many loggers write nothing while the vehicle stands, so a halt may show only as one short, slow step. */
function hidesHalt(lengthM: number, stepS: number, cruiseMps: number): boolean {
  return lengthM <= BLOCK_M && 2 * runUpS(lengthM / 2, cruiseMps) < stepS / 2;
}

/** Fills in what happened between the positions. `stopsM` must never decrease. */
export function motionOf(progress: Progress, stands: Stand[], stopsM: number[]): Motion {
  const { points, alongM } = progress;
  const cruiseMps = cruiseMpsOf(progress);
  const { atPoint, betweenM } = possibleRests(progress, stands, stopsM);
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
    const inner: Waypoint[] = [];
    for (; betweenM[stop] < toM; stop++) if (betweenM[stop] > fromM) inner.push({ atM: betweenM[stop], rests: true });
    const [start, end] = [to - 1, to].map((point) => ({ atM: alongM[point], rests: atPoint.has(point) }));
    if (inner.length === 0 && !start.rests && !end.rests) {
      if (!hidesHalt(toM - fromM, stepS, cruiseMps)) {
        advance(toM, stepS);
        continue;
      }
      inner.push({ atM: (fromM + toM) / 2, rests: true });
    }
    const waypoints = [start, ...inner, end];
    const { legsS, restS } = shareTime(waypoints, stepS, cruiseMps);
    waypoints.forEach(({ atM, rests }, i) => {
      if (i > 0) advance(atM, legsS[i - 1]);
      if (rests && restS > 0) rest(atM, restS, stepS);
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
