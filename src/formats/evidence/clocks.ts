import { OmmgpsError } from '../../engine/errors';
import { HOUR_MS } from '../../engine/geodesy/time';
import type { ReadOptions } from '../read-options';
import { namedColumns } from '../table/find-column';
import { sampledQuantile } from '../table/statistics';
import type { Times } from '../time/read-times';
import { columnsLikeTimes } from '../time/time-columns';
import { offsetText } from '../time/zone-column';
import type { ParsedTrack } from '../tracks/track-parser';
import { tryReading, unlessRefused, type Inquiry } from './inquiry';

/** A column that could be the time of each row, and the table as read by it. */
export interface Clock {
  column: number;
  options: ReadOptions;
  parsed: ParsedTrack;
  times: Times;
  /** True for the one that names and forms point to. */
  isUsual: boolean;
  isNamed: boolean;
  /** The number of different times. */
  variety: number;
  /** True when every time is a whole minute, as planned and rounded times are. */
  isRounded: boolean;
}

const MOST_CLOCKS = 8;
/** A report seldom takes longer than this to reach its server. */
export const DELAY_MS = 300_000;
const ZONE_STEP_MS = HOUR_MS / 4;

/** How much later one clock is than another, on the rows that have both. Without a fix, a receiver's may be hours old. */
export function lagsMs(clock: Clock, other: Clock): Float64Array {
  const { lonDeg } = clock.parsed;
  const hasFixes = lonDeg.some(Number.isFinite);
  const lags = clock.times.timeMs.map((time, row) => time - other.times.timeMs[row]);
  return lags.filter((lag, row) => !Number.isNaN(hasFixes ? lag + lonDeg[row] : lag));
}

export function shareOf(values: Float64Array, test: (value: number) => boolean): number {
  return values.reduce((count, value) => count + Number(test(value)), 0) / values.length;
}

export function tellSameTime(clock: Clock, other: Clock): boolean {
  return shareOf(lagsMs(clock, other), (lag) => Math.abs(lag) < 1000) >= 0.95;
}

/** Rows that repeat a position, as a feed does between fixes, count once. */
function varietyOf({ timeMs, lonDeg, latDeg }: ParsedTrack): number {
  const byPlace = new Map<number, number>();
  lonDeg.forEach((lon, row) => Number.isNaN(lon) || byPlace.set(lon + Math.PI * latDeg[row], timeMs[row]));
  const times = new Set(byPlace.size > 1 ? byPlace.values() : timeMs);
  times.delete(NaN);
  return times.size;
}

/** A local clock takes the zone that brings it into step with one that states its own. If they then agree, it adds nothing. */
async function inZoneOfOthers(inquiry: Inquiry, clock: Clock, others: Clock[]): Promise<Clock | undefined> {
  if (!clock.times.zoneIsAssumed || !clock.times.isDated) return clock;
  for (const other of others.filter(({ times }) => times.isDated && !times.zoneIsAssumed)) {
    const lags = lagsMs(clock, other);
    const offsetMs = ZONE_STEP_MS * Math.round(sampledQuantile(lags, 0.5) / ZONE_STEP_MS);
    const isZone = (offsetMs === 0 || Math.abs(offsetMs) >= HOUR_MS) && Math.abs(offsetMs) <= 14 * HOUR_MS;
    if (!isZone || shareOf(lags, (lag) => Math.abs(lag - offsetMs) < DELAY_MS) < 0.9) continue;
    const options = { ...clock.options, timeZone: offsetMs === 0 ? 'UTC' : offsetText(offsetMs / HOUR_MS) };
    const parsed = await tryReading(inquiry, options);
    const zoned = { ...clock, options, parsed, times: parsed.times ?? clock.times };
    return tellSameTime(zoned, other) ? undefined : zoned;
  }
  return clock;
}

/** Every column that can be read as the time, the usual one first. Only that one, if the options name it. */
export async function findClocks(inquiry: Inquiry): Promise<Clock[]> {
  const { parser, options } = inquiry;
  const { rows } = parser;
  const named = [...namedColumns(rows, 'time'), ...namedColumns(rows, 'date')].map(({ column }) => column);
  const clockOf = (parsed: ParsedTrack | undefined, isUsual: boolean): Clock[] => {
    const times = parsed?.times;
    const column = times?.columns.time;
    if (!parsed || !times || column === undefined) return [];
    const isNamed = named.includes(column) || times.columns.gpsWeek !== undefined;
    const time = times.reading.columns?.time;
    const isRounded = !times.timeMs.some((timeMs) => timeMs % 60_000 > 0);
    return [
      {
        isRounded,
        column,
        options: { columns: { time } },
        parsed,
        times,
        isUsual,
        isNamed,
        variety: varietyOf(parsed),
      },
    ];
  };
  // A column that is plainly the time and cannot be read may yield to another, but a doubt about it is the user's to settle.
  const usual = await tryReading(inquiry).catch((error: unknown) => {
    if (error instanceof OmmgpsError && error.code === 'bad-value') return undefined;
    throw error;
  });
  const clocks = clockOf(usual, true);
  if (options.columns?.time !== undefined) return clocks;

  const taken = [
    ...(parser.taken ?? Object.values((await parser.positions(options)).columns)),
    ...Object.values(usual?.times?.columns ?? {}),
  ];
  const others = columnsLikeTimes(rows, taken).sort((a, b) => Number(named.includes(b)) - Number(named.includes(a)));
  const clockBy = async (columns: ReadOptions['columns']): Promise<Clock[]> =>
    clockOf(await unlessRefused(tryReading(inquiry, { columns })), false);
  for (const column of others.slice(0, MOST_CLOCKS)) clocks.push(...(await clockBy({ time: rows.names[column] })));
  // A time of day that keeps step with a full time takes its date from that.
  const full = clocks.find(({ times }) => times.isDated && times.columns.date === undefined);
  for (const [i, { column, times, isUsual }] of clocks.entries()) {
    if (!full || times.isDated || options.columns?.date !== undefined) continue;
    const columns = { time: rows.names[column], date: rows.names[full.column] };
    const [dated] = await clockBy(columns);
    if (dated && shareOf(lagsMs(dated, full), (lag) => Math.abs(lag) < DELAY_MS) > 0.9)
      clocks[i] = { ...dated, isUsual, options: { columns } };
  }
  const zoned = await Promise.all(clocks.map((clock) => inZoneOfOthers(inquiry, clock, clocks)));
  return zoned.filter((clock) => clock !== undefined);
}
