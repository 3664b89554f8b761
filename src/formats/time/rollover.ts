import { DAY_MS } from '../../engine/geodesy/time';
import { msg } from '../../engine/message';
import { readControl } from '../read-options';
import { sampledQuantile } from '../table/statistics';
import type { Assume } from '../table/table';

/** GPS broadcasts its week in ten bits, so an old receiver's dates fall back by 1,024 weeks at some point. */
export const WEEKS_PER_ROLLOVER = 1024;
export const ROLLOVER_MS = WEEKS_PER_ROLLOVER * 7 * DAY_MS;
/** The start date may be that of the folder's first file. */
const NEAR_MS = 365 * DAY_MS;

export const dayOf = (timeMs: number): string => new Date(timeMs).toISOString().slice(0, 10);

/** Moves times that are one roll-over before the start date, or before the file's other times, in place. */
export function mendRollover(timeMs: Float64Array, startMs: number | undefined, assume: Assume): boolean {
  let latestMs = -Infinity;
  for (const time of timeMs) if (time > latestMs) latestMs = time;
  const [anchorMs, nearMs] = startMs === undefined ? [latestMs, 7 * DAY_MS] : [startMs, NEAR_MS];
  const isBehind = (time: number): boolean => Math.abs(time + ROLLOVER_MS - anchorMs) < nearMs;
  const example = timeMs.find(isBehind);
  if (example === undefined) return false;
  timeMs.forEach((time, row) => (timeMs[row] += isBehind(time) ? ROLLOVER_MS : 0));
  assume(
    'week-rollover',
    msg`Dates such as ${dayOf(example)} were read as ${dayOf(example + ROLLOVER_MS)}: the receiver has lost count of GPS weeks.`,
  );
  return true;
}

/** Nothing in a log tells an old recording from a new one by an old receiver, so its dates stand. */
export function mentionRollover(timeMs: Float64Array, assume: Assume): void {
  const typicalMs = sampledQuantile(timeMs, 0.5);
  if (!(typicalMs + ROLLOVER_MS < Date.now())) return;
  assume(
    'week-rollover',
    msg`The date ${dayOf(typicalMs)} was taken as written. If an old receiver has lost count of GPS weeks, set ${readControl('startDate')} to ${dayOf(typicalMs + ROLLOVER_MS)}.`,
  );
}
