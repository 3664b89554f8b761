import type { Cell, Properties } from '../../engine/features';
import type { Crs } from '../crs/crs';
import type { Table } from '../table/table';
import { isJsonObject } from '../text/json';

/** A feature as its file has it, in the file's CRS. Coordinates are interleaved: x, y, x, y and so on. */
export interface SourceFeature {
  lines: Float64Array[];
  points: number[];
  /** Polygons are not read, only noticed, so that a message can say what was wrong. */
  hasPolygon?: boolean;
  properties: Properties;
}

/** What every format's reader gives. */
export interface SourceLayer {
  /** True for a table of timed positions, which serves as a layer only when nothing better is given. */
  isTrack?: boolean;
  /** True for a query's reply that says it has only the first features. */
  isCutOff?: boolean;
  name: string;
  /** Absent when the file states none. */
  crs?: Crs;
  features: SourceFeature[];
}

export type Wanted = 'lines' | 'points';

export function emptyFeature(properties: Properties): SourceFeature {
  return { lines: [], points: [], properties };
}

/** NaN for anything but a number, or text that holds one. `Number` alone would make 0 of null and of ''. */
export function coordinate(value: unknown): number {
  if (typeof value === 'number') return value;
  return typeof value === 'string' && value.trim() !== '' ? Number(value) : NaN;
}

/** From arrays that start with x and y. Z and M are dropped. */
export function interleave(vertices: unknown): Float64Array {
  if (!Array.isArray(vertices)) return Float64Array.of(NaN, NaN);
  const xy = new Float64Array(2 * vertices.length);
  for (let i = 0; i < vertices.length; i++) {
    const vertex: unknown = vertices[i];
    xy[2 * i] = Array.isArray(vertex) ? coordinate(vertex[0]) : NaN;
    xy[2 * i + 1] = Array.isArray(vertex) ? coordinate(vertex[1]) : NaN;
  }
  return xy;
}

function isCell(value: unknown): value is Cell {
  return value === null || typeof value === 'string' || typeof value === 'number';
}

/** Booleans, lists and objects become their JSON text. */
export function jsonProperties(value: unknown): Properties {
  if (!isJsonObject(value)) return {};
  if (Object.values(value).every(isCell)) return value as Properties;
  return Object.fromEntries(
    Object.entries(value).map(([name, cell]) => [name, isCell(cell) ? cell : (JSON.stringify(cell) ?? null)]),
  );
}

/** A blank after a separator is no part of an id or a one-way code. */
export function trimCells(table: Table): Table {
  return {
    ...table,
    columns: table.columns.map((cells) => cells.map((cell) => (typeof cell === 'string' ? cell.trim() : cell))),
  };
}

export function asArray(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}
