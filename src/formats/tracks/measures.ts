import { distanceM } from '../../engine/geodesy/distance';
import type { Notify } from '../../engine/notices';
import { optionName, type ReadOptions } from '../read-options';
import { findColumn, hasWord, isNumeric, mostCells, statedUnit } from '../table/find-column';
import { numberColumn, parseNumber } from '../table/numbers';
import { sampledQuantile } from '../table/statistics';
import { assumer, sampleCells, type Table } from '../table/table';
import { isSpeedUnit, SI_PER_UNIT, type Unit } from '../table/units';
import type { Run } from './split';

/** A file's fixes in row order, and their order in each trip. */
export interface Motion {
  timeMs: Float64Array;
  lonDeg: Float64Array;
  latDeg: Float64Array;
  runs: Run[];
}

/** A column in the engine's unit, in row order. */
interface Measure {
  column: number;
  values: Float64Array;
  unit?: string;
}

const MOST_STEPS = 5000;
const POOREST_USUAL_ACCURACY_M = 200;
const HIGHEST_ROAD_M = 6000;
const USUAL_SPEED_UNITS = ['m/s', 'km/h', 'mph', 'kn', 'cm/s', 'mm/s'] as const;

/** Steps from one fix to the next that are long enough to outweigh GPS noise. */
export function movingSteps({ lonDeg, latDeg, runs }: Motion): { from: number; to: number; lengthM: number }[] {
  const steps = [];
  for (const { rows } of runs) {
    for (let i = 1; i < rows.length && steps.length < MOST_STEPS; i++) {
      const [from, to] = [rows[i - 1], rows[i]];
      const lengthM = distanceM(lonDeg[from], latDeg[from], lonDeg[to], latDeg[to]);
      if (lengthM > 0.3) steps.push({ from, to, lengthM });
    }
  }
  return steps;
}

/** The unit in which the speeds agree with the fixes, if there is one. */
export function speedUnitFromMotion(speeds: Float64Array, motion: Motion): Unit | undefined {
  const ratios = movingSteps(motion).flatMap(({ from, to, lengthM }) => {
    const stepS = (motion.timeMs[to] - motion.timeMs[from]) / 1000;
    return stepS > 0 && stepS <= 30 && lengthM / stepS > 2 ? [lengthM / stepS / ((speeds[from] + speeds[to]) / 2)] : [];
  });
  const ratio = ratios.length >= 5 ? sampledQuantile(ratios, 0.5) : NaN;
  // Knots and miles an hour are 15% apart.
  return USUAL_SPEED_UNITS.find(
    (unit) => Math.abs(Math.log(ratio / SI_PER_UNIT[unit])) < (unit === 'kn' || unit === 'mph' ? 0.07 : 0.2),
  );
}

export function readSpeed(table: Table, motion: Motion, options: ReadOptions, notify: Notify): Measure | undefined {
  const column = findColumn(table, 'speed', options);
  if (column === undefined) return undefined;
  const speeds = numberColumn(table, column);
  const stated = options.speedUnit ?? statedUnit(table, column);
  const unit = stated && isSpeedUnit(stated) ? stated : speedUnitFromMotion(speeds, motion);
  if (unit !== stated || !unit) {
    const outcome = unit
      ? `it was read as ${unit}, which fits the positions`
      : 'none fits the positions, so it was not used';
    assumer(table, notify)(
      'speed-unit',
      `Column ${table.names[column]} states no unit; ${outcome}. To state it, set ${optionName('speedUnit')}.`,
    );
  }
  // Phones write -1 for an unknown speed.
  return unit && { column, unit, values: speeds.map((speed) => (speed >= 0 ? speed * SI_PER_UNIT[unit] : NaN)) };
}

export function readHeight(table: Table, options: ReadOptions, notify: Notify): Measure | undefined {
  const aboveSea = (column: number): boolean =>
    !hasWord(table, column, /^(ellips.*|hae|wgs)$/) && isNumeric(table, column);
  const column = findColumn(table, 'height', options, (candidate) => aboveSea(candidate.column));
  if (column === undefined) return undefined;
  const stated = options.heightUnit ?? statedUnit(table, column);
  const unit = stated && !isSpeedUnit(stated) ? stated : 'm';
  const values = numberColumn(table, column).map((height) => height * SI_PER_UNIT[unit]);
  if (stated || !(sampledQuantile(values, 0.5) > HIGHEST_ROAD_M)) return { column, unit, values };
  assumer(table, notify)(
    'height-unit',
    `Column ${table.names[column]} is too large to be metres, so it was not used. To use it, set ${optionName('heightUnit')}.`,
  );
  return undefined;
}

export function readHeading(table: Table, options: ReadOptions): Measure | undefined {
  // A route's direction is 0 or 1, and a logger without a compass writes one value throughout.
  const column = findColumn(table, 'heading', options, (candidate) => {
    const sample = table.columns[candidate.column]
      .slice(0, MOST_STEPS)
      .map((cell) => parseNumber(cell, table.decimalMark));
    return (
      isNumeric(table, candidate.column) && sample.some((value) => value > 16) && sampledQuantile(sample, 0.9) <= 360
    );
  });
  if (column === undefined) return undefined;
  const values = numberColumn(table, column);
  const signed = values.some((value) => value < -1 && value >= -180);
  return {
    column,
    values: values.map((value) =>
      value <= 360 && value >= (signed ? -180 : 0) ? (value < 0 ? value + 360 : value % 360) : NaN,
    ),
  };
}

export function readHdop(table: Table, options: ReadOptions): Measure | undefined {
  const column = findColumn(table, 'hdop', options);
  return column === undefined
    ? undefined
    : { column, values: numberColumn(table, column).map((hdop) => (hdop > 0 ? hdop : NaN)) };
}

/** In metres. Without a unit, hundreds are a receiver's millimetres or centimetres, and a 0 or 1 is an ignition's state. */
export function readAccuracy(table: Table, options: ReadOptions): Measure | undefined {
  const column = findColumn(table, 'accuracy', options, ({ column: candidate, fit }) => {
    const sample = sampleCells(table.columns[candidate]).map((cell) => parseNumber(cell, table.decimalMark));
    const usual = sampledQuantile(sample, 0.5);
    if (fit === 'loose' && !(usual > 1 && sample.every((value) => value >= 0))) return false;
    return usual > 0 && (usual < POOREST_USUAL_ACCURACY_M || statedUnit(table, candidate) !== undefined);
  });
  if (column === undefined) return undefined;
  const stated = statedUnit(table, column);
  const unit = stated && !isSpeedUnit(stated) ? stated : 'm';
  // Phones write 0 or -1 for an unknown accuracy.
  const values = numberColumn(table, column).map((value) => (value > 0 ? value * SI_PER_UNIT[unit] : NaN));
  return { column, unit, values };
}

/** As recorded: the engine finds its sign, unit and bias from the trip. */
export function readYawRate(table: Table, options: ReadOptions): Measure | undefined {
  const column = findColumn(table, 'yawRate', options);
  return column === undefined ? undefined : { column, values: numberColumn(table, column) };
}

/** Some loggers add the number in view, as in 7(9) or 7/9. */
export function readSatellites(table: Table, options: ReadOptions): Measure | undefined {
  const used = (cell: unknown): number => Number.parseInt(String(cell), 10);
  const column = findColumn(table, 'satellites', options, (candidate) =>
    mostCells(table, candidate.column, (cell) => used(cell) >= 0),
  );
  return column === undefined
    ? undefined
    : { column, values: new Float64Array(table.rowCount).map((_, row) => used(table.columns[column][row])) };
}
