import { clamp } from '../../clamp';
import { RAD_PER_DEG, toEcef } from '../../geodesy/ellipsoid';
import type { Ranges } from '../ranges';
import { GLONASS, systemOf } from '../systems';
import { ClockFreeEquations } from './normal-equations';

const SIGNAL = {
  /** The noise of a direct signal: the strongest, and one at even odds. */
  strongSigmaM: 1.2,
  weakSigmaM: 2.8,
  /** Each GLONASS satellite has its own frequency, and so its own delay in the receiver. */
  glonassSigmaM: 6,
  /** A reflection only ever arrives late, by this much on average. */
  reflectionM: 40,
  /** Odds are even this far below the receiver's strongest signals, and change e-fold for each `oddsStepDb`. */
  evenOddsBelowDb: 8,
  oddsStepDb: 3,
  /** The same by elevation, where no strength is reported. */
  evenOddsElevationDeg: 30,
  oddsStepDeg: 15,
  /** Allows for a signal that is simply wrong. */
  blunderDensity: 1e-5,
  dopplerSigmaMps: 0.2,
  /** A reflection comes from another direction, so its Doppler is wrong by this share of the speed. */
  dopplerShare: 0.1,
};

/** Standing, the reflections stay as they are, so time brings this much less news. */
export const STANDING_NEWS = 0.15;

const MOST_SIGNALS = 256;
const SQRT_TWO_PI = Math.sqrt(2 * Math.PI);

const logistic = (x: number): number => 1 / (1 + Math.exp(-x));
const cauchy = (miss: number, squareWidth: number): number => squareWidth / (squareWidth + miss * miss);

/** How far the truth may lie from the point that the signals are seen from. */
export interface PointVariance {
  horizontalM2: number;
  verticalM2: number;
}

/** One epoch's signals as seen from a point, and what they say of how that point should move. */
export class SignalView {
  /** After `weighRanges`: the share of the expected direct signals that was found. */
  foundShare = 1;
  readonly equations = new ClockFreeEquations();
  private count = 0;
  private readonly index = new Uint32Array(MOST_SIGNALS);
  /** Unit vectors towards the satellites. */
  private readonly east = new Float64Array(MOST_SIGNALS);
  private readonly north = new Float64Array(MOST_SIGNALS);
  private readonly up = new Float64Array(MOST_SIGNALS);
  private readonly residualM = new Float64Array(MOST_SIGNALS);
  /** The chance of being direct, before and after looking at the residuals. */
  private readonly prior = new Float64Array(MOST_SIGNALS);
  private readonly direct = new Float64Array(MOST_SIGNALS);
  private readonly noiseM2 = new Float64Array(MOST_SIGNALS);
  private readonly doubtM2 = new Float64Array(MOST_SIGNALS);
  private readonly rateNoiseM2 = new Float64Array(MOST_SIGNALS);
  /** Scratch, for each signal: the width of its law, and a value being tried. */
  private readonly width = new Float64Array(MOST_SIGNALS);
  private readonly trial = new Float64Array(MOST_SIGNALS);
  private ranges?: Ranges;

  /** `peakDbHz` is what this receiver reports for its strongest signals. */
  look(ranges: Ranges, epoch: number, peakDbHz: number, lonDeg: number, latDeg: number, heightM: number): this {
    const receiver = toEcef(lonDeg, latDeg, heightM);
    const sinLon = Math.sin(lonDeg * RAD_PER_DEG);
    const cosLon = Math.cos(lonDeg * RAD_PER_DEG);
    const sinLat = Math.sin(latDeg * RAD_PER_DEG);
    const cosLat = Math.cos(latDeg * RAD_PER_DEG);
    this.ranges = ranges;
    this.count = Math.min(MOST_SIGNALS, ranges.first[epoch + 1] - ranges.first[epoch]);
    this.sortBySystem(ranges, ranges.first[epoch]);
    for (let i = 0; i < this.count; i++) {
      const signal = this.index[i];
      const x = ranges.satelliteXM[signal] - receiver.xM;
      const y = ranges.satelliteYM[signal] - receiver.yM;
      const z = ranges.satelliteZM[signal] - receiver.zM;
      const geometricM = Math.sqrt(x * x + y * y + z * z);
      this.east[i] = (cosLon * y - sinLon * x) / geometricM;
      this.north[i] = (cosLat * z - sinLat * (cosLon * x + sinLon * y)) / geometricM;
      this.up[i] = (sinLat * z + cosLat * (cosLon * x + sinLon * y)) / geometricM;
      this.residualM[i] = ranges.rangeM[signal] - geometricM;
      const belowDb = peakDbHz - ranges.strengthDbHz[signal];
      const odds = Number.isNaN(belowDb)
        ? (Math.asin(this.up[i]) / RAD_PER_DEG - SIGNAL.evenOddsElevationDeg) / SIGNAL.oddsStepDeg
        : (SIGNAL.evenOddsBelowDb - belowDb) / SIGNAL.oddsStepDb;
      this.prior[i] = 0.02 + 0.93 * logistic(odds);
      const sigmaM = SIGNAL.strongSigmaM + 2 * (1 - this.prior[i]) * (SIGNAL.weakSigmaM - SIGNAL.strongSigmaM);
      this.noiseM2[i] = sigmaM * sigmaM + (this.systemOf(i) === GLONASS ? SIGNAL.glonassSigmaM ** 2 : 0);
    }
    return this;
  }

