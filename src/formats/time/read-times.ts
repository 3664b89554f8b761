import { OmmgpsError } from '../../engine/errors';
import type { Cell } from '../../engine/features';
import { DAY_MS, HOUR_MS } from '../../engine/geodesy/time';
import { msg, type Message } from '../../engine/message';
import { notice, type Notify } from '../../engine/notices';
import { columnControl, optionsTo, readControl, type ColumnRole, type ReadOptions } from '../read-options';
import { sampledQuantile } from '../table/statistics';
import { assumer, isBlank, type Table } from '../table/table';
import { mendRollover, mentionRollover } from './rollover';
import { RowClock } from './row-clock';
import type { TimeColumns } from './time-columns';
import { dateInTitle } from './title-date';
import { readWallTimes, startDateMs, type WallTimes } from './wall-times';
import { findZoneColumn } from './zone-column';
import { isWinterName, zoneInSummer, zoneInWords } from './zone-words';
import { followRepeatedHour } from './repeated-hour';
import { columnNames } from '../table/find-column';
import { findZone, requireZone, zoneInName, type Zone } from './zones';

export interface Times {
  /** UTC, in row order. NaN where a row's time is empty or unreadable. */
  timeMs: Float64Array;
  columns: Partial<Record<ColumnRole, number>>;
  form: Message;
  /** The options that repeat this reading. */
  reading: ReadOptions;
  /** False when nothing says which day it is. */
  isDated: boolean;
  /** True when nothing says which zone it is, so that UTC was taken. */
  zoneIsAssumed: boolean;
  /** Each row's time of day, where a column of dates gives it its day. */
  clockMs?: Float64Array;
  /** The zone applied to times that state none. */
  zone?: string;
  /** True when the times were written without seconds. */
  wholeMinutes: boolean;
}

const NOON_MS = DAY_MS / 2;

function columnsOf(found: TimeColumns): Times['columns'] & { time: number } {
  if (found.kind === 'parts') return { date: found.parts[2], time: found.parts[5] };
  return found.kind === 'week' ? { gpsWeek: found.gpsWeek, time: found.time } : { date: found.date, time: found.time };
}

/** Gives times of day their days, counting on from the first whenever the clock passes midnight. */
export function daysAcrossMidnight(
  clockMs: ArrayLike<number>,
  firstDayMs: number,
  series?: ArrayLike<number>,
): Float64Array {
  const latest = new Map<number, number>();
  const dayMs = new Float64Array(clockMs.length).fill(NaN);
  for (let row = 0; row < clockMs.length; row++) {
    if (Number.isNaN(clockMs[row])) continue;
    const previous = latest.get(series?.[row] ?? 0);
    dayMs[row] = previous === undefined ? firstDayMs : dayMs[previous];
    const stepMs = previous === undefined ? 0 : clockMs[row] - clockMs[previous];
    if (stepMs < -NOON_MS) dayMs[row] += DAY_MS;
    else if (stepMs > 0.95 * DAY_MS) dayMs[row] -= DAY_MS;
    latest.set(series?.[row] ?? 0, row);
  }
  return dayMs;
}

/** One zone for each way in which the cells write theirs. A zone that cannot be known needs the user's. */
async function writtenZones(table: Table, wall: WallTimes, fallback: Zone, options: ReadOptions): Promise<Zone[]> {
  const zones = [fallback];
  for (const text of wall.zoneTexts?.slice(1) ?? []) {
    // CST is China as well as Chicago, so the user's zone outranks an abbreviation.
    const zone = options.timeZone && /^(CST|BST)$/.test(text) ? undefined : await findZone(text);
    if (!zone && !options.timeZone) {
      const place = { file: table.name, line: table.lines?.[wall.zone?.indexOf(zones.length) ?? 0] };
      const remedy = msg`Set ${readControl('timeZone')} to a name such as Asia/Kolkata.`;
      throw new OmmgpsError(
        'ambiguous',
        msg`The time zone "${text}" is unknown or has several meanings.`,
        remedy,
        place,
      );
    }
    zones.push(zone ?? fallback);
  }
  return zones;
}

/** The rows whose cell is not blank and yet gave no time. None when there are at least as many that did. */
function mostlyUnread(cells: Cell[], timeMs: Float64Array): number[] {
  const unread: number[] = [];
  let readCount = 0;
  for (let row = 0; row < timeMs.length; row++) {
    if (!Number.isNaN(timeMs[row])) readCount++;
    else if (!isBlank(cells[row])) unread.push(row);
  }
  return unread.length > readCount ? unread : [];
}

function checkReadable(table: Table, column: number, timeMs: Float64Array): void {
  const cells = table.columns[column];
  const firstUnread = mostlyUnread(cells, timeMs).at(0);
  if (firstUnread === undefined) return;
  const example = String(cells[firstUnread]).slice(0, 60);
  const remedy = /^\d\d:\d\d[.,]\d$/.test(example)
    ? msg`A spreadsheet has dropped the date and hour: format the column as yyyy-mm-dd hh:mm:ss.000 and save it again.`
    : msg`Write times as 2024-03-01T14:30:00Z, or ${{ commandLine: msg`set ${readControl('columns')} to time=NAME, or to time=`, panel: msg`set ${columnControl('time')} to its column, or to None` }} to match in row order.`;
  const problem = msg`"${example}" in column ${table.names[column]} cannot be read as a time.`;
  throw new OmmgpsError('bad-value', problem, remedy, { file: table.name, line: table.lines?.[firstUnread] });
}

