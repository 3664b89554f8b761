import { OmmgpsError } from '../../engine/errors';
import { wrapDeg } from '../../engine/geodesy/distance';
import type { Notify } from '../../engine/notices';
import { loadProjection } from '../crs/crs';
import { optionName, type ColumnRole, type ReadOptions } from '../read-options';
import { angleUnitInName, guessAngleUnit, isOnEarth, parseCoordinate, toDegrees } from './angles';
import { findCoordinateColumns, splitPosition, type CoordinateColumns } from './coordinate-columns';
import { hasWord, headerName, missingColumn, namedColumns, rankOf } from './find-column';
import { columnMark, numberColumn } from './numbers';
import { assumer, type Assume, type Table } from './table';

export interface Coordinates {
  /** NaN where a row has no readable position. 0,0 is left as it is. */
  lonDeg: Float64Array;
  latDeg: Float64Array;
  columns: Partial<Record<ColumnRole, number>>;
  /** How they were written: an angle unit or a coordinate system. */
  unit: string;
}

type Convert = (x: number, y: number) => [number, number];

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
  const mark = columnMark(table, column);
  const cells = table.columns[column];
  const values = new Float64Array(table.rowCount);
  const [minutes, seconds]: (Float64Array | undefined)[] = fractionColumns(table, column);
  for (let row = 0; row < values.length; row++) {
    let value = parseCoordinate(cells[row], mark);
    if (minutes) {
      const sign = /^\s*[-−]/.test(String(cells[row])) || value < 0 || minutes[row] < 0 ? -1 : 1;
      value = sign * (Math.abs(value) + Math.abs(minutes[row]) / 60 + Math.abs(seconds?.[row] ?? 0) / 3600);
    }
    values[row] = side !== undefined && /^\s*[SW]/i.test(String(table.columns[side][row])) ? -Math.abs(value) : value;
  }
  // "Longitude (W)" counts westward, unless its values have signs of their own.
  const isTurned =
    side === undefined && hasWord(table, column, /^(w|west|s|south)$/) && !hasWord(table, column, /^(e|east|n|north)$/);
  return isTurned && !values.some((value) => value < 0) ? values.map((value) => 0 - value) : values;
}

function readPositions(table: Table, column: number, assume: Assume): [Float64Array, Float64Array] {
  const [x, y] = [new Float64Array(table.rowCount).fill(NaN), new Float64Array(table.rowCount).fill(NaN)];
  const name = table.names[column];
  const statedXFirst = /(lon|lng).*lat/i.test(name);
  let guessed = false;
  table.columns[column].forEach((cell, row) => {
    const parts = splitPosition(cell);
    if (!parts) return;
    const xFirst = statedXFirst || /[EW]/.test(parts.first) || (parts.xFirst && !/lat.*(lon|lng)/i.test(name));
    guessed ||= !xFirst && !/lat/i.test(name) && !/[NS]/.test(parts.first);
    x[row] = parseCoordinate(xFirst ? parts.first : parts.second);
    y[row] = parseCoordinate(xFirst ? parts.second : parts.first);
  });
  if (guessed)
    assume(
      'axis-order',
      `Column ${name} was read as latitude, then longitude. If it is the other way, name it lon_lat.`,
    );
  return [x, y];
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
): Promise<{ convert?: Convert; unit: string }> {
  const assume = assumer(table, notify);
  const latName = table.names['lat' in found ? found.lat : found.position];
  const most = (test: (x: number, y: number) => boolean): boolean =>
    pairs.filter(([x, y]) => test(x, y)).length >= pairs.length / 2;
  const byUnit = (unit: NonNullable<ReadOptions['angleUnit']>): { convert: Convert; unit: string } => ({
    convert: (x, y) => [toDegrees(x, unit), toDegrees(y, unit)],
    unit,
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
        'The coordinates are in degrees, so they were read as WGS 84 and not in the projected system given.',
      );
  }
  if (most(isOnEarth)) return { unit: 'degrees' };
  if (most((x, y) => Math.abs(y) <= 180 && Math.abs(x) <= 90)) {
    assume(
      'axes-swapped',
      `Column ${latName} goes beyond 90, so longitude and latitude were taken the other way round.`,
    );
    return { convert: (x, y) => [y, x], unit: 'degrees' };
  }
  const guess = 'foundBy' in found && found.foundBy === 'angles' ? guessAngleUnit(pairs, latName) : undefined;
  if (guess) {
    const [example, reading] = [pairs[0][1], toDegrees(pairs[0][1], guess).toFixed(6)];
    assume(
      'angle-unit',
      `Coordinates were read as ${guess}: ${example} is ${reading}°. If not, set ${optionName('angleUnit')}.`,
    );
    return byUnit(guess);
  }
  throw new OmmgpsError(
    'ambiguous',
    `Coordinates such as ${pairs[0].join(', ')} are not degrees, and the file names no coordinate system.`,
    `Set ${optionName('crs')} to its EPSG code, or ${optionName('angleUnit')} if they are scaled angles.`,
    { file: table.name },
  );
}

