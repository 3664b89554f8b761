import { distanceM } from '../../engine/geodesy/distance';
import type { Notify } from '../../engine/notices';
import { readOdometerColumn, type OdometerKind, type OdometerReadings } from '../odometer/readings';
import type { ReadOptions } from '../read-options';
import { sampledQuantile } from '../table/statistics';
import type { Table } from '../table/table';
import { SI_PER_UNIT, type Unit } from '../table/units';
import { movingSteps, type OrderedFixes } from './motion';

/** Long enough to outweigh GPS noise, and short enough to be nearly straight. */
const STRETCH_M = 150;
const MOST_STRETCHES = 500;
const USUAL_UNITS = ['m', 'km', 'mi', 'ft', 'dm', 'cm', 'mm'] as const;
const USUAL_SPEED_UNITS = ['m/s', 'km/h', 'mph', 'kn', 'cm/s', 'mm/s'] as const;

/** For each stretch, the metres between its fixes over what a running total counted. */
export function stretchRatios(totals: Float64Array, { lonDeg, latDeg, runs }: OrderedFixes): number[] {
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
  return ratios;
}

/** The unit in which a running total agrees with the fixes, if there is one. */
export function totalUnitFromMotion(totals: Float64Array, motion: OrderedFixes): Unit | undefined {
  const ratios = stretchRatios(totals, motion);
  const ratio = ratios.length >= 2 ? sampledQuantile(ratios, 0.6) : NaN;
  return USUAL_UNITS.find((unit) => Math.abs(Math.log(ratio / SI_PER_UNIT[unit])) < 0.22);
}

/** The unit in which the speeds agree with the fixes, if there is one. `usual` is for when they are too few to tell. */
export function speedUnitFromMotion(speeds: Float64Array, motion: OrderedFixes, usual?: Unit): Unit | undefined {
  const ratios = movingSteps(motion).flatMap(({ from, to, lengthM }) => {
    const stepS = (motion.timeMs[to] - motion.timeMs[from]) / 1000;
    return stepS > 0 && stepS <= 30 && lengthM / stepS > 2 ? [lengthM / stepS / ((speeds[from] + speeds[to]) / 2)] : [];
  });
  if (ratios.length < 5) return usual;
  const ratio = sampledQuantile(ratios, 0.5);
  // Knots and miles an hour are 15% apart.
  return USUAL_SPEED_UNITS.find(
    (unit) => Math.abs(Math.log(ratio / SI_PER_UNIT[unit])) < (unit === 'kn' || unit === 'mph' ? 0.07 : 0.2),
  );
}

/** A column of a track as an odometer. Unless something states its unit, it takes the one that fits the fixes. */
export function readTrackOdometer(
  table: Table,
  column: number,
  motion: OrderedFixes,
  options: ReadOptions,
  notify: Notify,
): OdometerReadings {
  const fittingUnit = (values: Float64Array, kind: OdometerKind): Unit | undefined => {
    if (kind === 'increments') return undefined;
    return kind === 'speed' ? speedUnitFromMotion(values, motion) : totalUnitFromMotion(values, motion);
  };
  const sequences = motion.runs.map((run) => run.rows);
  return readOdometerColumn(table, column, sequences, options, notify, fittingUnit);
}
