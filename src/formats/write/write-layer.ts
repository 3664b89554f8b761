import type { Layer } from '../../reports/layer';
import { csvLines } from './csv';
import { esriJsonLines } from './esri-json';
import { geoJsonLines } from './geojson';
import { gpxLines } from './gpx';
import { asOrdered, type OrderedLayer } from './ordered-layer';

export const OUTPUT_FORMATS = {
  csv: { label: 'CSV', extension: '.csv', mediaType: 'text/csv' },
  geojson: { label: 'GeoJSON', extension: '.geojson', mediaType: 'application/geo+json' },
  esrijson: { label: 'Esri JSON', extension: '.json', mediaType: 'application/json' },
  gpx: { label: 'GPX', extension: '.gpx', mediaType: 'application/gpx+xml' },
} as const;

export type OutputFormat = keyof typeof OUTPUT_FORMATS;

/** With GeoPackage, which is not text and holds many layers in one file. */
export const FILE_FORMATS = {
  ...OUTPUT_FORMATS,
  gpkg: { label: 'GeoPackage', extension: '.gpkg', mediaType: 'application/geopackage+sqlite3' },
} as const;

export type FileFormat = keyof typeof FILE_FORMATS;

const WRITERS = { csv: csvLines, geojson: geoJsonLines, esrijson: esriJsonLines, gpx: gpxLines };
const CHUNK_CHARACTERS = 65_536;

/** The file's text, to be stored as UTF-8, in chunks so that a large layer is never in memory twice. */
export function writeLayer(layer: Layer, format: OutputFormat): Iterable<string> {
  return writeOrdered(asOrdered(layer), format);
}

export function* writeOrdered(layer: OrderedLayer, format: OutputFormat): Iterable<string> {
  let chunk = '';
  for (const line of WRITERS[format](layer)) {
    chunk += line;
    if (chunk.length < CHUNK_CHARACTERS) continue;
    yield chunk;
    chunk = '';
  }
  if (chunk) yield chunk;
}
