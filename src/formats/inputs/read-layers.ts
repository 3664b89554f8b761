import { OmmgpsError, type ErrorCode } from '../../engine/errors';
import type { Notice, Notify } from '../../engine/notices';
import { unpack } from '../containers/unpack';
import type { InputFile } from '../input-file';
import type { ReadOptions } from '../read-options';
import { isSidecar, prjOf } from '../text/sidecars';
import { sniff } from '../catalogue/sniff';
import { readTable } from '../readers/table/read-table';
import type { Table } from '../table/table';
import { decodeText } from '../text/decode';
import { parseXml } from '../text/xml';
import { geoFormat, parseJsonOrLines } from '../readers/json/json';
import { recordRows } from '../readers/json/records';
import { esriLayers } from '../readers/json/esri-json';
import { geoJsonLayer } from '../readers/json/geojson';
import { gpxLayer } from '../readers/gpx/layer';
import { findFeeds } from '../readers/gtfs/feed';
import { kmlLayer } from '../readers/kml/layer';
import { placeLayer } from '../features/place-layer';
import { shapefileLayer } from '../readers/shapefile/shapefile';
import { trimCells, type SourceLayer, type Wanted } from '../features/source-layer';

/** The failures that mean "this is not a layer", as against "this layer is damaged". */
const NOT_A_LAYER: ErrorCode[] = ['unknown-format', 'missing-column', 'empty-input', 'unsupported'];

/** Every layer in the files, in WGS 84. */
export async function readLayers(
  given: InputFile[],
  wanted: Wanted,
  options: ReadOptions,
  notify: Notify,
): Promise<SourceLayer[]> {
  const holdsWanted = ({ features }: SourceLayer): boolean => features.some((feature) => feature[wanted].length > 0);
  const files = unpack(given);
  const feeds = findFeeds(files);
  const layers: SourceLayer[] = [];
  for (const feed of feeds) layers.push(await (await import('../readers/gtfs/gtfs')).gtfsLayer(feed, wanted, options, notify));

  const passedOver: OmmgpsError[] = [];
  const tracks: { layer: SourceLayer; notices: Notice[] }[] = [];
  for (const file of files) {
    if (isSidecar(file) || feeds.some((feed) => feed.files.includes(file))) continue;
    try {
      const notices: Notice[] = [];
      for (const layer of await layersOfFile(file, files, wanted, options, (notice) => notices.push(notice))) {
        if (layer.isTrack) tracks.push({ layer, notices: notices.splice(0) });
        else layers.push(layer);
      }
      notices.forEach((notice) => notify(notice));
    } catch (error) {
      // Archives come with licences, manuals and icons.
      if (given.includes(file) || !(error instanceof OmmgpsError) || !NOT_A_LAYER.includes(error.code)) throw error;
      passedOver.push(error);
    }
  }
  // A folder often holds the vehicle's own track beside its route, and a track would match itself best.
  const hasBetter = wanted === 'lines' ? layers.some(holdsWanted) : feeds.length > 0;
  for (const { layer, notices } of tracks) {
    if (hasBetter) passedOver.push(notALayer('It is a table of timed positions, such as a track.', layer.name));
    else {
      layers.push(layer);
      notices.forEach((notice) => notify(notice));
    }
  }
  if (layers.length === 0) throw passedOver[0] ?? noMainFile(files);
  for (const { file, problem } of passedOver)
    notify({ level: 'info', code: 'file-skipped', message: `Passed over. ${problem}`, file });

  const joined = layers.filter(holdsWanted);
  if (joined.length > given.length) {
    const message = `These layers were joined into one: ${joined.map(({ name }) => name).join(', ')}. Unpack the archive to give only one.`;
    notify({ level: 'assumption', code: 'layers-joined', message, file: given[0].name });
  }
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
  const { name } = file;
  const { kind, format } = sniff(file);
  const fromTable = async (table: Table): Promise<SourceLayer[]> => {
    const { tableLayer } = await import('../features/table-layer');
    return [await tableLayer(trimCells(table), wanted, { ...options, crs: prjOf(file, files) ?? options.crs }, notify)];
  };
  switch (kind) {
    case 'shapes':
      return [shapefileLayer(file, files, options, notify)];
    case 'database':
      return [(await import('../readers/geopackage/geopackage')).geoPackageLayer(file, wanted, options, notify)];
    case 'table':
      return fromTable(await readTable(file, options, notify));
    case 'json': {
      const json = parseJsonOrLines(decodeText(file, options, notify), name);
      if (Array.isArray(json) && json.length > 0 && !geoFormat(json))
        return fromTable(await recordRows(json, name, options, notify));
      return geoFormat(json) === 'Esri JSON'
        ? esriLayers(json, name)
        : [{ crs: prjOf(file, files), ...geoJsonLayer(json, name) }];
    }
    case 'xml': {
      const root = await parseXml(decodeText(file, options, notify), name);
      if (root.name === 'gpx') return [gpxLayer(root, name, wanted)];
      if (['kml', 'Document', 'Folder'].includes(root.name)) return [kmlLayer(root, name)];
      throw notALayer('This XML is neither GPX nor KML.', name);
    }
    default:
      throw notALayer(`This is not a layer of ${wanted}: it looks like ${format}.`, name);
  }
}

function notALayer(problem: string, file: string): OmmgpsError {
  const remedy = 'Give GeoJSON, Esri JSON, a shapefile, a GeoPackage, GTFS, a table with WKT, GPX or KML.';
  return new OmmgpsError('unknown-format', problem, remedy, { file });
}
