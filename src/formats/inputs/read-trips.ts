import { OmmgpsError } from '../../engine/errors';
import type { PointSet } from '../../engine/features';
import { msg } from '../../engine/message';
import type { Notify } from '../../engine/notices';
import type { Witnesses } from '../evidence/inquiry';
import { recogniseTogether } from '../evidence/together';
import type { InputFile } from '../input-file';
import type { ReadOptions } from '../read-options';
import { pointRows, type Rows } from '../table/rows';
import type { FileTrips } from '../tracks/file-trips';
import { readEachFile } from './each-file';
import { joinFiles, weighedTrips, type ReadTrips } from './read-tables';

/** A folder of bus positions often holds the GTFS feed too, whose shapes and stops have coordinates but are not tracks. */
function refuseTimetable({ name, names }: Rows): void {
  const isTimetable = names.includes('shape_pt_lat') || (names.includes('stop_lat') && /\bstops\.txt$/.test(name));
  if (!isTimetable) return;
  throw new OmmgpsError(
    'unknown-format',
    msg`This is part of a GTFS feed, not a track.`,
    msg`Give it as the route or the stops.`,
    { file: name },
  );
}

/** Tracks in any supported format, split into trips. Every row of every file that is read lands in exactly one trip. */
export async function readTrips(
  files: InputFile[],
  options: ReadOptions,
  notify: Notify,
  witnesses: Witnesses = {},
): Promise<ReadTrips> {
  let firstRow = 0;
  const interpret = async (rows: Rows, notifyOnce: Notify): Promise<FileTrips> => {
    if (files.length > 1) refuseTimetable(rows);
    const read = await weighedTrips(rows, options, notifyOnce, witnesses, firstRow);
    firstRow += rows.rowCount;
    return read;
  };
  const together = (tables: Rows[], notifyOnce: Notify): Promise<Rows[]> =>
    recogniseTogether(tables, options, witnesses, notifyOnce);
  return joinFiles(await readEachFile(files, options, notify, interpret, together), options);
}

/** The same for a point layer, whose dates are milliseconds since 1970. */
export async function tripsFromPoints(
  points: PointSet,
  options: ReadOptions,
  notify: Notify,
  witnesses: Witnesses = {},
): Promise<ReadTrips> {
  if (points.features.length === 0) {
    const remedy = msg`Check that no filter or selection leaves everything out.`;
    throw new OmmgpsError('empty-input', msg`The layer has no points.`, remedy, { file: points.name });
  }
  return joinFiles([await weighedTrips(pointRows(points), options, notify, witnesses)], options);
}
