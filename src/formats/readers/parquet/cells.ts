import type { SchemaElement, SchemaTree } from 'hyparquet';
import type { Cell } from '../../../engine/features';
import { DAY_MS } from '../../../engine/geodesy/time';
import { shortFloat32 } from '../../table/float32';

const UNITS_PER_MS = { MILLIS: 1, MICROS: 1e3, NANOS: 1e6 };
const UTF8 = new TextDecoder('utf-8', { fatal: true });

/** For hyparquet: times stay numbers of milliseconds, and geometries stay WKB. */
export const PARSERS = {
  timestampFromMilliseconds: (count: bigint): number => Number(count),
  timestampFromMicroseconds: (count: bigint): number => Number(count) / UNITS_PER_MS.MICROS,
  timestampFromNanoseconds: (count: bigint): number => Number(count / 1000n) / UNITS_PER_MS.MICROS,
  dateFromDays: (days: number): number => days * DAY_MS,
  geometryFromBytes: (bytes: Uint8Array): Uint8Array => bytes,
  geographyFromBytes: (bytes: Uint8Array): Uint8Array => bytes,
};

export interface NamedCells {
  name: string;
  cells: Cell[];
}

/** A number too large to be exact stays text, so that no id is changed. */
function plainInteger(value: bigint): Cell {
  return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
}

/** Older writers do not mark their text as text. Other bytes are not read. */
function textOf(bytes: Uint8Array): Cell {
  try {
    return bytes.includes(0) ? null : UTF8.decode(bytes);
  } catch {
    return null;
  }
}

function plainCell(value: unknown): Cell {
  if (typeof value === 'number') return Number.isFinite(value) ? value : null;
  if (typeof value === 'string') return value === '' ? null : value;
  if (typeof value === 'bigint') return plainInteger(value);
  if (value instanceof Uint8Array) return textOf(value);
  return JSON.stringify(value, (_, item: unknown) =>
    typeof item === 'bigint' || item instanceof Uint8Array ? plainCell(item) : item,
  );
}

/** Databases write dates beyond any calendar for "never". */
function isoText(timeMs: number, from: number, to?: number): string | null {
  const date = new Date(Math.round(timeMs));
  return Number.isNaN(date.getTime()) ? null : date.toISOString().slice(from, to).replace('.000', '');
}

/** Times become ISO 8601. One that the file calls local has no zone, so that the user's applies. */
function cellMaker({ type, converted_type: converted, logical_type: logical }: SchemaElement): (value: never) => Cell {
  if (logical?.type === 'TIMESTAMP') return (timeMs) => isoText(timeMs, 0, logical.isAdjustedToUTC ? undefined : -1);
  if (type === 'INT96' || converted?.startsWith('TIMESTAMP')) return (timeMs) => isoText(timeMs, 0);
  if (converted === 'DATE') return (timeMs) => isoText(timeMs, 0, 10);
  if (logical?.type === 'TIME' || converted?.startsWith('TIME_')) {
    const unit = logical?.type === 'TIME' ? logical.unit : converted === 'TIME_MILLIS' ? 'MILLIS' : 'MICROS';
    return (count) => isoText(Number(count) / UNITS_PER_MS[unit], 11, -1);
  }
  return type === 'FLOAT' ? (value) => plainCell(shortFloat32(value)) : plainCell;
}

/** A struct gives a column for each member, with a dotted name such as position.latitude. A list becomes JSON. */
export function flatColumns({ element, children }: SchemaTree, values: unknown[], prefix = ''): NamedCells[] {
  const name = prefix + element.name;
  const isRepeated = element.repetition_type === 'REPEATED';
  if (children.length > 0 && !isRepeated && !element.converted_type && !element.logical_type) {
    return children.flatMap((child) => {
      const members = values.map((value) => (value as Record<string, unknown> | null)?.[child.element.name]);
      return flatColumns(child, members, `${name}.`);
    });
  }
  const toCell = isRepeated ? plainCell : cellMaker(element);
  return [{ name, cells: values.map((value) => (value == null ? null : toCell(value as never))) }];
}
