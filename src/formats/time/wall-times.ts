import { OmmgpsError } from '../../engine/errors';
import { DAY_MS, GPS_EPOCH_MS, HOUR_MS, SECONDS_PER_WEEK } from '../../engine/geodesy/time';
import { msg, type Message } from '../../engine/message';
import { notice, type Notify } from '../../engine/notices';
import { readControl, type ReadOptions } from '../read-options';
import { headerName, mostCells, namedColumns } from '../table/find-column';
import { numberColumn } from '../table/numbers';
import { sampledQuantile } from '../table/statistics';
import { sampleCells, type Table } from '../table/table';
import { readClocks, type ClockReadings } from './clock-readings';
import { dayStartMs } from './dates';
import {
  countsToMs,
  countToMs,
  EARLIEST_EPOCH_MS,
  EPOCHS,
  epochUnit,
  guessSmallUnit,
  looksLikeHhmmss,
  originInName,
  SERIAL_EPOCH_MS,
  UNIT_WORDS,
  unitInWords,
  type TimeUnit,
} from './numeric';
import { WEEKS_PER_ROLLOVER } from './rollover';
import { clockInParts, dayInParts, withFractions, withHalfDays } from './split-times';
import { isCount, type TimeColumns } from './time-columns';

/** Times as the file's own clock showed them: `dayMs` (or the start date) plus `clockMs`. */
export interface WallTimes extends Partial<Pick<ClockReadings, 'dayMs' | 'zone' | 'zoneTexts' | 'dateOrder'>> {
  clockMs: Float64Array;
  form: Message;
  /** Of times that are plain numbers. */
  timeUnit?: TimeUnit;
  /** True when `clockMs` counts from 1970, and so needs no day. */
  complete?: boolean;
  /** True when `clockMs` is time gone by, which neither wraps at midnight nor jumps with daylight saving. */
  elapsed?: boolean;
  /** The zone that the form itself implies. */
  impliedZone?: 'UTC' | 'GPS';
  wholeMinutes?: boolean;
}

const WEEK_MS = SECONDS_PER_WEEK * 1000;
const LONG_UNITS = [
  { name: /^(h|hrs?|hours?)$/, unitMs: HOUR_MS, form: msg`hours` },
  { name: /^(mins?|minutes?)$/, unitMs: 60_000, form: msg`minutes` },
];
/** They count from the year 1. These bounds are 1997 and 2092; read as nanoseconds they would all fall around 1990. */
const DOTNET_TICKS = { least: 6.3e17, most: 6.6e17, perMs: 1e4, epochMs: -62_135_596_800_000 };

export function startDateMs(options: ReadOptions): number | undefined {
  if (!options.startDate) return undefined;
  const [year, month, day] = /^(\d{4})-(\d\d)-(\d\d)$/.exec(options.startDate)?.slice(1).map(Number) ?? [];
  const startMs = dayStartMs(year, month, day);
  if (!Number.isNaN(startMs)) return startMs;
  throw new OmmgpsError(
    'bad-setting',
    msg`${readControl('startDate')} cannot be "${options.startDate}".`,
    msg`Give a date as YYYY-MM-DD.`,
  );
}

function fromWeeks(table: Table, weekColumn: number, time: number, options: ReadOptions, notify: Notify): WallTimes {
  const [weeks, counts] = [numberColumn(table, weekColumn), numberColumn(table, time)];
  const unit =
    options.timeUnit ??
    unitInWords(headerName(table, time).words) ??
    (sampledQuantile(counts, 0.5) > SECONDS_PER_WEEK ? 'ms' : 's');
  const typical = sampledQuantile(weeks, 0.9);
  let rollovers = 0;
  if (typical < WEEKS_PER_ROLLOVER) {
    const weeksTo = (timeMs: number): number => ((timeMs - GPS_EPOCH_MS) / WEEK_MS - typical) / WEEKS_PER_ROLLOVER;
    const startMs = startDateMs(options);
    rollovers = startMs === undefined ? Math.floor(weeksTo(Date.now())) : Math.round(weeksTo(startMs));
    const message = msg`GPS week ${typical} was read as week ${typical + rollovers * WEEKS_PER_ROLLOVER}. If not, set ${readControl('startDate')}.`;
    if (startMs === undefined) notify(notice('assumption', 'week-rollover', message, { file: table.name }));
  }
  // Receivers write week 0 until they have found the time.
  const weekMs = (week: number): number => (week > 0 ? (week + rollovers * WEEKS_PER_ROLLOVER) * WEEK_MS : NaN);
  const clockMs = counts.map((count, row) => GPS_EPOCH_MS + weekMs(weeks[row]) + countToMs(count, unit));
  return { clockMs, form: msg`GPS week and second`, complete: true, impliedZone: 'GPS' };
}

function fromParts(table: Table, parts: number[]): WallTimes {
  const [year, month, day, hour, minute, second] = parts.map((column) => numberColumn(table, column));
  const clockMs = year.map(
    (_, row) =>
      dayStartMs(year[row], month[row], day[row]) +
      Math.round(1000 * (3600 * hour[row] + 60 * minute[row] + second[row])),
  );
  return { clockMs, form: msg`year to second in six columns`, complete: true };
}