/** Names alone cannot choose between the likes of raw_lat and snapped_lat. */
function reportOtherPairs(table: Table, { lon, lat }: { lon: number; lat: number }, assume: Assume): void {
  const candidates = namedColumns(table, 'lat');
  const taken = candidates.find(({ column }) => column === lat);
  const other = candidates.find(
    (each) =>
      taken &&
      each.column > lat + 1 &&
      rankOf(table, each) === rankOf(table, taken) &&
      Math.abs(parseCoordinate(table.columns[each.column][0]) - parseCoordinate(table.columns[lat][0])) < 1 &&
      Math.abs(parseCoordinate(table.columns[lat][0]) % 1) > 0,
  );
  if (!other) return;
  const choice = `Positions were taken from ${table.names[lon]} and ${table.names[lat]}, not from ${table.names[other.column]} and its partner.`;
  assume('coordinate-columns', `${choice} To change that, set ${optionName('columns')} to lon=NAME and lat=NAME.`);
}

/** Finds a table's coordinates, in whatever form, and gives them in WGS 84. */
export async function tableCoordinates(table: Table, options: ReadOptions, notify: Notify): Promise<Coordinates> {
  const found = findCoordinateColumns(table, options);
  if (!found) throw missingColumn(table, 'longitude and latitude', 'lon=NAME and lat=NAME');
  const assume = assumer(table, notify);

  const [x, y] =
    'position' in found
      ? readPositions(table, found.position, assume)
      : [readAxis(table, found.lon, found.lonSide), readAxis(table, found.lat, found.latSide)];
  if ('lat' in found && !options.columns?.lat) reportOtherPairs(table, found, assume);
  const pairs = samplePairs(x, y);
  if ('foundBy' in found && found.foundBy === 'content' && pairs.every(([, second]) => Math.abs(second) <= 90)) {
    const [lon, lat] = [found.lon + 1, found.lat + 1];
    const remedy = `If not, set ${optionName('columns')} to lon=${lat} and lat=${lon}.`;
    assume('axis-order', `There is no header: column ${lon} was read as longitude and ${lat} as latitude. ${remedy}`);
  }

  const { convert, unit } = await findConversion(table, found, pairs, options, notify);
  for (let row = 0; row < x.length; row++) {
    if (convert && !Number.isNaN(x[row] + y[row]) && (x[row] !== 0 || y[row] !== 0))
      [x[row], y[row]] = convert(x[row], y[row]);
    if (isOnEarth(x[row], y[row])) x[row] = wrapDeg(x[row]);
    else x[row] = y[row] = NaN;
  }
  const columns =
    'position' in found ? found : { lon: found.lon, lat: found.lat, lonSide: found.lonSide, latSide: found.latSide };
  return { lonDeg: x, latDeg: y, columns, unit };
}
