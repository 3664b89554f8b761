import { OmmgpsError } from '../../engine/errors';
import type { Detection, PointSet } from '../../engine/features';
import { msg } from '../../engine/message';
import { notice, type Notify } from '../../engine/notices';
import type { Witnesses } from '../evidence/inquiry';
import { settleTimes } from '../evidence/settle';
import type { InputFile } from '../input-file';
import { columnsTo, readControl, type ReadOptions } from '../read-options';
import { chosenColumn, columnByName, listColumns, missingColumn, namedColumns } from '../table/find-column';

import { readTimes } from '../time/read-times';
import { findTimeColumns } from '../time/time-columns';
import { readEachFile } from './each-file';
import { hasPositions, readRowPositions, type RowPositions } from '../tracks/row-positions';
import { pointRows, withDefaults, type Rows } from '../table/rows';
import { idText, joinKey, tripColumn } from '../tracks/series';

/** One file: beacon locations, detection times, or both. */
interface Sheet {
  rows: Rows;
  positions?: RowPositions;
  timeMs?: Float64Array;
  /** The columns that could hold the beacon's id, best first. */
  idColumns: number[];
  tripColumns: number[];
}

async function readSheet(rows: Rows, given: ReadOptions, notify: Notify, witnesses?: Witnesses): Promise<Sheet> {
  let options = withDefaults(rows, given);
  const positions = hasPositions(rows, options) ? await readRowPositions(rows, options, notify) : undefined;
  const chosen = chosenColumn(rows, 'id', options);
  const idColumns =
    chosen === undefined ? namedColumns(rows, 'id').map(({ column }) => column) : chosen === null ? [] : [chosen];
  const taken = [...Object.values(positions?.columns ?? {}), ...idColumns];
  options = await settleTimes(rows, taken, { options, witnesses }, notify);
  const found = findTimeColumns(rows, options, taken);
  const timeMs = found && (await readTimes(rows, found, options, notify)).timeMs;
  if (!positions && !timeMs) throw missingColumn(rows, msg`positions or times`, 'time');
  const tripColumns = options.tripFields
    ?.filter((name) => rows.names.includes(name))
    .map((name) => columnByName(rows, name));
  return {
    rows,
    positions,
    timeMs,
    idColumns,
    tripColumns: tripColumns ?? [tripColumn(rows, 1)].filter((column) => column !== undefined),
  };
}

function textAt({ rows }: Sheet, column: number | undefined, row: number): string {
  return column === undefined ? '' : idText(rows.columns[column][row]);
}

function detectionAt(sheet: Sheet, row: number, id: string, [lonDeg, latDeg]: number[]): Detection {
  const tripId = sheet.tripColumns
    .map((column) => textAt(sheet, column, row))
    .filter(Boolean)
    .join('/');
  return { id, timeMs: sheet.timeMs?.[row] ?? NaN, lonDeg, latDeg, ...(tripId && { tripId }) };
}

function placesBy(locations: Sheet[], columnName: string): Map<string, number[]> {
  const places = new Map<string, number[]>();
  for (const sheet of locations) {
    const column = sheet.rows.names.indexOf(columnName);
    if (column < 0) continue;
    sheet.positions?.lonDeg.forEach((lonDeg, row) =>
      places.set(joinKey(textAt(sheet, column, row)), [lonDeg, sheet.positions?.latDeg[row] ?? NaN]),
    );
  }
  places.delete('');
  return places;
}

