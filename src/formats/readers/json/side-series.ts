import type { Properties } from '../../../engine/features';
import { lastAtOrBelow } from '../../../engine/search-sorted';
import { countToMs, epochUnit } from '../../time/numeric';

/** Beyond this, a reading says little about the moment of a fix. */
const LONGEST_STEP_MS = 120_000;

function momentMs(cell: unknown): number {
  const unit = typeof cell === 'number' ? epochUnit(cell) : undefined;
  if (unit) return countToMs(Number(cell), unit);
  // Any zone will do for times that state none, so long as it is the same for all.
  if (!/^\d{4}-\d\d-\d\d[T ]\d\d:/.test(String(cell))) return NaN;
  return Date.parse(
    /\d:\d\d(:[\d.]+)?$/.test(String(cell)) && !/[-+]\d\d:\d\d$/.test(String(cell)) ? `${cell}Z` : String(cell),
  );
}

/** Of the keys that hold a moment, one that is named for it. */
function timeKeyOf(record: Properties): string | undefined {
  const keys = Object.keys(record).filter((key) => !Number.isNaN(momentMs(record[key])));
  return keys.find((key) => /time|date|^ts?$|at$/i.test(key)) ?? keys[0];
}

/**
 * Fleet servers give each signal a list of its own beside the positions, as {time, value} records. This gives each fix
 * the signal's value at its moment. False when the list is something else.
 */
export function addSideSeries(fixes: Properties[], name: string, readings: Properties[]): boolean {
  const [fixTime, time] = [fixes, readings].map((records) => timeKeyOf(records[0] ?? {}));
  if (fixTime === undefined || time === undefined) return false;
  const keys = Object.keys(readings[0]).filter((key) => key !== time && typeof readings[0][key] === 'number');
  for (const key of keys) {
    const known = readings
      .map((reading) => ({ timeMs: momentMs(reading[time]), value: Number(reading[key] ?? NaN) }))
      .filter(({ timeMs, value }) => !Number.isNaN(timeMs + value))
      .sort((a, b) => a.timeMs - b.timeMs);
    const timesMs = Float64Array.from(known, ({ timeMs }) => timeMs);
    const valueAt = (timeMs: number): number | null => {
      const at = lastAtOrBelow(timesMs, timeMs);
      const [before, after] = [known[at], known[at + 1]];
      if (before?.timeMs === timeMs) return before.value;
      if (!(before?.timeMs < timeMs && after?.timeMs - before.timeMs <= LONGEST_STEP_MS)) return null;
      const share = (timeMs - before.timeMs) / (after.timeMs - before.timeMs);
      return Number((before.value + share * (after.value - before.value)).toPrecision(12));
    };
    const column = /^val(ue)?$/i.test(key) ? name : `${name}.${key}`;
    for (const fix of fixes) fix[column] = valueAt(momentMs(fix[fixTime]));
  }
  return keys.length > 0;
}