/** What the counts start from, judged by their size and the column's name. */
function withOrigin(
  table: Table,
  time: number,
  clockMs: Float64Array,
  unit: TimeUnit,
  options: ReadOptions,
): WallTimes {
  const from = (originMs: number, form: Message, impliedZone?: 'UTC' | 'GPS'): WallTimes => ({
    clockMs: clockMs.map((countMs) => (countMs > 0 ? originMs + countMs : NaN)),
    form,
    complete: true,
    impliedZone,
  });
  const typicalMs = sampledQuantile(clockMs, 0.75);
  if (unit === 'spreadsheet' && typicalMs > 1000 * DAY_MS) return from(SERIAL_EPOCH_MS, msg`spreadsheet serial dates`);
  const epoch = EPOCHS[unit];
  if (epoch) return from(epoch.originMs, UNIT_WORDS[unit], epoch.zone);
  const originMs = originInName(table.names[time]);
  if (originMs) return from(originMs, msg`${UNIT_WORDS[unit]} since the date in its name`, 'UTC');
  if (typicalMs >= EARLIEST_EPOCH_MS) return from(0, msg`${UNIT_WORDS[unit]} since 1970`, 'UTC');

  const startMs = startDateMs(options);
  const ofWeek = namedColumns(table, 'secondOfWeek').some(({ column, fit }) => column === time && fit === 'sure');
  if (ofWeek && startMs !== undefined)
    return from(startMs - ((startMs - GPS_EPOCH_MS) % WEEK_MS), msg`GPS second of the week`, 'GPS');
  return { clockMs, form: UNIT_WORDS[unit], elapsed: unit !== 'hhmmss' && unit !== 'spreadsheet' };
}

/** Counts of hours or minutes, which only a name can tell, and hhmmss with its hundredths or thousandths run on. */
function rareClock(counts: Float64Array, words: string[], hasDate: boolean): WallTimes | undefined {
  const long = LONG_UNITS.find(({ name }) => words.length === 2 && name.test(words[1]));
  if (long && sampledQuantile(counts, 0.5) * long.unitMs < 3 * DAY_MS)
    return { clockMs: counts.map((count) => Math.round(count * long.unitMs)), form: long.form, elapsed: true };
  if (!hasDate || !(sampledQuantile(counts, 0.5) > 300_000)) return undefined;
  const packed = [100, 1000]
    .map((parts) => counts.map((count) => count / parts))
    .find((each) => looksLikeHhmmss(each, false));
  return packed && { clockMs: countsToMs(packed, 'hhmmss'), form: msg`hhmmss and parts of a second` };
}

/** 12:34 is minutes and seconds when its name says so, or when it runs further than any day's hours. */
function asStopwatch(name: string, clockMs: Float64Array): WallTimes | undefined {
  // A stopwatch gets there by small steps, and a mistyped cell does not.
  const runsOn = (readMs: number, row: number): boolean =>
    readMs >= 2 * DAY_MS && Math.abs(readMs - clockMs[row - 1]) < 2 * HOUR_MS;
  if (!/(?<!h.?)mm.?ss|stopwatch/i.test(name) && !clockMs.some(runsOn)) return undefined;
  let [hoursMs, lastMs] = [0, 0];
  const elapsedMs = clockMs.map((readMs) => {
    if (readMs / 60 < lastMs - HOUR_MS / 2) hoursMs += HOUR_MS;
    if (readMs >= 0) lastMs = readMs / 60;
    return hoursMs + readMs / 60;
  });
  return { clockMs: elapsedMs, form: msg`minutes and seconds`, elapsed: true };
}

/** Some converters of FIT files count from 1970 instead, which from FIT's own start would be in the future. */
function namedEpoch(table: Table, time: number, typical: number): TimeUnit | undefined {
  if (epochUnit(typical) && /since.?(gps|1980.?(01.?06|\D*$))|^gps.?sec(ond)?s?$/i.test(table.names[time]))
    return 'gps';
  const isFit = epochUnit(typical) === 's' && table.names.some((name) => /(^|\.)position_long\b/.test(name));
  return isFit && (EPOCHS.fit?.originMs ?? NaN) + 1000 * typical < Date.now() + DAY_MS ? 'fit' : undefined;
}

