import type { Cell } from '../../engine/features';
import type { ReadOptions } from '../read-options';
import { chosenColumn, columnByName, namedColumns } from '../table/find-column';
import { filledDown, isBlank, sampleCells, type Table } from '../table/table';
import type { Rows } from '../table/rows';

/** The rows that share their trip fields, before any split by time. */
export interface Series {
  ofRow: Int32Array;
  /** For each series, the values of its fields. */
  keys: string[][];
  /** For each series, a short name. Empty when nothing names it. */
  labels: string[];
  columns: number[];
  /** The columns that name the vehicle and the trip, where there are any. */
  vehicle?: number;
  trip?: number;
  /** True when a series is one trip by the file's own word, and not all that a vehicle did. */
  namesTrips: boolean;
}

/** A column with a new value on nearly every row numbers the rows, whatever its name. */
function repeats(table: Table, column: number, leastRowsEach: number): boolean {
  const values = new Set<Cell>();
  let filled = 0;
  filledDown(table.columns[column]).forEach((cell, row, cells) => {
    if (cell === null) return;
    filled++;
    if (cell !== cells[row - 1]) values.add(cell);
  });
  return filled > 0 && values.size <= filled / leastRowsEach;
}

/** An id as people see it, whatever its padding and whether or not an export has made 12 into 12.0. */
export function idText(cell: Cell): string {
  return isBlank(cell)
    ? ''
    : String(cell)
        .replace(/[\s\0]+/g, ' ')
        .trim()
        .replace(/(?<=^\d+)[.,]0$/, '');
}

/** Spreadsheets drop leading zeros and people mix cases, in one file and not the other. */
export function joinKey(id: Cell): string {
  return idText(id)
    .toLowerCase()
    .replace(/^0+(?=\d)/, '');
}

export function tripColumn(table: Table, leastRowsEach = 1.1): number | undefined {
  if (table.names.includes('shape_pt_lat') && table.names.includes('shape_id')) return table.names.indexOf('shape_id');
  const isUsed = (column: number): boolean => sampleCells(table.columns[column], 1).length > 0;
  // A trip meter is often just called Trip.
  const isMeter = (column: number): boolean =>
    sampleCells(table.columns[column]).some((cell) => /^\d+[.,]\d*[1-9]\d*$/.test(String(cell)));
  return namedColumns(table, 'trip').find(
    ({ column }) => isUsed(column) && !isMeter(column) && (table.rowCount < 6 || repeats(table, column, leastRowsEach)),
  )?.column;
}

export function vehicleColumn(table: Table, mayBeLoose: boolean): number | undefined {
  const fits = ({ column, fit }: { column: number; fit: string }): boolean =>
    fit === 'sure'
      ? sampleCells(table.columns[column], 1).length > 0
      : mayBeLoose && /^(driver|user)?.?id$/i.test(table.names[column]) && repeats(table, column, 3);
  const ofBlocks = table.names.indexOf(table.blockName ?? '');
  return namedColumns(table, 'vehicle').find(fits)?.column ?? (mayBeLoose && ofBlocks >= 0 ? ofBlocks : undefined);
}

/** Numbers the distinct combinations of a series and a cell, in order of first appearance. */
function subdivide(ofRow: Int32Array, keys: string[][], cells: Cell[], textOf: (cell: Cell) => string): string[][] {
  const byText = keys.map(() => new Map<string, number>());
  // Where vehicles take turns, every row is looked up, and its text need not be made again.
  const byCell = keys.map(() => new Map<Cell, number>());
  const finer: string[][] = [];
  const meet = (series: number, cell: Cell): number => {
    const text = textOf(cell);
    const number = byText[series].get(text) ?? finer.push([...keys[series], text]) - 1;
    byText[series].set(text, number);
    byCell[series].set(cell, number);
    return number;
  };
  let lastSeries = -1;
  let lastResult = 0;
  for (let row = 0; row < ofRow.length; row++) {
    if (ofRow[row] !== lastSeries || cells[row] !== cells[row - 1]) {
      lastSeries = ofRow[row];
      lastResult = byCell[lastSeries].get(cells[row]) ?? meet(lastSeries, cells[row]);
    }
    ofRow[row] = lastResult;
  }
  return finer;
}

/** By the user's fields, or else by usual trip and vehicle fields, and by the tracks that the format itself marks. */
export function findSeries(rows: Rows, options: ReadOptions): Series {
  const columnOf = (role: 'vehicle' | 'trip', byName: () => number | undefined): number | undefined => {
    const chosen = chosenColumn(rows, role, options);
    return chosen === undefined ? byName() : (chosen ?? undefined);
  };
  const trip = options.tripFields ? undefined : columnOf('trip', () => tripColumn(rows));
  const vehicle = columnOf('vehicle', () => vehicleColumn(rows, trip === undefined && !rows.parts));
  const columns =
    options.tripFields?.map((name) => columnByName(rows, name)) ??
    [vehicle, trip].filter((column) => column !== undefined);
  const parts = options.tripFields || trip !== undefined ? undefined : rows.parts;

  const ofRow = new Int32Array(rows.rowCount);
  let keys: string[][] = [[]];
  for (const column of columns) keys = subdivide(ofRow, keys, filledDown(rows.columns[column]), idText);
  if (parts) {
    const numbered = subdivide(ofRow, keys, parts.ofRow, String);
    const labels = numbered.map((key) => parts.names[Number(key.at(-1))] || key.slice(0, -1).join('/'));
    return { ofRow, keys: numbered.map((key) => key.slice(0, -1)), labels, columns, vehicle, namesTrips: true };
  }

  // A trip's number is name enough, unless two vehicles share it.
  const tripNames = keys.map((key) => key.at(-1) ?? '').filter(Boolean);
  const byTripAlone = trip !== undefined && new Set(tripNames).size === tripNames.length;
  const labels = keys.map((key) => (byTripAlone && key.at(-1)) || key.filter(Boolean).join('/'));
  return { ofRow, keys, labels, columns, vehicle, trip, namesTrips: columns.some((column) => column !== vehicle) };
}
