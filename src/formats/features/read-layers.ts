import { OmmgpsError, type ErrorCode } from '../../engine/errors';
import type { Notify } from '../../engine/notices';
import { unpack } from '../containers/unpack';
import { isWorkbook } from '../containers/zip';
import type { InputFile } from '../input-file';
import type { ReadOptions } from '../read-options';
import { isSidecar, prjOf } from '../sidecars';
import { decodeText, peekText } from '../text/decode';
import { parseJson } from '../text/json';
import { parseXml } from '../text/xml';
import { esriLayers, isEsriJson } from './esri-json';
import { geoJsonLayer } from './geojson';
import { gpxLayer } from './gpx';
import { findFeeds } from './gtfs-feed';
import { kmlLayer } from './kml';
import { placeLayer } from './place-layer';
import { shapefileLayer } from './shapefile';
import { isShp } from './shp';
import type { SourceLayer, Wanted } from './source-layer';

/** The failures that mean "this is not a layer", as against "this layer is damaged". */
const NOT_A_LAYER: ErrorCode[] = ['unknown-format', 'missing-column', 'empty-input', 'unsupported'];

/** Every layer in the files, in WGS 84. */
export async function readLayers(
  given: InputFile[],
  wanted: Wanted,
  options: ReadOptions,
  notify: Notify,
): Promise<SourceLayer[]> {
  const files = unpack(given);
  const feeds = findFeeds(files);
  const layers: SourceLayer[] = [];
  for (const feed of feeds) layers.push(await (await import('./gtfs')).gtfsLayer(feed, wanted, options, notify));

  const passedOver: OmmgpsError[] = [];
  for (const file of files) {
    if ((isSidecar(file) && !isShp(file)) || feeds.some((feed) => feed.files.includes(file))) continue;
    try {
      layers.push(...(await layersOfFile(file, files, wanted, options, notify)));
    } catch (error) {
      // Archives come with licences, manuals and icons.
      if (given.includes(file) || !(error instanceof OmmgpsError) || !NOT_A_LAYER.includes(error.code)) throw error;
      passedOver.push(error);
    }
  }
  if (layers.length === 0) throw passedOver[0] ?? noMainFile(files);
  for (const { file, problem } of passedOver)
    notify({ level: 'info', code: 'file-skipped', message: `Passed over. ${problem}`, file });

  for (const layer of layers) await placeLayer(layer, options, notify);
  return layers;
}

export function sourceName(layers: SourceLayer[], given: InputFile[]): string {
  return layers.length === 1 || given.length > 1 ? layers[0].name : given[0].name;
}

function noMainFile(files: InputFile[]): OmmgpsError {
  const problem =
    files.length > 0 ? 'This file only goes with a layer, and holds no geometry itself.' : 'No file was given.';
  const remedy = 'Give the layer’s main file. For a shapefile, give the .shp with its .dbf and .prj, or a zip of them.';
  return new OmmgpsError('missing-input', problem, remedy, { file: files.at(0)?.name });
}

async function layersOfFile(
  file: InputFile,
  files: InputFile[],
  wanted: Wanted,
  options: ReadOptions,
  notify: Notify,
): Promise<SourceLayer[]> {
  if (isShp(file)) return [shapefileLayer(file, files, options, notify)];
  const { name } = file;
  const head = isWorkbook(file) ? '' : peekText(file.bytes, 4096);

  if (/^\s*(\{|\[\s*[{\]])/.test(head.replace('\x1e', ''))) {
    const json = parseJsonOrSequence(decodeText(file, options, notify), name);
    return isEsriJson(json) ? esriLayers(json, name) : [{ crs: prjOf(file, files), ...geoJsonLayer(json, name) }];
  }
  if (/^\s*<[?!\w]/.test(head)) {
    const root = await parseXml(decodeText(file, options, notify), name);
    if (root?.name === 'gpx') return [gpxLayer(root, name, wanted)];
    if (['kml', 'Document', 'Folder'].includes(root?.name)) return [kmlLayer(root, name)];
    const remedy = 'Export the layer as GeoJSON, a shapefile, GPX or KML.';
    throw new OmmgpsError('unknown-format', 'This XML is neither GPX nor KML.', remedy, { file: name });
  }
  return [await (await import('./table-layer')).tableLayer(file, files, wanted, options, notify)];
}

/** A sequence (RFC 8142, or its newline-delimited form) has one whole feature a line. */
function parseJsonOrSequence(text: string, file: string): unknown {
  const firstLineEnd = text.indexOf('\n');
  const isSequence =
    /\}\s*$/.test(text.slice(Math.max(0, firstLineEnd - 80), Math.max(0, firstLineEnd))) &&
    /^[^\w,"]?\{/.test(text.slice(firstLineEnd + 1, firstLineEnd + 3));
  if (!isSequence) return parseJson(text.replace('\x1e', ''), file);
  return text
    .split('\n')
    .flatMap((line, i) => (/\S/.test(line) ? [parseJson(line.replace('\x1e', ''), file, i + 1)] : []));
}
