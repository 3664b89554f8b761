import { clamp } from '../clamp';
import { Measurement } from '../epochs/measurement';
import type { JudgedMeasurements } from '../epochs/measurements';
import { FixNoise, RANGE_BIAS } from '../epochs/noise/noise-model';
import { Playback, type Tape } from '../kalman/tape';
import type { Path } from '../search/path';
import { bytes, copyOf, doubles, floats } from '../workspace';
import { ALONG, FACTOR, HEIGHT, LAG, LANE, MODEL, SWAY } from './model';
import { Residuals, roughScaleM } from './residuals';
import { biasAlongM, filterSetupOf, VehicleFilter, type FilterSetup } from './vehicle-filter';

/** Each pass weighs the fixes, or tells direct signals from reflected ones, by the answer of the pass before. */
const PASSES = { fixes: 1, denseWithOdometer: 3, ranges: 4, forBends: 2, most: 8 };
/** Fixes this close in time have enough to gain from further passes. */
const DENSE_S = 2;
/** So have others, if a pass finds their usual miss to be less than this share of what it assumed. */
const UNDERRATED_SHARE = 0.6;
const STRAINED_SIGMAS = 1.3;
/** An error of the lag that is less than this moves no position by much more than a metre. */
const NOTABLE_LAG_S = 0.1;
/** Wide enough to say nothing, for the start of a run. */
const UNKNOWN_M = 300;
/** The search's places are only forward ones, so the first pass allows for this much doubt about them. */
const FIRST_SIGMA_M = 6;
/** How far a step may exceed the odometer's: in proportion, and for the inside of a corner. */
const STEP_LEEWAY = 1.1;
const CORNER_LEEWAY_M = 3;

/** Where along its path a vehicle was at each measurement, by everything before and after (Rauch, Tung and Striebel). */
export class Smoother {
  readonly alongM: Float64Array;
  readonly leftM: Float64Array;
  readonly heightM: Float64Array;
  readonly varianceM2: Float64Array;
  readonly factor: Float64Array;
  /** 1 where GPS had a say. */
  readonly measured: Uint8Array;
  /** What is left of the odometer's clock offset. */
  lagS = 0;
  /** The usual miss of the fixes; undefined for pseudoranges. */
  scaleM?: number;
  /** The size of the pseudoranges' bias, by the pass before. */
  private readonly biasM: Float32Array;
  private readonly setup: FilterSetup;
  private tape: Tape | undefined = undefined;

  constructor(
    private readonly measurements: JudgedMeasurements,
    private readonly path: Path,
  ) {
    const { length, epochs } = measurements;
    this.setup = filterSetupOf(epochs);
    // A parked vehicle stands as if by its odometer.
    this.setup.lacksOdometer = !epochs.odometer && !path.stepM.includes(0);
    this.alongM = copyOf(path.alongM);
    this.leftM = copyOf(path.laneM);
    this.heightM = doubles(length, NaN);
    this.varianceM2 = doubles(length, FIRST_SIGMA_M ** 2);
    this.factor = doubles(length, NaN);
    this.biasM = floats(length);
    this.measured = bytes(length);
    if (path.runs.length === 0) return;

    const hasRanges = epochs.recording.ranges !== undefined;
    const isDense = measurements.receiverAt(length >> 1).intervalS < DENSE_S;
    let passes = hasRanges ? PASSES.ranges : epochs.odometer && isDense ? PASSES.denseWithOdometer : PASSES.fixes;
    if (measurements.headings) passes += PASSES.forBends;
    for (let pass = 1; pass <= passes; pass++) {
      // The lag is a constant, so the filter's last word on it is final.
      const filter = this.filter(pass > 1);
      this.lagS = filter.lagS;
      const lagStrains = pass < PASSES.most && this.lagStrains(filter);
      const isLast = pass === passes && !lagStrains;
      this.smooth(hasRanges || isLast || measurements.headings !== undefined);
      if (pass < PASSES.most && this.widenPriors(lagStrains)) passes += 2;
      if (pass === passes && pass < PASSES.denseWithOdometer && epochs.odometer && this.underratesFixes()) passes++;
    }
    this.limitSteps();
  }

