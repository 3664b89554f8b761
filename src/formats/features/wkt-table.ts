import { wktToGeoJSON } from '@terraformer/wkt';
import { OmmgpsError } from '../../engine/errors';
import { isBlank, rowProperties, sampleCells, type Table } from '../table/table';
import { addGeometry } from './geojson';
import { emptyFeature, type SourceLayer, type Wanted } from './source-layer';

const ANY_WKT =
  /^\s*(?:SRID=\d+;\s*)?(?:MULTI)?(?:POINT|LINESTRING|POLYGON|GEOMETRYCOLLECTION)\s*(?:ZM?|M)?\s*(?:\(|EMPTY)/i;

/** The column that holds WKT. Of several, the first with the wanted kind of geometry. */
export function wktColumn(table: Table, wanted: Wanted): number | undefined {
  const samples = table.columns.map((cells) => sampleCells(cells, 20).filter((cell) => ANY_WKT.test(String(cell))));
  const kind = wanted === 'lines' ? /LINESTRING/i : /POINT/i;
  const fitting = samples.findIndex((sample) => sample.some((cell) => kind.test(String(cell))));
  return [fitting, samples.findIndex((sample) => sample.length > 0)].find((column) => column >= 0);
}

export function wktLayer(table: Table, column: number): SourceLayer {
  const attributes = { ...table, names: table.names.toSpliced(column, 1), columns: table.columns.toSpliced(column, 1) };
  const layer: SourceLayer = { name: table.name, features: [] };
  table.columns[column].forEach((cell, row) => {
    const feature = emptyFeature(rowProperties(attributes, row));
    layer.features.push(feature);
    if (isBlank(cell)) return;
    // PostGIS puts the CRS in front, and joins Z or M to the type's name.
    const [, srid, wkt] = /^(?:SRID=(\d+);)?([^]*)$/.exec(String(cell).trim().toUpperCase()) ?? [];
    if (Number(srid) > 0) layer.crs ??= Number(srid);
    try {
      addGeometry(feature, wktToGeoJSON(wkt.replace(/(POINT|LINESTRING|POLYGON)(?=[ZM])/g, '$1 ')));
    } catch (cause) {
      const problem = `The geometry "${String(cell).slice(0, 40)}…" in column "${table.names[column]}" is not valid WKT.`;
      const remedy = 'Export it again. Spreadsheets cut a cell off at 32,767 characters.';
      throw new OmmgpsError('bad-value', problem, remedy, { file: table.name, line: table.lines?.[row], cause });
    }
  });
  return layer;
}
