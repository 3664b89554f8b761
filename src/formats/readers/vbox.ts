import { DAY_MS } from '../../engine/geodesy/time';
import type { Notify } from '../../engine/notices';
import type { ReadOptions } from '../read-options';
import { delimitedTable } from '../table/delimited';
import { numberColumn } from '../table/numbers';
import { dayStartMs } from '../time/dates';
import { countToMs } from '../time/numeric';
import type { Rows } from '../table/rows';
import { decodeText } from '../text/decode';
import type { Reader } from './reader';

/** The two highest bits of the count of satellites are flags, for the brake trigger and for differential GPS. */
const SATELLITE_BITS = 63;

/** The file's own date is local, so the first row's day is the one that brings its UTC time nearest. */
function startDateOf(text: string, firstClockMs: number): string | undefined {
  const created = /^File created on (\d\d)\/(\d\d)\/(\d{4})\D+(\d\d):(\d\d)/.exec(text) ?? [];
  const [, day, month, year, hour, minute] = created.map(Number);
  const createdMs = dayStartMs(year, month, day) + 60_000 * (60 * hour + minute);
  const startMs = Math.round((createdMs - firstClockMs) / DAY_MS) * DAY_MS;
  return Number.isNaN(startMs) ? undefined : new Date(startMs).toISOString().slice(0, 10);
}

/** Racelogic's .vbo. Positions are in minutes with west positive, and times are hhmmss in UTC. */
function vboxRows(text: string, name: string, options: ReadOptions, notify: Notify): Rows {
  const blanked = text
    .replace(/^[^]*?\[column names\]/, (preamble) => preamble.replace(/[^\r\n]+/g, ''))
    .replace('[data]', '');
  const table = delimitedTable(blanked, name, { ...options, separator: 'space' }, notify);
  const [time, lon, lat, sats] = ['time', 'long', 'lat', 'sats'].map((each) => table.names.indexOf(each));
  if (Math.min(time, lon, lat) < 0) return table;

  const columns = [...table.columns];
  if (sats >= 0) columns[sats] = Array.from(numberColumn(table, sats), (count) => count & SATELLITE_BITS);
  const unit = /^velocity (kmh|mph|knots)/im.exec(text)?.[1].toLowerCase();
  return {
    ...table,
    format: 'VBOX',
    names: table.names.with(time, 'time_utc'),
    columns,
    geometry: {
      lonDeg: numberColumn(table, lon).map((minutes) => -minutes / 60),
      latDeg: numberColumn(table, lat).map((minutes) => minutes / 60),
    },
    defaults: {
      timeUnit: 'hhmmss',
      speedUnit: unit === 'mph' ? 'mph' : unit === 'knots' ? 'kn' : 'km/h',
      startDate: startDateOf(text, countToMs(numberColumn(table, time)[0], 'hhmmss')),
    },
  };
}

export const reader: Reader = {
  rows: async ({ file, options, notify }) => vboxRows(decodeText(file, options, notify), file.name, options, notify),
};
