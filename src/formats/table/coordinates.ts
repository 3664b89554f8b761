import { OmmgpsError } from '../../engine/errors';
import { wrapDeg } from '../../engine/geodesy/distance';
import { msg, type Message } from '../../engine/message';
import type { Notify } from '../../engine/notices';
import { loadProjection } from '../crs/crs';
import { columnsTo, optionsTo, readControl, type ColumnRole, type ReadOptions } from '../read-options';
import { angleUnitInName, guessAngleUnit, isOnEarth, parseCoordinate, toDegrees } from './angles';
import { findCoordinateColumns, splitPosition, type CoordinateColumns } from './coordinate-columns';
import { hasWord, headerName, missingColumn, columnNames } from './find-column';
import { columnMark, numberColumn, parseCells } from './numbers';
import { assumer, type Table } from './table';

export interface Coordinates {
  /** NaN where a row has no readable position. 0,0 is left as it is. */
  lonDeg: Float64Array;
  latDeg: Float64Array;
  columns: Partial<Record<ColumnRole, number>>;
  /** How they were written: an angle unit or a coordinate system. */
  unit: string;
  /** The options that repeat this reading. */
  reading: ReadOptions;
  /** True when neither a name nor a notation says which coordinate is which. */
  orderIsGuessed: boolean;
}

type Hemisphere = NonNullable<ReadOptions['hemisphere']>;
type Convert = (x: number, y: number) => [number, number];

interface Conversion {
  convert?: Convert;
  unit: string;
  angleUnit?: ReadOptions['angleUnit'];
}

/** The columns of minutes, and of seconds, that follow one of whole degrees. */
function fractionColumns(table: Table, column: number): Float64Array[] {
  const found = [];
  for (const word of [/^(m|mm|mins?|minutes?|minutos?)$/, /^(s|ss|secs?|seconds?|segundos?)$/]) {
    const next: number = column + found.length + 1;
    if (next >= table.names.length) break;
    const newWords = headerName(table, next).words.filter((each) => !headerName(table, column).words.includes(each));
    if (newWords.length !== 1 || !word.test(newWords[0])) break;
    const values = numberColumn(table, next);
    if (values.some((value) => Math.abs(value) > 60)) break;
    found.push(values);
  }
  const isWhole = (): boolean => !table.columns[column].some((cell) => Math.abs(parseCoordinate(cell) % 1) > 0);
  return found.length > 0 && isWhole() ? found : [];
}

function readAxis(table: Table, column: number, side: number | undefined): Float64Array {
  const cells = table.columns[column];
  const values = parseCells(cells, columnMark(table, column), parseCoordinate);
  const [minutes, seconds]: (Float64Array | undefined)[] = fractionColumns(table, column);
  minutes?.forEach((minute, row) => {
    const sign = /^\s*[-−]/.test(String(cells[row])) || values[row] < 0 || minute < 0 ? -1 : 1;
    values[row] = sign * (Math.abs(values[row]) + Math.abs(minute) / 60 + Math.abs(seconds?.[row] ?? 0) / 3600);
  });
  if (side === undefined) return values;
  return values.map((value, row) => (/^\s*[SW]/i.test(String(table.columns[side][row])) ? -Math.abs(value) : value));
}

/**
 * "Longitude (W)" counts westward, unless its values have signs of their own. A word that is in both names, as in lat_w
 * and lon_w, is no side, since no latitude is west.
 */
function namedHemisphere(table: Table, found: CoordinateColumns, x: Float64Array, y: Float64Array): Hemisphere {
  if ('position' in found) return 'as-written';
  const isTurned = (column: number, other: number, values: Float64Array, side: RegExp, opposite: RegExp): boolean =>
    hasWord(table, column, side) &&
    !hasWord(table, column, opposite) &&
    !hasWord(table, other, side) &&
    !values.some((value) => value < 0);
  const west = found.lonSide === undefined && isTurned(found.lon, found.lat, x, /^(w|west)$/, /^(e|east)$/);
  const south = found.latSide === undefined && isTurned(found.lat, found.lon, y, /^(s|south)$/, /^(n|north)$/);
  if (west) return south ? 'south-west' : 'west';
  return south ? 'south' : 'as-written';
}

