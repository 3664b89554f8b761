import { clamp } from '../../engine/clamp';
import type { MessageKey, MessageValues } from '../messages';
import { UNITS, type Units } from './units';
import { ZonedFormat, zoneNameAt } from './zoned-format';

/** Where the data is, and what its reader is used to. */
export interface Conventions {
  zone: string;
  units: Units;
}

/** Each gives a dash for a value that is missing or NaN. */
export interface Formats extends Conventions {
  number(value: number | undefined, decimals?: number): string;
  percent(share: number): string;
  /** In metres or feet, and from 1,000 of those in kilometres or miles. */
  length(metres: number | undefined): string;
  /** Always in the one unit. */
  measure(value: number, unit: 'short' | 'long' | 'speed', decimals?: number): string;
  duration(seconds: number): string;
  /** Such as "2 min 10 s late". */
  delay(seconds: number): string;
  clock(timeMs: number): string;
  hourAndMinute(timeMs: number): string;
  /** With the zone's name, as are the next two. */
  zonedClock(timeMs: number): string;
  dateTime(timeMs: number): string;
  span(startMs: number, endMs: number): string;
  /** Of a date written as YYYY-MM-DD. */
  date(isoDate: string): string;
  list(items: string[]): string;
}

const NO_VALUE = '–';

export function createFormats(
  say: (key: MessageKey, values: MessageValues) => string,
  locale?: string,
  { zone, units }: Conventions = { zone: 'UTC', units: 'metric' },
): Formats {
  const clock = new ZonedFormat(zone, locale, { timeStyle: 'medium' });
  const hourAndMinute = new ZonedFormat(zone, locale, { timeStyle: 'short' });
  const dateTime = new ZonedFormat(zone, locale, { dateStyle: 'medium', timeStyle: 'medium' });
  const span = new ZonedFormat(zone, locale, { dateStyle: 'medium', timeStyle: 'short' });
  const date = new ZonedFormat('UTC', locale, { weekday: 'short', day: 'numeric', month: 'short', year: 'numeric' });

  function zoned(time: string, timeMs: number): string {
    return zone === 'UTC' ? say('utc', { time }) : say('zoned', { time, zone: zoneNameAt(zone, timeMs, locale) });
  }

  function measure(value: number, unit: 'short' | 'long' | 'speed', decimals = 0): string {
    const { key, size } = UNITS[units][unit];
    return Number.isNaN(value) ? NO_VALUE : say(key, { value: number(value / size, decimals) });
  }

  function duration(given: number): string {
    if (Number.isNaN(given)) return NO_VALUE;
    // From ten minutes on, the seconds say nothing.
    const total = given < 600 ? Math.round(given) : 60 * Math.round(given / 60);
    const parts = { hours: Math.floor(total / 3600), minutes: Math.floor(total / 60) % 60, seconds: total % 60 };
    const shown = (['hours', 'minutes', 'seconds'] as const).filter((key) => parts[key] > 0);
    return (
      shown.map((key) => say(key, { value: number(parts[key]) })).join(' ') || say('seconds', { value: number(0) })
    );
  }

  function number(value: number | undefined, decimals = 0): string {
    if (value === undefined || Number.isNaN(value)) return NO_VALUE;
    return value.toLocaleString(locale, { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
  }

  return {
    zone,
    units,
    number,
    percent(share) {
      if (Number.isNaN(share)) return NO_VALUE;
      // A share near either end must not read as none or all.
      const nearEnd = (share > 0 && share < 0.01) || (share > 0.99 && share < 1);
      const shown = nearEnd ? clamp(share, 0.001, 0.999) : share;
      return shown.toLocaleString(locale, { style: 'percent', maximumFractionDigits: nearEnd ? 1 : 0 });
    },
    length(metres) {
      if (metres === undefined || Number.isNaN(metres)) return NO_VALUE;
      const [short, long] = [metres / UNITS[units].short.size, metres / UNITS[units].long.size];
      return short < 1000 ? measure(metres, 'short', short < 100 ? 1 : 0) : measure(metres, 'long', long < 100 ? 1 : 0);
    },
    measure,
    duration,
    delay(seconds) {
      if (Number.isNaN(seconds)) return NO_VALUE;
      return say(seconds < 0 ? 'delayEarly' : 'delayLate', { duration: duration(Math.abs(seconds)) });
    },
    clock: (timeMs) => (Number.isNaN(timeMs) ? NO_VALUE : clock.at(timeMs)),
    hourAndMinute: (timeMs) => (Number.isNaN(timeMs) ? NO_VALUE : hourAndMinute.at(timeMs)),
    zonedClock: (timeMs) => (Number.isNaN(timeMs) ? NO_VALUE : zoned(clock.at(timeMs), timeMs)),
    dateTime: (timeMs) => (Number.isNaN(timeMs) ? NO_VALUE : zoned(dateTime.at(timeMs), timeMs)),
    span: (startMs, endMs) => zoned(span.between(startMs, endMs), startMs),
    date: (isoDate) => date.at(Date.parse(isoDate)),
    list: (items) => new Intl.ListFormat(locale, { style: 'narrow' }).format(items),
  };
}
