import { SECONDS_PER_WEEK } from '../../engine/geodesy/time';
import type { ReadOptions } from '../read-options';
import { chosenColumn, findColumn, hasWord, isNumeric, mostCells, namedColumns } from '../table/find-column';
import { parseNumber } from '../table/numbers';
import { countsRows, sampleCells, type Table } from '../table/table';
import { isDate } from './dates';
import { dayCountUnit, epochUnit, isSerialDate } from './numeric';
import { parseStamp } from './stamp';

export type TimeColumns =
  | { kind: 'week'; gpsWeek: number; time: number }
  | { kind: 'columns'; time: number; date?: number }
  /** Year, month, day, hour, minute and second. */
  | { kind: 'parts'; parts: number[] };

/** `moment` is a date with its time; `count` is a number that may be any unit of time. */
type Content = 'moment' | 'date' | 'clock' | 'count' | 'other';

const PARTS = ['year', 'month', 'day', 'hour', 'minute', 'second'] as const;
const IDENTIFIER = /id$|^(no|nr|num|number|imei|serial|key|code|phone|odometer|lat|lon|latitude|longitude|x|y)$/;

/** Numbers such as 20160606111024 are written times, not counts. */
export function isCount(cell: string | number, table: Table): boolean {
  const text = String(cell).trim();
  if (/^(19[89]|20\d)\d[01]\d[0-3]\d[0-2]\d[0-5]\d[0-5]\d(\d{3}|\.\d+)?$/.test(text) || /^\d\d?\.\d\d\.\d\d/.test(text))
    return false;
  return !/^\d{8} /.test(text) && !Number.isNaN(parseNumber(cell, table.decimalMark));
}

function contentOfCell(cell: string | number, table: Table): Content {
  if (isCount(cell, table)) {
    const count = parseNumber(cell, table.decimalMark);
    // An easting is as large as a count of days, but is not written as finely.
    return epochUnit(count) || (dayCountUnit(count) && /[.,]\d{5}/.test(String(cell))) ? 'moment' : 'count';
  }
  const stamp = parseStamp(String(cell));
  if (!stamp) return 'other';
  if (stamp.dateText === '') return Number.isNaN(stamp.clockMs) ? 'other' : 'clock';
  if (!isDate(stamp.dateText)) return 'other';
  // Access and spreadsheets date a time of day in 1899.
  if (stamp.dateText.includes('1899')) return 'clock';
  return stamp.clockMs > 0 ? 'moment' : 'date';
}

function contentOf(table: Table, column: number): Content {
  const contents = sampleCells(table.columns[column], 40).map((cell) => contentOfCell(cell, table));
  const share = (content: Content): number => contents.filter((each) => each === content).length / contents.length;
  if (share('moment') > 0 && share('other') + share('clock') < 0.5 && share('count') < 0.7) return 'moment';
  return (['date', 'clock', 'count'] as const).find((content) => share(content) >= 0.5) ?? 'other';
}

function varies(table: Table, column: number): boolean {
  const sample = sampleCells(table.columns[column]);
  return sample.length === 1 || new Set(sample).size > 1;
}

function weekColumns(table: Table, options: ReadOptions, chosenTime?: number): TimeColumns | undefined {
  const chosenWeek = typeof chosenColumn(table, 'gpsWeek', options) === 'number';
  const seconds = namedColumns(table, 'secondOfWeek').filter(({ column }) =>
    mostCells(table, column, (cell) => parseNumber(cell, table.decimalMark) <= 1000 * SECONDS_PER_WEEK),
  );
  const time = chosenWeek
    ? (chosenTime ?? seconds[0]?.column)
    : seconds.find(({ column }) => column === (chosenTime ?? column))?.column;
  // A week of the year stays under 54.
  const isWeek = (cell: string | number): boolean =>
    parseNumber(cell, table.decimalMark) > 53 && parseNumber(cell, table.decimalMark) < 6000;
  const gpsWeek = findColumn(table, 'gpsWeek', options, ({ column }) => mostCells(table, column, isWeek));
  return gpsWeek !== undefined && time !== undefined ? { kind: 'week', gpsWeek, time } : undefined;
}

function dateColumn(table: Table, options: ReadOptions, time: number): number | undefined {
  const holdsDates = (column: number): boolean =>
    column !== time &&
    mostCells(table, column, (cell) => {
      const count = parseNumber(cell, table.decimalMark);
      return (
        isSerialDate(count) ||
        epochUnit(count) !== undefined ||
        isDate(parseStamp(String(cell))?.dateText ?? '') ||
        isDate(String(cell).padStart(6, '0'))
      );
    });
  const chosen = chosenColumn(table, 'date', options);
  if (chosen !== undefined) return chosen ?? undefined;
  const isPackedDay = (column: number): boolean =>
    hasWord(table, column, /(day|tag|jour)$/) &&
    mostCells(table, column, (cell) => /^20\d\d[01]\d[0-3]\d$/.test(String(cell)));
  const isLocal = (column: number): boolean => hasWord(table, column, /^local$/);
  const named = namedColumns(table, 'date')
    .map(({ column }) => column)
    .filter(holdsDates);
  return (
    named.find((column) => isLocal(column) === isLocal(time)) ??
    named[0] ??
    [...table.names.keys()].find(
      (column) => column !== time && (contentOf(table, column) === 'date' || isPackedDay(column)),
    )
  );
}

