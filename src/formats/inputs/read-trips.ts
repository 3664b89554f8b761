import { OmmgpsError } from '../../engine/errors';
import type { PointSet } from '../../engine/features';
import type { Notify } from '../../engine/notices';
import type { Trip } from '../../engine/trip';
import type { InputFile } from '../input-file';
import { statesOdometerUnit, type ReadOptions } from '../read-options';
import type { Recognition } from '../recognition';
import { readEachFile } from './each-file';
import { fileTrips } from '../tracks/file-trips';
import { joinPieces, type Piece } from '../tracks/join-pieces';
import { pointRows, type Rows } from '../table/rows';

interface ReadTrips {
  trips: Trip[];
  /** One for each file that was read. */
  recognised: Recognition[];
}

/** A folder of bus positions often holds the GTFS feed too, whose shapes and stops have coordinates but are not tracks. */
function refuseTimetable({ name, names }: Rows): void {
  const isTimetable = names.includes('shape_pt_lat') || (names.includes('stop_lat') && /\bstops\.txt$/.test(name));
  if (!isTimetable) return;
  throw new OmmgpsError(
    'unknown-format',
    'This is part of a GTFS feed, not a track.',
    'Give it as the route or the stops.',
    { file: name },
  );
}

function tripsOf(pieces: Piece[], options: ReadOptions): Trip[] {
  const trips = joinPieces(pieces);
  if (!statesOdometerUnit(options)) return trips;
  return trips.map((trip) => (trip.track?.odometerM ? { ...trip, odometerUnitStated: true } : trip));
}

/** Tracks in any supported format, split into trips. Every row of every file that is read lands in exactly one trip. */
export async function readTrips(files: InputFile[], options: ReadOptions, notify: Notify): Promise<ReadTrips> {
  let firstRow = 0;
  const read = await readEachFile(files, options, notify, async (rows, notifyOnce) => {
    if (files.length > 1) refuseTimetable(rows);
    const result = await fileTrips(rows, options, notifyOnce, firstRow);
    firstRow += rows.rowCount;
    return result;
  });
  return {
    trips: tripsOf(
      read.flatMap((file) => file.pieces),
      options,
    ),
    recognised: read.map((file) => file.recognised),
  };
}

/** The same for a point layer, whose dates are milliseconds since 1970. */
export async function tripsFromPoints(points: PointSet, options: ReadOptions, notify: Notify): Promise<ReadTrips> {
  if (points.features.length === 0) {
    const remedy = 'Check that no filter or selection leaves everything out.';
    throw new OmmgpsError('empty-input', 'The layer has no points.', remedy, { file: points.name });
  }
  const { pieces, recognised } = await fileTrips(pointRows(points), options, notify, 0);
  return { trips: tripsOf(pieces, options), recognised: [recognised] };
}
