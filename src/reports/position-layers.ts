import type { Cell } from '../engine/features';
import { REASONS, SOURCES, type Positions, type TripResult } from '../engine/positions';
import { addCopiedColumn, propertyOf, type CopiedColumns } from './copied-columns';
import type { Column, Layer, LayerSpec } from './layer';
import type { MatchedTrip } from './matched-trip';
import { outputRows } from './output-order';
import { LAYER_SPECS } from './specs';

type Measure = { [Key in keyof Positions]: Positions[Key] extends Float64Array ? Key : never }[keyof Positions];

const MEASURE_OF_FIELD: Record<string, Measure> = {
  time_utc: 'timeMs',
  lon: 'lonDeg',
  lat: 'latDeg',
  height_m: 'heightM',
  route_m: 'routeM',
  speed_mps: 'speedMps',
  heading_deg: 'headingDeg',
  sigma_m: 'sigmaM',
  raw_lon: 'rawLonDeg',
  raw_lat: 'rawLatDeg',
  offset_m: 'offsetM',
  satellites: 'satellites',
  pdop: 'pdop',
  cdop: 'cdop',
  odometer_factor: 'odometerFactor',
};

const TEXT_OF_FIELD: Record<string, (result: TripResult, i: number) => Cell> = {
  trip_id: (result) => result.tripId,
  source: ({ positions }, i) => SOURCES[positions.source[i]],
  reason: ({ positions }, i) => REASONS[positions.reason[i]] || null,
  road_id: ({ positions, path }, i) => (positions.traversal[i] < 0 ? null : path[positions.traversal[i]].roadId),
};

/** Where each position of each trip goes in a layer. */
interface Placement {
  matched: MatchedTrip[];
  /** A position whose row is `LEFT_OUT` is not in the layer. */
  rows: Uint32Array[];
  rowCount: number;
}

type CellReader = (result: TripResult, trip: number) => (i: number) => Cell;

const LEFT_OUT = 0xffffffff;

/**
 * Every position, in the input's order, then the chosen road fields, then the input's own columns.
 * @param onCopied is called once the trips' `attributes` are no longer needed, before the rest takes up memory.
 */
export function positionsLayer(matched: MatchedTrip[], roadFields: string[], onCopied?: () => void): Layer {
  const rowCount = matched.reduce((sum, { result }) => sum + result.positions.length, 0);
  const placement = { matched, rows: outputRows(matched), rowCount };
  const copied = copiedColumns(placement, roadFields);
  onCopied?.();
  const layer = pointLayer(LAYER_SPECS.positions, placement, 'lon', 'lat');
  return { ...layer, ...copied, columns: [...layer.columns, ...copied.columns] };
}

/** The whole layer's spec, with only those of its columns that come from the roads and the input. */
function copiedColumns(placement: Placement, roadFields: string[]): CopiedColumns {
  const table: CopiedColumns = { spec: LAYER_SPECS.positions, columns: [] };
  const inputColumns = placement.matched.map(({ trip }) => columnsByKey(trip.attributes));
  const inputNames = new Map(inputColumns.flatMap((columns) => [...columns].map(([key, { name }]) => [key, name])));
  const reserved = [...inputNames.values()];

  for (const name of roadFields) {
    const cells = gatherCells(placement, ({ path, positions }) => {
      const values = path.map(({ properties }) => propertyOf(properties, name));
      return (i) => (positions.traversal[i] < 0 ? null : values[positions.traversal[i]]);
    });
    const wanted = reserved.some((other) => other.toLowerCase() === name.toLowerCase()) ? `road_${name}` : name;
    addCopiedColumn(table, wanted, cells, 'road', reserved);
  }
  // The cells of a column that is kept as numbers make room for the next.
  let spare: Cell[] | undefined;
  for (const [key, name] of inputNames) {
    const readerFor: CellReader = ({ positions: { trackRow } }, trip) => {
      const own = inputColumns[trip].get(key)?.cells;
      return (i) => (own && trackRow[i] >= 0 ? (own[trackRow[i]] ?? null) : null);
    };
    const cells = gatherCells(placement, readerFor, spare);
    addCopiedColumn(table, name, cells, 'input', reserved);
    spare = [table.columns.at(-1), ...(table.asWritten?.values() ?? [])].includes(cells) ? undefined : cells;
  }
  return table;
}

/** Every GPS-only fix, trip by trip. */
export function rawFixesLayer(matched: MatchedTrip[]): Layer {
  let rowCount = 0;
  const rows = matched.map(({ result }) => {
    const { rawLonDeg, length } = result.positions;
    return new Uint32Array(length).map((_, i) => (Number.isNaN(rawLonDeg[i]) ? LEFT_OUT : rowCount++));
  });
  return pointLayer(LAYER_SPECS.raw_fixes, { matched, rows, rowCount }, 'raw_lon', 'raw_lat');
}

/** Files of one fleet may order their columns differently, and one file may use a name twice. */
function columnsByKey(attributes: MatchedTrip['trip']['attributes']): Map<string, { name: string; cells: Cell[] }> {
  const columns = new Map<string, { name: string; cells: Cell[] }>();
  attributes?.names.forEach((name, c) => {
    let key = name;
    while (columns.has(key)) key += '\0';
    columns.set(key, { name, cells: attributes.columns[c] });
  });
  return columns;
}

function pointLayer(spec: LayerSpec, placement: Placement, lonField: string, latField: string): Layer {
  const lonDeg = gatherNumbers(placement, MEASURE_OF_FIELD[lonField]);
  const latDeg = gatherNumbers(placement, MEASURE_OF_FIELD[latField]);
  const columns = spec.fields.map(({ name, type }): Column => {
    if (name === lonField) return lonDeg;
    if (name === latField) return latDeg;
    if (type !== 'string') return gatherNumbers(placement, MEASURE_OF_FIELD[name]);
    const textOf = TEXT_OF_FIELD[name];
    return gatherCells(placement, (result) => (i) => textOf(result, i));
  });
  return { spec, rowCount: placement.rowCount, columns, geometry: { kind: 'point', lonDeg, latDeg } };
}

function gatherNumbers({ matched, rows, rowCount }: Placement, measure: Measure): Float64Array {
  const column = new Float64Array(rowCount);
  rows.forEach((tripRows, trip) => {
    const values = matched[trip].result.positions[measure];
    for (let i = 0; i < tripRows.length; i++) if (tripRows[i] !== LEFT_OUT) column[tripRows[i]] = values[i];
  });
  return column;
}

function gatherCells(
  { matched, rows, rowCount }: Placement,
  readerFor: CellReader,
  column = new Array<Cell>(rowCount).fill(null),
): Cell[] {
  rows.forEach((tripRows, trip) => {
    const cellOf = readerFor(matched[trip].result, trip);
    for (let i = 0; i < tripRows.length; i++) if (tripRows[i] !== LEFT_OUT) column[tripRows[i]] = cellOf(i);
  });
  return column;
}
