import type { Cell } from '../../engine/features';
import { selectRows, type Rows } from '../table/rows';
import { tripColumn, vehicleColumn } from '../tracks/series';

export const SAMPLE_ROWS = 10_000;
const MOST_VEHICLES = 40;
const BLOCKS = 2;

/** Up to `count` row numbers at even steps. */
export function spreadRows(rowCount: number, count: number): number[] {
  const length = Math.min(rowCount, count);
  return Array.from({ length }, (_, i) => Math.floor((i * rowCount) / length));
}

/** The first rows of a few vehicles from all over the table. */
function rowsOfVehicles(cells: Cell[]): number[] {
  const taken = new Map(spreadRows(cells.length, MOST_VEHICLES).map((row) => [cells[row], 0]));
  const rowsEach = SAMPLE_ROWS / taken.size;
  const rows: number[] = [];
  for (let row = 0; row < cells.length && rows.length < SAMPLE_ROWS; row++) {
    const count = taken.get(cells[row]) ?? Infinity;
    if (count >= rowsEach) continue;
    taken.set(cells[row], count + 1);
    rows.push(row);
  }
  return rows;
}

/** Rows that show how vehicles move: each must have its neighbours in time, however the table interleaves a fleet. */
export function sampleOf(rows: Rows, size = SAMPLE_ROWS): Rows {
  if (rows.rowCount <= size) return rows;
  const blocks = spreadRows(rows.rowCount, BLOCKS).flatMap((start) =>
    Array.from({ length: Math.floor(size / BLOCKS) }, (_, i) => start + i),
  );
  const glance = selectRows(rows, blocks);
  const key = size === SAMPLE_ROWS ? (vehicleColumn(glance, false) ?? tripColumn(glance)) : undefined;
  const byVehicle = key === undefined ? [] : rowsOfVehicles(rows.columns[key]);
  return byVehicle.length >= 10 * MOST_VEHICLES ? selectRows(rows, byVehicle) : glance;
}
