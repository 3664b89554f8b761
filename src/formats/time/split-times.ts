import { DAY_MS, HOUR_MS } from '../../engine/geodesy/time';
import { isNumeric, mostCells, namedColumns } from '../table/find-column';
import { numberColumn } from '../table/numbers';
import type { Table } from '../table/table';
import type { Meaning } from '../table/vocabulary';
import { dayStartMs } from './dates';

function numbersNamed(table: Table, meaning: Meaning): Float64Array | undefined {
  const found = namedColumns(table, meaning).find(({ column }) => isNumeric(table, column));
  return found && numberColumn(table, found.column);
}

/** The time of day, when `time` holds only the seconds and the hour and minute have columns of their own. */
export function clockInParts(table: Table, time: number): Float64Array | undefined {
  if (!namedColumns(table, 'second').some(({ column }) => column === time)) return undefined;
  const [hour, minute, second] = [
    numbersNamed(table, 'hour'),
    numbersNamed(table, 'minute'),
    numberColumn(table, time),
  ];
  if (!hour || !minute || second.some((value) => value >= 61)) return undefined;
  return second.map((value, row) => Math.round(1000 * (3600 * hour[row] + 60 * minute[row] + value)));
}

/** Each row's midnight, from columns of year, month and day, or of year and day of the year. */
export function dayInParts(table: Table): Float64Array | undefined {
  const [year, month, day, dayOfYear] = (['year', 'month', 'day', 'dayOfYear'] as const).map((part) =>
    numbersNamed(table, part),
  );
  if (month && day) return year?.map((value, row) => dayStartMs(value, month[row], day[row]));
  return dayOfYear && year?.map((value, row) => dayStartMs(value, 1, 1) + (dayOfYear[row] - 1) * DAY_MS);
}

/** Some loggers write whole seconds, and the milliseconds or nanoseconds in the next column. */
export function withFractions(table: Table, time: number, clockMs: Float64Array): Float64Array {
  const follows = (meaning: Meaning): boolean => namedColumns(table, meaning).some(({ column }) => column === time + 1);
  if (!follows('millisecond') && !follows('nanosecond')) return clockMs;
  const unitMs = follows('nanosecond') ? 1e-6 : 1;
  const partsMs = numberColumn(table, time + 1).map((part) => part * unitMs);
  const fits = !partsMs.some((partMs) => partMs < 0 || partMs >= 1000) && !clockMs.some((whole) => whole % 1000 > 0);
  return fits ? clockMs.map((whole, row) => whole + Math.round(partsMs[row] || 0)) : clockMs;
}

/** A twelve-hour clock whose AM or PM is in the next column, as splitting at spaces leaves it. */
export function withHalfDays(table: Table, time: number, clockMs: Float64Array): Float64Array {
  const halves = table.columns.at(time + 1);
  const isHalf = (cell: string | number): boolean => /^\s*[ap]\.?m\.?\s*$/i.test(String(cell));
  // Beside a 24-hour clock, such a column names the peak period.
  if (!halves || !mostCells(table, time + 1, isHalf) || clockMs.some((each) => each >= 13 * HOUR_MS || each < HOUR_MS))
    return clockMs;
  return clockMs.map((each, row) => (each % (DAY_MS / 2)) + (/p/i.test(String(halves[row])) ? DAY_MS / 2 : 0));
}
