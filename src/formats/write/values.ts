import type { Cell } from '../../engine/features';
import { DEGREE_DECIMALS } from '../../reports/fields/fields';
import type { Column, FieldSpec, Layer } from '../../reports/layer';

export const MEASURE_DECIMALS = 2;
/** The range of years that ISO 8601 writes with four digits. */
export const FIRST_MS = Date.parse('0001-01-01T00:00:00Z');
export const LAST_MS = Date.parse('9999-12-31T23:59:59Z');

function rounder(decimals: number | undefined): (value: number) => number {
  if (decimals === undefined) return (value) => value;
  const scale = 10 ** decimals;
  // Adding 0 turns -0 into 0. Beyond 2^53 there is nothing left to round, and the product could overflow.
  return (value) => (Math.abs(value) < Number.MAX_SAFE_INTEGER ? Math.round(value * scale) / scale + 0 : value);
}

export const roundDegrees = rounder(DEGREE_DECIMALS);
export const roundMeasure = rounder(MEASURE_DECIMALS);

/** Reads a field as every format holds it: rounded, with null for no value. A date is whole milliseconds. */
export function valueReader(field: FieldSpec, column: Column): (row: number) => Cell {
  const round = rounder(field.type === 'date' || field.type === 'integer' ? 0 : field.decimals);
  const [least, most] = field.type === 'date' ? [FIRST_MS, LAST_MS] : [-Number.MAX_VALUE, Number.MAX_VALUE];
  return (row) => {
    const value = column[row];
    if (typeof value !== 'number') return value ?? null;
    return value >= least && value <= most ? round(value) : null;
  };
}

/** Longitude and latitude of a row of a point layer, or null when it has none. */
export function pointAt({ geometry }: Layer, row: number): [number, number] | null {
  if (geometry.kind !== 'point' || !Number.isFinite(geometry.lonDeg[row] + geometry.latDeg[row])) return null;
  return [roundDegrees(geometry.lonDeg[row]), roundDegrees(geometry.latDeg[row])];
}

/** The paths of a row of a line layer. A vertex is longitude and latitude, then M if the layer has it and it is wanted. */
export function pathsAt({ geometry, spec }: Layer, row: number, withM: boolean): number[][][] {
  if (geometry.kind !== 'polyline') return [];
  const stride = spec.hasM ? 3 : 2;
  return geometry.paths[row].map((path) => {
    const vertices: number[][] = [];
    for (let i = 0; i < path.length; i += stride) {
      const vertex = [roundDegrees(path[i]), roundDegrees(path[i + 1])];
      if (withM && spec.hasM) vertex.push(roundMeasure(path[i + 2]));
      vertices.push(vertex);
    }
    return vertices;
  });
}