/** Joins on the pair of columns that share the most values, trying those named as ids before any other. */
function joinToLocations(sheet: Sheet, locations: Sheet[], notify: Notify): Detection[] {
  const rowNumbers = Array.from({ length: sheet.rows.rowCount }, (_, row) => row);
  const bestJoin = (
    columnsOf: (each: Sheet) => number[],
  ): { column: number; name: string; places: Map<string, number[]>; hits: number } | undefined =>
    [...new Set(locations.flatMap((each) => columnsOf(each).map((column) => each.rows.names[column])))]
      .flatMap((name) => {
        const places = placesBy(locations, name);
        return columnsOf(sheet).map((column) => ({
          column,
          name,
          places,
          hits: rowNumbers.filter((row) => places.has(joinKey(textAt(sheet, column, row)))).length,
        }));
      })
      .filter(({ hits }) => hits > 0)
      .sort((a, b) => b.hits - a.hits)[0];
  const beaconNamed = (each: Sheet): number[] =>
    namedColumns(each.rows, 'beacon').length > 0 ? each.idColumns.slice(0, 1) : each.idColumns;
  const join = bestJoin(beaconNamed) ?? bestJoin((each) => [...each.rows.names.keys()].slice(0, 30));
  const file = sheet.rows.name;
  if (!join) {
    const remedy = msg`Use the same ids in both files, or ${{ commandLine: msg`name their column with ${readControl('columns')} as id=NAME`, panel: msg`set ${columnsTo({ id: undefined })}` }}. ${listColumns(sheet.rows)}`;
    throw new OmmgpsError(
      'no-overlap',
      msg`No detection has the id of a beacon in ${locations[0].rows.name}.`,
      remedy,
      {
        file,
      },
    );
  }
  const message = msg`Detections were joined by ${sheet.rows.names[join.column]} to the beacons’ ${join.name}.`;
  notify(notice('info', 'beacon-join', message, { file }));
  return rowNumbers.map((row) => {
    const id = textAt(sheet, join.column, row);
    return detectionAt(sheet, row, id, join.places.get(joinKey(id)) ?? [NaN, NaN]);
  });
}

function combine(sheets: Sheet[], notify: Notify): Detection[] {
  const unplaced = sheets.filter((sheet) => !sheet.positions);
  // Beside a file of detections, a date on a beacon is the day it was surveyed or installed.
  const locations = sheets.filter((sheet) => sheet.positions && (unplaced.length > 0 || !sheet.timeMs));
  const timed = sheets.filter((sheet) => !locations.includes(sheet));
  if (timed.length === 0 || (unplaced.length > 0 && locations.length === 0)) {
    const { rows } = unplaced[0] ?? locations[0];
    const problem =
      timed.length === 0
        ? msg`The beacons have locations but no detection times.`
        : msg`The detections have times but no locations.`;
    const remedy = msg`Give both in one file, or as two files that share an id column. ${listColumns(rows)}`;
    throw new OmmgpsError('missing-column', problem, remedy, { file: rows.name });
  }

  const detections = timed.flatMap((sheet) => {
    const { positions, rows } = sheet;
    const all = positions
      ? Array.from(positions.lonDeg, (lonDeg, row) =>
          detectionAt(sheet, row, textAt(sheet, sheet.idColumns[0], row) || String(row + 1), [
            lonDeg,
            positions.latDeg[row],
          ]),
        )
      : joinToLocations(sheet, locations, notify);
    const complete = all.filter(({ timeMs, lonDeg }) => !Number.isNaN(timeMs + lonDeg));
    if (complete.length < all.length) {
      const message = msg`Rows left out for lack of a time or a known location: ${all.length - complete.length} of ${all.length}.`;
      notify(notice('warning', 'detections-skipped', message, { file: rows.name }));
    }
    return complete;
  });
  if (detections.length > 0) return detections.sort((a, b) => a.timeMs - b.timeMs);
  throw new OmmgpsError('empty-input', msg`No row has both a time and a location.`, msg`Check the file’s columns.`, {
    file: timed[0].rows.name,
  });
}

/** Beacons with their times in one file, locations and detections in separate files, or a reference track. In time order. */
export async function readDetections(
  files: InputFile[],
  options: ReadOptions,
  notify: Notify,
  witnesses?: Witnesses,
): Promise<Detection[]> {
  const sheets = await readEachFile(files, options, notify, (rows, notifyOnce) => {
    // A column that the user names may be in only one of the two files.
    const has = (name: string): boolean =>
      /^\d*$/.test(name) || rows.names.some((each) => each.toLowerCase() === name.toLowerCase());
    const columns = Object.fromEntries(
      Object.entries(options.columns ?? {}).filter(([, name = '']) => files.length === 1 || has(name)),
    );
    return readSheet(rows, { ...options, columns }, notifyOnce, witnesses);
  });
  return combine(sheets, notify);
}

/** The same for a point layer with a date field. */
export async function detectionsFromPoints(
  points: PointSet,
  options: ReadOptions,
  notify: Notify,
): Promise<Detection[]> {
  return combine([await readSheet(pointRows(points), options, notify)], notify);
}