/** Without a header, a column of numbers that nearly always rises is taken for time. */
function risingColumn(table: Table, columns: number[]): number | undefined {
  return columns.find((column) => {
    const values = table.columns[column].slice(0, 500).map((cell) => parseNumber(cell, table.decimalMark));
    const rises = values.filter((value, row) => value > values[row - 1]).length;
    return rises > 0 && rises >= 0.8 * (values.length - 1);
  });
}

/** Every column whose cells could each be a moment or a time of day. A count is one only if its name says so. */
export function columnsLikeTimes(table: Table, taken: number[]): number[] {
  const named = namedColumns(table, 'time').map(({ column }) => column);
  return [...table.names.keys()].filter((column) => {
    if (taken.includes(column) || !varies(table, column)) return false;
    const content = contentOf(table, column);
    if (content === 'count') return named.includes(column) && dateColumn(table, {}, column) !== undefined;
    const isIdentifier = !named.includes(column) && isNumeric(table, column) && hasWord(table, column, IDENTIFIER);
    return (content === 'moment' || content === 'clock') && !(isIdentifier && countsRows(table.columns[column]));
  });
}

/** The columns that tell the time if names and forms are to be believed. `taken` are columns known to be something else. */
export function findTimeColumns(table: Table, options: ReadOptions, taken: number[] = []): TimeColumns | undefined {
  const chosen = chosenColumn(table, 'time', options);
  if (chosen === null) return undefined;
  const week = weekColumns(table, options, chosen);
  if (week) return week;

  const contents = new Map<number, Content>();
  const holds =
    (...wanted: Content[]) =>
    (column: number): boolean => {
      const content = contents.get(column) ?? contentOf(table, column);
      contents.set(column, content);
      return wanted.includes(content);
    };
  const withDate = (time: number): TimeColumns & { kind: 'columns' } => ({
    kind: 'columns',
    time,
    date: holds('moment')(time) ? undefined : dateColumn(table, options, time),
  });
  if (chosen !== undefined) return withDate(chosen);

  const named = namedColumns(table, 'time');
  const times = named.map(({ column }) => column).filter((column) => varies(table, column));
  const dates = namedColumns(table, 'date')
    .map(({ column }) => column)
    .filter((column) => varies(table, column));
  const free = [...table.names.keys()].filter((column) => !taken.includes(column) && varies(table, column));

  const complete = times
    .filter(holds('moment', 'clock', 'count'))
    .map(withDate)
    .find(({ time, date }) => date !== undefined || holds('moment')(time));
  // Beside a column of full times, a count is more likely a duration than the time of day.
  const stamped = dates.find(
    (column) =>
      holds('moment')(column) && new Set(sampleCells(table.columns[column])).size > Math.min(table.rowCount, 200) / 4,
  );
  if (complete) return withDate(stamped !== undefined && holds('count')(complete.time) ? stamped : complete.time);
  const parts = PARTS.map((part) => namedColumns(table, part).find(({ column }) => isNumeric(table, column))?.column);
  if (parts.every((column) => column !== undefined)) return { kind: 'parts', parts };

  // Identifiers can be as large as seconds since 1970, so a plain number needs a name, or no header at all.
  const mayBeTime = (column: number): boolean =>
    !isNumeric(table, column) ||
    !table.hasHeader ||
    /time(stamp)?$/i.test(table.names[column]) ||
    (!hasWord(table, column, IDENTIFIER) &&
      mostCells(table, column, (cell) => epochUnit(parseNumber(cell, table.decimalMark)) === 'ms'));
  const isSerial = (column: number): boolean =>
    mostCells(table, column, (cell) => isSerialDate(parseNumber(cell, table.decimalMark)) && /[.,]/.test(String(cell)));
  const time =
    dates.find((column) => holds('moment')(column) || isSerial(column)) ??
    free.filter(holds('moment')).find(mayBeTime) ??
    times.find(holds('clock', 'count')) ??
    free.find(holds('clock')) ??
    namedColumns(table, 'secondOfWeek').find(({ column, fit }) => fit === 'sure' && holds('count')(column))?.column ??
    (table.hasHeader ? undefined : risingColumn(table, free.toReversed())) ??
    // A column that is plainly the time must be read or refused, never passed over.
    named.find(({ column, fit }) => fit === 'sure' && sampleCells(table.columns[column], 1).length > 0)?.column;
  return time === undefined ? undefined : withDate(time);
}
