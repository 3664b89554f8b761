import { stepBetweenM } from '../odometer/series';
import { REASON, SOURCE } from '../positions';
import type { Run } from '../search/path';
import type { Epochs } from '../epochs/epochs';
import { SAME_EPOCH_S } from '../epochs/timeline';
import { bytes, doubles, ints } from '../workspace';

/** What a method makes of each epoch of a trip, before it is turned into coordinates. NaN stands for no value. */
export class Estimates {
  /** Index into `runs`, or -1 when the epoch is on none. */
  readonly run: Int32Array;
  readonly alongM: Float64Array;
  readonly leftM: Float64Array;
  readonly speedMps: Float64Array;
  readonly sigmaM: Float64Array;
  /** Relative to the odometer as scaled. */
  readonly factor: Float64Array;
  readonly confidence: Float64Array;
  readonly cdop: Float64Array;
  /** Of the antenna, above the ellipsoid. */
  readonly heightM: Float64Array;
  readonly source: Uint8Array;
  readonly reason: Uint8Array;
  /** What the filter found to be left of the odometer's clock offset. */
  lagS = 0;
  routeName?: string;
  /** Where `live` put each epoch at the time, which need not be on the path that it settled on. */
  live?: Record<'lonDeg' | 'latDeg' | 'headingDeg' | 'routeM', Float64Array>;

  constructor(
    length: number,
    readonly runs: Run[],
  ) {
    const column = (): Float64Array => doubles(length, NaN);
    this.run = ints(length, -1);
    this.alongM = column();
    this.leftM = doubles(length);
    this.speedMps = column();
    this.sigmaM = column();
    this.factor = column();
    this.confidence = column();
    this.cdop = column();
    this.heightM = column();
    this.source = bytes(length);
    this.reason = bytes(length);
  }
}

export function sourceOf(usedGps: boolean, usedOdometer: boolean): number {
  if (usedGps) return usedOdometer ? SOURCE.fused : SOURCE.gps;
  return usedOdometer ? SOURCE.odometer : SOURCE.interpolated;
}

/** Why an epoch has no fix; 0 when it has one. */
export function missingFixReason({ row, recording }: Epochs, epoch: number): number {
  return row[epoch] < 0 ? REASON.no_fix : recording.fixes.reason[row[epoch]];
}

/** One epoch from each slot of `spacingS`, a fix where there is one, and both ends. */
export function thinEpochs(epochs: Epochs, spacingS: number): Int32Array {
  const { timeS, row, recording } = epochs;
  const [first, end] = [0, timeS.length];
  const phaseS = recording.timed ? (recording.startMs % 1000) / 1000 : 0;
  const slotOf = (epoch: number): number => Math.floor((timeS[epoch] + phaseS) / spacingS + 0.05);
  const worth = (epoch: number): number => (row[epoch] < 0 ? 0 : recording.fixes.reason[row[epoch]] ? 1 : 2);
  const isRowNear = (epoch: number, other: number): boolean =>
    row[other] >= 0 && Math.abs(timeS[other] - timeS[epoch]) <= SAME_EPOCH_S;
  const speaksForRow = (epoch: number): boolean =>
    row[epoch] < 0 && (isRowNear(epoch, epoch - 1) || isRowNear(epoch, epoch + 1));
  const picked = ints(end, first);
  let count = 1;
  for (let epoch = first + 1; epoch < end; epoch++) {
    if (epoch < end - 1 && speaksForRow(epoch)) continue;
    const last = picked[count - 1];
    const better = worth(epoch) > worth(last);
    if (slotOf(epoch) > slotOf(last) || epoch === end - 1 || (better && last === first)) picked[count++] = epoch;
    else if (better) picked[count - 1] = epoch;
  }
  return picked.subarray(0, count);
}

/** Gives the epochs that `thinEpochs` left out the values of those around them, and every epoch its speed. */
export function fillBetween(epochs: Epochs, picked: Int32Array, estimates: Estimates): void {
  const { timeS, odometer, row } = epochs;
  const { run, alongM, source, reason } = estimates;
  const blended = [estimates.leftM, estimates.speedMps, estimates.sigmaM, estimates.factor, estimates.heightM];
  for (let i = 0; i < picked.length && epochs.recording.timed; i++) {
    const epoch = picked[i];
    const before = i > 0 && run[picked[i - 1]] === run[epoch] ? picked[i - 1] : epoch;
    const after = i + 1 < picked.length && run[picked[i + 1]] === run[epoch] ? picked[i + 1] : epoch;
    const speedMps = (alongM[after] - alongM[before]) / (timeS[after] - timeS[before]);
    if (Number.isFinite(speedMps)) estimates.speedMps[epoch] = Math.max(0, speedMps);
  }
  for (let i = 1; i < picked.length; i++) {
    const from = picked[i - 1];
    const to = picked[i];
    for (let epoch = from + 1; epoch < to; epoch++) {
      const timeShare = (timeS[epoch] - timeS[from]) / (timeS[to] - timeS[from]) || 0;
      // A row with a fix takes after a neighbour that has one.
      const hasFix = !missingFixReason(epochs, epoch);
      const prefersTo =
        timeShare > 0.5 ? !(hasFix && missingFixReason(epochs, to)) : hasFix && missingFixReason(epochs, from);
      const near = prefersTo ? to : from;
      const start = run[from] === run[to] ? from : near;
      const end = run[from] === run[to] ? to : near;
      const drivenShare = odometer ? stepBetweenM(odometer, from, epoch) / stepBetweenM(odometer, from, to) : NaN;
      const share = drivenShare >= 0 && drivenShare <= 1 ? drivenShare : timeShare;
      alongM[epoch] = alongM[start] + share * (alongM[end] - alongM[start]);
      for (const values of blended) values[epoch] = values[start] + timeShare * (values[end] - values[start]);
      run[epoch] = run[near];
      source[epoch] = source[near];
      reason[epoch] = reason[near];
      estimates.confidence[epoch] = estimates.confidence[near];
      estimates.cdop[epoch] = estimates.cdop[near];
      if (run[epoch] >= 0 && row[epoch] >= 0 && !reason[epoch] && !hasFix) {
        source[epoch] = sourceOf(false, drivenShare >= 0 || source[near] === SOURCE.fused);
        reason[epoch] = missingFixReason(epochs, epoch);
      }
    }
  }
}