  /** One run forwards. Bends can be matched only once a pass has said how far to look. */
  private filter(matchesBends: boolean): VehicleFilter {
    const { measurements, path, alongM, leftM, heightM, varianceM2 } = this;
    const residuals = new Residuals(measurements, path, alongM, leftM);
    const hasRanges = this.setup.antennaHeightM !== undefined;
    const rangeNoise = new FixNoise();
    const filter = new VehicleFilter(path.runs[0].route, this.setup);
    this.tape = filter.record(measurements.length, this.tape);
    filter.topSpeedMps = measurements.receiverAt(0).topSpeedMps;
    const measurement = new Measurement();
    for (let i = 0; i < measurements.length; i++) {
      measurements.read(i, measurement);
      if (path.run[i] < 0) continue;
      const { route, first } = path.runs[path.run[i]];
      const noise = hasRanges ? rangeNoise.setForRanges(this.biasM[i], residuals.trustAt(i)) : residuals.noiseAt(i);
      if (i === first) filter.placeAt(route, alongM[i], UNKNOWN_M, heightM[i] || measurement.heightM, noise);
      else filter.advance(measurement, path.stepM[i], noise, alongM[i - 1], alongM[i]);
      filter.addNoise(ALONG, path.slipM2[i]);
      if (Number.isNaN(path.stepM[i]) && !path.rejected[i]) filter.observeSpeed(measurement.speedMps);
      if (matchesBends && i > first)
        filter.observeHeading(measurement, alongM[i], varianceM2[i], alongM[i] - alongM[i - 1], noise);
      if (measurement.ranges) {
        const horizontalM2 = varianceM2[i] + noise.swayM ** 2 + RANGE_BIAS.usualM ** 2;
        const guess = {
          alongM: alongM[i],
          leftM: leftM[i],
          heightM: heightM[i] || filter.mean[HEIGHT],
          horizontalM2,
          verticalM2: 25,
        };
        this.measured[i] = Number(filter.observeRanges(measurement, guess));
      } else if (!hasRanges && measurement.hasFix && !path.rejected[i]) {
        filter.observeFix(measurement, alongM[i], noise);
        this.measured[i] = 1;
      }
      filter.checkpoint(i);
    }
    this.scaleM = hasRanges ? undefined : residuals.scaleM;
    return filter;
  }

  private smooth(withVariance: boolean): void {
    const { measurements, path, alongM, leftM, heightM, varianceM2 } = this;
    const hasRanges = this.setup.antennaHeightM !== undefined;
    if (!this.tape) return;
    const playback = new Playback(this.tape, withVariance);
    const { mean } = playback;
    for (let i = playback.next(); i >= 0; i = playback.next()) {
      alongM[i] = mean[ALONG];
      leftM[i] = mean[LANE] + mean[SWAY];
      varianceM2[i] = playback.firstVariance;
      this.factor[i] = mean[FACTOR] || 1;
      if (!hasRanges) continue;
      heightM[i] = mean[HEIGHT];
      // A bias needs its room before it has grown, so each takes after those that follow it.
      const laterM =
        this.biasM[i + 1] * (1 - (measurements.timeS[i + 1] - measurements.timeS[i]) / MODEL.rangeBiasMemoryS);
      this.biasM[i] = Math.max(biasAlongM(path.runs[path.run[i]].route, mean), laterM || 0);
    }
  }

  /** Whether the lag is far out for its prior, and would be notably further without it. */
  private lagStrains(filter: VehicleFilter): boolean {
    const { lagSigmaS } = this.setup;
    if (!(Math.abs(this.lagS) > STRAINED_SIGMAS * lagSigmaS)) return false;
    const priorShare = filter.variance(LAG) / lagSigmaS ** 2;
    return Math.abs(this.lagS) * priorShare > NOTABLE_LAG_S * (1 - priorShare);
  }

  /** Whether the fixes lie far closer to this pass's answer than it took them to. */
  private underratesFixes(): boolean {
    const { measurements, path, alongM, leftM, scaleM = 0 } = this;
    return roughScaleM(measurements, path, alongM, leftM) < UNDERRATED_SHARE * scaleM;
  }

  /** An estimate that strains against its prior shows an odometer far out, and is given room to get there. */
  private widenPriors(lagStrains: boolean): boolean {
    const { setup, lagS } = this;
    const { first, end } = this.path.runs[this.path.runs.length >> 1];
    const factor = this.factor[(first + end) >> 1];
    const factorStrains = Math.abs(factor - 1) > STRAINED_SIGMAS * (setup.factorSigma ?? MODEL.factorSigma);
    if (factorStrains) setup.factorSigma = 3 * Math.abs(factor - 1);
    if (lagStrains) setup.lagSigmaS = 3 * Math.abs(lagS);
    return factorStrains || lagStrains;
  }

  /**
   * Makes the vehicle never go backwards and never outrun its odometer, so that standing moves nothing. Limiting the steps
   * going forwards and going backwards gives two answers that both obey; so does their mean, which favours neither end.
   */
  private limitSteps(): void {
    const { alongM, path } = this;
    const leewayM = CORNER_LEEWAY_M * (1 + Math.abs(this.lagS));
    const limitM = (i: number): number => {
      const stepM = Math.abs(path.stepM[i]);
      return Number.isNaN(stepM) ? Infinity : stepM && STEP_LEEWAY * stepM + leewayM + Math.sqrt(path.slipM2[i]);
    };
    const forwardM = copyOf(alongM);
    for (const { first, end } of path.runs) {
      for (let i = first + 1; i < end; i++)
        forwardM[i] = clamp(forwardM[i], forwardM[i - 1], forwardM[i - 1] + limitM(i));
      for (let i = end - 1; i > first; i--) alongM[i - 1] = clamp(alongM[i - 1], alongM[i] - limitM(i), alongM[i]);
    }
    for (let i = 0; i < alongM.length; i++) {
      this.varianceM2[i] += ((forwardM[i] - alongM[i]) / 2) ** 2;
      alongM[i] = (alongM[i] + forwardM[i]) / 2;
    }
  }
}
