import { REASON, SOURCE } from '../../positions';
import { quantile, SIGMA_PER_MEDIAN } from '../../quantile';
import type { RoutePiece } from '../../roads/plan';
import { Place } from '../../roads/route/route';
import { sourceOf, type Estimates } from '../estimates';
import {
  fixNoise,
  isOutlier,
  LEAST_SCALE_M,
  LOCAL_MEMORY_S,
  NEIGHBOURS_WITHIN_S,
  squareErrorM2,
  START_SCALE_M,
} from '../filter/fix-quality';
import type { FixNoise } from '../../filter/vehicle-filter';
import type { Epochs } from '../../epochs/epochs';
import type { Measurements } from '../measurements';
import type { Outline } from './outline';

const MOST_SAMPLES = 500;
/** With fewer fixes than this, the trip's own scale is blended with the usual one. */
const FEW_FIXES = 5;

const place = new Place();

/** How the fixes of a stretch lie around its outline, and so how far each can be trusted. */
export class Residuals {
  /** The usual error, as a sigma in each direction. */
  readonly scaleM: number;
  private readonly whiteM: number;
  private readonly localM2: Float64Array;

  constructor(measurements: Measurements, outline: Outline) {
    const { picked, epochs } = measurements;
    const squareM2 = new Float64Array(picked.length).fill(NaN);
    const [sizesM, changesM]: number[][] = [[], []];
    let [lastS, lastLeftM, lastAlongM] = [-Infinity, NaN, Infinity];
    for (let i = 0; i < picked.length; i++) {
      const route = outline.route[i];
      const lonDeg = measurements.fixDeg(i, 'lonDeg');
      const latDeg = measurements.fixDeg(i, 'latDeg');
      if (!route || Number.isNaN(lonDeg)) continue;
      route.locate(outline.alongM[i], place);
      const leftM = place.leftM(lonDeg, latDeg) - outline.leftM[i];
      const aheadM = place.aheadM(lonDeg, latDeg);
      squareM2[i] = squareErrorM2(leftM, aheadM * aheadM);
      const timeS = epochs.timeS[picked[i]];
      if (timeS - lastS < 0.9) continue;
      // A long stop would otherwise stand for the whole trip.
      if (Math.abs(outline.alongM[i] - lastAlongM) > 1) {
        sizesM.push(Math.abs(leftM));
        if (timeS - lastS <= NEIGHBOURS_WITHIN_S) changesM.push(Math.abs(leftM - lastLeftM) / Math.SQRT2);
      }
      lastS = timeS;
      lastLeftM = leftM;
      lastAlongM = outline.alongM[i];
    }
    this.scaleM = Math.max(LEAST_SCALE_M, robustSigma(sizesM, START_SCALE_M));
    this.whiteM = robustSigma(changesM, this.scaleM / 3);
    this.localM2 = localMean(measurements, squareM2, this.scaleM ** 2);
  }

  noiseAt(i: number): FixNoise {
    return fixNoise(this.scaleM, this.localM2[i], this.whiteM);
  }
}

/** Says of each fix that lies far from its final position that it was not used. */
export function markOutliers(epochs: Epochs, piece: RoutePiece, scaleM: number, estimates: Estimates): void {
  const { lonDeg, latDeg } = epochs.recording.free;
  for (let epoch = piece.firstEpoch; epoch < piece.endEpoch; epoch++) {
    const row = epochs.row[epoch];
    if (estimates.run[epoch] < 0 || row < 0 || Number.isNaN(lonDeg[row])) continue;
    estimates.routes[estimates.run[epoch]].locate(estimates.alongM[epoch], place);
    if (!isOutlier(place.distanceToM(lonDeg[row], latDeg[row]), scaleM)) continue;
    const source = estimates.source[epoch];
    estimates.source[epoch] = sourceOf(false, source === SOURCE.fused || source === SOURCE.odometer);
    estimates.reason[epoch] = REASON.outlier;
  }
}

function robustSigma(sizes: number[], usual: number): number {
  const stride = Math.ceil(sizes.length / MOST_SAMPLES);
  const sample = sizes.filter((_, i) => i % stride === 0);
  const sigma = SIGMA_PER_MEDIAN * quantile(sample, 0.5) || 0;
  return (sigma * sizes.length + usual * FEW_FIXES) / (sizes.length + FEW_FIXES);
}

/** A mean weighted by nearness in time, on both sides, that falls back to `usual` far from any value. */
function localMean({ picked, epochs }: Measurements, values: Float64Array, usual: number): Float64Array {
  const sums = new Float64Array(values.length).fill(1e-3 * usual);
  const weights = new Float64Array(values.length).fill(1e-3);
  const kept = sums.map(
    (_, i) => Math.exp((epochs.timeS[picked[i - 1]] - epochs.timeS[picked[i]]) / LOCAL_MEMORY_S) || 0,
  );
  for (const way of [1, -1]) {
    for (let i = way > 0 ? 0 : values.length - 1, sum = 0, weight = 0; i >= 0 && i < values.length; i += way) {
      if (!Number.isNaN(values[i])) {
        sum += values[i];
        weight++;
      }
      sums[i] += sum;
      weights[i] += weight;
      const fade = kept[way > 0 ? i + 1 : i] ?? 0;
      sum *= fade;
      weight *= fade;
    }
  }
  return sums.map((sum, i) => sum / weights[i]);
}
