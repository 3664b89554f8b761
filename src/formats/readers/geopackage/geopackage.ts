import { OmmgpsError } from '../../../engine/errors';
import { msg } from '../../../engine/message';
import { notice } from '../../../engine/notices';
import type { Crs } from '../../crs/crs';
import type { DatabaseLayer } from '../../features/choose-layer';
import { emptyFeature, type SourceFeature, type SourceLayer } from '../../features/source-layer';
import { addWkb } from '../../features/wkb';
import type { InputFile } from '../../input-file';
import { databaseReader } from '../database';
import type { ReaderInput } from '../reader';
import type { SqlValue } from './sqlite-pages';
import { sqliteTables } from './sqlite-tables';

/** By the three bits of a geometry's flags that say what its envelope holds. */
const ENVELOPE_BYTES = [0, 32, 48, 48, 64];

function featureOf(row: Record<string, SqlValue>, geometryColumn: string): SourceFeature {
  const feature = emptyFeature({});
  for (const name in row) {
    const value = row[name];
    const isGeometry = name.toLowerCase() === geometryColumn;
    if (value === null || typeof value !== 'object') {
      if (!isGeometry) feature.properties[name] = value;
    } else if (isGeometry) addWkb(feature, value.subarray(8 + ENVELOPE_BYTES[(value[3] >> 1) & 7]));
  }
  return feature;
}

/** WKT ends with its own code, and still serves where that is unknown to us. A local or undefined system is none. */
function crsOf(system: Record<string, SqlValue> = {}): Crs | undefined {
  const { organization, organization_coordsys_id: code, definition, definition_12_063: newer } = system;
  const isCode = /^epsg$/i.test(String(organization)) && Number(code) > 0;
  const wkt = [definition, newer].map(String).find((text) => /^\s*(PROJ|GEO|COMP|BOUND)/i.test(text));
  return isCode && (code === 4326 || !wkt) ? Number(code) : wkt;
}

function storedLayers(file: InputFile): DatabaseLayer[] {
  const tables = sqliteTables(file);
  const rowsOf = (name: string): Record<string, SqlValue>[] => [...(tables.get(name)?.rows() ?? [])];
  if (!tables.has('gpkg_contents')) {
    const remedy = msg`Export the layer or table as a GeoPackage, GeoJSON or CSV.`;
    throw new OmmgpsError('unsupported', msg`This is an SQLite database, but no GeoPackage.`, remedy, {
      file: file.name,
    });
  }
  const systems = rowsOf('gpkg_spatial_ref_sys');
  return rowsOf('gpkg_geometry_columns').flatMap(({ table_name: title, column_name: column, srs_id: systemId }) => {
    const table = tables.get(String(title).toLowerCase());
    if (!table) return [];
    const crs = crsOf(systems.find((system) => system.srs_id === systemId));
    const read = (most = Infinity): SourceLayer => {
      const features = [];
      for (const row of table.rows()) if (features.push(featureOf(row, String(column).toLowerCase())) >= most) break;
      return { name: file.name, crs, features };
    };
    return { title: String(title), count: table.rowCount(), read };
  });
}

function featureLayers({ file, notify }: ReaderInput): DatabaseLayer[] {
  const place = { file: file.name };
  // In this mode, which QGIS sets while a file is open, SQLite keeps recent changes in a second file.
  if (file.bytes[18] === 2) {
    const text = msg`The GeoPackage may be open in another program. If so, its latest edits are missing until it is closed there.`;
    notify(notice('warning', 'file-in-use', text, place));
  }
  const layers = storedLayers(file);
  if (layers.length > 0) return layers;
  const remedy = msg`Export a raster as GeoTIFF, a table as CSV, and a view as a layer of its own.`;
  throw new OmmgpsError('unsupported', msg`The GeoPackage holds no layer of features.`, remedy, place);
}

export const reader = databaseReader({
  format: 'GeoPackage',
  layers: featureLayers,
  explain: (cause, file) =>
    cause instanceof RangeError
      ? new OmmgpsError('bad-value', msg`The GeoPackage is damaged.`, msg`Export or copy it again.`, { file, cause })
      : cause,
});
