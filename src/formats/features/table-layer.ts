import { OmmgpsError } from '../../engine/errors';
import { msg } from '../../engine/message';
import type { Notify } from '../../engine/notices';
import type { ReadOptions } from '../read-options';
import { findCoordinateColumns } from '../table/coordinate-columns';
import { tableCoordinates } from '../table/coordinates';
import { namedColumns } from '../table/find-column';
import { geometryColumn } from './geometry-column';
import { rowProperties, type Table } from '../table/table';
import { cellLayer } from './geometry-cells';
import { emptyFeature, trimCells, type SourceLayer, type Wanted } from './source-layer';
import { linesOfVertices } from './vertex-table';

/** A table with a column of geometries, or with one point a row. */
export async function tableLayer(
  written: Table,
  wanted: Wanted,
  options: ReadOptions,
  notify: Notify,
): Promise<SourceLayer> {
  const table = trimCells(written);
  if (table.rowCount === 0) {
    throw new OmmgpsError('empty-input', msg`The table has no rows of data.`, msg`Export it again.`, {
      file: table.name,
    });
  }
  const hasCoordinates = findCoordinateColumns(table, options) !== undefined;
  const column = geometryColumn(table, wanted) ?? (hasCoordinates ? undefined : geometryColumn(table));
  if (column !== undefined) return { crs: options.crs, ...cellLayer(table, column) };

  if (wanted === 'lines' && !hasCoordinates) {
    const remedy = msg`Export the layer with its geometry as WKT, or as GeoJSON or a shapefile.`;
    throw new OmmgpsError('missing-column', msg`The table has no column of WKT, and none of coordinates.`, remedy, {
      file: table.name,
    });
  }
  const { lonDeg, latDeg } = await tableCoordinates(table, options, notify);
  const layer = { name: table.name, crs: 4326, isTrack: namedColumns(table, 'time').length > 0 };
  if (wanted === 'points') {
    const pointAt = (row: number): number[] => [lonDeg[row], latDeg[row]];
    return {
      ...layer,
      features: Array.from(lonDeg, (_, row) => ({ ...emptyFeature(rowProperties(table, row)), points: pointAt(row) })),
    };
  }
  return { ...layer, features: linesOfVertices(table, { lonDeg, latDeg }, notify) };
}
