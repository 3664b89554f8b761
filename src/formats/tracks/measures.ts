import type { Cell } from '../../engine/features';
import { msg } from '../../engine/message';
import type { Notify } from '../../engine/notices';
import { readControl, type ReadOptions } from '../read-options';
import {
  chosenColumn,
  findColumn,
  namedColumns,
  hasWord,
  isNumeric,
  mostCells,
  statedUnit,
} from '../table/find-column';
import { numberColumn, parseNumber } from '../table/numbers';
import { sampledQuantile } from '../table/statistics';
import { assumer, sampleCells, type Table } from '../table/table';
import { isSpeedUnit, scale, SI_PER_UNIT } from '../table/units';
import type { OdometerReadings } from '../odometer/readings';
import type { OrderedFixes } from './motion';
import { readTrackOdometer, speedUnitFromMotion } from './track-odometer';

/** A column in the engine's unit, in row order. */
interface Measure {
  column: number;
  values: Float64Array;
  unit?: string;
}

const MEASURE_ROLES = ['odometer', 'height', 'speed', 'heading', 'satellites', 'hdop', 'accuracy', 'yawRate'] as const;
export type Measures = Partial<Record<(typeof MEASURE_ROLES)[number], Measure>> & { odometer?: OdometerReadings };

const GLANCE_ROWS = 5000;
const POOREST_USUAL_ACCURACY_M = 200;
const HIGHEST_ROAD_M = 6000;
/** An accelerometer's values, even as raw counts, are smaller than a map's. */
const LARGEST_SENSED = 2 ** 15;
const GRAVITY_MPS2 = 9.81;

function readSpeed(table: Table, motion: OrderedFixes, options: ReadOptions, notify: Notify): Measure | undefined {
  const column = findColumn(table, 'speed', options);
  if (column === undefined) return undefined;
  const speeds = numberColumn(table, column);
  const stated = options.speedUnit ?? statedUnit(table, column);
  const unit =
    stated && isSpeedUnit(stated) ? stated : speedUnitFromMotion(speeds, motion, table.isMetric ? 'm/s' : undefined);
  // A feed that knows no speed may write 0 throughout.
  if (!unit && speeds.some((speed) => speed > 0)) {
    const text = msg`Column ${table.names[column]} states no unit; none fits the positions, so it was not used. To state it, set ${readControl('speedUnit')}.`;
    assumer(table, notify)('speed-unit', text);
  }
  // Phones write -1 for an unknown speed.
  return unit && { column, unit, values: speeds.map((speed) => (speed >= 0 ? speed * SI_PER_UNIT[unit] : NaN)) };
}

/** True for a z that is some sensor's: so is the x beside it, or it has no x and reads what gravity would. */
function isSensorAxis(table: Table, z: number, { lonDeg }: OrderedFixes): boolean {
  const usual = (column: number): number =>
    sampledQuantile(
      sampleCells(table.columns[column]).map((cell) => Math.abs(parseNumber(cell, table.decimalMark))),
      0.5,
    );
  const x = namedColumns(table, 'lon').find(({ column, fit }) => fit === 'loose' && hasWord(table, column, /^x$/));
  // A column that has been taken for the position is empty here.
  if (x)
    return usual(x.column) < LARGEST_SENSED && Math.abs(usual(x.column) - Math.abs(sampledQuantile(lonDeg, 0.5))) > 0.1;
  const isGravity = [1, GRAVITY_MPS2].some((gravity) => Math.abs(usual(z) / gravity - 1) < 0.04);
  return /\bg\b|s\^?[2²]/.test(table.names[z]) || (isGravity && statedUnit(table, z) === undefined);
}

