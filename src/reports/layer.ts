import type { Cell } from '../engine/features';

export interface FieldSpec {
  /** For our own fields: lower case, at most 30 characters. The input's own columns keep their names. */
  name: string;
  alias: string;
  /** A `date` is held as UTC milliseconds since 1970. */
  type: 'string' | 'double' | 'integer' | 'date';
  /** Decimal places of a double in any output. Absent means all. */
  decimals?: number;
  /** The longest text of a string field. */
  length?: number;
  help?: string;
  /** In a part of a layer: a column of the user's own, whose cells are as they were read. The whole layer types it. */
  copied?: true;
}

export type LayerId =
  | 'positions'
  | 'raw_fixes'
  | 'track_lines'
  | 'trips'
  | 'path'
  | 'beacon_errors'
  | 'stop_times'
  | 'gps_quality'
  | 'stop_performance'
  | 'segment_speeds'
  | 'halts'
  | 'coverage'
  | 'deviations';

export interface LayerSpec {
  id: LayerId;
  title: string;
  geometry: 'point' | 'polyline';
  hasM?: boolean;
  fields: FieldSpec[];
  /** The date fields that make the layer time-enabled. */
  startTimeField?: string;
  endTimeField?: string;
}

/** NaN in a typed column, and null in any other, stand for no value. */
export type Column = Float64Array | Cell[];

interface PointGeometry {
  kind: 'point';
  /** NaN for a row without a position. */
  lonDeg: Float64Array;
  latDeg: Float64Array;
}

interface LineGeometry {
  kind: 'polyline';
  /** For each row its paths, each interleaved as lon, lat, or as lon, lat, m when the spec has M. */
  paths: Float64Array[][];
}

/** A result table with geometry in WGS 84. Plain data. `columns[c]` holds the values of `spec.fields[c]`. */
export interface Layer {
  spec: LayerSpec;
  rowCount: number;
  columns: Column[];
  /** By field name, the input's own spelling of numbers such as 1.50, for formats that keep it. */
  asWritten?: Map<string, Cell[]>;
  geometry: PointGeometry | LineGeometry;
}

export function columnNamed(layer: Layer, name: string | undefined): Column | undefined {
  return layer.columns[layer.spec.fields.findIndex((field) => field.name === name)];
}

/** A line's vertex is two or three numbers, and takes far less room than a point with its attributes. */
const COORDINATES_A_POINT = 40;

/** About as many points would take as much memory. */
export function weightOf({ rowCount, geometry }: Layer): number {
  let coordinates = 0;
  if (geometry.kind === 'polyline')
    for (const paths of geometry.paths) for (const path of paths) coordinates += path.length;
  return rowCount + coordinates / COORDINATES_A_POINT;
}
