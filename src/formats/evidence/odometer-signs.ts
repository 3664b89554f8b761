import { distanceM } from '../../engine/geodesy/distance';
import { msg, type Message } from '../../engine/message';
import { accumulate } from '../odometer/accumulate';
import { looksCumulative, type OdometerReadings } from '../odometer/readings';
import type { ColumnMatch } from '../table/find-column';
import { sampledQuantile, stepSizes } from '../table/statistics';
import { movingSteps, type OrderedFixes } from '../tracks/motion';
import { stretchRatios } from '../tracks/track-odometer';

/** A dashboard's tenths of a kilometre say less about a step than GPS does. */
const COARSEST_STEP_M = 50;
const LEAST_OUTAGE_M = 100;

/** Many loggers add up the distance between their own fixes, which holds nothing that the fixes do not. */
export function isWorkedOutFromFixes({ values }: OdometerReadings, motion: OrderedFixes): boolean {
  const ratios = movingSteps(motion).map(({ from, to, lengthM }) => (values[to] - values[from]) / lengthM);
  const [low, high] = [sampledQuantile(ratios, 0.1), sampledQuantile(ratios, 0.9)];
  return ratios.length >= 10 && low > 0 && high < 1.005 * low;
}

function isCoarse({ values, kind, unit }: OdometerReadings, motion: OrderedFixes): boolean {
  if (kind !== 'cumulative' || unit === 'ticks') return false;
  const steps = movingSteps(motion).filter(({ lengthM }) => lengthM > 3);
  const standing = steps.filter(({ from, to }) => values[to] === values[from]).length;
  return standing > 0.3 * steps.length && sampledQuantile(stepSizes(values, 5000), 0) >= COARSEST_STEP_M;
}

/** Ticks are also what computers count time in: a thousand a second, or some higher power of ten. */
function isClock({ values, unit }: OdometerReadings, motion: OrderedFixes): boolean {
  if (unit !== 'ticks') return false;
  const { timeMs } = motion;
  const powers = movingSteps(motion).map(({ from, to }) =>
    Math.log10((values[to] - values[from]) / (timeMs[to] - timeMs[from])),
  );
  const power = Math.round(sampledQuantile(powers, 0.5));
  return power >= 0 && [0.1, 0.9].every((share) => Math.abs(sampledQuantile(powers, share) - power) < 0.01);
}

/** Metres since each trip began, in row order. */
export function totalsOf({ values, kind }: OdometerReadings, { runs, timeMs }: OrderedFixes): Float64Array {
  if (kind === 'cumulative') return values;
  const totals = new Float64Array(values.length);
  for (const { rows } of runs) {
    const inOrder = (all: Float64Array): Float64Array => Float64Array.from(rows, (row) => all[row]);
    accumulate(kind, inOrder(values), inOrder(timeMs)).forEach((total, i) => (totals[rows[i]] = total));
  }
  return totals;
}

/** Of the distance that the vehicle covered without a fix, the share in which the count stood still. NaN if none. */
export function stalledShare(totals: Float64Array, { runs, lonDeg, latDeg }: OrderedFixes): number {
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
  return stalledM / allM;
}

/**
 * Of the distance between the fixes either side of each outage, the share that the count missed or made up only at its
 * end. An outage may be rows without a fix, rows that repeat the last one, or no rows at all.
 */
export function missedShare(totals: Float64Array, { runs, timeMs, lonDeg, latDeg }: OrderedFixes): number {
  let [allM, missedM] = [0, 0];
  for (const { rows } of runs) {
    const usualMs = sampledQuantile(stepSizes(rows.slice(0, 500).map((row) => timeMs[row])), 0.5);
    let last = -1;
    rows.forEach((to, i) => {
      const from = rows[last];
      if (Number.isNaN(lonDeg[to]) || (lonDeg[to] === lonDeg[from] && latDeg[to] === latDeg[from])) return;
      const isLong = timeMs[to] - timeMs[rows[i - 1]] > 3 * usualMs;
      const hasRows = !isLong && i - last > 3;
      const gapM = hasRows || isLong ? distanceM(lonDeg[from], latDeg[from], lonDeg[to], latDeg[to]) : 0;
      last = i;
      if (!(gapM > LEAST_OUTAGE_M)) return;
      allM += gapM;
      if (totals[hasRows ? rows[i - 1] : to] - totals[from] < gapM / 4) missedM += gapM;
    });
  }
  return missedM / allM;
}

export function whyUnfit(
  readings: OdometerReadings,
  motion: OrderedFixes,
  { fit }: ColumnMatch,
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

/** How far a count strays from the fixes, stretch by stretch, as a logarithm. NaN when they cannot tell. */
export function strayOf(totals: Float64Array, motion: OrderedFixes): number {
  const logs = stretchRatios(totals, motion).map(Math.log);
  return logs.length >= 3 ? sampledQuantile(logs, 0.75) - sampledQuantile(logs, 0.25) : NaN;
}
