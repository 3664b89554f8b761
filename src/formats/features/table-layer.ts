import { OmmgpsError } from '../../engine/errors';
import type { Notify } from '../../engine/notices';
import type { ReadOptions } from '../read-options';
import { findCoordinateColumns } from '../table/coordinate-columns';
import { tableCoordinates } from '../table/coordinates';
import { rowProperties, type Table } from '../table/table';
import { emptyFeature, type SourceLayer, type Wanted } from './source-layer';
import { wktColumn, wktLayer } from './wkt-table';

/** A table with a column of WKT, or with one point a row. */
export async function tableLayer(
  table: Table,
  wanted: Wanted,
  options: ReadOptions,
  notify: Notify,
): Promise<SourceLayer> {
  if (table.rowCount === 0) {
    throw new OmmgpsError('empty-input', 'The table has no rows of data.', 'Export it again.', { file: table.name });
  }
  const column = wktColumn(table, wanted);
  if (column !== undefined) return { crs: options.crs, ...wktLayer(table, column) };

  if (wanted === 'lines' && !findCoordinateColumns(table, options)) {
    const remedy = 'Export the layer with its geometry as WKT, or as GeoJSON or a shapefile.';
    throw new OmmgpsError('missing-column', 'The table has no column of WKT, and none of coordinates.', remedy, {
      file: table.name,
    });
  }
  const { lonDeg, latDeg } = await tableCoordinates(table, options, notify);
  const layer = { name: table.name, crs: 4326 };
  if (wanted === 'points') {
    const pointAt = (row: number): number[] => [lonDeg[row], latDeg[row]];
    return {
      ...layer,
      features: Array.from(lonDeg, (_, row) => ({ ...emptyFeature(rowProperties(table, row)), points: pointAt(row) })),
    };
  }
  const message =
    'The table has one point a row and no column of WKT, so its rows were joined into one line, in order.';
  notify({ level: 'assumption', code: 'rows-joined', message, file: table.name });
  const line = Float64Array.from({ length: 2 * table.rowCount }, (_, i) => (i % 2 === 0 ? lonDeg : latDeg)[i >> 1]);
  return { ...layer, features: [{ ...emptyFeature({}), lines: [line] }] };
}
