import { GPS_EPOCH_MS, utcToGpsS } from '../../../engine/geodesy/time';
import { BEIDOU_LAG_S } from '../../../engine/gnss/systems';
import type { LineCursor } from './lines';

/** Galileo, QZSS and NavIC time are within nanoseconds of GPS time, which each system's clock term absorbs. */
export type TimeScale = 'gps' | 'utc' | 'beidou';

function within(value: number, min: number, max: number): boolean {
  return Number.isInteger(value) && value >= min && value <= max;
}

/**
 * Reads a year, then month, day, hour and minute in three columns each, then seconds.
 * Returns seconds from 1980-01-06 on the file's own clock, or NaN when this is no date.
 */
export function readClockS(lines: LineCursor, column: number, yearWidth: number, secondsWidth: number): number {
  const written = lines.decimal(column, yearWidth);
  const year = written >= 100 ? written : written + (written < 80 ? 2000 : 1900);
  const at = column + yearWidth;
  const month = lines.decimal(at, 3);
  const day = lines.decimal(at + 3, 3);
  const hour = lines.decimal(at + 6, 3);
  const minute = lines.decimal(at + 9, 3);
  const seconds = lines.decimal(at + 12, secondsWidth);
  const isDate = within(year, 1980, 2200) && within(month, 1, 12) && within(day, 1, 31);
  const isTime = within(hour, 0, 24) && within(minute, 0, 60) && seconds >= 0 && seconds < 61;
  return isDate && isTime ? (Date.UTC(year, month - 1, day, hour, minute) - GPS_EPOCH_MS) / 1000 + seconds : NaN;
}

export function toGpsTimeS(clockS: number, scale: TimeScale): number {
  if (scale === 'utc') return utcToGpsS(GPS_EPOCH_MS + clockS * 1000);
  return scale === 'beidou' ? clockS + BEIDOU_LAG_S : clockS;
}
