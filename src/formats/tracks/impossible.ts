import { joined, msg, type Message } from '../../engine/message';
import { IMPOSSIBLE_DRIVING, notice, type Notify } from '../../engine/notices';
import type { OdometerKind, OdometerReadings } from '../odometer/readings';
import { columnsTo, readControl } from '../read-options';
import { sampledQuantile } from '../table/statistics';
import type { Table } from '../table/table';
import type { Times } from '../time/read-times';
import { FASTEST_MPS, isImpossible, movingSteps, strainOf, type OrderedFixes, type Step } from './motion';

/** A track of this length at a snail's pace throughout has a clock in the wrong unit. */
const [CRAWL_MPS, LEAST_CRAWL_M] = [0.03, 500];

function leapCause(motion: OrderedFixes, table: Table, times: Times | undefined): Message | undefined {
  const faulty = motion.runs.filter((run) => run.timed && isImpossible(strainOf(motion, [run])));
  if (faulty.length === 0) return undefined;
  const { wobble, steps, reversals, leaps } = strainOf(motion, faulty);
  const time = table.names[times?.columns.time ?? 0];
  // One vehicle under a wrong clock still draws a smooth line.
  const cause =
    wobble > 0.25 * steps || reversals > leaps || wobble === 0
      ? msg`They go to and fro, so the file probably holds several vehicles: set ${readControl('tripFields')} to the column that tells them apart.`
      : msg`They follow one line, so the times in ${time} are probably misread: check ${readControl('timeUnit')}, or set ${columnsTo({ time: undefined })}.`;
  const share = motion.runs.length > 1 && msg`Trips affected: ${faulty.length} of ${motion.runs.length}.`;
  return joined([msg`The positions jump faster than any vehicle moves.`, cause, share]);
}

/** Steps across the gaps between trips count, since a clock that is a thousand times too slow makes every step one. */
function crawlCause(motion: OrderedFixes, table: Table, times: Times | undefined): Message | undefined {
  if (times?.reading.timeUnit === undefined || times.isDated) return undefined;
  const rows = motion.runs.filter(({ series }) => series === 0).flatMap((run) => run.rows);
  const { moves, pathM, durationS, wobble } = strainOf(motion, [{ series: 0, rows, timed: true }]);
  if (moves < 10 || pathM < LEAST_CRAWL_M || pathM > CRAWL_MPS * durationS || wobble > 0.2 * moves) return undefined;
  return msg`The vehicle would have crept along at less than a snail’s pace, so the times in ${table.names[times.columns.time ?? 0]} are probably misread: check ${readControl('timeUnit')}.`;
}

function futureCause({ timeMs }: OrderedFixes, table: Table, times: Times | undefined): Message | undefined {
  const year = new Date(sampledQuantile(timeMs, 0.5)).getUTCFullYear();
  if (times?.reading.timeUnit === undefined || !(year > new Date().getUTCFullYear() + 10)) return undefined;
  return msg`The times in ${table.names[times.columns.time ?? 0]} fall in ${String(year)}, so they probably count from another epoch: check ${readControl('timeUnit')}.`;
}

function countTooFast(steps: Step[], timeMs: Float64Array, values: Float64Array, kind: OdometerKind): number {
  let count = 0;
  for (const { from, to, lengthM } of steps) {
    const stepS = (timeMs[to] - timeMs[from]) / 1000;
    const countedM = kind === 'cumulative' ? values[to] - values[from] : values[to] * (kind === 'speed' ? stepS : 1);
    if (stepS > 0 && countedM > FASTEST_MPS * stepS && countedM > 3 * lengthM) count++;
  }
  return count;
}

function odometerCause(
  motion: OrderedFixes,
  table: Table,
  odometer: OdometerReadings | undefined,
): Message | undefined {
  if (!odometer || odometer.unit === 'ticks') return undefined;
  const { values, kind, column } = odometer;
  const steps = movingSteps(motion);
  if (countTooFast(steps, motion.timeMs, values, kind) <= Math.max(3, 0.25 * steps.length)) return undefined;
  return msg`The odometer counts faster than any vehicle moves, so column ${table.names[column]} is probably not in ${odometer.unit}: set ${readControl('odometerUnit')}.`;
}

/** Whatever was read, warns of a track that no vehicle could have driven, and names the likely cause. */
export function warnIfImpossible(
  motion: OrderedFixes,
  table: Table,
  { times, odometer }: { times?: Times; odometer?: OdometerReadings },
  notify: Notify,
): void {
  const cause =
    leapCause(motion, table, times) ??
    crawlCause(motion, table, times) ??
    futureCause(motion, table, times) ??
    odometerCause(motion, table, odometer);
  if (cause) notify(notice('warning', IMPOSSIBLE_DRIVING, cause, { file: table.name }));
}
