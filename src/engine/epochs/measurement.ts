import type { Ranges } from '../gnss/ranges';

/** All that one epoch tells the filter. NaN stands for not known. */
export class Measurement {
  /** Since the previous epoch. */
  stepS = 0;
  /** By the odometer, uncalibrated. */
  stepM = NaN;
  stepVarianceM2 = 0;
  /** The odometer has just been given another scale or clock, so what was learnt of its factor is void. */
  realigned = false;
  /** The change in the odometer's speed, through which a late odometer shows. */
  speedChangeMps = 0;
  /** The position that GPS gives with no help from the route. */
  lonDeg = NaN;
  latDeg = NaN;
  /** Of the antenna, above the ellipsoid. */
  heightM = NaN;
  hdop = NaN;
  /** From Doppler. */
  speedMps = NaN;
  /** Where the path search put this epoch, as a fractional vertex of the route's line. */
  hintVertex = NaN;
  /** When present, these place the vehicle, and the position above serves only to tell hypotheses apart. */
  ranges?: Ranges;
  rangeEpoch = 0;
  peakDbHz = NaN;
  /** The log-likelihood of the ranges at the free position. */
  freeFit = NaN;
  /** Since the previous epoch that had a fix or ranges. */
  newsS = Infinity;

  private odometerSpeedMps = NaN;
  private sinceNewsS = Infinity;

  get hasFix(): boolean {
    return !Number.isNaN(this.lonDeg);
  }

  /** Moves on to the next epoch. Set its fix and ranges first. */
  advance(stepS: number, stepM: number, stepVarianceM2: number): void {
    this.stepS = stepS;
    this.stepM = stepM;
    this.stepVarianceM2 = stepVarianceM2;
    // Averaged over a second, or the ticks of a fast log would pass for acceleration.
    const speedMps = stepS > 0 ? stepM / stepS : this.odometerSpeedMps;
    const changeMps = Math.min(1, stepS) * (speedMps - this.odometerSpeedMps);
    this.odometerSpeedMps = Number.isNaN(changeMps) ? speedMps : this.odometerSpeedMps + changeMps;
    this.speedChangeMps = changeMps || 0;
    this.newsS = this.sinceNewsS += stepS;
    if (this.hasFix || this.ranges) this.sinceNewsS = 0;
  }
}
