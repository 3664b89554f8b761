import type { Cell } from '../../../engine/features';
import type { Source } from '../../../engine/positions';
import { columnNamed, type Column, type Layer } from '../../../reports/layer';
import { nearestIndex } from '../../../engine/search-sorted';

export function columnOf(layer: Layer, name: string): Column {
  return columnNamed(layer, name) ?? [];
}

/** One trip's positions in time order. The layer itself is in the input's order. */
export interface TripSeries {
  /** Rows of the layer. */
  rows: number[];
  timed: boolean;
  /** Where each position lies on the timeline, from 0 to 1. */
  x: Float64Array;
  numbers(field: string): Float64Array;
  cell(field: string, index: number): Cell;
}

export function tripSeries(positions: Layer, tripId: string): TripSeries {
  const ids = columnOf(positions, 'trip_id');
  const timeMs = columnOf(positions, 'time_utc') as Float64Array;
  let rows: number[] = [];
  for (let row = 0; row < positions.rowCount; row++) if (ids[row] === tripId) rows.push(row);
  const timed = rows.some((row) => !Number.isNaN(timeMs[row]));
  if (timed) rows = rows.filter((row) => !Number.isNaN(timeMs[row])).sort((a, b) => timeMs[a] - timeMs[b]);

  const gathered = new Map<string, Float64Array>();
  function numbers(field: string): Float64Array {
    const column = columnOf(positions, field) as Float64Array;
    const values = gathered.get(field) ?? new Float64Array(rows.length).map((_, i) => column[rows[i]]);
    gathered.set(field, values);
    return values;
  }
  const clock = timed ? numbers('time_utc') : new Float64Array(rows.length).map((_, i) => i);
  const span = clock[rows.length - 1] - clock[0] || 1;
  return {
    rows,
    timed,
    x: clock.map((time) => (time - clock[0]) / span),
    numbers,
    cell: (field, i) => columnOf(positions, field)[rows[i]],
  };
}

export function positionNearest({ x }: TripSeries, at: number): number {
  return nearestIndex(x, at, (share) => share);
}

/** The timeline is drawn in this many columns, however long the trip. */
export const COLUMNS = 300;

function columnAt(x: number): number {
  return Math.min(COLUMNS - 1, Math.floor(x * COLUMNS));
}

interface SourceRun {
  source: Source;
  /** In columns. */
  from: number;
  to: number;
}

/** Each column takes its commonest source. One without a position goes on from the column before. */
export function sourceRuns(series: TripSeries): SourceRun[] {
  const counts = Array.from({ length: COLUMNS }, () => new Map<Source, number>());
  series.x.forEach((x, i) => {
    const source = series.cell('source', i) as Source;
    const column = counts[columnAt(x)];
    column.set(source, (column.get(source) ?? 0) + 1);
  });
  const runs: SourceRun[] = [];
  counts.forEach((column, at) => {
    const last = runs.at(-1);
    const source = [...column].sort((a, b) => b[1] - a[1])[0]?.[0] ?? last?.source;
    if (last?.source === source) last.to = at + 1;
    else if (source) runs.push({ source, from: at, to: at + 1 });
  });
  return runs;
}

interface Trace {
  low: number;
  high: number;
  /** SVG path data: x in columns, y from 0 at `high` to 100 at `low`. */
  path: string;
}

/** Keeps each column's lowest and highest value, so that no spike is lost. Undefined when there is no value. */
export function traceOf(
  { x }: TripSeries,
  values: Float64Array,
  leastRange: number,
  fromZero: boolean,
): Trace | undefined {
  const strokes: { column: number; low: number; high: number; joined: boolean }[] = [];
  values.forEach((value, i) => {
    if (Number.isNaN(value)) return;
    const last = strokes.at(-1);
    const column = columnAt(x[i]);
    if (last?.column === column) [last.low, last.high] = [Math.min(last.low, value), Math.max(last.high, value)];
    else strokes.push({ column, low: value, high: value, joined: i > 0 && !Number.isNaN(values[i - 1]) });
  });
  if (strokes.length === 0) return undefined;

  let low = fromZero ? 0 : Math.min(...strokes.map((stroke) => stroke.low));
  let high = Math.max(...strokes.map((stroke) => stroke.high));
  const short = Math.max(0, leastRange - (high - low));
  [low, high] = fromZero ? [low, high + short] : [low - short / 2, high + short / 2];
  const y = (value: number): string => ((100 * (high - value)) / (high - low)).toFixed(1);
  const path = strokes
    .map((stroke) => `${stroke.joined ? 'L' : 'M'}${stroke.column + 0.5} ${y(stroke.low)}V${y(stroke.high)}`)
    .join('');
  return { low, high, path };
}
