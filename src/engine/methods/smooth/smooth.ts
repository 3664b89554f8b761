import { clamp } from '../../clamp';
import { REASON } from '../../positions';
import type { RoutePiece } from '../../roads/plan';
import { fillBetween, missingFixReason, sourceOf, thinEpochs, type Estimates } from '../estimates';
import { ALONG, FACTOR, HEIGHT, LAG, LANE, MODEL, SWAY } from '../../filter/model';
import { Tape } from '../../kalman/tape';
import { VehicleFilter, type FilterSetup } from '../../filter/vehicle-filter';
import type { Epochs } from '../../epochs/epochs';
import { reportedLeftM, reportedSigmaM, sigmaShare } from '../../filter/reported';
import { Measurements } from '../measurements';
import { outlineOf, type Outline } from './outline';
import { markOutliers, Residuals } from './residuals';

/** The filter takes one epoch this often. Ready-made fixes repeat their errors for longer than pseudoranges do. */
const SPACING_S = { ranges: 0.5, fixes: 2 };
/** Each pass weighs the fixes, or tells direct signals from reflected ones, by the answer of the pass before. */
const PASSES = { searchedFixes: 1, fixes: 2, ranges: 3, most: 8 };
const STRAINED_SIGMAS = 1.3;
const NO_FIX_NOISE = { whiteM: NaN, biasM: NaN, excessM2: NaN };
/** Wide enough to say nothing, for the start of a stretch. */
const UNKNOWN_M = 300;
/** How far a step may exceed the odometer's: in proportion, and for the inside of a corner. */
const STEP_LEEWAY = 1.1;
const CORNER_LEEWAY_M = 3;

/**
 * One run of the filter forwards and backwards. Improves the outline, and marks the epochs that GPS measured.
 * @returns the usual error of the fixes, or NaN for pseudoranges.
 */
function refine(
  measurements: Measurements,
  outline: Outline,
  tape: Tape,
  estimates: Estimates,
  measured: Uint8Array,
): number {
  const { alongM, leftM, heightM, varianceM2, stepM } = outline;
  const residuals = measurements.setup.antennaHeightM ? undefined : new Residuals(measurements, outline);
  const filter = new VehicleFilter(measurements.routes[0], measurements.setup);
  filter.tape = tape;
  measurements.forEach((measurement, i) => {
    const route = outline.route[i];
    if (!route) return;
    const noise = residuals?.noiseAt(i) ?? NO_FIX_NOISE;
    if (outline.fresh[i]) filter.placeAt(route, alongM[i], UNKNOWN_M, heightM[i], noise);
    else filter.advance(measurement, stepM[i], noise, alongM[i - 1], alongM[i]);
    filter.addNoise(ALONG, outline.slipM2[i]);
    if (outline.slipM2[i] > 0 && !(outline.slipM2[i - 1] > 0)) filter.addNoise(FACTOR, MODEL.factorSigma ** 2 / 4);
    if (Number.isNaN(stepM[i])) filter.observeSpeed(measurement.speedMps);
    if (measurement.ranges) {
      const horizontalM2 = varianceM2[i] + MODEL.swaySigmaM ** 2 + MODEL.rangeBiasSigmaM ** 2;
      const guess = { alongM: alongM[i], leftM: leftM[i], heightM: heightM[i], horizontalM2, verticalM2: 25 };
      measured[i] = Number(filter.observeRanges(measurement, guess));
    } else if (residuals && measurement.hasFix) {
      filter.observeFix(measurement, alongM[i], noise);
      measured[i] = 1;
    }
    tape.checkpoint(i, filter.mean, filter.covariance);
  });
  const share = sigmaShare(residuals?.scaleM);
  tape.playBack((i, mean, variance) => {
    alongM[i] = mean[ALONG];
    leftM[i] = mean[LANE] + mean[SWAY];
    if (mean.length > HEIGHT) heightM[i] = mean[HEIGHT];
    varianceM2[i] = variance;
    estimates.sigmaM[measurements.picked[i]] = reportedSigmaM(variance, share);
    estimates.factor[measurements.picked[i]] = mean[FACTOR];
    estimates.lagS = mean[LAG];
  });
  return residuals?.scaleM ?? NaN;
}

/**
 * Makes the vehicle never go backwards and never outrun its odometer, so that standing moves nothing. Limiting the steps
 * going forwards and going backwards gives two answers that both obey; so does their mean, which favours neither end.
 */
