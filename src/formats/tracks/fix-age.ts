import { msg } from '../../engine/message';
import { notice, type Notify } from '../../engine/notices';
import { numberColumn } from '../table/numbers';
import { sampledQuantile } from '../table/statistics';
import type { Table } from '../table/table';
import { strainOf, type OrderedFixes } from './motion';

const AGE_NAME =
  /(secs?|seconds)since(last)?(report|fix|update|position|gps)|^(fix|gps|position|location|report)?age(s|secs?|seconds)?$/;
/** The ages must take away at least this share of the unsteadiness. */
const LEAST_GAIN = 0.1;

/** Some feeds give the time of the poll and the age of the fix. Warns when the ages explain the vehicle's motion. */
export function warnOfFixAge(table: Table, track: OrderedFixes, notify: Notify): void {
  const column = table.names.findIndex((name) => AGE_NAME.test(name.toLowerCase().replace(/[^a-z]/g, '')));
  if (column < 0) return;
  const agesS = numberColumn(table, column);
  const timeMs = track.timeMs.map((ms, row) => ms - 1000 * (agesS[row] || 0));
  if (!(strainOf({ ...track, timeMs }).wobble < (1 - LEAST_GAIN) * strainOf(track).wobble)) return;
  const message = msg`The times are those of the polls: by ${table.names[column]}, the fixes are some ${Math.round(sampledQuantile(agesS, 0.5))} s older. Subtract that column from the time, or speeds and stop times will be out by as much.`;
  notify(notice('warning', 'fix-age', message, { file: table.name }));
}
