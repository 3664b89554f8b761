import { wrapDeg } from '../../geodesy/distance';
import { emptyPositions, REASON, SOURCE, type Positions } from '../../positions';
import type { Epochs } from '../../epochs/epochs';
import { SAME_EPOCH_S } from '../../epochs/timeline';

/** Where an epoch lies among the recording's rows: `share` of the way from `from` to `to`. Rows are -1 when none serves. */
interface Bracket {
  from: number;
  to: number;
  share: number;
  /** Whether the epoch is close enough to a row to be counted as having its fix. */
  close: boolean;
}

/** Finds the rows around each epoch. Epochs must be asked for in order. */
export function bracketFinder(epochs: Epochs): (epoch: number) => Bracket {
  const { timeS } = epochs.recording;
  const causal = epochs.settings.method === 'live';
  let from = 0;
  return (epoch) => {
    const row = epochs.row[epoch];
    if (row >= 0) return { from: row, to: row, share: 0, close: true };
    const time = epochs.timeS[epoch];
    while (from + 1 < timeS.length && timeS[from + 1] <= time) from++;
    if (causal || from + 1 === timeS.length)
      return { from, to: from, share: 0, close: time - timeS[from] < 2 * SAME_EPOCH_S };
    const close = Math.min(time - timeS[from], timeS[from + 1] - time) <= SAME_EPOCH_S;
    return { from, to: from + 1, share: (time - timeS[from]) / (timeS[from + 1] - timeS[from]), close };
  };
}

export function blend(values: Float64Array, { from, to, share }: Bracket): number {
  return values[from] + share * (values[to] - values[from]);
}

export function blendLonDeg(lonDeg: Float64Array, { from, to, share }: Bracket): number {
  return wrapDeg(lonDeg[from] + share * wrapDeg(lonDeg[to] - lonDeg[from]));
}

/**
 * The output rows with what GPS alone gives: the whole answer of `raw`, and the start of every other method's.
 * @param untimedRows rows at the end of a track that have no time, and so no position.
 */
export function rawPositions(epochs: Epochs, shown: Int32Array, untimedRows: number, isTrack: boolean): Positions {
  const { fixes } = epochs.recording;
  const positions = emptyPositions(shown.length + untimedRows);
  const bracketOf = bracketFinder(epochs);
  for (let i = 0; i < shown.length; i++) {
    const epoch = shown[i];
    const bracket = bracketOf(epoch);
    const near = bracket.share <= 0.5 ? bracket.from : bracket.to;
    // Next to an epoch without a fix, the nearer one is used as it is.
    if (bracket.close && fixes.reason[bracket.from] + fixes.reason[bracket.to] > 0) bracket.from = bracket.to = near;
    positions.timeMs[i] = epochs.timeMs[epoch];
    if (isTrack) positions.trackRow[i] = epochs.row[epoch];
    positions.lonDeg[i] = blendLonDeg(fixes.lonDeg, bracket);
    positions.latDeg[i] = blend(fixes.latDeg, bracket);
    positions.heightM[i] = blend(fixes.heightM, bracket);
    positions.reason[i] = bracket.close ? fixes.reason[near] : REASON.no_fix;
    if (!Number.isNaN(positions.lonDeg[i])) positions.source[i] = bracket.close ? SOURCE.gps : SOURCE.interpolated;
    if (!bracket.close) continue;
    positions.rawLonDeg[i] = positions.lonDeg[i];
    positions.rawLatDeg[i] = positions.latDeg[i];
    positions.satellites[i] = fixes.satellites[near];
    positions.pdop[i] = fixes.pdop[near];
  }
  for (let i = 0; i < untimedRows; i++) {
    positions.trackRow[shown.length + i] = fixes.timeMs.length + i;
    positions.reason[shown.length + i] = REASON.no_time;
  }
  return positions;
}