function limitSteps({ alongM, stepM, fresh, route, slipM2 }: Outline, lagS: number): void {
  const limitM = stepM.map((step, i) => {
    if (Number.isNaN(step)) return Infinity;
    return step === 0
      ? 0
      : STEP_LEEWAY * Math.abs(step) + CORNER_LEEWAY_M * (1 + Math.abs(lagS)) + Math.sqrt(slipM2[i]) / 4;
  });
  const forwardM = alongM.slice();
  for (let i = 1; i < alongM.length; i++) {
    if (route[i] && !fresh[i]) forwardM[i] = clamp(forwardM[i], forwardM[i - 1], forwardM[i - 1] + limitM[i]);
  }
  for (let i = alongM.length - 1; i > 0; i--) {
    if (route[i] && !fresh[i]) alongM[i - 1] = clamp(alongM[i - 1], alongM[i] - limitM[i], alongM[i]);
  }
  for (let i = 0; i < alongM.length; i++) alongM[i] = (alongM[i] + forwardM[i]) / 2;
}

/** An estimate that strains against its prior shows an odometer far out, and is given room to get there. */
function widenPriors(setup: FilterSetup, factor: number, lagS: number): boolean {
  const factorStrains = Math.abs(factor - 1) > STRAINED_SIGMAS * (setup.factorSigma ?? MODEL.factorSigma);
  const lagStrains = Math.abs(lagS) > STRAINED_SIGMAS * setup.lagSigmaS;
  if (factorStrains) setup.factorSigma = 3 * Math.abs(factor - 1);
  if (lagStrains) setup.lagSigmaS = 3 * Math.abs(lagS);
  return factorStrains || lagStrains;
}

/** The most accurate method: every epoch is placed by everything before and after it. */
export function smoothPiece(epochs: Epochs, piece: RoutePiece, estimates: Estimates): void {
  const hasRanges = epochs.recording.ranges !== undefined;
  const picked = thinEpochs(epochs, piece.firstEpoch, piece.endEpoch, hasRanges ? SPACING_S.ranges : SPACING_S.fixes);
  const measurements = new Measurements(epochs, piece, picked, true);
  // With nothing but fixes, the tracker could add nothing to what the path search has found.
  const searched = hasRanges || epochs.odometer ? undefined : measurements.searchedStory();
  const outline = outlineOf(measurements, searched ?? measurements.findStory());
  const tape = new Tape(hasRanges ? HEIGHT + 1 : HEIGHT, picked.length);
  const measured = new Uint8Array(picked.length);
  // The tracker's answer is only a forward one, so the first pass allows for more doubt.
  outline.varianceM2.fill(6 ** 2);
  let scaleM = NaN;
  let passes = hasRanges ? PASSES.ranges : searched ? PASSES.searchedFixes : PASSES.fixes;
  for (let pass = 1; pass <= passes; pass++) {
    tape.withVariance = hasRanges || pass === passes;
    scaleM = refine(measurements, outline, tape, estimates, measured);
    const factor = estimates.factor[picked[picked.length >> 1]];
    if (pass < PASSES.most && widenPriors(measurements.setup, factor, estimates.lagS)) passes += 2;
  }
  limitSteps(outline, estimates.lagS);

  const lastFix = picked.findLastIndex((_, i) => measured[i] || !Number.isNaN(measurements.fixDeg(i, 'lonDeg')));
  let [run, reckoning] = [-1, true];
  picked.forEach((epoch, i) => {
    const route = outline.route[i];
    const hasOdometer = !Number.isNaN(outline.stepM[outline.fresh[i] ? i + 1 : i] ?? NaN);
    estimates.reason[epoch] = measured[i] ? 0 : missingFixReason(epochs, epoch) || REASON.outlier;
    if (outline.offRoad[i]) estimates.leaveRoad(epoch, REASON.off_route);
    // After the last fix only an unbroken odometer knows where the vehicle went.
    reckoning &&= i <= lastFix || hasOdometer;
    if (!route || !reckoning) return;
    if (outline.fresh[i]) run = estimates.startRun(route);
    estimates.run[epoch] = run;
    // Held at an end of the line, the position is out by at least as much as the vehicle overshot.
    estimates.alongM[epoch] = route.clamp(outline.alongM[i]);
    estimates.sigmaM[epoch] = Math.hypot(estimates.sigmaM[epoch], outline.alongM[i] - estimates.alongM[epoch]);
    const stood = !outline.fresh[i] && outline.alongM[i] === outline.alongM[i - 1];
    estimates.leftM[epoch] = stood ? estimates.leftM[picked[i - 1]] : reportedLeftM(outline.leftM[i], epochs.settings);
    estimates.heightM[epoch] = outline.heightM[i];
    estimates.source[epoch] = sourceOf(measured[i] === 1, hasOdometer);
  });
  fillBetween(epochs, picked, estimates);
  if (!hasRanges) markOutliers(epochs, piece, scaleM, estimates);
}
