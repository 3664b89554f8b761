import type { Notify } from '../../engine/notices';
import type { ReadOptions } from '../read-options';
import { findCoordinateColumns } from '../table/coordinate-columns';
import type { Rows } from '../table/rows';
import { sampleCells } from '../table/table';
import { geometryColumn } from './geometry-column';
import { layerRows } from './layer-rows';

/** A table's rows are fixes, unless it has no coordinates and each row is a whole line. */
export async function tableRows(rows: Rows, options: ReadOptions, notify: Notify): Promise<Rows> {
  const [points, lines] = [geometryColumn(rows, 'points'), geometryColumn(rows, 'lines')];
  const column = points ?? lines;
  if (column === undefined || options.columns?.position === '') return rows;
  const found = findCoordinateColumns(rows, options);
  // Plain WKT points are read with the other forms of position, which allow for latitude first.
  const statesCrs = /^\s*SRID=/i.test(String(sampleCells(rows.columns[column], 1)[0]));
  if (found && !(statesCrs && 'position' in found && found.position === column)) return rows;

  const [{ cellLayer }, { placeLayer }] = await Promise.all([import('./geometry-cells'), import('./place-layer')]);
  const stated = { crs: rows.defaults?.crs, ...cellLayer(rows, column, points !== undefined) };
  const layer = await placeLayer(stated, options, notify);
  if (points === undefined) return layerRows(layer, rows.format, notify);
  const axis = (at: number): Float64Array => Float64Array.from(layer.features, (feature) => feature.points[at]);
  return { ...rows, geometry: { lonDeg: axis(0), latDeg: axis(1) } };
}
