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

function latestOf(timeMs: Float64Array): number {
  let latestMs = -Infinity;
  for (let row = 0; row < timeMs.length; row++) if (timeMs[row] > latestMs) latestMs = timeMs[row];
  return latestMs;
}

/** Adds a roll-over to the times that it brings near `anchorMs`. Gives the first of them, as it was. */
function moveOn(timeMs: Float64Array, anchorMs: number, nearMs: number): number | undefined {
  let firstMs: number | undefined;
  for (let row = 0; row < timeMs.length; row++) {
    if (!(Math.abs(timeMs[row] + ROLLOVER_MS - anchorMs) < nearMs)) continue;
    firstMs ??= timeMs[row];
    timeMs[row] += ROLLOVER_MS;
  }
  return firstMs;
}

/** Moves times that are one roll-over before the start date, or before the file's other times, in place. */
export function mendRollover(timeMs: Float64Array, startMs: number | undefined, assume: Assume): boolean {
  const [anchorMs, nearMs] = startMs === undefined ? [latestOf(timeMs), 7 * DAY_MS] : [startMs, NEAR_MS];
  const example = moveOn(timeMs, anchorMs, nearMs);
  if (example === undefined) return false;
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
