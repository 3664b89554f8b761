import { wktToGeoJSON } from '@terraformer/wkt';
import { OmmgpsError } from '../../engine/errors';
import { msg } from '../../engine/message';
import { isBlank, rowProperties, type Table } from '../table/table';
import { addGeometry } from './geojson-geometry';
import { emptyFeature, type SourceFeature, type SourceLayer } from './source-layer';
import { addWkb } from './wkb';

function hexBytes(text: string): Uint8Array {
  const digits = text.replace(/^(\\+|0)x/i, '');
  if (!/^[\da-f]*$/i.test(digits)) throw new RangeError('This is not hexadecimal.');
  return new Uint8Array(digits.length >> 1).map((_, i) => Number.parseInt(digits.slice(2 * i, 2 * i + 2), 16));
}

/** Gives the code of any CRS that the text states. */
function addText(feature: SourceFeature, text: string): number | undefined {
  if (/^[\\0]/.test(text)) return addWkb(feature, hexBytes(text));
  if (/^[[{]/.test(text)) {
    // Python prints its dictionaries with single quotes.
    const json: unknown = JSON.parse(text.includes('"') ? text : text.replaceAll("'", '"'));
    addGeometry(feature, Array.isArray(json) ? { type: 'LineString', coordinates: json } : json);
    return undefined;
  }
  // PostGIS puts the CRS in front, and joins Z or M to the type's name.
  const [, srid, wkt] = /^(?:SRID=(\d+);)?([^]*)$/.exec(text.toUpperCase()) ?? [];
  addGeometry(feature, wktToGeoJSON(wkt.replace(/(POINT|LINESTRING|POLYGON)(?=[ZM])/g, '$1 ')));
  return Number(srid) || undefined;
}

/** One feature a row, from a column of WKT, hexadecimal WKB or GeoJSON. Among fixes, a bad cell is a row without one. */
export function cellLayer(table: Table, column: number, holdsFixes = false): SourceLayer {
  const attributes = { ...table, names: table.names.toSpliced(column, 1), columns: table.columns.toSpliced(column, 1) };
  const layer: SourceLayer = { name: table.name, features: [] };
  table.columns[column].forEach((cell, row) => {
    const feature = emptyFeature(rowProperties(attributes, row));
    layer.features.push(feature);
    if (isBlank(cell)) return;
    try {
      const srid = addText(feature, String(cell).trim());
      if (srid) layer.crs ??= srid;
    } catch (cause) {
      if (holdsFixes) return;
      const problem = msg`The geometry "${String(cell).slice(0, 40)}…" in column "${table.names[column]}" is not valid WKT, WKB or GeoJSON.`;
      const remedy = msg`Export it again. Spreadsheets cut a cell off at 32,767 characters.`;
      throw new OmmgpsError('bad-value', problem, remedy, { file: table.name, line: table.lines?.[row], cause });
    }
  });
  return layer;
}
