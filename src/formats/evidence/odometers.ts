import { msg, type Message } from '../../engine/message';
import type { Notify } from '../../engine/notices';
import { looksCumulative } from '../odometer/readings';
import { columnsTo, mergeOptions, type ReadOptions } from '../read-options';
import { hasWord, isNumeric, namedColumns, type ColumnMatch } from '../table/find-column';
import { numberColumn } from '../table/numbers';
import { assumer, sampleCells, type Table } from '../table/table';
import { mendTimes } from '../tracks/mend-times';
import type { OrderedFixes } from '../tracks/motion';
import { readTrackOdometer, stretchRatios, totalUnitFromMotion } from '../tracks/track-odometer';
import type { Question, Rival } from './decide';
import { tryReading, unlessRefused, type Inquiry } from './inquiry';
import { isWorkedOutFromFixes, missedShare, stalledShare, strayOf, totalsOf, whyUnfit } from './odometer-signs';

interface Counter extends Rival {
  missed: number;
  strays: number;
}

const PRIOR = { eachPlace: 0.7, ofGps: 2, loose: 2, none: 3.5 };
const MISFIT = { stalls: 8, strays: 10, missing: 6, fromFixes: 3, agrees: -2 };
/** A count that strays less than this agrees with the fixes. */
const AGREES = 0.15;
const LEAST_STRETCHES = 5;

/** Columns under any name that add up as the fixes do, in some usual unit. */
function unnamedCounters(table: Table, motion: OrderedFixes, taken: number[]): number[] {
  const sequences = motion.runs.map((run) => run.rows);
  return [...table.names.keys()].filter((column) => {
    const isVaried = new Set(sampleCells(table.columns[column], 40)).size >= 10;
    if (taken.includes(column) || !isVaried || !isNumeric(table, column)) return false;
    const totals = numberColumn({ ...table, decimalMark: table.decimalMark ?? 'point' }, column);
    if (!looksCumulative(totals, sequences) || stretchRatios(totals, motion).length < LEAST_STRETCHES) return false;
    return strayOf(totals, motion) < AGREES / 2 && totalUnitFromMotion(totals, motion) !== undefined;
  });
}

/**
 * Which column is the odometer: the one that keeps counting through outages, and agrees with the fixes elsewhere. A
 * speed column is the receiver's own, unless its name or the user says wheel.
 */
export async function whichOdometer(inquiry: Inquiry, notify: Notify): Promise<Question<Counter> | undefined> {
  const { parser, options } = inquiry;
  const { rows } = parser;
  if (options.columns?.odometer !== undefined) return undefined;
  const isDescribed = (options.odometerKind ?? options.odometerUnit ?? options.metresPerTick) !== undefined;
  const parsed = await unlessRefused(tryReading(inquiry));
  if (!parsed) return undefined;
  const motion = mendTimes(parsed, rows.name, () => undefined);
  const taken = [...(await parser.notTimes(options)), ...Object.values(parsed.times?.columns ?? {})];
  const named = namedColumns(rows, 'odometer').filter(
    ({ column }) => !taken.includes(column) && isNumeric(rows, column),
  );
  const unnamed = isDescribed ? [] : unnamedCounters(rows, motion, [...taken, ...named.map(({ column }) => column)]);
  const candidates = [...named, ...unnamed.map((column): ColumnMatch => ({ column, fit: 'loose' }))];

  const rivals: Counter[] = [];
  const refusals: Message[] = [];
  for (const candidate of candidates) {
    const { column, fit } = candidate;
    const name = rows.names[column];
    const rival: ReadOptions = {
      columns: { odometer: name },
      odometerKind: unnamed.includes(column) ? 'cumulative' : undefined,
    };
    const readings = readTrackOdometer(rows, column, motion, mergeOptions(rival, options), () => undefined);
    if (!isDescribed && !readings.values.some(Boolean)) continue;
    const totals = totalsOf(readings, motion);
    const [stalled, strays] = [stalledShare(totals, motion), strayOf(totals, motion)];
    let unfit = isDescribed ? undefined : whyUnfit(readings, motion, candidate, stalled);
    // A distance along the route adds up too. Only an odometer goes on where there is no fix.
    if (unnamed.includes(column) && (unfit || Number.isNaN(stalled))) {
      if (unfit) continue;
      unfit = msg`adds up as the fixes do, but may be worked out from them`;
    }
    if (unfit) {
      const remedy = msg`To use it, set ${columnsTo({ odometer: name })}.`;
      refusals.push(msg`Column ${name} ${unfit}, so it was not used as an odometer. ${remedy}`);
      continue;
    }
    const missing = totals.reduce((count, total) => count + Number(Number.isNaN(total)), 0) / totals.length;
    const missed = missedShare(totals, motion) || 0;
    const prior =
      PRIOR.eachPlace * rivals.length +
      (hasWord(rows, column, /^(gps|gnss)/) ? PRIOR.ofGps : 0) +
      (fit === 'loose' ? PRIOR.loose : 0);
    const misfit =
      (candidates.length > 1 ? MISFIT.stalls * missed : 0) +
      MISFIT.missing * missing +
      (strays >= 0 ? MISFIT.agrees + MISFIT.strays * Math.min(strays, 0.5) : 0) +
      (candidates.length > 1 && isWorkedOutFromFixes(readings, motion) ? MISFIT.fromFixes : 0);
    rivals.push({ options: mergeOptions(rival), label: msg`${name}`, prior, misfit, missed, strays });
  }
  if (rivals.length === 0) {
    for (const refusal of refusals) assumer(rows, notify)('odometer-unused', refusal);
    return undefined;
  }
  // A column that is merely called distance is used, but is a guess unless the fixes bear it out.
  const [first] = rivals;
  if (candidates.every(({ fit }) => fit === 'loose') && !isDescribed && !(first.strays < AGREES)) {
    const none = { ...first, options: { columns: { odometer: '' } }, label: msg`no column`, strays: Infinity };
    rivals.push({ ...none, prior: PRIOR.none });
  }
  return {
    code: 'odometer-column',
    rivals,
    namesAll: true,
    differ: (a, b) => !(a.strays < AGREES && b.strays < AGREES) || Math.abs(a.missed - b.missed) > 0.1,
    asks: () => false,
    took: (taken, other) => msg`The odometer was taken from ${taken}, not from ${other}.`,
  };
}
