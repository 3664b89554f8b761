import { distanceM } from '../../engine/geodesy/distance';
import { msg, type Message } from '../../engine/message';
import type { Notify } from '../../engine/notices';
import { accumulate } from '../odometer/accumulate';
import { looksCumulative, type OdometerReadings } from '../odometer/readings';
import { columnsTo } from '../read-options';
import { hasWord, isNumeric, namedColumns, type Candidate } from '../table/find-column';
import { sampledQuantile, stepSizes } from '../table/statistics';
import { assumer } from '../table/table';
import { mendTimes } from '../tracks/mend-times';
import { movingSteps, type Motion } from '../tracks/motion';
import { readTrackOdometer, stretchRatios } from '../tracks/track-odometer';
import type { Question, Rival } from './decide';
import { tryReading, unlessRefused, type Inquiry } from './inquiry';

interface Counter extends Rival {
  /** The share of the distance across GPS outages that it missed. */
  stalled: number;
  /** How far its count strays from the fixes, stretch by stretch, as a logarithm. NaN when they cannot tell. */
  strays: number;
}

/** A dashboard's tenths of a kilometre say less about a step than GPS does. */
const COARSEST_STEP_M = 50;
const LEAST_OUTAGE_M = 100;
const PRIOR = { eachPlace: 0.7, ofGps: 2, loose: 2, none: 3.5 };
const MISFIT = { stalls: 8, strays: 10, missing: 6, fromFixes: 3, agrees: -2 };

/** Many loggers add up the distance between their own fixes, which holds nothing that the fixes do not. */
function isWorkedOutFromFixes({ values }: OdometerReadings, motion: Motion): boolean {
  const ratios = movingSteps(motion).map(({ from, to, lengthM }) => (values[to] - values[from]) / lengthM);
  const [low, high] = [sampledQuantile(ratios, 0.1), sampledQuantile(ratios, 0.9)];
  return ratios.length >= 10 && low > 0 && high < 1.005 * low;
}

function isCoarse({ values, kind, unit }: OdometerReadings, motion: Motion): boolean {
  if (kind !== 'cumulative' || unit === 'ticks') return false;
  const steps = movingSteps(motion).filter(({ lengthM }) => lengthM > 3);
  const standing = steps.filter(({ from, to }) => values[to] === values[from]).length;
  return standing > 0.3 * steps.length && sampledQuantile(stepSizes(values, 5000), 0) >= COARSEST_STEP_M;
}

/** Ticks are also what computers count time in: a thousand a second, or some higher power of ten. */
function isClock({ values, unit }: OdometerReadings, motion: Motion): boolean {
  if (unit !== 'ticks') return false;
  const { timeMs } = motion;
  const powers = movingSteps(motion).map(({ from, to }) =>
    Math.log10((values[to] - values[from]) / (timeMs[to] - timeMs[from])),
  );
  const power = Math.round(sampledQuantile(powers, 0.5));
  return power >= 0 && [0.1, 0.9].every((share) => Math.abs(sampledQuantile(powers, share) - power) < 0.01);
}

/** Metres since each trip began, in row order. */
function totalsOf({ values, kind }: OdometerReadings, { runs, timeMs }: Motion): Float64Array {
  if (kind === 'cumulative') return values;
  const totals = new Float64Array(values.length);
  for (const { rows } of runs) {
    const inOrder = (all: Float64Array): Float64Array => Float64Array.from(rows, (row) => all[row]);
    accumulate(kind, inOrder(values), inOrder(timeMs)).forEach((total, i) => (totals[rows[i]] = total));
  }
  return totals;
}

/** Of the distance that the vehicle covered without a fix, the share in which the count stood still. */
function stalledShare(totals: Float64Array, { runs, lonDeg, latDeg }: Motion): number {
  let [allM, stalledM] = [0, 0];
  for (const { rows } of runs) {
    let last = -1;
    rows.forEach((to, i) => {
      if (Number.isNaN(lonDeg[to])) return;
      const from = rows[last];
      const gapM = i - last > 3 ? distanceM(lonDeg[from], latDeg[from], lonDeg[to], latDeg[to]) : 0;
      last = i;
      if (!(gapM > LEAST_OUTAGE_M)) return;
      allM += gapM;
      if (totals[rows[i - 1]] === totals[from]) stalledM += gapM;
    });
  }
  return allM > 0 ? stalledM / allM : 0;
}

