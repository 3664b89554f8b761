import { clamp } from '../clamp';
import type { JudgedMeasurements } from '../epochs/measurements';
import { FixNoise, LOCAL_MEMORY_S, squareMissM2, trustOf, USUAL_OFFSET_M } from '../epochs/noise/noise-model';
import { quantile, SIGMA_PER_MEDIAN } from '../quantile';
import { Place } from '../roads/route/route';
import type { Path } from '../search/path';
import { doubles } from '../workspace';

const MOST_SAMPLES = 500;
const ROUGH_SAMPLES = 80;
/** With fewer fixes than this, the trip's own scale is blended with the usual one. */
const FEW_FIXES = 3;

/** How far some fixes lay beside and ahead of their positions, and the unit vector of travel at the latter. */
const besideM = new Float64Array(MOST_SAMPLES);
const ahead = {
  aheadM: new Float64Array(MOST_SAMPLES),
  east: new Float64Array(MOST_SAMPLES),
  north: new Float64Array(MOST_SAMPLES),
};
const missM = new Float64Array(MOST_SAMPLES);

const place = new Place();

/** Such fixes are left out of a scale: a long stop would otherwise stand for the whole trip. */
const stands = (alongM: Float64Array, i: number): boolean => i > 0 && Math.abs(alongM[i] - alongM[i - 1]) < 1;

function scaleBesideM(count: number): number {
  const sigmaM = SIGMA_PER_MEDIAN * quantile(besideM.subarray(0, count), 0.5) || 0;
  return (sigmaM * count + USUAL_OFFSET_M * FEW_FIXES) / (count + FEW_FIXES);
}

/** The `scaleM` of these residuals, from a few of them. */
export function roughScaleM(
  { lonDeg, latDeg, length }: JudgedMeasurements,
  path: Path,
  alongM: Float64Array,
  laneM: Float64Array,
): number {
  let count = 0;
  for (let i = 0; i < length; i += Math.ceil(length / ROUGH_SAMPLES)) {
    if (path.run[i] < 0 || path.rejected[i] || Number.isNaN(lonDeg[i]) || stands(alongM, i)) continue;
    path.runs[path.run[i]].route.locate(alongM[i], place);
    besideM[count++] = Math.abs(place.leftM(lonDeg[i], latDeg[i]) - laneM[i]);
  }
  return scaleBesideM(count);
}

/** How a trip's fixes lie around an estimate of its positions, which is what the noise model needs to weigh each. */
export class Residuals {
  /** The usual miss, as a sigma in each direction. */
  readonly scaleM: number;
  private readonly alongMissM: number;
  private readonly localM2: Float64Array;
  private readonly noise = new FixNoise();

  constructor(
    private readonly measurements: JudgedMeasurements,
    path: Path,
    alongM: Float64Array,
    laneM: Float64Array,
  ) {
    const { lonDeg, latDeg, timeS } = measurements;
    const squareM2 = doubles(timeS.length, NaN);
    let besideCount = 0;
    let aheadCount = 0;
    const stride = Math.ceil(timeS.length / MOST_SAMPLES);
    for (let i = 0; i < timeS.length; i++) {
      if (path.run[i] < 0 || path.rejected[i] || Number.isNaN(lonDeg[i])) continue;
      path.runs[path.run[i]].route.locate(alongM[i], place);
      const leftM = place.leftM(lonDeg[i], latDeg[i]) - laneM[i];
      const aheadM = place.aheadM(lonDeg[i], latDeg[i]);
      squareM2[i] = squareMissM2(leftM, aheadM ** 2);
      if (i % stride !== 0 || stands(alongM, i)) continue;
      besideM[besideCount++] = Math.abs(leftM);
      if (!(path.stepM[i] > 0)) continue;
      ahead.aheadM[aheadCount] = aheadM;
      ahead.east[aheadCount] = place.east;
      ahead.north[aheadCount++] = place.north;
    }
    this.scaleM = scaleBesideM(besideCount);
    this.alongMissM = 2 * aheadCount > besideCount ? alongMissOfM(aheadCount) : NaN;
    this.localM2 = localMean(timeS, squareM2, this.scaleM ** 2);
  }

  /** The object is reused. */
  noiseAt(i: number): FixNoise {
    return this.noise.set(
      this.measurements.receiverAt(i),
      this.scaleM,
      this.localM2[i],
      this.trustAt(i),
      this.alongMissM,
    );
  }

  trustAt(i: number): number {
    const { measurements } = this;
    return trustOf(measurements.receiverAt(i), this.alongMissM, measurements.epochs.recording.ranges !== undefined);
  }
}

/** A whole map may be shifted, which is no fault of the receiver, so the mean shift east and north is taken out. */
function alongMissOfM(count: number): number {
  const mostM = 2 * sigmaAheadM(count, 0, 0);
  let eastM = 0;
  let northM = 0;
  for (let i = 0; i < count; i++) {
    eastM += (2 * ahead.east[i] * clamp(ahead.aheadM[i], -mostM, mostM)) / count;
    northM += (2 * ahead.north[i] * clamp(ahead.aheadM[i], -mostM, mostM)) / count;
  }
  return Math.min(mostM / 2, sigmaAheadM(count, eastM, northM));
}

function sigmaAheadM(count: number, shiftEastM: number, shiftNorthM: number): number {
  const { aheadM, east, north } = ahead;
  for (let i = 0; i < count; i++) missM[i] = Math.abs(aheadM[i] - east[i] * shiftEastM - north[i] * shiftNorthM);
  return SIGMA_PER_MEDIAN * quantile(missM.subarray(0, count), 0.5);
}

/** A mean weighted by nearness in time, on both sides, that falls back to `usual` far from any value. */
function localMean(timeS: Float64Array, values: Float64Array, usual: number): Float64Array {
  const sums = doubles(values.length, 1e-3 * usual);
  const weights = doubles(values.length, 1e-3);
  const kept = doubles(values.length + 1);
  for (let i = 1; i < values.length; i++) kept[i] = Math.exp((timeS[i - 1] - timeS[i]) / LOCAL_MEMORY_S);
  for (let way = 1; way >= -1; way -= 2) {
    for (let i = way > 0 ? 0 : values.length - 1, sum = 0, weight = 0; i >= 0 && i < values.length; i += way) {
      if (!Number.isNaN(values[i])) {
        sum += values[i];
        weight++;
      }
      sums[i] += sum;
      weights[i] += weight;
      sum *= kept[way > 0 ? i + 1 : i];
      weight *= kept[way > 0 ? i + 1 : i];
    }
  }
  for (let i = 0; i < sums.length; i++) sums[i] /= weights[i];
  return sums;
}
