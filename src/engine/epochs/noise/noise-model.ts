// The one model of a fix's error: white noise and a drift that lasts, which are the receiver's, and the vehicle's
// offset from the mapped line, which is the map's and the lane's. All are standard deviations on each axis.
import { clamp } from '../../clamp';
import { Level } from './level';
import type { ReceiverQuality } from './receiver';

/** The mean of |x| for a normal x of sigma 1. */
const MEAN_ABSOLUTE = Math.sqrt(2 / Math.PI);
/** Assumed until the trip shows better or worse. */
export const USUAL_OFFSET_M = 6;
const OFFSET_MEMORY = 60;
/** A receiver with no sign of trouble may still be this far from the line, as a share of the off-route distance. */
const STEADY_SHARE = 0.3;
/** Sparse fixes show no such signs. */
const SPARSE = { share: 0.7, intervalS: 6 };
/** Drift is seldom more than this many times the least that the fixes show. */
export const MOST_DRIFT_RATIO = 6;
/** A receiver that keeps losing its fix often reckons its way on, smoothly and hundreds of metres out. */
const LOST_RECEIVER_M = 300;

/** Three lanes from the centre-line. Anything wider is the error of the map or of GPS. */
export const WIDEST_LANE_M = 8;
/** Real vehicles lie metres from a mapped line, but only a receiver that is trusted can show it. */
const SWAY_M = { doubted: 1.5, trusted: 5 };
/** A receiver whose fixes keep this close to the odometer along the road is trusted, and from the second value on it is not. */
const ALONG_MISS_M = { trusted: 1.8, doubted: 2.5 };
/** The free position from pseudoranges is a filtered one, and looks this much more precise than it is. */
const FILTERED_RATIO = 1.4;
/** Without an odometer only roughness shows, which a filtered receiver hides. */
const ROUGH = { leastM: 1.2, perWhite: 2 };
/** A fix is judged together with those this near in time. */
export const LOCAL_MEMORY_S = 3;

/** The most that fixes can lie from their line by error alone. A track that keeps further away is off the line. */
export function widestOffsetM(receiver: ReceiverQuality, offRouteM: number): number {
  const share = receiver.intervalS <= SPARSE.intervalS ? STEADY_SHARE : SPARSE.share;
  return Math.max(share * offRouteM, MOST_DRIFT_RATIO * receiver.driftM, LOST_RECEIVER_M * receiver.outageShare ** 2);
}

/**
 * From 0 to 1: how far to believe that a fix beside the line shows the vehicle to be there. Lanes and the map's errors
 * lie across the road, so the receiver is judged along it.
 * @param alongMissM the sigma of the fixes ahead of the odometer; NaN without one.
 */
export function trustOf(receiver: ReceiverQuality, alongMissM: number, fromRanges: boolean): number {
  if (!(receiver.intervalS <= SPARSE.intervalS)) return 0;
  const missM = (alongMissM || ROUGH.leastM + ROUGH.perWhite * receiver.whiteM) * (fromRanges ? FILTERED_RATIO : 1);
  return clamp((ALONG_MISS_M.doubted - missM) / (ALONG_MISS_M.doubted - ALONG_MISS_M.trusted), 0, 1);
}

/** How a trip's fixes lie beside their line, all causes together. It is learnt as the trip is matched. */
export class LineOffset {
  private readonly scatter: Level;

  /**
   * @param meanLeftM where they usually lie, which is mostly the lane.
   * @param weight how many fixes the starting values stand for.
   */
  constructor(
    private meanLeftM = 0,
    scatterM = USUAL_OFFSET_M,
    weight = 4,
  ) {
    this.scatter = new Level(scatterM, weight, OFFSET_MEMORY, 0.5);
  }

  /** The mean of poor fixes is mostly their error, so it counts for less. */
  get laneM(): number {
    return clamp(this.meanLeftM, -WIDEST_LANE_M, WIDEST_LANE_M) / (1 + (this.scatter.value / WIDEST_LANE_M) ** 2);
  }

