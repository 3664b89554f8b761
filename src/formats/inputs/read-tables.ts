import type { Notify } from '../../engine/notices';
import type { Trip } from '../../engine/trip';
import type { Witnesses } from '../evidence/inquiry';
import { settleTrack } from '../evidence/settle';
import { recogniseTogether } from '../evidence/together';
import { withNestedOdometers } from '../odometer/nested-cells';
import { mergeOptions, statesOdometerUnit, type ReadOptions } from '../read-options';
import type { Recognition } from '../recognition';
import { withDefaults, type Rows } from '../table/rows';
import { fileTrips, type FileTrips } from '../tracks/file-trips';
import { joinPieces } from '../tracks/join-pieces';
import { TrackParser } from '../tracks/track-parser';

export interface ReadTrips {
  trips: Trip[];
  /** One for each file that was read. */
  recognised: Recognition[];
}

/** How some rows were read, so that other rows of the same files are read alike, with no trials. */
export interface Settled {
  /** A longer gap starts a new trip. */
  gapMs: number;
  options: ReadOptions;
  passedOver: Recognition['passedOver'];
}

const parserOf = (rows: Rows, { columns }: ReadOptions): TrackParser =>
  new TrackParser(withNestedOdometers(rows, columns?.odometer));

/** One table's trips, under the reading that the evidence favours. `firstRow` is the place of its first row in the input. */
export async function weighedTrips(
  rows: Rows,
  given: ReadOptions,
  notify: Notify,
  witnesses: Witnesses,
  firstRow = 0,
): Promise<FileTrips> {
  const [parser, options] = [parserOf(rows, given), withDefaults(rows, given)];
  const verdict = await settleTrack({ parser, options, witnesses }, notify);
  const read = await fileTrips(parser, mergeOptions(options, verdict.options), notify, firstRow);
  return { ...read, recognised: { ...read.recognised, passedOver: verdict.passedOver } };
}

export function joinFiles(read: FileTrips[], options: ReadOptions): ReadTrips {
  const isStated = statesOdometerUnit(options);
  const trips = joinPieces(read.flatMap(({ pieces }) => pieces));
  return {
    trips: trips.map((trip) => (isStated && trip.track?.odometerM ? { ...trip, odometerUnitStated: true } : trip)),
    recognised: read.map(({ recognised }) => recognised),
  };
}

/**
 * The trips of tables that are parts of one large input. `inputOrder` counts their rows, table after table. The call on
 * a sample gives the `settled` that later calls are to be given.
 */
export async function tripsOfTables(
  given: Rows[],
  options: ReadOptions,
  notify: Notify,
  { settled, witnesses = {} }: { settled?: Settled; witnesses?: Witnesses } = {},
): Promise<ReadTrips & { settled: Settled }> {
  const tables = settled ? given : await recogniseTogether(given, options, witnesses, notify);
  // The guesses were told when the reading was settled.
  const tellFindings: Notify = (notice) => notice.level === 'assumption' || notify(notice);
  const read: FileTrips[] = [];
  let firstRow = 0;
  for (const rows of tables) {
    read.push(
      settled
        ? await fileTrips(parserOf(rows, settled.options), withDefaults(rows, settled.options), tellFindings, firstRow)
        : await weighedTrips(rows, options, notify, witnesses, firstRow),
    );
    firstRow += rows.rowCount;
  }
  const { gapMs, recognised } = read.reduce((most, each) =>
    each.recognised.rowCount > most.recognised.rowCount ? each : most,
  );
  const found = settled ?? { gapMs, options: recognised.reading ?? options, passedOver: recognised.passedOver };
  for (const each of read) each.recognised.passedOver = found.passedOver;
  return { ...joinFiles(read, options), settled: found };
}
