import { OmmgpsError } from '../errors';
import { msg } from '../message';
import { quantile } from '../quantile';
import { bytes, doubles, ints } from '../workspace';
import type { Recording } from './recording';

/** Every moment that a method considers: the recording's rows, and those added by a regular clock or an odometer log. */
export interface Timeline {
  timeS: Float64Array;
  timeMs: Float64Array;
  /** The recording's row, or -1 for an added epoch. */
  row: Int32Array;
  /** Whether the epoch is a row of the output. */
  shown: Uint8Array;
}

/** An added epoch this close to a row speaks for that row. */
export const SAME_EPOCH_S = 0.5;
/** Receivers' clocks stray a few milliseconds from the whole second. */
const SAME_MOMENT_S = 0.02;
const MOST_TICKS = 20_000_000;
/** A pause of this many usual intervals is a gap. */
const GAP_INTERVALS = 2.5;

/** Whole multiples of the interval, in seconds from the start of the recording. */
function ticksS({ timeS, startMs }: Recording, intervalS: number): Float64Array {
  const intervalMs = 1000 * intervalS;
  const first = Math.ceil((startMs - 1000 * SAME_MOMENT_S) / intervalMs);
  const count = Math.floor((startMs + 1000 * (timeS[timeS.length - 1] + SAME_MOMENT_S)) / intervalMs) - first + 1;
  if (count > MOST_TICKS) {
    const problem = msg`An interval of ${intervalS} s would give ${count} positions for this trip.`;
    throw new OmmgpsError('too-large', problem, msg`Use a longer interval, or 0 for every epoch, or split the trip.`);
  }
  // A trip shorter than the interval still deserves a position.
  if (count < 1) return timeS.slice(0, 1);
  return new Float64Array(count).map((_, i) => (Math.round((first + i) * intervalMs) - startMs) / 1000);
}

/** The odometer's times inside the recording's gaps, no closer together than its own rows. */
function gapFillersS({ timeS }: Recording, odometerTimesS: Float64Array): Float64Array {
  const stepsS = timeS.subarray(1).map((time, i) => time - timeS[i]);
  const usualS = quantile(stepsS.filter(Boolean), 0.5);
  const fillers: number[] = [];
  let [row, lastS] = [0, -Infinity];
  for (const time of odometerTimesS) {
    while (row < timeS.length && timeS[row] <= time) lastS = Math.max(lastS, timeS[row++]);
    if (row === 0 || row === timeS.length || stepsS[row - 1] < GAP_INTERVALS * usualS) continue;
    if (time - lastS > usualS - SAME_MOMENT_S / 2 && timeS[row] - time > usualS / 2) fillers.push((lastS = time));
  }
  return Float64Array.from(fillers);
}

/** @param intervalS 0 for one output row an input row, plus the odometer's in gaps. */
export function buildTimeline(recording: Recording, intervalS: number, odometerTimesS?: Float64Array): Timeline {
  const regular = intervalS > 0 && recording.timed;
  const addedS = regular ? ticksS(recording, intervalS) : odometerTimesS ? gapFillersS(recording, odometerTimesS) : [];
  const rowsS = recording.timeS;
  const room = rowsS.length + addedS.length;
  const [timeS, timeMs] = [doubles(room), doubles(room)];
  const [row, shown] = [ints(room), bytes(room)];
  const toleranceS = Math.min(SAME_MOMENT_S, intervalS / 4);
  let count = 0;
  for (let r = 0, a = 0; r < rowsS.length || a < addedS.length; count++) {
    const isAdded = a < addedS.length && !(addedS[a] > rowsS[r] + toleranceS);
    const isRow = r < rowsS.length && !(addedS[a] < rowsS[r] - toleranceS);
    timeS[count] = isRow ? rowsS[r] : addedS[a];
    timeMs[count] = isAdded ? recording.startMs + Math.round(1000 * addedS[a++]) : recording.fixes.timeMs[r];
    row[count] = isRow ? r++ : -1;
    shown[count] = Number(isAdded || !regular);
  }
  return {
    timeS: timeS.subarray(0, count),
    timeMs: timeMs.subarray(0, count),
    row: row.subarray(0, count),
    shown: shown.subarray(0, count),
  };
}
