import { HOUR_MS } from '../../engine/geodesy/time';
import { groupBy } from '../../engine/group-by';

/**
 * Settles the times in the hour that repeats when the clocks go back, in place: each is the one nearer to its vehicle's
 * row before. `toUtcMs` gives a row's moment that is nearest to another.
 */
export function followRepeatedHour(
  timeMs: Float64Array,
  toUtcMs: (row: number, nearMs: number) => number,
  series?: ArrayLike<number>,
): void {
  const timed = [...timeMs.keys()].filter((row) => !Number.isNaN(timeMs[row]));
  for (const rows of groupBy(timed, (row) => series?.[row] ?? 0).values()) {
    const lead = rows.reduce((sum, row, i) => sum + (Math.sign(timeMs[row] - timeMs[rows[i - 1]]) || 0), 0);
    if (lead < 0) rows.reverse();
    const isTwofold = (row: number): boolean => toUtcMs(row, timeMs[row] + HOUR_MS) !== timeMs[row];
    const firstSure = rows.findIndex((row) => !isTwofold(row));
    for (let i = 1; i < rows.length; i++) timeMs[rows[i]] = toUtcMs(rows[i], timeMs[rows[i - 1]]);
    // A vehicle that sets out in that hour has no row before, so the rows after it decide.
    for (let i = firstSure - 1; i >= 0; i--) timeMs[rows[i]] = toUtcMs(rows[i], timeMs[rows[i + 1]]);
  }
}