  /** Takes in how far a fix lay to the left of the line. */
  add(leftM: number, receiver: ReceiverQuality): void {
    const { scatter } = this;
    if (receiver.statedM + receiver.surgeM > scatter.value) return;
    const missM = leftM - this.meanLeftM;
    scatter.add(Math.abs(leftM - this.laneM) / MEAN_ABSOLUTE);
    this.meanLeftM += clamp(missM, -3 * scatter.value, 3 * scatter.value) / scatter.weight;
  }

  /** About the lane. */
  sigmaM(receiver: ReceiverQuality, offRouteM: number): number {
    const leastM = Math.sqrt(receiver.whiteM ** 2 + receiver.driftM ** 2);
    const usualM = Math.sqrt(this.scatter.value ** 2 + receiver.surgeM ** 2);
    return clamp(usualM, leastM, widestOffsetM(receiver, offRouteM));
  }
}

/**
 * What orbits, clocks and the atmosphere leave in a position from direct signals. One wall can also mirror every signal
 * alike, all along a street, so the law has a long tail: a bias that is found to be large may be this many times larger.
 */
export const RANGE_BIAS = { usualM: 1.5, growth: 3, mostM: 15 };

/** The share of a passing excess of error that lasts from fix to fix. */
export const LASTING_SHARE = 0.5;

/** The least error that is assumed of a receiver, unless the odometer shows it to be more precise. */
const USUAL_LEAST = { whiteM: 0.7, biasM: 1.5 };
const BIAS_PER_MISS = 2.5;

const swayOf = (trust: number): number => SWAY_M.doubted + trust * (SWAY_M.trusted - SWAY_M.doubted);

/** The parts of one fix's error, as the filter weighs it. One object is filled again and again. */
export class FixNoise {
  /** The receiver's: the part that is new each second, and the part that lasts. */
  whiteM = NaN;
  biasM = NaN;
  /** How far the vehicle strays from the line, street by street. */
  swayM = SWAY_M.doubted;
  /** What this fix and its neighbours have beyond the usual. */
  excessM2 = 0;

  /**
   * @param offsetM how far the trip's fixes usually lie from the line.
   * @param localM2 the mean square miss of the fixes around this one.
   * @param alongMissM as for `trustOf`. A trusted receiver's bias is no more than a few times that.
   */
  set(receiver: ReceiverQuality, offsetM: number, localM2: number, trust: number, alongMissM = NaN): this {
    const totalM2 = (1.2 * offsetM) ** 2;
    const mostM = (BIAS_PER_MISS * alongMissM) / trust || Infinity;
    this.whiteM = Math.max(Math.min(USUAL_LEAST.whiteM, mostM), receiver.whiteM);
    const usualM2 = Math.min(mostM ** 2, Math.max(totalM2 - this.whiteM ** 2, totalM2 / 8, USUAL_LEAST.biasM ** 2));
    this.biasM = Math.sqrt(usualM2 + LASTING_SHARE * (receiver.surgeM ** 2 + receiver.statedM ** 2));
    this.swayM = swayOf(trust);
    this.excessM2 = Math.max(0, localM2 - (offsetM / 2) ** 2) + receiver.statedM ** 2;
    return this;
  }

  /** For pseudoranges, whose bias was last found to be `foundM`. */
  setForRanges(foundM: number, trust: number): this {
    this.swayM = swayOf(trust);
    const { usualM, growth, mostM } = RANGE_BIAS;
    this.biasM = Math.min(mostM, Math.max(usualM, growth * (foundM - usualM)));
    return this;
  }
}

/** Without an odometer the position follows the fixes along the route, and only the distance across shows anything. */
export function squareMissM2(leftM: number, aheadM2: number): number {
  return Math.max(leftM * leftM, (leftM * leftM + aheadM2) / 2);
}

/** Whether a fix lies so far from the position that it had next to no weight. */
export function isOutlier(distanceM: number, offsetM: number): boolean {
  return distanceM > Math.max(30, 5 * offsetM);
}
