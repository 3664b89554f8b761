import { msg } from '../../engine/message';
import { notice, type Notify } from '../../engine/notices';
import { columnsTo } from '../read-options';
import { sampledQuantile, stepSizes } from '../table/statistics';
import { isImpossible, strainOf, type OrderedFixes } from './motion';
import { spreadOverMinutes, type TripRows } from './split';
import type { ParsedTrack } from './track-parser';

const MINUTE_MS = 60_000;
/** A receiver's whole seconds, repeated at 10 Hz, still say when the vehicle was where. */
const COARSEST_USEFUL_MS = 10_000;

/** The usual step of a clock that mostly stands while the vehicle moves, and otherwise 0. */
function stuckClockStepMs(motion: OrderedFixes, run: TripRows): number {
  const { rows } = run;
  const { timeMs } = motion;
  let repeats = 0;
  for (let i = 1; i < rows.length; i++) if (timeMs[rows[i]] === timeMs[rows[i - 1]]) repeats++;
  if (repeats < Math.max(5, rows.length / 4)) return 0;
  const strain = strainOf(motion, [run]);
  if (strain.stuck < Math.max(5, 0.4 * strain.moves) || isImpossible(strain)) return 0;
  return sampledQuantile(stepSizes(rows.map((row) => timeMs[row])), 0.5);
}

/** Spreads times that have lost their seconds, and takes away those that say less than the order of the rows. */
export function mendTimes(parsed: ParsedTrack, file: string, notify: Notify): OrderedFixes {
  const { times, lonDeg, latDeg } = parsed;
  if (!times) {
    const text = msg`No times were found, so the rows are matched in their order. If there are times, set ${columnsTo({ time: undefined })}.`;
    notify(notice('assumption', 'no-times', text, { file }));
    return parsed;
  }
  const timeMs = parsed.timeMs.slice();
  let [untimed, coarse, spread] = [0, 0, 0];
  const runs = parsed.runs.map((run) => {
    const stepMs = run.timed ? stuckClockStepMs(parsed, run) : 0;
    const hasLostSeconds = stepMs === MINUTE_MS && !run.rows.some((row) => timeMs[row] % MINUTE_MS > 0);
    const isCoarse = stepMs > COARSEST_USEFUL_MS && !hasLostSeconds;
    if (run.timed && !isCoarse) {
      if ((times.wholeMinutes || hasLostSeconds) && spreadOverMinutes(run.rows, timeMs)) spread++;
      return run;
    }
    if (isCoarse) coarse++;
    else untimed++;
    for (const row of run.rows) timeMs[row] = NaN;
    return { ...run, timed: false };
  });

  const warnings = [
    [
      untimed,
      'untimed-trips',
      msg`Trips matched in row order, because their times are mostly missing or all the same: ${untimed}.`,
    ],
    [
      coarse,
      'coarse-times',
      msg`Trips matched in row order, because their times are rounded or given to whole batches, and stand still while the vehicle moves: ${coarse}. If another column has each fix’s own time, set ${columnsTo({ time: undefined })}.`,
    ],
    [
      spread,
      'times-without-seconds',
      msg`The times have no seconds, so the rows of each minute were spread evenly over it. For true times, export them with seconds.`,
    ],
  ] as const;
  for (const [count, code, text] of warnings) if (count > 0) notify(notice('warning', code, text, { file }));
  return { timeMs, lonDeg, latDeg, runs };
}