function whyUnfit(
  readings: OdometerReadings,
  motion: Motion,
  { fit }: Candidate,
  stalled: number,
): Message | undefined {
  if (isCoarse(readings, motion)) return msg`counts in steps too coarse to help`;
  if (isClock(readings, motion)) return msg`counts time`;
  if (stalled > 0.9) return msg`stands still whenever there is no fix`;
  if (fit !== 'loose') return undefined;
  const sequences = motion.runs.map((run) => run.rows);
  if (!looksCumulative(readings.values, sequences)) return msg`may be any distance`;
  return isWorkedOutFromFixes(readings, motion) ? msg`was worked out from the fixes` : undefined;
}

function strayOf(totals: Float64Array, motion: Motion): number {
  const logs = stretchRatios(totals, motion).map(Math.log);
  return logs.length >= 3 ? sampledQuantile(logs, 0.75) - sampledQuantile(logs, 0.25) : NaN;
}

/**
 * Which column is the odometer: the one that keeps counting through outages, and agrees with the fixes elsewhere. A
 * speed column is the receiver's own, unless its name or the user says wheel.
 */
export async function whichOdometer(inquiry: Inquiry, notify: Notify): Promise<Question<Counter> | undefined> {
  const { parser, options } = inquiry;
  const { rows } = parser;
  const candidates = namedColumns(rows, 'odometer').filter(({ column }) => isNumeric(rows, column));
  if (options.columns?.odometer !== undefined || candidates.length === 0) return undefined;
  const parsed = await unlessRefused(tryReading(inquiry));
  if (!parsed) return undefined;
  const motion = mendTimes(parsed, rows.name, () => undefined);
  const isDescribed = (options.odometerKind ?? options.odometerUnit ?? options.metresPerTick) !== undefined;

  const rivals: Counter[] = [];
  const refusals: Message[] = [];
  for (const candidate of candidates) {
    const { column, fit } = candidate;
    const name = rows.names[column];
    const readings = readTrackOdometer(rows, column, motion, options, () => undefined);
    const totals = totalsOf(readings, motion);
    const [stalled, strays] = [stalledShare(totals, motion), strayOf(totals, motion)];
    const unfit = isDescribed ? undefined : whyUnfit(readings, motion, candidate, stalled);
    if (unfit) {
      const remedy = msg`To use it, set ${columnsTo({ odometer: name })}.`;
      refusals.push(msg`Column ${name} ${unfit}, so it was not used as an odometer. ${remedy}`);
      continue;
    }
    const missing = totals.reduce((count, total) => count + Number(Number.isNaN(total)), 0) / totals.length;
    const prior =
      PRIOR.eachPlace * rivals.length +
      (hasWord(rows, column, /^(gps|gnss)/) ? PRIOR.ofGps : 0) +
      (fit === 'loose' ? PRIOR.loose : 0);
    const misfit =
      MISFIT.stalls * stalled +
      MISFIT.missing * missing +
      (strays >= 0 ? MISFIT.agrees + MISFIT.strays * Math.min(strays, 0.5) : 0) +
      (candidates.length > 1 && isWorkedOutFromFixes(readings, motion) ? MISFIT.fromFixes : 0);
    rivals.push({ options: { columns: { odometer: name } }, label: msg`${name}`, prior, misfit, stalled, strays });
  }
  if (rivals.length === 0) {
    for (const refusal of refusals) assumer(rows, notify)('odometer-unused', refusal);
    return undefined;
  }
  // A column that is merely called distance is used, but is a guess unless the fixes bear it out.
  const [first] = rivals;
  if (candidates.every(({ fit }) => fit === 'loose') && !isDescribed && !(first.strays < 0.15)) {
    const none = { ...first, options: { columns: { odometer: '' } }, label: msg`no column`, strays: Infinity };
    rivals.push({ ...none, prior: PRIOR.none });
  }
  return {
    code: 'odometer-column',
    rivals,
    differ: (a, b) => !(a.strays < 0.15 && b.strays < 0.15 && Math.abs(a.stalled - b.stalled) < 0.1),
    asks: () => false,
    took: (taken, other) => msg`The odometer was taken from ${taken}, not from ${other}.`,
  };
}
