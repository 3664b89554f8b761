import { bearingDeg, wrapDeg } from '../../engine/geodesy/distance';
import { quantile } from '../../engine/quantile';
import { lastAtOrBelow } from '../../engine/search-sorted';
import { placeAt } from '../geometry/driven-line';
import type { TripProgress } from './progress';
import { runUpS } from './run-up';

/** How long a bus stands at a stop: typically, and at the least. */
const [CALL_S, SHORT_CALL_S] = [18, 10];
/** In town, lights and traffic cost it about as much in this distance, or in turning through this angle. */
const [HOLD_UP_M, HOLD_UP_DEG] = [180, 50];
/** The positions would show a hold-up this near them. Bends are measured over the same length. */
const SHOWN_M = 20;
/** That figure for towns weighs as much as this many hold-ups on the trip itself. */
const PRIOR_HOLD_UPS = 10;
/** A slow step longer than this may as well be slow traffic. */
export const BLOCK_M = 150;
/** Traffic is the same over this distance, and the top speed in a step is this much above its mean. */
const [NEARBY_M, PEAK_OVER_MEAN] = [100, 1.25];
/** Less spare time than this is within the error of the model. */
const LEAST_SLACK_S = 2;

/** A place in a step between two positions. */
export interface PacePoint {
  atM: number;
  /** The vehicle may have stood here. */
  rests: boolean;
}

/** The speed that the vehicle reaches when nothing holds it up. */
export function cruiseMpsOf({ points, alongM }: TripProgress): number {
  const speedsMps: number[] = [];
  for (let to = 1; to < points.length; to++) {
    const speedMps = (1000 * (alongM[to] - alongM[to - 1])) / (points[to].timeMs - points[to - 1].timeMs);
    if (speedMps > 1) speedsMps.push(speedMps);
  }
  return quantile(speedsMps, 0.9) || 1;
}

export function usualStepS({ points }: TripProgress): number {
  return quantile(
    points.slice(1).map(({ timeMs }, i) => (timeMs - points[i].timeMs) / 1000),
    0.5,
  );
}

/** How far the vehicle can go between two positions. */
export function strideMOf(progress: TripProgress): number {
  return usualStepS(progress) * cruiseMpsOf(progress) || 0;
}

function drivingS(from: PacePoint, to: PacePoint, cruiseMps: number): number {
  const [lengthM, ramps] = [to.atM - from.atM, Number(from.rests) + Number(to.rests)];
  return ramps === 0 ? lengthM / cruiseMps : ramps * runUpS(lengthM / ramps, cruiseMps);
}

/** How one trip spends its time between positions: driving, held up in traffic, and standing at stops. */
export class Pace {
  private readonly cruiseMps: number;
  private readonly usualStepS: number;
  /** What a hold-up costs on this trip, in calls at a stop. */
  private readonly holdUpCost: number;

  /** `freeSteps` are the points that end a step with no stop in it. All their lost time is traffic's. */
  constructor(
    private readonly progress: TripProgress,
    freeSteps: number[],
  ) {
    const { points, alongM } = progress;
    this.cruiseMps = cruiseMpsOf(progress);
    this.usualStepS = usualStepS(progress);
    let [holdUps, lostS] = [PRIOR_HOLD_UPS, PRIOR_HOLD_UPS * CALL_S];
    for (const to of freeSteps) {
      const [stepS, lengthM] = [(points[to].timeMs - points[to - 1].timeMs) / 1000, alongM[to] - alongM[to - 1]];
      if (!(lengthM > SHOWN_M && stepS > 0)) continue;
      holdUps += this.holdUps(alongM[to - 1], alongM[to]);
      // A break in the positions says nothing of traffic.
      lostS += Math.min(Math.max(0, stepS - lengthM / this.cruiseMps), 3 * CALL_S);
    }
    this.holdUpCost = lostS / holdUps / CALL_S;
  }

  /** The speed that traffic allows round the step that ends at a point: the fastest nearby. */
  cruiseMpsAt(point: number): number {
    const { points, alongM } = this.progress;
    let fastestMps = 0;
    const first = Math.max(1, lastAtOrBelow(alongM, alongM[point - 1] - NEARBY_M) + 1);
    for (let to = first; to < points.length && alongM[to - 1] <= alongM[point] + NEARBY_M; to++) {
      const speedMps = (1000 * (alongM[to] - alongM[to - 1])) / (points[to].timeMs - points[to - 1].timeMs);
      if (speedMps > fastestMps) fastestMps = speedMps;
    }
    return Math.min(this.cruiseMps, Math.max(1, PEAK_OVER_MEAN * fastestMps));
  }

  /**
   * Shares out a step's time: first to driving from each waypoint to the next, and what is left to the legs and the
   * rests, each by the time that it can be expected to cost. Gives the time of each leg, and of each rest.
   */
  share(waypoints: PacePoint[], stepS: number, cruiseMps: number): { legsS: number[]; restsS: number[] } {
    const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);
    const legs = waypoints.slice(1).map((to, i) => [waypoints[i], to]);
    const legsS = legs.map(([from, to]) => drivingS(from, to, cruiseMps));
    const slackS = stepS - sum(legsS);
    if (slackS < LEAST_SLACK_S) return { legsS: legsS.map((each) => (each * stepS) / sum(legsS)), restsS: [] };
    const costs = legs.map(([from, to]) => this.holdUpCost * this.holdUps(from.atM, to.atM));
    const [cost, rests] = [sum(costs), waypoints.filter((waypoint) => waypoint.rests).length];
    const last = waypoints.findLastIndex((waypoint) => waypoint.rests);
    const overdueS = Math.min(slackS, this.overdueS(waypoints, waypoints[last], stepS));
    const fairS = (slackS - overdueS) / (rests + cost);
    // Calls differ less than hold-ups do, so an unusual loss of time is more likely traffic's.
    const restS = Math.min(fairS, SHORT_CALL_S + (fairS - SHORT_CALL_S) / (1 + 2 * cost));
    const heldS = slackS - overdueS - rests * restS;
    return {
      legsS: legsS.map((each, i) => each + (costs[i] && (heldS * costs[i]) / cost)),
      restsS: waypoints.map((waypoint, i) => (waypoint.rests ? restS : 0) + (i === last ? overdueS : 0)),
    };
  }

  /** Many loggers write nothing while the vehicle stands, and catch up as soon as it has moved off. */
  private overdueS(waypoints: PacePoint[], lastRest: PacePoint, stepS: number): number {
    const [fromM, toM] = [waypoints[0].atM, waypoints[waypoints.length - 1].atM];
    const slept = toM - fromM <= BLOCK_M + this.cruiseMps * this.usualStepS && toM - lastRest.atM <= BLOCK_M / 2;
    return slept ? Math.max(0, stepS - this.usualStepS) : 0;
  }

  private holdUps(fromM: number, toM: number): number {
    const { way } = this.progress;
    const bearingAt = (atM: number): number => bearingDeg(...placeAt(way, atM), ...placeAt(way, atM + SHOWN_M));
    let turnedDeg = 0;
    for (let atM = fromM; atM + 2 * SHOWN_M <= toM; atM += SHOWN_M)
      turnedDeg += Math.abs(wrapDeg(bearingAt(atM + SHOWN_M) - bearingAt(atM)));
    return Math.max(0, toM - fromM - SHOWN_M) / HOLD_UP_M + turnedDeg / HOLD_UP_DEG;
  }
}