  /** Weighs each range by its chance of being direct. The unknown of the equations is the move from the point. */
  weighRanges(doubt: PointVariance): ClockFreeEquations {
    this.equations.clear();
    let expected = 0;
    let found = 0;
    for (let i = 0; i < this.count; i++) {
      const upShare = this.up[i] * this.up[i];
      // Half of a horizontal doubt falls on any one direction, and most of a vertical one is shared with the clock.
      this.doubtM2[i] = 0.5 * (1 - upShare) * doubt.horizontalM2 + 0.1 * doubt.verticalM2;
    }
    for (let first = 0, end = 0; first < this.count; first = end) {
      while (end < this.count && this.systemOf(end) === this.systemOf(first)) end++;
      this.classify(first, end);
      for (let i = first; i < end; i++) {
        // A reflection shorter than the doubt passes for direct, so the doubt is part of the noise.
        const weight = this.direct[i] / (this.noiseM2[i] + (1 - this.direct[i]) * this.doubtM2[i]);
        expected += this.prior[i] ** 2;
        found += this.prior[i] * this.direct[i];
        const residualM = this.residualM[i] - this.residualM[first];
        this.equations.add(-this.east[i], -this.north[i], -this.up[i], residualM, weight);
      }
      this.equations.closeGroup();
    }
    this.foundShare = found / expected || 1;
    return this.equations;
  }

  /** Weighs the Doppler shifts against a guess of the velocity. The unknown is the velocity on the level. */
  weighRates(eastMps: number, northMps: number, doubtMps: number): ClockFreeEquations {
    const rates = this.ranges?.rangeRateMps ?? [];
    const { trial, prior, equations, rateNoiseM2, width } = this;
    const speedM2 = eastMps * eastMps + northMps * northMps;
    for (let i = 0; i < this.count; i++) {
      trial[i] = rates[this.index[i]] + this.east[i] * eastMps + this.north[i] * northMps;
      rateNoiseM2[i] = SIGNAL.dopplerSigmaMps ** 2 / prior[i] + SIGNAL.dopplerShare ** 2 * (1 - prior[i]) * speedM2;
      width[i] = 4 * (rateNoiseM2[i] + doubtMps * doubtMps);
    }
    let driftMps = 0;
    let bestSupport = 0;
    for (let j = 0; j < this.count; j++) {
      let support = 0;
      for (let i = 0; i < this.count; i++) support += prior[i] * cauchy(trial[i] - trial[j], width[i]) || 0;
      if (support > bestSupport) driftMps = trial[j];
      bestSupport = Math.max(bestSupport, support);
    }
    equations.clear();
    for (let i = 0; i < this.count; i++) {
      if (Number.isNaN(trial[i])) continue;
      const weight = cauchy(trial[i] - driftMps, width[i]) ** 2 / rateNoiseM2[i];
      equations.add(-this.east[i], -this.north[i], 0, rates[this.index[i]] - driftMps, weight);
    }
    equations.closeGroup();
    return equations;
  }

  private systemOf(i: number): number {
    return systemOf(this.ranges?.satellite[this.index[i]] ?? 0);
  }

  private sortBySystem(ranges: Ranges, first: number): void {
    for (let i = 0; i < this.count; i++) {
      let k = i;
      for (; k > 0 && ranges.satellite[this.index[k - 1]] > ranges.satellite[first + i]; k--) {
        this.index[k] = this.index[k - 1];
      }
      this.index[k] = first + i;
    }
  }

  /** Finds each signal's chance of being direct, averaged over the clocks that one signal or another would imply. */
  private classify(first: number, end: number): void {
    const { residualM, prior, direct, trial, width } = this;
    let total = 0;
    for (let i = first; i < end; i++) {
      direct[i] = 0;
      width[i] = Math.sqrt(this.noiseM2[i] + this.doubtM2[i]);
    }
    for (let j = first; j < end; j++) {
      let likelihood = 1;
      for (let i = first; i < end; i++) {
        const sigmaM = width[i];
        const z = (residualM[i] - residualM[j]) / sigmaM;
        const asDirect = z * z > 40 ? 0 : (prior[i] * Math.exp(-0.5 * z * z)) / (SQRT_TWO_PI * sigmaM);
        // The tail starts softly, since noise can make a short reflection look early.
        const late = clamp(0.4 + 0.25 * z, 0, 1);
        const tail = 1 + (Math.max(0, z) * sigmaM) / (2 * SIGNAL.reflectionM);
        const asReflected = ((1 - prior[i]) * late) / (SIGNAL.reflectionM * tail * tail * tail);
        const density = asDirect + asReflected + SIGNAL.blunderDensity;
        trial[i] = asDirect / density;
        // The factor keeps a product of many small densities from underflowing.
        likelihood *= 50 * density;
      }
      for (let i = first; i < end; i++) direct[i] += likelihood * trial[i];
      total += likelihood;
    }
    for (let i = first; i < end; i++) direct[i] /= total;
  }
}
