import { OmmgpsError } from '../../engine/errors';
import { DAY_MS } from '../../engine/geodesy/time';
import type { Notify } from '../../engine/notices';
import { optionName, type ColumnRole, type ReadOptions } from '../read-options';
import { assumer, isBlank, type Table } from '../table/table';
import { mendRollover, mentionRollover } from './rollover';
import type { TimeColumns } from './time-columns';
import { readWallTimes, startDateMs, type WallTimes } from './wall-times';
import { findZoneColumn } from './zone-column';
import { findZone, requireZone, zoneInName, type Zone } from './zones';

export interface Times {
  /** UTC, in row order. NaN where a row's time is empty or unreadable. */
  timeMs: Float64Array;
  columns: Partial<Record<ColumnRole, number>>;
  form: string;
  /** The zone applied to times that state none. */
  zone?: string;
  /** True when the times were written without seconds. */
  wholeMinutes: boolean;
}

const NOON_MS = DAY_MS / 2;
/** 1900 to 2200. */
const [EARLIEST_MS, LATEST_MS] = [-2.21e12, 7.26e12];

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
      const remedy = `Set ${optionName('timeZone')} to a name such as Asia/Kolkata.`;
      throw new OmmgpsError('ambiguous', `The time zone "${text}" is unknown or has several meanings.`, remedy, place);
    }
    zones.push(zone ?? fallback);
  }
  return zones;
}

function checkReadable(table: Table, column: number, timeMs: Float64Array): void {
  const cells = table.columns[column];
  let [read, unread, firstUnread] = [0, 0, -1];
  timeMs.forEach((time, row) => {
    if (!Number.isNaN(time)) read++;
    else if (!isBlank(cells[row]) && unread++ === 0) firstUnread = row;
  });
  if (unread <= read) return;
  const example = String(cells[firstUnread]).slice(0, 60);
  const remedy = /^\d\d:\d\d[.,]\d$/.test(example)
    ? 'A spreadsheet has dropped the date and hour: format the column as yyyy-mm-dd hh:mm:ss.000 and save it again.'
    : `Write times as 2024-03-01T14:30:00Z, or set ${optionName('columns')} to time=NAME, or to time= to match in row order.`;
  const problem = `"${example}" in column ${table.names[column]} cannot be read as a time.`;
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
  const firstDayMs = startDateMs(options) ?? 0;
  const dayMs = undated && !elapsed ? daysAcrossMidnight(clockMs, firstDayMs, series) : wall.dayMs;

  // GPS time is as often written in seconds since 1970 as UTC is, so the user can overrule that one implication.
  const implied = wall.impliedZone === 'UTC' && /^gps/i.test(options.timeZone ?? '') ? undefined : wall.impliedZone;
  const named =
    implied ?? zoneInName(table.names[columns.time]) ?? zoneInName(table.names[columns.date ?? columns.time]);
  const byRow = named || options.timeZone ? undefined : await findZoneColumn(table);
  const stated = named ?? byRow?.example;
  const zoneName = stated ?? (options.timeZone || 'UTC');
  if (options.timeZone) await requireZone(options.timeZone);
  const zones = await writtenZones(table, wall, await requireZone(zoneName), options);

  const timeMs = new Float64Array(table.rowCount).fill(NaN);
  const latestMs: number[] = [];
  let zoneless = false;
  for (let row = 0; row < timeMs.length; row++) {
    const startMs = dayMs?.[row] ?? (undated ? firstDayMs : 0);
    if (!(startMs + clockMs[row] > EARLIEST_MS && startMs + clockMs[row] < LATEST_MS)) continue;
    const [zoneIndex, vehicle] = [wall.zone?.[row] ?? 0, series?.[row] ?? 0];
    zoneless ||= zoneIndex === 0;
    // A row whose own cell is empty keeps the zone of the row above.
    if (byRow) zones[0] = byRow.zones.get(table.columns[byRow.column][row]) ?? zones[0];
    // A service day starts twelve hours before its noon, as in GTFS, so its seconds run on evenly when the clocks change.
    timeMs[row] = latestMs[vehicle] = elapsed
      ? zones[zoneIndex].toUtcMs(startMs + NOON_MS, NaN) - NOON_MS + clockMs[row]
      : zones[zoneIndex].toUtcMs(startMs + clockMs[row], latestMs[vehicle] ?? NaN);
  }
  checkReadable(table, columns.time, timeMs);

  if (undated && !options.startDate) {
    assume(
      'no-date',
      `The times have no date, so they start on 1970-01-01. To give the day, set ${optionName('startDate')}.`,
    );
  } else if (zoneless && !stated && !options.timeZone) {
    assume(
      'time-zone',
      `The times state no zone and were read as UTC. If they are local, set ${optionName('timeZone')}.`,
    );
  }
  if (zoneless && byRow) {
    assume(
      'zone-column',
      `The times were read as local, in the zone that column ${table.names[byRow.column]} gives, such as ${byRow.example}. If they are not, set ${optionName('timeZone')}.`,
    );
  }
  if (found.kind === 'columns' && found.passedOver !== undefined) {
    const [taken, other] = [table.names[found.time], table.names[found.passedOver]];
    assume(
      'time-column',
      `Times were taken from ${taken}, not from ${other}. To change that, set ${optionName('columns')} to time=${other}.`,
    );
  }
  const mended = !undated && mendRollover(timeMs, startDateMs(options), assume);
  if (!undated && !mended && !options.startDate && /^(NMEA|GPX)$/.test(table.format)) mentionRollover(timeMs, assume);
  if ([...zones, ...(byRow?.zones.values() ?? [])].some((zone) => zone.metFold)) {
    assume(
      'repeated-hour',
      'Some times fall in the hour that repeats when daylight saving ends. The order of the rows decided which is meant.',
    );
  }
  return {
    timeMs,
    columns,
    form: wall.form,
    zone: zoneless ? zoneName : undefined,
    wholeMinutes: wall.wholeMinutes ?? false,
  };
}
