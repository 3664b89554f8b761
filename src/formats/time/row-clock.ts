import type { Cell } from '../../engine/features';
import { DAY_MS } from '../../engine/geodesy/time';
import type { WallTimes } from './wall-times';
import type { Zone } from './zones';

const NOON_MS = DAY_MS / 2;
/** 1900 to 2200. */
const [EARLIEST_MS, LATEST_MS] = [-2.21e12, 7.26e12];

/** Turns each row's day and clock into UTC, in that row's zone. */
export class RowClock {
  private readonly clockMs: Float64Array;
  private readonly zoneOfRow?: Uint16Array;
  private readonly isElapsed: boolean;

  /**
   * @param zones are those that the times state. The first is for times that state none.
   * @param column gives that one row by row.
   */
  constructor(
    { clockMs, zone, elapsed = false }: WallTimes,
    private readonly dayMs: Float64Array,
    private readonly zones: Zone[],
    private readonly column?: { cells: Cell[]; zones: Map<Cell, Zone> },
  ) {
    this.clockMs = clockMs;
    this.zoneOfRow = zone;
    this.isElapsed = elapsed;
  }

  allToUtcMs(): Float64Array {
    const timeMs = new Float64Array(this.dayMs.length);
    for (let row = 0; row < timeMs.length; row++) timeMs[row] = this.toUtcMs(row, NaN);
    return timeMs;
  }

  /** In an hour that the clocks repeat, the moment closest to `nearMs`. */
  toUtcMs(row: number, nearMs: number): number {
    const { zones, column } = this;
    const startMs = this.dayMs[row];
    const clockMs = this.clockMs[row];
    if (!(startMs + clockMs > EARLIEST_MS && startMs + clockMs < LATEST_MS)) return NaN;
    // A row whose own cell is empty keeps the zone of the row before.
    if (column) zones[0] = column.zones.get(column.cells[row]) ?? zones[0];
    const zone = zones[this.zoneOfRow?.[row] ?? 0];
    // A service day starts twelve hours before its noon, as in GTFS, so its seconds run on evenly when the clocks change.
    return this.isElapsed
      ? zone.toUtcMs(startMs + NOON_MS, NaN) - NOON_MS + clockMs
      : zone.toUtcMs(startMs + clockMs, nearMs);
  }
}
