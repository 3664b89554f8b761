import { OmmgpsError } from '../../../engine/errors';
import type { Notify } from '../../../engine/notices';
import type { Crs } from '../../crs/crs';
import { emptyFeature, type SourceFeature, type SourceLayer, type Wanted } from '../../features/source-layer';
import { addWkb } from '../../features/wkb';
import type { InputFile } from '../../input-file';
import { optionName, type ReadOptions } from '../../read-options';
import { findTimeColumns } from '../../time/time-columns';
import { layerRows } from '../../features/layer-rows';
import type { SqlValue } from './sqlite-pages';
import { sqliteTables } from './sqlite-tables';

interface StoredLayer {
  title: string;
  count: number;
  read(most?: number): SourceLayer;
}

type Use = Wanted | 'track';

const SAMPLE_FEATURES = 200;
/** By the three bits of a geometry's flags that say what its envelope holds. */
const ENVELOPE_BYTES = [0, 32, 48, 48, 64];
/** A map's largest layer is as likely to be its contours or its addresses. */
const TELLING_NAMES = {
  lines: /road|street|route|highway|shape|link|edge|stra(ss|ß)e|tron[cç]on|weg/i,
  points: /stop|station|halte|arr[eê]t|parada/i,
  track: /track|trace|trip|gps|avl|position/i,
};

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

function storedLayers(file: InputFile): StoredLayer[] {
  const tables = sqliteTables(file);
  const rowsOf = (name: string): Record<string, SqlValue>[] => [...(tables.get(name)?.rows() ?? [])];
  if (!tables.has('gpkg_contents')) {
    const remedy = 'Export the layer or table as a GeoPackage, GeoJSON or CSV.';
    throw new OmmgpsError('unsupported', 'This is an SQLite database, but no GeoPackage.', remedy, { file: file.name });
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

/** 0 for a layer of no use. A track is best given by points with times, and then by lines. */
function fitness(layer: StoredLayer, use: Use): number {
  const sample = layer.read(SAMPLE_FEATURES);
  const holds = (wanted: Wanted): boolean => sample.features.some((feature) => feature[wanted].length > 0);
  const bonus = TELLING_NAMES[use].test(layer.title) ? 0.5 : 0;
  if (use !== 'track' && !holds(use)) return 0;
  if (use === 'lines' || !holds('points')) return holds('lines') ? 2 + bonus : 0;
  const isTimed =
    findTimeColumns(
      layerRows(sample, '', () => undefined),
      {},
    ) !== undefined;
  return (isTimed === (use === 'track') ? 3 : 1) + bonus;
}

function chooseLayer(file: InputFile, use: Use, options: ReadOptions, notify: Notify): StoredLayer {
  const layers = storedLayers(file).sort((a, b) => b.count - a.count);
  const place = { file: file.name };
  const list = (some: StoredLayer[]): string => some.map(({ title }) => title).join(', ');
  if (layers.length === 0) {
    const remedy = 'Export a raster as GeoTIFF, a table as CSV, and a view as a layer of its own.';
    throw new OmmgpsError('unsupported', 'The GeoPackage holds no layer of features.', remedy, place);
  }
  if (options.layer && layers.length > 1) {
    const named = layers.find(({ title }) => title.toLowerCase() === options.layer?.toLowerCase());
    if (named) return named;
    const remedy = `Set ${optionName('layer')} to one of: ${list(layers)}.`;
    throw new OmmgpsError('bad-setting', `There is no layer "${options.layer}".`, remedy, place);
  }
  const fits = layers.map((layer) => fitness(layer, use));
  const chosen = layers[fits.indexOf(Math.max(...fits))];
  const others = layers.filter((layer, i) => layer !== chosen && fits[i] > 0);
  if (others.length > 0) {
    const message = `Read the layer ${chosen.title}, and not ${list(others)}. To change that, set ${optionName('layer')}.`;
    notify({ level: 'assumption', code: 'layer-chosen', message, ...place });
  }
  return chosen;
}

/** The layer that the user names, or else the one that suits its use best, in its own CRS. */
export function geoPackageLayer(
  file: InputFile,
  use: Use,
  options: ReadOptions,
  notify: Notify,
  mostFeatures?: number,
): SourceLayer {
  // In this mode, which QGIS sets while a file is open, SQLite keeps recent changes in a second file.
  if (file.bytes[18] === 2) {
    const message =
      'The GeoPackage may be open in another program. If so, its latest edits are missing until it is closed there.';
    notify({ level: 'warning', code: 'file-in-use', message, file: file.name });
  }
  try {
    return chooseLayer(file, use, options, notify).read(mostFeatures);
  } catch (cause) {
    if (!(cause instanceof RangeError)) throw cause;
    const place = { file: file.name, cause };
    throw new OmmgpsError('bad-value', 'The GeoPackage is damaged.', 'Export or copy it again.', place);
  }
}
