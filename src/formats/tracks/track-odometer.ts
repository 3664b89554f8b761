import { distanceM } from '../../engine/geodesy/distance';
import type { Notice, Notify } from '../../engine/notices';
import { looksCumulative, readOdometerColumn, type OdometerKind, type OdometerReadings } from '../odometer/readings';
import { optionName, type ReadOptions } from '../read-options';
import { chosenColumn, isNumeric, namedColumns } from '../table/find-column';
import { sampledQuantile, stepSizes } from '../table/statistics';
import { assumer, type Table } from '../table/table';
import { SI_PER_UNIT, type Unit } from '../table/units';
import { movingSteps, speedUnitFromMotion, type Motion } from './measures';

/** A dashboard's tenths of a kilometre say less about a step than GPS does. */
const COARSEST_STEP_M = 50;

/** Long enough to outweigh GPS noise, and short enough to be nearly straight. */
const STRETCH_M = 150;
const MOST_STRETCHES = 500;
const USUAL_UNITS = ['m', 'km', 'mi', 'ft', 'dm', 'cm', 'mm'] as const;

/** The unit in which a running total agrees with the fixes, if there is one. */
function totalUnitFromMotion(totals: Float64Array, { lonDeg, latDeg, runs }: Motion): Unit | undefined {
  const ratios: number[] = [];
  for (const { rows } of runs) {
    let from = -1;
    for (const row of rows) {
      if (ratios.length >= MOST_STRETCHES) break;
      if (Number.isNaN(lonDeg[row] + totals[row]) || totals[row] === totals[from]) continue;
      const lengthM = distanceM(lonDeg[from], latDeg[from], lonDeg[row], latDeg[row]);
      if (lengthM < STRETCH_M) continue;
      if (totals[row] > totals[from]) ratios.push(lengthM / (totals[row] - totals[from]));
      from = row;
    }
  }
  const ratio = ratios.length >= 3 ? sampledQuantile(ratios, 0.6) : NaN;
  return USUAL_UNITS.find((unit) => Math.abs(Math.log(ratio / SI_PER_UNIT[unit])) < 0.22);
}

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

function whyUnfit(readings: OdometerReadings, motion: Motion, looselyNamed: boolean): string | undefined {
  if (isCoarse(readings, motion)) return 'counts in steps too coarse to help';
  if (isClock(readings, motion)) return 'counts time';
  if (!looselyNamed) return undefined;
  if (
    !looksCumulative(
      readings.values,
      motion.runs.map((run) => run.rows),
    )
  )
    return 'may be any distance';
  return isWorkedOutFromFixes(readings, motion) ? 'was worked out from the fixes' : undefined;
}

/** The odometer among a track's columns. A speed column is the receiver's own, unless its name or the user says wheel. */
export function readTrackOdometer(
  table: Table,
  motion: Motion,
  options: ReadOptions,
  notify: Notify,
): OdometerReadings | undefined {
  const sequences = motion.runs.map((run) => run.rows);
  const fittingUnit = (values: Float64Array, kind: OdometerKind): Unit | undefined => {
    if (kind === 'increments') return undefined;
    return kind === 'speed' ? speedUnitFromMotion(values, motion) : totalUnitFromMotion(values, motion);
  };
  const chosen = chosenColumn(table, 'odometer', options);
  if (chosen !== undefined)
    return chosen === null ? undefined : readOdometerColumn(table, chosen, sequences, options, notify, fittingUnit);

  const described = options.odometerKind ?? options.odometerUnit ?? options.metresPerTick;
  for (const { column, fit } of namedColumns(table, 'odometer').filter((candidate) =>
    isNumeric(table, candidate.column),
  )) {
    const notices: Notice[] = [];
    const readings = readOdometerColumn(
      table,
      column,
      sequences,
      options,
      (notice) => notices.push(notice),
      fittingUnit,
    );
    const unfit = described === undefined ? whyUnfit(readings, motion, fit === 'loose') : undefined;
    const name = table.names[column];
    const assume = assumer(table, notify);
    if (unfit) {
      assume(
        'odometer-unused',
        `Column ${name} ${unfit}, so it was not used as an odometer. To use it, set ${optionName('columns')} to odometer=${name}.`,
      );
      continue;
    }
    if (fit === 'loose')
      assume(
        'odometer-column',
        `Column ${name} was read as an odometer. If it is not, set ${optionName('columns')} to odometer=.`,
      );
    notices.forEach(notify);
    return readings;
  }
  return undefined;
}
