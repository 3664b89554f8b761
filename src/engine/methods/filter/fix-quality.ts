import type { FixNoise } from '../../filter/vehicle-filter';

/** Assumed until the trip shows better or worse. */
export const START_SCALE_M = 10;
export const LEAST_SCALE_M = 1.5;
/** A fix is judged together with those this near in time. */
export const LOCAL_MEMORY_S = 3;
/** Fixes further apart than this say nothing of how the error changes from one to the next. */
export const NEIGHBOURS_WITHIN_S = 6;

const SCALE_MEMORY_S = 300;
const LEAST_WHITE_M = 0.7;
const AGREEING_M = 20;
/** The mean of |x| for a normal x of sigma 1. */
const MEAN_ABSOLUTE = Math.sqrt(2 / Math.PI);

/**
 * Splits a fix's error into its parts.
 * @param usualM the trip's usual error, as a sigma in each direction.
 * @param localM2 the mean square error around this fix.
 * @param whiteM the part that changes from one fix to the next.
 */
export function fixNoise(usualM: number, localM2: number, whiteM: number): FixNoise {
  // The usual error is measured after the filter has taken part of it for the lane, so it reads low.
  const totalM2 = (1.2 * usualM) ** 2;
  return {
    whiteM: Math.max(LEAST_WHITE_M, whiteM),
    biasM: Math.sqrt(Math.max(totalM2 - whiteM * whiteM, totalM2 / 8, LEAST_SCALE_M ** 2)),
    excessM2: Math.max(0, localM2 - (usualM / 2) ** 2),
  };
}

/** Without an odometer the position follows the fixes along the route, and only the distance across shows anything. */
export function squareErrorM2(leftM: number, aheadM2: number): number {
  return Math.max(leftM * leftM, (leftM * leftM + aheadM2) / 2);
}

/** Whether a fix lies so far from the position that it had next to no weight. */
export function isOutlier(distanceM: number, scaleM: number): boolean {
  return distanceM > Math.max(30, 5 * scaleM);
}

/** Learns, as the trip goes, how good its fixes are. Distance across the route shows it, since no odometer error can. */
export class FixQuality {
  /** The mean error, as a sigma in each direction. */
  scaleM = START_SCALE_M;
  noise = fixNoise(START_SCALE_M, START_SCALE_M ** 2, START_SCALE_M / 3);
  private localM2 = START_SCALE_M ** 2;
  private whiteM = START_SCALE_M / 3;
  /** The mean of 1 / (error + the least scale). Like a median, it follows the good fixes and ignores the bursts. */
  private closeness = 1 / (START_SCALE_M / 1.8 + LEAST_SCALE_M);
  private learntS = 20;
  private lastLeftM = NaN;
  private sinceLastS = 0;

  get agreesWithRoute(): boolean {
    return Math.abs(this.lastLeftM) < AGREEING_M;
  }

  /**
   * Takes in how far a fix lay to the left of the vehicle, and the square of how far ahead.
   * @param newsS the time that the fix stands for: less than `gapS` when standing, and 0 when it may be off the route.
   */
  learn(leftM: number, aheadM2: number, gapS: number, newsS: number, distrust: number): void {
    const weightS = Math.min(newsS, 10);
    this.learntS = Math.min(this.learntS + weightS, SCALE_MEMORY_S);
    const share = weightS / this.learntS;
    // Clipped, so that the start of a detour does not pass for bad GPS.
    const sizeM = Math.min(Math.abs(leftM), 3 * this.scaleM * distrust) / MEAN_ABSOLUTE;
    this.scaleM = Math.max(LEAST_SCALE_M, this.scaleM + share * (sizeM - this.scaleM));
    this.closeness += share * (1 / (Math.abs(leftM) + LEAST_SCALE_M) - this.closeness);
    this.localM2 += Math.min(1, gapS / LOCAL_MEMORY_S) * (squareErrorM2(leftM, aheadM2) - this.localM2);

    this.sinceLastS += gapS;
    if (this.sinceLastS >= 0.9) {
      const changeM = Math.abs(leftM - this.lastLeftM) / (Math.SQRT2 * MEAN_ABSOLUTE);
      if (this.sinceLastS <= NEIGHBOURS_WITHIN_S && changeM >= 0) {
        this.whiteM += Math.min(1, 5 * share) * (Math.min(changeM, 3 * this.whiteM + 1) - this.whiteM);
      }
      [this.lastLeftM, this.sinceLastS] = [leftM, 0];
    }
    const usualM = Math.min(this.scaleM, 1.8 * (1 / this.closeness - LEAST_SCALE_M));
    this.noise = fixNoise(usualM, this.localM2, this.whiteM);
  }
}
