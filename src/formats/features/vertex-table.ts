import { listed, msg } from '../../engine/message';
import { groupRows } from '../../engine/group-by';
import { notice, type Notify } from '../../engine/notices';
import type { Coordinates } from '../table/coordinates';
import { isNumeric, namedColumns } from '../table/find-column';
import { numberColumn } from '../table/numbers';
import type { Table } from '../table/table';
import { emptyFeature, type SourceLayer } from './source-layer';

/** The rows of each line, told apart by all of the columns. */
function rowsOfLines(table: Table, columns: number[]): number[][] {
  const keyOf = (row: number): string => JSON.stringify(columns.map((column) => table.columns[column][row]));
  return [...groupRows(table.rowCount, keyOf).values()];
}

/** Lines from a table with one vertex a row, split by its fields that name a line and ordered by its sequence field. */
export function linesOfVertices(
  table: Table,
  { lonDeg, latDeg }: Pick<Coordinates, 'lonDeg' | 'latDeg'>,
  notify: Notify,
): SourceLayer['features'] {
  const fields = namedColumns(table, 'line')
    // A route has two directions; more are those of a compass.
    .filter(({ column, fit }) => new Set(table.columns[column]).size <= (fit === 'loose' ? 2 : table.rowCount / 2))
    .map(({ column }) => column);
  const sequence = namedColumns(table, 'sequence').find(({ column }) => isNumeric(table, column))?.column;
  const places = sequence === undefined ? undefined : numberColumn(table, sequence);
  const groups = rowsOfLines(table, fields);
  // A sequence that repeats within a line numbers something else, such as its stops or parts.
  const isOrdered = places && groups.every((rows) => new Set(rows.map((row) => places[row])).size === rows.length);
  if (isOrdered) for (const rows of groups) rows.sort((a, b) => places[a] - places[b]);

  const lines =
    groups.length > 1 ? msg`a line for each ${listed(fields.map((column) => table.names[column]))}` : msg`one line`;
  const order = isOrdered && sequence !== undefined ? msg`in the order of ${table.names[sequence]}` : msg`in order`;
  const message = msg`The table has one point a row and no column of WKT, so its rows were joined into ${lines}, ${order}.`;
  notify(notice('assumption', 'rows-joined', message, { file: table.name }));
  return groups.map((rows) => ({
    ...emptyFeature(Object.fromEntries(fields.map((column) => [table.names[column], table.columns[column][rows[0]]]))),
    lines: [Float64Array.from(rows.flatMap((row) => [lonDeg[row], latDeg[row]]))],
  }));
}
