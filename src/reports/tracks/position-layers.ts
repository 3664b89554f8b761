import type { Cell } from '../../engine/features';
import { emptyPositions, REASONS, SOURCES, type Positions, type TripResult } from '../../engine/positions';
import { copiedField, propertyOf } from '../fields/copied-columns';
import type { Column, Layer, LayerSpec } from '../layer';
import type { MatchedTrip } from '../matched-trip';
import { LAST, type LayerPart } from '../parts/layer-part';
import type { Report } from '../report';
import { LAYER_SPECS } from '../specs';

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
  confidence: 'confidence',
};

const REASON_CELLS = REASONS.map((reason) => reason || null);

/** For each index its cell, or null where there is none. */
function cellsAt(cells: readonly Cell[], indexes: Uint8Array | Int32Array): Cell[] {
  const picked = new Array<Cell>(indexes.length);
  for (let i = 0; i < indexes.length; i++) picked[i] = indexes[i] >= 0 ? (cells[indexes[i]] ?? null) : null;
  return picked;
}

const TEXT_OF_FIELD: Record<string, (result: TripResult) => Cell[]> = {
  trip_id: ({ positions, tripId }) => new Array<Cell>(positions.length).fill(tripId),
  source: ({ positions }) => cellsAt(SOURCES, positions.source),
  reason: ({ positions }) => cellsAt(REASON_CELLS, positions.reason),
  road_id: ({ positions, path }) =>
    cellsAt(
      path.map(({ roadId }) => roadId),
      positions.traversal,
    ),
};

const NO_TRIP: MatchedTrip = {
  trip: {},
  result: { tripId: '', method: 'raw', positions: emptyPositions(0), path: [], lines: [], notices: [] },
};

function ownColumns({ fields }: LayerSpec, result: TripResult): Column[] {
  return fields.map(({ name, type }) =>
    type === 'string' ? TEXT_OF_FIELD[name](result) : result.positions[MEASURE_OF_FIELD[name]],
  );
}

function isRowForRow(trackRow: Int32Array): boolean {
  for (let i = 0; i < trackRow.length; i++) if (trackRow[i] !== i) return false;
  return true;
}

/** Rows go back into the input's order. An added position follows the one before it in time. */
function inputOrderOf(trackRow: Int32Array, inputOrder?: Uint32Array): Float64Array {
  const { length } = trackRow;
  const order = new Float64Array(length);
  if (!inputOrder?.length) return order.fill(LAST);
  let place = inputOrder[trackRow.find((row) => row >= 0) ?? 0];
  for (let i = 0; i < length; i++) {
    if (trackRow[i] >= 0) place = inputOrder[trackRow[i]];
    order[i] = place;
  }
  return order;
}

function positionsSpec(roadFields: string[], inputNames: string[]): LayerSpec {
  const fields = [...LAYER_SPECS.positions.fields];
  for (const name of roadFields) {
    const wanted = inputNames.some((other) => other.toLowerCase() === name.toLowerCase()) ? `road_${name}` : name;
    fields.push(copiedField(fields, wanted, 'road', inputNames));
  }
  for (const name of inputNames) fields.push(copiedField(fields, name, 'input', inputNames));
  return { ...LAYER_SPECS.positions, fields };
}

/** Every position, then the chosen road fields, then the input's own columns. */
export function positionsReport(roadFields: string[]): Report {
  let inputNames: string[] = [];
  let spec = positionsSpec(roadFields, inputNames);

  function partOf(matched: MatchedTrip): LayerPart {
    const { result } = matched;
    const { length, traversal, trackRow, lonDeg, latDeg } = result.positions;
    const { names = inputNames, columns: inputColumns = [] } = matched.trip.attributes ?? {};
    if (names !== inputNames) spec = positionsSpec(roadFields, (inputNames = names));

    const roadColumns = roadFields.map((name) => {
      const values = result.path.map(({ properties }) => propertyOf(properties, name));
      return cellsAt(values, traversal);
    });
    const rowForRow = isRowForRow(trackRow);
    const copied = names.map((_, c) => {
      const cells = inputColumns[c] ?? [];
      return rowForRow && cells.length === length ? cells : cellsAt(cells, trackRow);
    });
    return {
      spec,
      rowCount: length,
      columns: [...ownColumns(LAYER_SPECS.positions, result), ...roadColumns, ...copied],
      geometry: { kind: 'point', lonDeg, latDeg },
      order: inputOrderOf(trackRow, matched.trip.inputOrder),
      finalBelow: matched.leastOrder ?? 0,
    };
  }
  return { add: (matched) => [partOf(matched)], finish: () => [partOf(NO_TRIP)] };
}

function rawFixesOf({ result }: MatchedTrip): Layer {
  const spec = LAYER_SPECS.raw_fixes;
  const { rawLonDeg, rawLatDeg } = result.positions;
  const hasFix = (_: unknown, i: number): boolean => !Number.isNaN(rawLonDeg[i]);
  const [lonDeg, latDeg] = [rawLonDeg.filter(hasFix), rawLatDeg.filter(hasFix)];
  const columns = ownColumns(spec, result).map((column) =>
    column === rawLonDeg ? lonDeg : column === rawLatDeg ? latDeg : column.filter(hasFix),
  );
  return { spec, rowCount: lonDeg.length, columns, geometry: { kind: 'point', lonDeg, latDeg } };
}

/** Every GPS-only fix, trip by trip. */
export function rawFixesReport(): Report {
  return { add: (matched) => [rawFixesOf(matched)], finish: () => [rawFixesOf(NO_TRIP)] };
}
