import { OmmgpsError } from '../../../engine/errors';
import { DAY_MS } from '../../../engine/geodesy/time';
import { msg } from '../../../engine/message';
import type { Calendar } from '../../../reports/timetable/timetable';
import type { Table } from '../../table/table';
import { textsOf } from './feed-table';

const WEEKDAYS = ['monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday', 'sunday'];

/** YYYYMMDD, with or without hyphens, in days from 1970. NaN for anything else. */
export function parseServiceDate(text: string): number {
  const parts = /^(\d{4})-?(\d\d)-?(\d\d)(?!\d)/.exec(text);
  return parts ? Date.parse(`${parts[1]}-${parts[2]}-${parts[3]}T00:00:00Z`) / DAY_MS : NaN;
}

/** H:MM:SS, which may pass 24 hours, in seconds. NaN for anything else. */
export function parseServiceTime(text: string): number {
  const parts = /^(\d{1,3}):([0-5]?\d)(?::([0-5]?\d)(?:\.\d*)?)?$/.exec(text);
  return parts ? 3600 * Number(parts[1]) + 60 * Number(parts[2]) + Number(parts[3] ?? 0) : NaN;
}

function daysOf(table: Table, name: string): (row: number) => number {
  const textOf = textsOf(table, name, 'required');
  return (row) => {
    const day = parseServiceDate(textOf(row));
    if (!Number.isNaN(day)) return day;
    const place = { file: table.name, line: table.lines?.[row] };
    throw new OmmgpsError('bad-value', msg`"${textOf(row)}" is not a date.`, msg`Write it as YYYYMMDD.`, place);
  };
}

/** From calendar.txt and calendar_dates.txt, either of which may be absent. */
export function calendarsOf(weeks: Table[], dates: Table[]): Map<string, Calendar> {
  const calendars = new Map<string, Calendar>();
  const calendarOf = (id: string): Calendar => {
    const calendar = calendars.get(id) ?? {
      firstDay: Infinity,
      lastDay: -Infinity,
      weekdays: [],
      exceptions: new Map(),
    };
    calendars.set(id, calendar);
    return calendar;
  };
  for (const table of weeks) {
    const [id, first, last] = [textsOf(table, 'service_id'), daysOf(table, 'start_date'), daysOf(table, 'end_date')];
    const flags = WEEKDAYS.map((name) => textsOf(table, name, 'required'));
    for (let row = 0; row < table.rowCount; row++) {
      const weekdays = flags.map((flag) => Number(flag(row)) === 1);
      Object.assign(calendarOf(id(row)), { firstDay: first(row), lastDay: last(row), weekdays });
    }
  }
  for (const table of dates) {
    const [id, day, type] = [textsOf(table, 'service_id'), daysOf(table, 'date'), textsOf(table, 'exception_type')];
    for (let row = 0; row < table.rowCount; row++)
      calendarOf(id(row)).exceptions.set(day(row), Number(type(row)) === 1);
  }
  return calendars;
}
