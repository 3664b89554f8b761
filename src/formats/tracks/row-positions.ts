import { wrapDeg } from '../../engine/geodesy/distance';
import { msg } from '../../engine/message';
import { notice, type Notify } from '../../engine/notices';
import { columnsTo, type ReadOptions } from '../read-options';
import { isOnEarth } from '../table/angles';
import { findCoordinateColumns } from '../table/coordinate-columns';
import { tableCoordinates, type Coordinates } from '../table/coordinates';
import { chosenColumn, namedColumns } from '../table/find-column';
import type { Rows } from '../table/rows';

export interface RowPositions extends Omit<Coordinates, 'orderIsGuessed'> {
  noFix: number;
  atZero: number;
}

const NO_FIX_IN_WORDS = /^\s*(no[\s_-]?(fix|gps|signal|position)|invalid|void|kein\sfix)\b/i;
/** These mean no fix only in a column that is plainly about the fix: a taxi's status of 0 means that it is free. */
const NO_FIX_IN_CODE = /^\s*(0|0\.0+|v|n|no|none|f|false|falsch|faux)\s*$/i;

export function hasPositions(rows: Rows, options: ReadOptions): boolean {
  return rows.geometry !== undefined || findCoordinateColumns(rows, options) !== undefined;
}

async function coordinatesOf(
  rows: Rows,
  options: ReadOptions,
  notify: Notify,
): Promise<Omit<Coordinates, 'orderIsGuessed'>> {
  const { lon, lat, position } = options.columns ?? {};
  if (rows.geometry && !lon && !lat && !position) {
    const [x, y] = [rows.geometry.lonDeg.slice(), rows.geometry.latDeg.slice()];
    const [lonDeg, latDeg] = options.axisOrder === 'lat-lon' ? [y, x] : [x, y];
    return { lonDeg, latDeg, columns: {}, unit: 'degrees', reading: {} };
  }
  // A receiver that never had a fix still gave rows.
  if (rows.format === 'NMEA') {
    const none = (): Float64Array => new Float64Array(rows.rowCount).fill(NaN);
    return { lonDeg: none(), latDeg: none(), columns: {}, unit: 'degrees', reading: {} };
  }
  return tableCoordinates(rows, options, notify);
}

/** The column that marks rows as having no fix, and those rows. */
function findNoFixRows(
  rows: Rows,
  options: ReadOptions,
  notify: Notify,
): { column: number; marked: boolean[] } | undefined {
  const chosen = chosenColumn(rows, 'fix', options);
  if (chosen === null) return undefined;
  for (const { column, fit } of chosen === undefined ? namedColumns(rows, 'fix') : [{ column: chosen, fit: 'sure' }]) {
    const cells = rows.columns[column];
    const inCode = fit === 'sure' || cells.every((cell) => cell === null || cell === 'A' || cell === 'V');
    const marked = cells.map(
      (cell) => NO_FIX_IN_WORDS.test(String(cell)) || (inCode && NO_FIX_IN_CODE.test(String(cell))),
    );
    if (chosen === undefined && marked.every(Boolean) && !NO_FIX_IN_WORDS.test(String(cells[0]))) {
      const message = msg`Column ${rows.names[column]} is ${String(cells[0])} on every row, so it was not taken to mean no fix. If it does, set ${columnsTo({ fix: rows.names[column] })}.`;
      notify(notice('assumption', 'fix-column-unused', message, { file: rows.name }));
    } else if (fit === 'sure' || marked.includes(true)) return { column, marked };
  }
  return undefined;
}

/** In place. `overruled` counts the marked rows that had coordinates. */
function dropNonFixes(
  lonDeg: Float64Array,
  latDeg: Float64Array,
  marked?: boolean[],
): { noFix: number; atZero: number; overruled: number } {
  const counts = { noFix: 0, atZero: 0, overruled: 0 };
  for (let row = 0; row < lonDeg.length; row++) {
    if (marked?.[row] && Math.abs(lonDeg[row]) > 0) counts.overruled++;
    if (lonDeg[row] === 0 && latDeg[row] === 0) counts.atZero++;
    else if (marked?.[row] || !isOnEarth(lonDeg[row], latDeg[row]) || (lonDeg[row] === -1 && latDeg[row] === -1))
      counts.noFix++;
    else {
      lonDeg[row] = wrapDeg(lonDeg[row]);
      continue;
    }
    lonDeg[row] = latDeg[row] = NaN;
  }
  return counts;
}

/** Each row's position, with NaN where it has none, is at 0,0, or is marked as no fix. */
export async function readRowPositions(rows: Rows, options: ReadOptions, notify: Notify): Promise<RowPositions> {
  const coordinates = await coordinatesOf(rows, options, notify);
  const { lonDeg, latDeg } = coordinates;
  const flags = findNoFixRows(rows, options, notify);
  const { noFix, atZero, overruled } = dropNonFixes(lonDeg, latDeg, flags?.marked);
  if (flags && options.columns?.fix === undefined && overruled > rows.rowCount / 2) {
    const message = msg`Column ${rows.names[flags.column]} was taken to mean no fix on ${overruled} rows that have coordinates. To use them, set ${columnsTo({ fix: '' })}.`;
    notify(notice('warning', 'fix-column', message, { file: rows.name }));
  }
  return { ...coordinates, columns: { ...coordinates.columns, fix: flags?.column }, noFix, atZero };
}
