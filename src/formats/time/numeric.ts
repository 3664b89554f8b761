import { msg, type Message } from '../../engine/message';
import { DAY_MS, GPS_EPOCH_MS } from '../../engine/geodesy/time';
import type { ReadOptions } from '../read-options';
import { sampledQuantile, stepSizes } from '../table/statistics';

export type TimeUnit = NonNullable<ReadOptions['timeUnit']>;

/** Day 0 of a spreadsheet's serial dates. */
export const SERIAL_EPOCH_MS = Date.UTC(1899, 11, 30);
/** 1979. A smaller count is time since the start of a day or of a recording. */
export const EARLIEST_EPOCH_MS = 3e11;

const MS_PER_UNIT = {
  ...{ s: 1000, ms: 1, us: 1e-3, ns: 1e-6 },
  ...{ gps: 1000, apple: 1000, fit: 1000, spreadsheet: DAY_MS, matlab: DAY_MS, julian: DAY_MS },
};

export const UNIT_WORDS: Record<TimeUnit, Message> = {
  s: msg`seconds`,
  ms: msg`milliseconds`,
  us: msg`microseconds`,
  ns: msg`nanoseconds`,
  spreadsheet: msg`spreadsheet days`,
  hhmmss: msg`hhmmss`,
  gps: msg`GPS time since 1980`,
  apple: msg`seconds since 2001, as Apple counts`,
  fit: msg`seconds since the end of 1989, as in FIT files`,
  matlab: msg`MATLAB serial dates`,
  julian: msg`Julian dates`,
};

/** The counts that start elsewhere than 1970, and the zone of their clock where they have one. */
export const EPOCHS: Partial<Record<TimeUnit, { originMs: number; zone?: 'UTC' | 'GPS' }>> = {
  gps: { originMs: GPS_EPOCH_MS, zone: 'GPS' },
  apple: { originMs: Date.UTC(2001, 0, 1), zone: 'UTC' },
  fit: { originMs: Date.UTC(1989, 11, 31), zone: 'UTC' },
  // 1970-01-01 is day 719,529 to MATLAB, and Julian date 2,440,587.5.
  matlab: { originMs: -719_529 * DAY_MS },
  julian: { originMs: -2_440_587.5 * DAY_MS, zone: 'UTC' },
};

export function countToMs(count: number, unit: TimeUnit): number {
  if (unit !== 'hhmmss') return Math.round(count * MS_PER_UNIT[unit]);
  const [minutes, seconds] = [Math.floor(count / 100) % 100, count % 100];
  return count >= 0 && minutes < 60 && seconds < 60
    ? Math.round(1000 * (3600 * Math.floor(count / 1e4) + 60 * minutes + seconds))
    : NaN;
}

export function countsToMs(counts: Float64Array, unit: TimeUnit): Float64Array {
  const countsMs = new Float64Array(counts.length);
  for (let row = 0; row < counts.length; row++) countsMs[row] = countToMs(counts[row], unit);
  return countsMs;
}

/** The unit in which a count from 1970 falls between 1979 and 2100. The units are too far apart for two to fit. */
export function epochUnit(count: number): TimeUnit | undefined {
  return (['s', 'ms', 'us', 'ns'] as const).find((unit) => {
    const timeMs = count * MS_PER_UNIT[unit];
    return timeMs >= EARLIEST_EPOCH_MS && timeMs < 4.1e12;
  });
}

/** 1982 to 2064. */
export const isSerialDate = (count: number): boolean => count > 30_000 && count < 60_000;

/** As in "seconds since 2000-01-01", the way of the CF conventions. */
export function originInName(name: string): number | undefined {
  const since = /since[ _]?(\d{4})(?:\D?(\d\d)\D?(\d\d)(?:[T ](\d\d):(\d\d)(?::(\d\d))?)?)?/i.exec(name);
  if (!since) return undefined;
  const [, year, month = 1, day = year === '1980' ? 6 : 1, ...clock] = since;
  return Date.UTC(Number(year), Number(month) - 1, Number(day), ...clock.map((part) => Number(part ?? 0)));
}

/** Days, with their fraction, since MATLAB's year 0 or the Julian period's start. */
export function dayCountUnit(count: number): TimeUnit | undefined {
  return (['matlab', 'julian'] as const).find(
    (unit) => count % 1 !== 0 && epochUnit(countToMs(count, unit) + (EPOCHS[unit]?.originMs ?? NaN)) === 'ms',
  );
}

export function unitInWords(words: string[]): TimeUnit | undefined {
  const has = (pattern: RegExp): boolean => words.some((word) => pattern.test(word));
  if (has(/^(ms|msecs?|millis|milliseconds?)$/) || words.join('') === 'itow') return 'ms';
  if (has(/^([uµμ]s|usecs?|micros|microseconds?)$/)) return 'us';
  if (has(/^(ns|nsecs?|nanos|nanoseconds?)$/)) return 'ns';
  if (has(/^hhmmss$/)) return 'hhmmss';
  return has(/^(s|secs?|seconds?)$/) ? 's' : undefined;
}

/** Plain seconds would also land on 60 to 99, four times in ten. */
export function looksLikeHhmmss(counts: Float64Array, zeroPadded: boolean): boolean {
  if (counts.some((count) => count >= 300_000 || (count >= 0 && Number.isNaN(countToMs(count, 'hhmmss')))))
    return false;
  if (zeroPadded || sampledQuantile(counts, 0.5) > 130_000) return true;
  const endings = new Set(counts.map((count) => Math.floor(count) % 100));
  return (
    endings.size > 3 &&
    sampledQuantile(counts, 1) - sampledQuantile(counts, 0) > 100 &&
    (sampledQuantile(counts, 0) >= 100 || sampledQuantile(counts, 1) >= 230_000)
  );
}

/** For counts too small to run from 1970, whose name gives no unit. */
export function guessSmallUnit(counts: Float64Array, hasDate: boolean, zeroPadded: boolean): TimeUnit {
  const typical = sampledQuantile(counts, 0.5);
  const step = sampledQuantile(stepSizes(counts, 5000), 0.5);
  // Seconds are logged to the millisecond at best; fractions of a day run to many more places.
  const endless = counts.some((count) => Math.abs(count * 1000 - Math.round(count * 1000)) > 0.01);
  if (endless && !(step > 0.008) && (isSerialDate(typical) || typical < 2)) return 'spreadsheet';
  const days = dayCountUnit(typical) ?? dayCountUnit(sampledQuantile(counts, 0.3));
  if (days && !(step > (endless ? 0.05 : 0.008))) return days;
  if (looksLikeHhmmss(counts, zeroPadded)) return 'hhmmss';
  const whole = counts.every((count) => Number.isNaN(count) || Number.isInteger(count));
  if (hasDate) return typical > 3 * 86_400 ? 'ms' : 's';
  return whole && (step >= 500 || (step >= 10 && typical > 604_800)) ? 'ms' : 's';
}
