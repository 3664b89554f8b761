import type { Notify } from '../../engine/notices';
import type { Trip } from '../../engine/trip';
import { statesOdometerUnit, type ReadOptions } from '../read-options';
import type { Recognition } from '../recognition';
import type { Rows } from '../table/rows';
import { fileTrips } from '../tracks/file-trips';
import { joinPieces, type Piece } from '../tracks/join-pieces';

/** How some tables were read, so that other rows of the same files are read alike. */
export interface Settled {
  /** A longer gap starts a new trip. */
  gapMs: number;
  options: ReadOptions;
}

/** The trips of tables that are parts of one input. `inputOrder` counts their rows, table after table. */
export async function tripsOfTables(
  tables: Rows[],
  options: ReadOptions,
  notify: Notify,
  settled?: Settled,
): Promise<{ trips: Trip[]; recognised: Recognition[]; settled: Settled }> {
  const pieces: Piece[][] = [];
  const recognised: Recognition[] = [];
  let firstRow = 0;
  for (const rows of tables) {
    const read = await fileTrips(rows, settled?.options ?? options, notify, firstRow);
    pieces.push(read.pieces);
    recognised.push(read.recognised);
    firstRow += rows.rowCount;
  }
  const { columns, tripFields, odometerKind } = recognised[0];
  const { gapMs } = pieces[0][0];
  const tripGapS = gapMs === Infinity ? 0 : gapMs / 1000;
  const odometerUnitStated = statesOdometerUnit(options) || undefined;
  return {
    trips: joinPieces(pieces.flat()).map((trip) => (trip.track?.odometerM ? { ...trip, odometerUnitStated } : trip)),
    recognised,
    settled: settled ?? {
      gapMs,
      options: { ...options, columns: { ...columns, ...options.columns }, tripFields, tripGapS, odometerKind },
    },
  };
}
