import type { Cell } from '../../../engine/features';
import { DAY_MS } from '../../../engine/geodesy/time';
import { shortFloat32 } from '../../table/float32';
import { SERIAL_EPOCH_MS } from '../../time/numeric';
import type { Cursor } from './cursor';

// Esri does not publish the layout. It is described in the "FGDB Spec" of GDAL's Even Rouault.

/** By their numbers in the file. */
const TYPES = [
  ...['int16', 'int32', 'float32', 'float64', 'text', 'dateTime', 'objectId', 'geometry', 'binary', 'raster'],
  ...['guid', 'guid', 'xml', 'int64', 'date', 'time', 'dateTimeOffset'],
] as const;
type FieldType = (typeof TYPES)[number];

const [NULLABLE, HAS_DEFAULT] = [1, 4];
const [UTF8_TEXT, HAS_M, HAS_Z] = [1 << 8, 1 << 30, 1 << 31];

export interface Field {
  name: string;
  type: FieldType;
  isNullable: boolean;
}

/** Coordinates are stored as whole steps from an origin. */
export interface Grid {
  wkt: string;
  originX: number;
  originY: number;
  stepsPerUnit: number;
}

export interface Schema {
  fields: Field[];
  isUtf8: boolean;
  grid?: Grid;
}

function readGrid(cursor: Cursor, tableFlags: number): Grid {
  const wkt = cursor.utf16(cursor.int16());
  const flags = cursor.uint8();
  const grid = { wkt, originX: cursor.float64(), originY: cursor.float64(), stepsPerUnit: cursor.float64() };
  const scaledAxes = (flags & 2 ? 1 : 0) + (flags & 4 ? 1 : 0);
  const storedAxes = (tableFlags & HAS_M ? 1 : 0) + (tableFlags & HAS_Z ? 1 : 0);
  // The origin, scale and tolerance of M and Z; the tolerance and extent of x and y; the extents of M and Z.
  cursor.skip(8 * (3 * scaledAxes + 5 + 2 * storedAxes) + 1);
  // The cell sizes of the spatial index.
  cursor.skip(8 * cursor.int32());
  return grid;
}

/** Undefined for a table with a raster field, whose rows are laid out otherwise. */
export function readSchema(cursor: Cursor): Schema | undefined {
  cursor.skip(8);
  const tableFlags = cursor.int32();
  const schema: Schema = { fields: [], isUtf8: (tableFlags & UTF8_TEXT) !== 0 };
  for (let left = cursor.int16(); left > 0; left--) {
    const name = cursor.utf16(2 * cursor.uint8());
    // Its alias.
    cursor.skip(2 * cursor.uint8());
    const type = TYPES.at(cursor.uint8());
    if (type === undefined) throw new RangeError('A field is of no known type.');
    if (type === 'raster') return undefined;
    cursor.skip(type === 'text' ? 4 : 1);
    const flags = cursor.uint8();
    if (type === 'geometry') schema.grid = readGrid(cursor, tableFlags);
    else if (!['objectId', 'binary', 'guid', 'xml'].includes(type)) {
      const defaultBytes = type === 'text' ? cursor.varUint() : cursor.uint8();
      if (flags & HAS_DEFAULT) cursor.skip(defaultBytes);
    }
    schema.fields.push({ name, type, isNullable: (flags & NULLABLE) !== 0 });
  }
  return schema;
}

/** Days since 1899 as ISO 8601. It has no zone, since the file states none. */
function timeText(days: number): string {
  return new Date(SERIAL_EPOCH_MS + Math.round(days * DAY_MS)).toISOString().replace(/(\.000)?Z$/, '');
}

function offsetText(minutes: number): string {
  return `${minutes < 0 ? '-' : '+'}${new Date(Math.abs(minutes) * 60_000).toISOString().slice(11, 16)}`;
}

/** The first three groups are little-endian. */
function guidText(bytes: Uint8Array): string {
  const groups = [
    [3, 2, 1, 0],
    [5, 4],
    [7, 6],
    [8, 9],
    [10, 11, 12, 13, 14, 15],
  ];
  const hex = (at: number): string => bytes[at].toString(16).padStart(2, '0').toUpperCase();
  return `{${groups.map((group) => group.map(hex).join('')).join('-')}}`;
}

export function readCell(cursor: Cursor, type: FieldType, isUtf8: boolean): Cell {
  switch (type) {
    case 'int16':
    case 'int32':
    case 'float64':
      return cursor[type]();
    case 'float32':
      return shortFloat32(cursor.float32());
    case 'int64': {
      const value = cursor.int64();
      return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
    }
    case 'dateTime':
      return timeText(cursor.float64());
    case 'date':
      return timeText(cursor.float64()).slice(0, 10);
    case 'time':
      return timeText(cursor.float64()).slice(11);
    case 'dateTimeOffset':
      return timeText(cursor.float64()) + offsetText(cursor.int16());
    case 'guid':
      return guidText(cursor.take(16));
    default:
      return isUtf8 || type === 'xml' ? cursor.utf8(cursor.varUint()) : cursor.utf16(cursor.varUint());
  }
}
