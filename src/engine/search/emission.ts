import { wrapDeg } from '../geodesy/distance';
import type { Network } from '../roads/network/network';
import { vertexAt } from '../roads/network/strands';
import type { Hypothesis } from './front';
import type { Hop } from './hop';
import { COST, FIX, headingCost, misfitAtCost, misfitCost } from './model';
import type { Step } from './steps';

/** A place on an arc that fits a fix better than its neighbours do. */
export class Candidate {
  intoM = 0;
  /** The squared distance from what was predicted, in sigmas. */
  misfit = 0;
  cost = 0;
  varianceM2 = 0;
  /** From the fix to the place, and the unit vector of travel. */
  eastM = 0;
  northM = 0;
  east = 0;
  north = 0;
}

/** A long misfit shows that the errors are larger than was thought, but by no more than this. */
const MOST_INFLATION = 4;
/** Lines are looked for this far beyond the off-road distance. */
const RADIUS_MARGIN = 1.4;

/**
 * How well the places of an arc explain a fix, given one history. Where that history puts the vehicle at a distance s
 * along the arc, it expects the fix at the place plus a drift of b + g·s, with the covariance M. Along a straight segment
 * the misfit is then a parabola in s, whose lowest point is the Kalman update.
 */
export class Emission {
  /** After `scan`, the first `count`. */
  readonly candidates: Candidate[] = [];
  count = 0;
  radiusM = 0;
  private step!: Step;
  private weight = 1;
  private whiteM2 = 0;
  /** One over the variance of s; 0 when the motion says nothing. */
  private alongPrecision = 0;
  private driftEastM = 0;
  private driftNorthM = 0;
  private slopeEast = 0;
  private slopeNorth = 0;
  /** The inverse of M. */
  private eastEast = 0;
  private eastNorth = 0;
  private northNorth = 0;
  private expectedM = 0;

  /** Expects nothing of the place or the drift. */
  expectAnything(step: Step): void {
    this.begin(step, step.whiteM ** 2 + 0.1, 1);
    this.alongPrecision = this.driftEastM = this.driftNorthM = this.slopeEast = this.slopeNorth = 0;
    this.invert(step.driftM ** 2, 0, step.driftM ** 2);
  }

  /** After `expectAnything`: no line further than this from the fix has a candidate that costs less. */
  reachM(cost: number): number {
    return Math.min(this.radiusM, Math.sqrt(misfitAtCost(cost) / this.eastEast) + Math.abs(this.step.laneM) + 1);
  }

  /** @param lengthVarianceM2 of the distance driven; Infinity when it is not known. */
  expect(origin: Hypothesis, hop: Hop, lengthVarianceM2: number): void {
    this.begin(hop.to, hop.whiteM2, hop.weight);
    const kept = hop.correlation;
    const newM2 = hop.to.driftM ** 2 * (1 - kept * kept);
    const alongEastM2 = kept * origin.alongEastM2;
    const alongNorthM2 = kept * origin.alongNorthM2;
    this.alongPrecision = 1 / (origin.alongAlongM2 + lengthVarianceM2);
    this.driftEastM = kept * origin.driftEastM;
    this.driftNorthM = kept * origin.driftNorthM;
    this.slopeEast = alongEastM2 * this.alongPrecision;
    this.slopeNorth = alongNorthM2 * this.alongPrecision;
    this.invert(
      kept * kept * origin.eastEastM2 + newM2 - this.slopeEast * alongEastM2,
      kept * kept * origin.eastNorthM2 - this.slopeEast * alongNorthM2,
      kept * kept * origin.northNorthM2 + newM2 - this.slopeNorth * alongNorthM2,
    );
  }

  /**
   * Finds the candidates from `lowM` to `highM` into an arc, for a vehicle expected `expectedM` into it.
   * @param withStart false to leave out one that is merely the lowest at `lowM`, which the arc before has given.
   */
  scan(network: Network, arc: number, lowM: number, highM: number, expectedM: number, withStart: boolean): void {
    const { strands, graph } = network;
    const { lonDeg, latDeg, atM } = strands;
    const { step, radiusM, alongPrecision, slopeEast, slopeNorth } = this;
    const fixLonDeg = lonDeg[0] + wrapDeg(step.lonDeg - lonDeg[0]);
    const startM = graph.startM[arc];
    const back = arc & 1;
    const sense = back ? -1 : 1;
    const firstSegment = graph.firstSegment[arc >> 1];
    const lastSegment = graph.lastSegment[arc >> 1];
    this.count = 0;
    this.expectedM = expectedM;
    let segment = vertexAt(strands, startM + sense * lowM, firstSegment, lastSegment);
    let falling = withStart;
    while (segment >= firstSegment && segment <= lastSegment) {
      const a = segment + back;
      const b = segment + 1 - back;
      const aM = sense * (atM[a] - startM);
      const bM = sense * (atM[b] - startM);
      const fromM = Math.max(lowM, aM);
      const roomM = Math.min(highM, bM) - fromM;
      const east = ((lonDeg[b] - lonDeg[a]) * step.eastPerDeg) / (bM - aM);
      const north = ((latDeg[b] - latDeg[a]) * step.northPerDeg) / (bM - aM);
      const eastM = (lonDeg[a] - fixLonDeg) * step.eastPerDeg + east * (fromM - aM) - north * step.laneM;
      const northM = (latDeg[a] - step.latDeg) * step.northPerDeg + north * (fromM - aM) + east * step.laneM;
      // The distance to the fix changes by at most a metre a metre, so what is far away can be jumped.
      const farM = Math.sqrt(eastM * eastM + northM * northM) - radiusM;
      if (farM > roomM) {
        if (fromM + farM >= highM) return;
        const ahead = vertexAt(strands, startM + sense * (fromM + farM), firstSegment, lastSegment);
        segment = ahead === segment ? segment + sense : ahead;
        falling = true;
        continue;
      }

      const aheadM = fromM - expectedM;
      const missEastM = -eastM - this.driftEastM - slopeEast * aheadM;
      const missNorthM = -northM - this.driftNorthM - slopeNorth * aheadM;
      const pullEast = this.eastEast * (east + slopeEast) + this.eastNorth * (north + slopeNorth);
      const pullNorth = this.eastNorth * (east + slopeEast) + this.northNorth * (north + slopeNorth);
      const precision = alongPrecision + pullEast * (east + slopeEast) + pullNorth * (north + slopeNorth) + 1e-9;
      const lowestM = (pullEast * missEastM + pullNorth * missNorthM - alongPrecision * aheadM) / precision;
      const isLast = bM >= highM;
      if (lowestM <= 0 ? falling : lowestM < roomM || isLast) {
        const furtherM = Math.max(0, Math.min(lowestM, roomM));
        this.add(fromM + furtherM, eastM + east * furtherM, northM + north * furtherM, east, north, precision);
        if (network.covered?.[segment] && this.count > 0)
          this.candidates[this.count - 1].cost += step.isReckoned ? -COST.coveredFix / 2 : COST.coveredFix;
      }
      if (isLast) return;
      falling = lowestM >= roomM;
      segment += sense;
    }
  }