function readHeight(table: Table, motion: OrderedFixes, options: ReadOptions, notify: Notify): Measure | undefined {
  const aboveSea = (column: number): boolean =>
    !hasWord(table, column, /^(ellips.*|hae|wgs)$/) && isNumeric(table, column);
  const column = findColumn(
    table,
    'height',
    options,
    (candidate) =>
      aboveSea(candidate.column) && !(candidate.fit === 'loose' && isSensorAxis(table, candidate.column, motion)),
  );
  if (column === undefined) return undefined;
  const stated = options.heightUnit ?? statedUnit(table, column);
  const unit = stated && !isSpeedUnit(stated) ? stated : 'm';
  const values = scale(numberColumn(table, column), SI_PER_UNIT[unit]);
  if (stated || !(sampledQuantile(values, 0.5) > HIGHEST_ROAD_M)) return { column, unit, values };
  assumer(table, notify)(
    'height-unit',
    msg`Column ${table.names[column]} is too large to be metres, so it was not used. To use it, set ${readControl('heightUnit')}.`,
  );
  return undefined;
}

function readHeading(table: Table, options: ReadOptions): Measure | undefined {
  // A route's direction is 0 or 1, and a logger without a compass writes one value throughout.
  const column = findColumn(table, 'heading', options, (candidate) => {
    const sample = table.columns[candidate.column]
      .slice(0, GLANCE_ROWS)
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

/** In place. */
function keepPositive(values: Float64Array): Float64Array {
  for (let row = 0; row < values.length; row++) if (!(values[row] > 0)) values[row] = NaN;
  return values;
}

function readHdop(table: Table, options: ReadOptions): Measure | undefined {
  const column = findColumn(table, 'hdop', options);
  return column === undefined ? undefined : { column, values: keepPositive(numberColumn(table, column)) };
}

/** In metres. Without a unit, hundreds are a receiver's millimetres or centimetres, and a 0 or 1 is an ignition's state. */
function readAccuracy(table: Table, options: ReadOptions): Measure | undefined {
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
  const values = scale(keepPositive(numberColumn(table, column)), SI_PER_UNIT[unit]);
  return { column, unit, values };
}

/** As recorded: the engine finds its sign, unit and bias from the trip. */
export function readYawRate(table: Table, options: ReadOptions): Measure | undefined {
  const column = findColumn(table, 'yawRate', options);
  return column === undefined ? undefined : { column, values: numberColumn(table, column) };
}

/** Some loggers add the number in view, as in 7(9) or 7/9. */
const satellitesUsed = (cell: Cell): number => Number.parseInt(String(cell), 10);

function satelliteCounts(cells: Cell[]): Float64Array {
  const counts = new Float64Array(cells.length);
  for (let row = 0; row < cells.length; row++)
    counts[row] = row > 0 && cells[row] === cells[row - 1] ? counts[row - 1] : satellitesUsed(cells[row]);
  return counts;
}

function readSatellites(table: Table, options: ReadOptions): Measure | undefined {
  const column = findColumn(table, 'satellites', options, (candidate) =>
    mostCells(table, candidate.column, (cell) => satellitesUsed(cell) >= 0),
  );
  return column === undefined ? undefined : { column, values: satelliteCounts(table.columns[column]) };
}

/** All that a track records beside its times and positions. Its odometer is the column that the options name. */
export function readMeasures(
  written: Table,
  motion: OrderedFixes,
  options: ReadOptions,
  notify: Notify,
  taken: number[],
): Measures {
  // A column that has proved to be something else is no measure, whatever its name.
  const chosen = MEASURE_ROLES.map((role) => chosenColumn(written, role, options));
  const isFree = (column: number): boolean => !taken.includes(column) || chosen.includes(column);
  const table = { ...written, columns: written.columns.map((cells, column) => (isFree(column) ? cells : [])) };
  const odometer = chosenColumn(table, 'odometer', options) ?? undefined;
  return {
    odometer: odometer === undefined ? undefined : readTrackOdometer(table, odometer, motion, options, notify),
    height: readHeight(table, motion, options, notify),
    speed: readSpeed(table, motion, options, notify),
    heading: readHeading(table, options),
    satellites: readSatellites(table, options),
    hdop: readHdop(table, options),
    accuracy: readAccuracy(table, options),
    yawRate: readYawRate(table, options),
  };
}