interface Axes {
  x: Float64Array;
  y: Float64Array;
  axisOrder?: ReadOptions['axisOrder'];
  orderIsGuessed: boolean;
}

function readPositions(table: Table, column: number, { axisOrder }: ReadOptions): Axes {
  const [x, y] = [new Float64Array(table.rowCount).fill(NaN), new Float64Array(table.rowCount).fill(NaN)];
  const name = table.names[column];
  const [namesXFirst, namesYFirst] = [/(lon|lng).*lat/i.test(name), /lat.*(lon|lng)/i.test(name)];
  const axes: Axes = { x, y, orderIsGuessed: false };
  table.columns[column].forEach((cell, row) => {
    const parts = splitPosition(cell);
    if (!parts) return;
    const xFirst = axisOrder
      ? axisOrder === 'lon-lat'
      : namesXFirst || /[EW]/.test(parts.first) || (parts.xFirst && !namesYFirst);
    axes.orderIsGuessed ||= !axisOrder && !xFirst && !/lat/i.test(name) && !/[NS]/.test(parts.first);
    axes.axisOrder ??= xFirst ? 'lon-lat' : 'lat-lon';
    x[row] = parseCoordinate(xFirst ? parts.first : parts.second);
    y[row] = parseCoordinate(xFirst ? parts.second : parts.first);
  });
  return axes;
}

/** Rows spread over the table, without the likes of 0,0 and -999,-999 that stand for no fix. */
function samplePairs(x: Float64Array, y: Float64Array): [number, number][] {
  const pairs: [number, number][] = [];
  const step = Math.ceil(x.length / 500);
  for (let row = 0; row < x.length; row++) {
    if (Number.isNaN(x[row] + y[row]) || x[row] === y[row] || (x[row] === 181 && y[row] === 91)) continue;
    pairs.push([x[row], y[row]]);
    row += step - 1;
  }
  return pairs;
}

async function findConversion(
  table: Table,
  found: CoordinateColumns,
  pairs: [number, number][],
  options: ReadOptions,
  notify: Notify,
): Promise<Conversion> {
  const assume = assumer(table, notify);
  const latName = table.names['lat' in found ? found.lat : found.position];
  const most = (test: (x: number, y: number) => boolean): boolean =>
    pairs.filter(([x, y]) => test(x, y)).length >= pairs.length / 2;
  const byUnit = (unit: NonNullable<ReadOptions['angleUnit']>): Conversion => ({
    convert: (x, y) => [toDegrees(x, unit), toDegrees(y, unit)],
    unit,
    angleUnit: unit,
  });
  const named = angleUnitInName(latName);
  const stated = options.angleUnit ?? (named === 'radians' || !most(isOnEarth) ? named : undefined);
  if (stated) return byUnit(stated);

  if (options.crs !== undefined && pairs.length > 0) {
    const { geographic, toWgs84 } = await loadProjection(options.crs, table.name, notify);
    if (geographic === most(isOnEarth)) return { convert: toWgs84, unit: String(options.crs) };
    if (!geographic)
      assume(
        'degrees-assumed',
        msg`The coordinates are in degrees, so they were read as WGS 84 and not in the projected system given.`,
      );
  }
  if (most(isOnEarth)) return { unit: 'degrees' };
  const guess = 'foundBy' in found && found.foundBy === 'angles' ? guessAngleUnit(pairs, latName) : undefined;
  if (guess) {
    const [example, reading] = [pairs[0][1], toDegrees(pairs[0][1], guess).toFixed(6)];
    assume(
      'angle-unit',
      msg`Coordinates were read as ${guess}: ${example} is ${reading}°. If not, set ${readControl('angleUnit')}.`,
    );
    return byUnit(guess);
  }
  throw new OmmgpsError(
    'ambiguous',
    msg`Coordinates such as ${pairs[0].join(', ')} are not degrees, and the file names no coordinate system.`,
    msg`Set ${readControl('crs')} to its EPSG code, or ${readControl('angleUnit')} if they are scaled angles.`,
    { file: table.name },
  );
}

