import { clamp } from '../../engine/clamp';
import type { MessageKey, MessageValues } from '../messages';

/** Each gives a dash for a value that is missing or NaN. Times are UTC, as in every output. */
export interface Formats {
  number(value: number | undefined, decimals?: number): string;
  percent(share: number): string;
  /** In metres, or kilometres from 1,000 m. */
  length(metres: number | undefined): string;
  clock(timeMs: number): string;
  dateTime(timeMs: number): string;
  span(startMs: number, endMs: number): string;
  list(items: string[]): string;
}

const NO_VALUE = '–';

export function createFormats(say: (key: MessageKey, values: MessageValues) => string, locale?: string): Formats {
  const utc = (options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat =>
    new Intl.DateTimeFormat(locale, { ...options, timeZone: 'UTC', hourCycle: 'h23' });
  const clock = utc({ timeStyle: 'medium' });
  const dateTime = utc({ dateStyle: 'medium', timeStyle: 'medium' });
  const span = utc({ dateStyle: 'medium', timeStyle: 'short' });

  function number(value: number | undefined, decimals = 0): string {
    if (value === undefined || Number.isNaN(value)) return NO_VALUE;
    return value.toLocaleString(locale, { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
  }

  return {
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
      if (metres < 1000) return say('metres', { value: number(metres, metres < 100 ? 1 : 0) });
      return say('kilometres', { value: number(metres / 1000, metres < 100_000 ? 1 : 0) });
    },
    clock: (timeMs) => (Number.isNaN(timeMs) ? NO_VALUE : clock.format(timeMs)),
    dateTime: (timeMs) => (Number.isNaN(timeMs) ? NO_VALUE : dateTime.format(timeMs)),
    span: (startMs, endMs) => say('utc', { time: span.formatRange(startMs, endMs) }),
    list: (items) => new Intl.ListFormat(locale, { style: 'narrow' }).format(items),
  };
}
