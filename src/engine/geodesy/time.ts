import { msg, type Message } from '../message';

export const HOUR_MS = 3_600_000;
export const DAY_MS = 24 * HOUR_MS;
export const SECONDS_PER_WEEK = 604800;
export const GPS_EPOCH_MS = Date.UTC(1980, 0, 6);

/** The months at whose start GPS time gained a second on UTC (IERS Bulletin C). */
const LEAP_MONTHS = (
  '1981-07 1982-07 1983-07 1985-07 1988-01 1990-01 1991-01 1992-07 1993-07 ' +
  '1994-07 1996-01 1997-07 1999-01 2006-01 2009-01 2012-07 2015-07 2017-01'
).split(' ');
const LEAPS_MS = LEAP_MONTHS.map((month) => Date.parse(`${month}-01T00:00:00Z`));

/** GPS time minus UTC. */
export function leapSeconds(utcMs: number): number {
  let count = LEAPS_MS.length;
  while (count > 0 && utcMs < LEAPS_MS[count - 1]) count--;
  return count;
}

/** `gpsS` counts seconds of GPS time from 1980-01-06. The result is rounded to the millisecond. */
export function gpsToUtcMs(gpsS: number): number {
  const clockMs = GPS_EPOCH_MS + Math.round(gpsS * 1000);
  return clockMs - 1000 * leapSeconds(clockMs - 1000 * leapSeconds(clockMs));
}

export function utcToGpsS(utcMs: number): number {
  return (utcMs - GPS_EPOCH_MS) / 1000 + leapSeconds(utcMs);
}

/** Such as "2024-05-14 09:50:00". */
export function utcText(utcMs: number): string {
  return new Date(utcMs).toISOString().slice(0, 19).replace('T', ' ');
}

export function spanText(startMs: number, endMs: number): Message {
  return msg`${new Date(startMs).toISOString()} to ${new Date(endMs).toISOString()}`;
}