  /** Gives a hypothesis the place of a candidate, and its filter the update by the fix. */
  update(hypothesis: Hypothesis, candidate: Candidate): void {
    const { whiteM2, slopeEast, slopeNorth } = this;
    const aheadM = candidate.intoM - this.expectedM;
    const driftEastM = this.driftEastM + slopeEast * aheadM;
    const driftNorthM = this.driftNorthM + slopeNorth * aheadM;
    const missEastM = -candidate.eastM - driftEastM;
    const missNorthM = -candidate.northM - driftNorthM;
    const gainEast = 1 - whiteM2 * this.eastEast;
    const gainCross = -whiteM2 * this.eastNorth;
    const gainNorth = 1 - whiteM2 * this.northNorth;
    const east = candidate.east + slopeEast;
    const north = candidate.north + slopeNorth;
    const byAlongEast = slopeEast - gainEast * east - gainCross * north;
    const byAlongNorth = slopeNorth - gainCross * east - gainNorth * north;
    // Student's t filter (Roth, Özkan and Gustafsson, 2013).
    const surprise = (FIX.degreesOfFreedom + candidate.misfit) / (FIX.degreesOfFreedom + 2);
    const inflation = Math.max(1, Math.min(MOST_INFLATION, surprise));
    const alongM2 = inflation * candidate.varianceM2;

    hypothesis.intoM = candidate.intoM;
    hypothesis.eastM = candidate.eastM;
    hypothesis.northM = candidate.northM;
    hypothesis.east = candidate.east;
    hypothesis.north = candidate.north;
    hypothesis.driftEastM = driftEastM + gainEast * missEastM + gainCross * missNorthM;
    hypothesis.driftNorthM = driftNorthM + gainCross * missEastM + gainNorth * missNorthM;
    hypothesis.alongAlongM2 = alongM2;
    hypothesis.alongEastM2 = byAlongEast * alongM2;
    hypothesis.alongNorthM2 = byAlongNorth * alongM2;
    hypothesis.eastEastM2 = inflation * whiteM2 * gainEast + byAlongEast * byAlongEast * alongM2;
    hypothesis.eastNorthM2 = inflation * whiteM2 * gainCross + byAlongEast * byAlongNorth * alongM2;
    hypothesis.northNorthM2 = inflation * whiteM2 * gainNorth + byAlongNorth * byAlongNorth * alongM2;
  }

  private begin(step: Step, whiteM2: number, weight: number): void {
    this.step = step;
    this.whiteM2 = whiteM2;
    this.weight = weight;
    this.radiusM = RADIUS_MARGIN * step.offRoadM;
  }

  /** Takes the covariance of the drift, given s. */
  private invert(eastEastM2: number, eastNorthM2: number, northNorthM2: number): void {
    const eastM2 = eastEastM2 + this.whiteM2;
    const northM2 = northNorthM2 + this.whiteM2;
    const determinant = eastM2 * northM2 - eastNorthM2 * eastNorthM2;
    this.eastEast = northM2 / determinant;
    this.eastNorth = -eastNorthM2 / determinant;
    this.northNorth = eastM2 / determinant;
  }

  private add(intoM: number, eastM: number, northM: number, east: number, north: number, precision: number): void {
    const { step } = this;
    if (eastM * eastM + northM * northM > this.radiusM ** 2) return;
    const aheadM = intoM - this.expectedM;
    const missEastM = eastM + this.driftEastM + this.slopeEast * aheadM;
    const missNorthM = northM + this.driftNorthM + this.slopeNorth * aheadM;
    const candidate = (this.candidates[this.count++] ??= new Candidate());
    candidate.intoM = intoM;
    candidate.eastM = eastM;
    candidate.northM = northM;
    candidate.east = east;
    candidate.north = north;
    candidate.varianceM2 = Math.min(1 / precision, this.radiusM ** 2);
    candidate.misfit =
      this.alongPrecision * aheadM * aheadM +
      missEastM * (this.eastEast * missEastM + 2 * this.eastNorth * missNorthM) +
      this.northNorth * missNorthM * missNorthM;
    candidate.cost = misfitCost(candidate.misfit);
    if (!Number.isNaN(step.east)) candidate.cost += this.weight * headingCost(east * step.east + north * step.north);
  }
}
