import type { ReadOptions } from '../read-options';

/** CAN and OBD signal "not available" by the top of a range: 255, 327.67, 655.35 and the like. */
const LOWEST_ERROR_CODE = 250;
const MOST_ERROR_CODES = 3;
const SMALLEST_COUNTER = 256;

/** An encoder that is mounted the other way round counts down, and gives negative speeds. */
export function runsBackwards(values: Float64Array, kind: ReadOptions['odometerKind'], sequences: number[][]): boolean {
  let [forwards, backwards] = [0, 0];
  const isRate = kind === 'speed' || kind === 'increments';
  for (const rows of sequences) {
    let previous = NaN;
    for (const row of rows) {
      const value = values[row];
      if (Number.isNaN(value) || value === previous) continue;
      const advance = isRate && !Number.isNaN(previous) ? value : value - previous;
      previous = value;
      if (advance > 0) forwards++;
      else if (advance < 0) backwards++;
    }
  }
  return backwards >= 20 && forwards < 0.05 * backwards;
}

/** Speeds with NaN for a few values far above all others, and for a -1 or -999 that is the only negative one. */
export function withoutErrorCodes(speeds: Float64Array): Float64Array {
  const distinct = Float64Array.from(new Set(speeds.filter((speed) => !Number.isNaN(speed)))).sort();
  const top = distinct.slice(-MOST_ERROR_CODES - 1);
  const lowestCode = top.find((speed, i) => speed >= LOWEST_ERROR_CODE && top[i - 1] > 0 && speed > 1.5 * top[i - 1]);
  const ceiling = distinct.length > 2 * top.length ? (lowestCode ?? Infinity) : Infinity;
  const unknown = /^-(1|9+)$/.test(String(distinct[0])) && distinct[1] >= 0 ? distinct[0] : NaN;
  return speeds.map((speed) => (speed >= ceiling || speed === unknown ? NaN : speed));
}

/** A binary counter as a running total, if it keeps its pace across its falls. Resets and increments do not. */
export function unwrapCounter(counts: Float64Array, sequences: number[][]): Float64Array {
  let [least, most] = [0, 0];
  for (let row = 0; row < counts.length; row++) {
    const count = counts[row];
    if (count > Math.floor(count)) return counts;
    if (count < least) least = count;
    if (count > most) most = count;
  }
  const range = Math.max(SMALLEST_COUNTER, 2 ** Math.ceil(Math.log2(most - least + 1)));
  const totals = counts.slice();
  let [falls, leaps] = [0, 0];
  for (const rows of sequences) {
    let lastStep = 0;
    let from = -1;
    for (let i = 0; i < rows.length; i++) {
      const to = rows[i];
      if (Number.isNaN(counts[to])) continue;
      if (from < 0) from = to;
      let step = counts[to] - counts[from];
      if (step < 0) {
        step += range;
        falls++;
        if (step > 2 * lastStep + Math.min(range / 8, 100)) leaps++;
      }
      totals[to] = totals[from] + step;
      lastStep = step;
      from = to;
    }
  }
  return falls > 0 && leaps <= 0.02 * falls ? totals : counts;
}