/** `series` tells vehicles apart, so that midnight and the end of daylight saving are followed for each on its own. */
export async function readTimes(
  table: Table,
  found: TimeColumns,
  options: ReadOptions,
  notify: Notify,
  series?: ArrayLike<number>,
): Promise<Times> {
  const assume = assumer(table, notify);
  const columns = columnsOf(found);
  const wall = readWallTimes(table, found, options, notify);
  const { clockMs, elapsed } = wall;

  const undated = !wall.complete && !wall.dayMs;
  const ofTitle = undated && !elapsed && !options.startDate ? dateInTitle(table, options) : undefined;
  const firstDayMs = startDateMs({ startDate: options.startDate ?? ofTitle }) ?? 0;
  const isClockBesideDate = found.kind === 'columns' && found.date !== undefined && !wall.complete;
  const dayStartMs = isClockBesideDate ? (options.dayStartH ?? 0) * HOUR_MS : 0;
  let dayMs = undated && !elapsed ? daysAcrossMidnight(clockMs, firstDayMs, series) : wall.dayMs;
  if (dayStartMs > 0) dayMs = dayMs?.map((startMs, row) => startMs + (clockMs[row] < dayStartMs ? DAY_MS : 0));

  // GPS time is as often written in seconds since 1970 as UTC is, so the user can overrule that one implication.
  const implied = wall.impliedZone === 'UTC' && /^gps/i.test(options.timeZone ?? '') ? undefined : wall.impliedZone;
  const inName = zoneInName(table.names[columns.time]) ?? zoneInName(table.names[columns.date ?? columns.time]);
  const named = implied ?? (options.timeZone && isWinterName(inName ?? '') ? undefined : inName);
  const byRow = named || options.timeZone ? undefined : await findZoneColumn(table);
  const stated =
    named ??
    byRow?.example ??
    (options.timeZone ? undefined : zoneInWords(table, [columns.time, columns.date ?? columns.time]));
  const zoneName = stated ?? (options.timeZone || 'UTC');
  if (options.timeZone) await requireZone(options.timeZone);
  const zones = await writtenZones(table, wall, await requireZone(zoneName), options);

  const clock = new RowClock(
    wall,
    dayMs ?? new Float64Array(table.rowCount).fill(undated ? firstDayMs : 0),
    zones,
    byRow && { cells: table.columns[byRow.column], zones: byRow.zones },
  );
  const timeMs = clock.allToUtcMs();
  const zoneless = timeMs.some((time, row) => !wall.zone?.[row] && !Number.isNaN(time));
  const metFold = [...zones, ...(byRow?.zones.values() ?? [])].some((zone) => zone.metFold);
  if (metFold) followRepeatedHour(timeMs, (row, nearMs) => clock.toUtcMs(row, nearMs), series);
  checkReadable(table, columns.time, timeMs);

  const zoneIsAssumed = zoneless && !stated && !options.timeZone;
  if (ofTitle) {
    assume(
      'no-date',
      msg`The times have no date, so they start on the title’s, ${ofTitle}. If not, set ${readControl('startDate')}.`,
    );
  }
  if (undated && !options.startDate && !ofTitle) {
    assume(
      'no-date',
      msg`The times have no date, so they start on 1970-01-01. To give the day, set ${readControl('startDate')}.`,
    );
  } else if (zoneIsAssumed) {
    assume(
      'time-zone',
      msg`The times state no zone and were read as UTC. If they are local, set ${readControl('timeZone')}.`,
    );
  }
  const summer = zoneless && stated && !options.timeZone && (await zoneInSummer(stated, sampledQuantile(timeMs, 0.5)));
  if (summer) {
    const text = msg`The times were read as ${zoneName}, as the file says, although the clocks of ${summer} were on daylight saving. If the times are too, set ${optionsTo({ timeZone: summer })}.`;
    notify(notice('warning', 'winter-zone', text, { file: table.name }));
  }
  if (zoneless && byRow) {
    assume(
      'zone-column',
      msg`The times were read as local, in the zone that column ${table.names[byRow.column]} gives, such as ${byRow.example}. If they are not, set ${readControl('timeZone')}.`,
    );
  }
  const mended = !undated && mendRollover(timeMs, startDateMs(options), assume);
  if (!undated && !mended && !options.startDate && /^(NMEA|GPX)$/.test(table.format)) mentionRollover(timeMs, assume);
  if (metFold) {
    assume(
      'repeated-hour',
      msg`Some times fall in the hour that repeats when daylight saving ends. The order of the rows decided which is meant.`,
    );
  }
  return {
    timeMs,
    columns,
    form: wall.form,
    reading: {
      // Six columns of parts are known by their names alone.
      columns: found.kind === 'parts' ? {} : columnNames(table, columns),
      timeUnit: wall.timeUnit,
      dateOrder: wall.dateOrder,
      startDate: ofTitle,
      timeZone: named || byRow ? undefined : stated,
    },
    isDated: !undated || (options.startDate ?? ofTitle) !== undefined,
    zoneIsAssumed,
    clockMs: isClockBesideDate ? clockMs : undefined,
    zone: zoneless ? zoneName : undefined,
    wholeMinutes: wall.wholeMinutes ?? false,
  };
}
