import type { Sighting } from './sighting';
import type { FixNoise } from './vehicle-filter';

export const QUALITY = {
  /** Assumed until the trip shows better or worse. */
  startScaleM: 10,
  leastScaleM: 1.5,
  scaleMemoryS: 300,
  localMemoryS: 3,
  calmFactor: 1.2,
  ordinary: 0.25,
  calmShare: 0.5,
  leastWhiteM: 0.7,
  leapMemoryS: 200,
  scalePerLeap: 4,
  /** Dropouts are remembered over this distance, or a much shorter one while fixes agree with the route. */
  dropoutMemoryM: 3000,
  agreeingMemoryM: 200,
  agreeingM: 20,
};

/** Fixes further apart than this say nothing of how the error changes from one to the next. */
const NEIGHBOURS_WITHIN_S = 6;
/** One wild fix must not make the whole receiver suspect. */
const LARGEST_LEAP_M = 40;
/** The mean of |x| for a normal x of sigma 1. */
const MEAN_ABSOLUTE = Math.sqrt(2 / Math.PI);

/**
 * Splits a fix's error into its parts.
 * @param calmM the error of the better fixes, as a sigma in each direction.
 * @param localM2 the mean square error around this fix.
 * @param whiteM the part that changes from one fix to the next.
 */
export function fixNoise(calmM: number, localM2: number, whiteM: number): FixNoise {
  const calmM2 = (QUALITY.calmFactor * calmM) ** 2;
  return {
    whiteM: Math.max(QUALITY.leastWhiteM, whiteM),
    biasM: Math.sqrt(Math.max(calmM2 - whiteM * whiteM, calmM2 / 8, QUALITY.leastScaleM ** 2)),
    excessM2: Math.max(0, localM2 - QUALITY.ordinary * calmM * calmM),
  };
}

/** Learns, as the trip goes, how good its fixes are. Distance across the route shows it, since no odometer error can. */
export class FixQuality {
  /** The usual error, as a sigma in each direction. */
  scaleM = QUALITY.startScaleM;
  noise = fixNoise(this.scaleM, this.scaleM ** 2, this.scaleM / 3);
  /** 1 for a healthy receiver. One that keeps dropping out, or has poor geometry, can be many times further off. */
  distrust = 1;
  private localM2 = this.scaleM ** 2;
  private whiteM = this.scaleM / 3;
  private closeness = 1 / (QUALITY.startScaleM / 1.8 + 1.5);
  private learntS = 20;
  private lastLeftM = NaN;
  private sinceLastS = 0;
  private usualGapS = Infinity;
  /** The mean square leap in a second. */
  private leapM2 = 0;
  private leapS = 20;
  private speedMps = NaN;
  private travelM = 0;
  private dropoutM = 0;

  /** The usual error, or what the fixes' own leaps suggest if that is more. Leaps need no route, so no detour feeds them. */
  get worstScaleM(): number {
    return Math.max(this.scaleM, QUALITY.scalePerLeap * Math.sqrt(this.leapM2));
  }

  /** Takes in a fix that came `gapS` after the one before, `movedM` from it, with `drivenM` on the odometer (or NaN). */
  noteFix(sighting: Sighting, gapS: number, drivenM: number, movedM: number): void {
    const travelM = drivenM >= 0 ? drivenM : movedM;
    if (gapS > 0 && gapS <= NEIGHBOURS_WITHIN_S) {
      const expectedM = drivenM >= 0 ? drivenM : this.speedMps * gapS;
      // Time stamps, corners and acceleration explain this much.
      const leewayM = 1 + (0.5 * expectedM) / Math.max(1, gapS) + (drivenM >= 0 ? 0.05 * drivenM : gapS * gapS);
      const leapM = Math.min(LARGEST_LEAP_M, Math.max(0, Math.abs(movedM - expectedM) - leewayM)) || 0;
      this.leapS = Math.min(this.leapS + gapS, QUALITY.leapMemoryS);
      this.leapM2 += (gapS / this.leapS) * (leapM ** 2 / gapS - this.leapM2);
      this.speedMps = movedM / gapS;
    }
    if (gapS > 0 && gapS < Infinity) {
      const dropout = gapS > Math.max(20, 4 * this.usualGapS);
      const kept = Math.exp(-travelM / QUALITY.dropoutMemoryM);
      this.travelM = kept * this.travelM + travelM;
      this.dropoutM = kept * this.dropoutM + (dropout ? travelM : 0);
      this.usualGapS =
        gapS < this.usualGapS ? Math.max(gapS, 0.5 * Math.min(this.usualGapS, 2 * gapS)) : 1.05 * this.usualGapS;
      if (Math.abs(this.lastLeftM) < QUALITY.agreeingM && !dropout) {
        this.dropoutM *= Math.exp(-travelM / QUALITY.agreeingMemoryM);
      }
    }
    const dropoutShare = this.dropoutM / (this.travelM + 50);
    this.distrust = (1 + 30 * dropoutShare ** 2) * Math.max(1, (sighting.hdop || 1) / 1.5);
  }

  /** Takes in how far to the left of the vehicle a fix lay. `newsS` is the time that it stands for. */
  learn(sighting: Sighting, leftM: number, aheadM2: number, newsS: number): void {
    const weightS = Math.min(newsS, 10);
    this.learntS = Math.min(this.learntS + weightS, QUALITY.scaleMemoryS);
    const share = weightS / this.learntS;
    // Clipped, so that the start of a detour does not pass for bad GPS.
    const sizeM = Math.min(Math.abs(leftM), 3 * this.scaleM * this.distrust) / MEAN_ABSOLUTE;
    this.scaleM = Math.max(QUALITY.leastScaleM, this.scaleM + share * (sizeM - this.scaleM));
    this.localM2 +=
      Math.min(1, sighting.newsS / QUALITY.localMemoryS) *
      (Math.max(leftM * leftM, (leftM * leftM + aheadM2) / 2) - this.localM2);

    this.sinceLastS += sighting.newsS;
    if (!(this.sinceLastS < 0.9)) {
      const changeM = Math.abs(leftM - this.lastLeftM) / (Math.SQRT2 * MEAN_ABSOLUTE);
      if (this.sinceLastS <= NEIGHBOURS_WITHIN_S && changeM >= 0) {
        this.whiteM += Math.min(1, 5 * share) * (Math.min(changeM, 3 * this.whiteM + 1) - this.whiteM);
      }
      [this.lastLeftM, this.sinceLastS] = [leftM, 0];
    }
    this.closeness += share * (1 / (Math.abs(leftM) + 1.5) - this.closeness);
    const calmM = Math.min(this.scaleM, 1.8 * (1 / this.closeness - 1.5));
    this.noise = fixNoise(calmM, this.localM2, this.whiteM);
  }
}

/** Whether a fix lies so far from the position that it had next to no weight. */
export function isOutlier(distanceM: number, scaleM: number): boolean {
  return distanceM > Math.max(30, 5 * scaleM);
}