function fromCounts(table: Table, time: number, hasDate: boolean, options: ReadOptions, notify: Notify): WallTimes {
  const counts = numberColumn(table, time);
  const typical = sampledQuantile(counts, 0.75);
  if (!options.timeUnit && typical > DOTNET_TICKS.least && typical < DOTNET_TICKS.most) {
    const clockMs = counts.map((ticks) => Math.round(ticks / DOTNET_TICKS.perMs) + DOTNET_TICKS.epochMs);
    return { clockMs, form: msg`.NET ticks`, complete: true };
  }
  const told = (times: WallTimes): WallTimes => {
    const message = msg`Column ${table.names[time]} was read as ${times.form}. If not, set ${readControl('timeUnit')}.`;
    notify(notice('assumption', 'time-unit', message, { file: table.name }));
    return times;
  };
  const { words } = headerName(table, time);
  const named = unitInWords(words);
  if (!options.timeUnit && !named && !epochUnit(typical)) {
    const rare = rareClock(counts, words, hasDate);
    if (rare) return told(rare);
  }
  const zeroPadded = sampleCells(table.columns[time]).some((cell) => /^0\d{5}(\D|$)/.test(String(cell)));
  // A count of milliseconds since a logger started can be as large as a count of seconds since 1970.
  const byMagnitude =
    named && countToMs(typical, named) < EARLIEST_EPOCH_MS && typical < 1e9 ? undefined : epochUnit(typical);
  const unit =
    options.timeUnit ??
    namedEpoch(table, time, typical) ??
    byMagnitude ??
    named ??
    guessSmallUnit(counts, hasDate, zeroPadded);
  // These are counted in milliseconds too.
  const step = unit === 'gps' || unit === 'apple' ? (epochUnit(typical) ?? unit) : unit;
  const clockMs = countsToMs(counts, step);
  const times = { ...withOrigin(table, time, clockMs, unit, options), timeUnit: unit };
  return options.timeUnit || unit === named || unit === byMagnitude ? times : told(times);
}

const HALF_HOUR_MS = HOUR_MS / 2;

/** The day of each time of day, from a column of dates that may have times of their own. */
function daysOfClocks(days: ClockReadings, clockMs: Float64Array): Float64Array {
  if (!days.isPastMidnight) return days.dayMs;
  // A layer holds a local day as the UTC moment of its midnight, which can fall on the day before.
  const isUtcMoment = (row: number): boolean =>
    days.zoneTexts[days.zone[row]] === 'Z' && days.clockMs[row] % HALF_HOUR_MS === 0;
  // A poll's time gives its date to the fix's time of day, which may be on the other side of midnight.
  const lagsMs = days.clockMs.map((ofDateMs, row) => ofDateMs - clockMs[row]);
  const isPoll =
    days.clockMs.some((ofDateMs) => ofDateMs % HALF_HOUR_MS > 0) && Math.abs(sampledQuantile(lagsMs, 0.5)) < HOUR_MS;
  return days.dayMs.map((startMs, row) => {
    if (isPoll) return startMs + DAY_MS * (Math.round(lagsMs[row] / DAY_MS) || 0);
    return isUtcMoment(row) && days.clockMs[row] > DAY_MS / 2 ? startMs + DAY_MS : startMs;
  });
}

/** Reads the chosen columns in whichever form they are written. */
export function readWallTimes(table: Table, found: TimeColumns, options: ReadOptions, notify: Notify): WallTimes {
  if (found.kind === 'week') return fromWeeks(table, found.gpsWeek, found.time, options, notify);
  if (found.kind === 'parts') return fromParts(table, found.parts);

  const { time, date } = found;
  let times: WallTimes;
  const joinedMs = clockInParts(table, time);
  if (joinedMs) {
    times = { clockMs: joinedMs, form: msg`hour, minute and second` };
  } else if (mostCells(table, time, (cell) => isCount(cell, table))) {
    times = fromCounts(table, time, date !== undefined, options, notify);
  } else {
    const { dayMs, hasDates, hasSeconds, ...clocks } = readClocks(
      table,
      time,
      date === undefined ? 'any' : 'clocks',
      options,
      notify,
    );
    // A spreadsheet shows midnight as the date alone, and a time of day alone as one in 1899.
    const dated = hasDates && (date === undefined || sampledQuantile(dayMs, 0.5) >= 0);
    clocks.clockMs = withHalfDays(table, time, clocks.clockMs);
    if (dated) clocks.clockMs = clocks.clockMs.map((clockMs) => clockMs || 0);
    times = {
      ...clocks,
      dayMs: dated ? dayMs : undefined,
      form: dated ? msg`date and time` : msg`time of day`,
      wholeMinutes: !hasSeconds,
    };
    if (!hasSeconds && !dated && date === undefined) {
      const clockMs = times.clockMs.map((readMs) => (readMs < 2 * DAY_MS ? readMs : NaN));
      times = asStopwatch(table.names[time], times.clockMs) ?? { ...times, clockMs };
    }
  }
  times.clockMs = withFractions(table, time, times.clockMs);
  if (times.complete || times.dayMs) return times;
  if (date === undefined) {
    const dayMs = options.columns?.date === '' ? undefined : dayInParts(table);
    return dayMs ? { ...times, dayMs, form: msg`date in parts plus ${times.form}` } : times;
  }

  const days = readClocks(table, date, 'dates', options, notify);
  const dayMs = daysOfClocks(days, times.clockMs);
  return { ...times, dayMs, dateOrder: days.dateOrder, form: msg`date plus ${times.form}` };
}