/** Beyond 90, a value can only be the longitude. */
function areSwapped(pairs: [number, number][]): boolean {
  const share = (test: (x: number, y: number) => boolean): number =>
    pairs.filter(([x, y]) => test(x, y)).length / pairs.length;
  return share(isOnEarth) < 0.5 && share((x, y) => Math.abs(y) <= 180 && Math.abs(x) <= 90) >= 0.5;
}

function swapped({ x, y, axisOrder }: Axes, found: CoordinateColumns): [Axes, CoordinateColumns] {
  const otherOrder = axisOrder && (axisOrder === 'lon-lat' ? 'lat-lon' : 'lon-lat');
  return [
    { x: y, y: x, axisOrder: otherOrder, orderIsGuessed: false },
    'position' in found
      ? found
      : { ...found, lon: found.lat, lat: found.lon, lonSide: found.latSide, latSide: found.lonSide },
  ];
}

function orderNotice(table: Table, found: CoordinateColumns): Message {
  if ('position' in found) {
    const other = optionsTo({ axisOrder: 'lon-lat' });
    return msg`Column ${table.names[found.position]} was read as latitude, then longitude. If not, set ${other}.`;
  }
  const [lon, lat] = [String(found.lon + 1), String(found.lat + 1)];
  return msg`There is no header: column ${lon} was read as longitude and ${lat} as latitude. If not, set ${columnsTo({ lon: lat, lat: lon })}.`;
}

function convertAll(x: Float64Array, y: Float64Array, convert: Convert): void {
  for (let row = 0; row < x.length; row++)
    if (!Number.isNaN(x[row] + y[row]) && (x[row] !== 0 || y[row] !== 0)) [x[row], y[row]] = convert(x[row], y[row]);
}

function keepOnEarth(lonDeg: Float64Array, latDeg: Float64Array): void {
  for (let row = 0; row < lonDeg.length; row++) {
    if (isOnEarth(lonDeg[row], latDeg[row])) lonDeg[row] = wrapDeg(lonDeg[row]);
    else lonDeg[row] = latDeg[row] = NaN;
  }
}

/** Finds a table's coordinates, in whatever form, and gives them in WGS 84. */
export async function tableCoordinates(table: Table, options: ReadOptions, notify: Notify): Promise<Coordinates> {
  let found = findCoordinateColumns(table, options);
  if (!found) throw missingColumn(table, msg`longitude and latitude`, 'lon', 'lat');
  const assume = assumer(table, notify);
  let axes: Axes =
    'position' in found
      ? readPositions(table, found.position, options)
      : {
          x: readAxis(table, found.lon, found.lonSide),
          y: readAxis(table, found.lat, found.latSide),
          orderIsGuessed: found.foundBy === 'content',
        };
  if (!options.angleUnit && areSwapped(samplePairs(axes.x, axes.y))) {
    const name = table.names['lat' in found ? found.lat : found.position];
    if (!axes.orderIsGuessed)
      assume(
        'axes-swapped',
        msg`Column ${name} goes beyond 90, so longitude and latitude were taken the other way round.`,
      );
    [axes, found] = swapped(axes, found);
  }
  const { x, y, axisOrder, orderIsGuessed } = axes;
  const pairs = samplePairs(x, y);
  if (orderIsGuessed && pairs.every(([lon]) => Math.abs(lon) <= 90)) assume('axis-order', orderNotice(table, found));

  const hemisphere = options.hemisphere ?? namedHemisphere(table, found, x, y);
  const [isWest, isSouth] = [hemisphere.includes('west'), hemisphere.includes('south')];
  const { convert, unit, angleUnit } = await findConversion(table, found, pairs, options, notify);
  if (isWest) x.set(x.map((value) => 0 - Math.abs(value)));
  if (isSouth) y.set(y.map((value) => 0 - Math.abs(value)));
  if (convert) convertAll(x, y, convert);
  keepOnEarth(x, y);
  const columns =
    'position' in found ? found : { lon: found.lon, lat: found.lat, lonSide: found.lonSide, latSide: found.latSide };
  const reading = { columns: columnNames(table, columns), axisOrder, hemisphere, angleUnit };
  return { lonDeg: x, latDeg: y, columns, unit, reading, orderIsGuessed };
}
