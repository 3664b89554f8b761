import { OmmgpsError } from '../../engine/errors';
import type { Notify } from '../../engine/notices';
import { isZip } from '../containers/signature';
import { unpack } from '../containers/unpack';
import type { SourceLayer } from '../features/source-layer';
import type { InputFile } from '../input-file';
import { namedOdometerColumn } from './read-odometer';
import { sniff } from '../catalogue/sniff';
import { namedColumns } from '../table/find-column';
import { geometryColumn } from '../features/geometry-column';
import { readTable } from '../readers/table/read-table';
import { decodeText, peekText } from '../text/decode';
import { findTimeColumns } from '../time/time-columns';
import { geoFormat, jsonLayers, parseJsonOrLines } from '../readers/json/json';
import { recordRows } from '../readers/json/records';
import { layerRows } from '../features/layer-rows';
import { hasPositions } from '../tracks/row-positions';
import type { Rows } from '../table/rows';

type FileRole =
  'track' | 'observations' | 'navigation' | 'odometer' | 'lines' | 'points' | 'detections' | 'terrain' | 'unknown';

interface DetectedFile {
  format: string;
  role: FileRole;
}

const SAMPLE_BYTES = 2 ** 18;
const SAMPLE_FEATURES = 500;
const ignore: Notify = () => undefined;

function roleOfRows(rows: Rows): FileRole {
  const has = (pattern: RegExp): boolean => rows.names.some((name) => pattern.test(name));
  if (has(/^shape_pt_lat$/i) || geometryColumn(rows, 'lines') !== undefined) return 'lines';

  const timed = findTimeColumns(rows, {}) !== undefined;
  const ofBeacons = namedColumns(rows, 'beacon').length > 0;
  if (hasPositions(rows, {}) || geometryColumn(rows, 'points') !== undefined) {
    if (ofBeacons) return 'detections';
    if (has(/^stop_(lat|name)$/i) && !has(/^(vehicle|veh)/i)) return 'points';
    const named =
      namedColumns(rows, 'id').length > 0 && namedColumns(rows, 'trip').length === 0 && has(/name|stop|station/i);
    return !timed && (named || rows.geometry) ? 'points' : 'track';
  }
  if (!timed || has(/^stop_sequence$/i)) return 'unknown';
  if (ofBeacons) return 'detections';
  if (namedOdometerColumn(rows) !== undefined) return 'odometer';
  return namedColumns(rows, 'id').length > 0 && rows.names.length <= 4 ? 'detections' : 'unknown';
}

function roleOfLayer({ name, features }: SourceLayer): FileRole {
  const lineCount = features.filter((feature) => feature.lines.length > 0).length;
  const points = features.filter((feature) => feature.points.length > 0);
  const role =
    points.length > lineCount
      ? roleOfRows(layerRows({ name, features: points.slice(0, SAMPLE_FEATURES) }, '', ignore))
      : 'unknown';
  return lineCount > 0 && role !== 'track' ? 'lines' : role;
}

function detectJson(file: InputFile): DetectedFile {
  const json = parseJsonOrLines(decodeText(file), file.name);
  const format = geoFormat(json);
  if (!format) return { format: 'JSON', role: roleOfRows(recordRows(json, file.name, {}, ignore)) };
  const { layers, timesOf } = jsonLayers(json, file.name);
  return {
    format,
    role: timesOf.some(Boolean)
      ? 'track'
      : roleOfLayer({ name: file.name, features: layers.flatMap((layer) => layer.features) }),
  };
}

function detectXml(text: string): DetectedFile {
  const has = (element: string): boolean => new RegExp(`<(\\w+:)?${element}[\\s>]`).test(text);
  if (has('gpx')) return { format: 'GPX', role: has('trkpt') ? 'track' : has('rtept') ? 'lines' : 'points' };
  if (has('TrainingCenterDatabase')) return { format: 'TCX', role: 'track' };
  if (!has('kml') && !has('Placemark')) return { format: 'XML', role: 'unknown' };
  if (has('Track') || (has('TimeStamp') && has('Point'))) return { format: 'KML', role: 'track' };
  return { format: 'KML', role: has('LineString') ? 'lines' : 'points' };
}

async function detectTable({ name, bytes }: InputFile): Promise<DetectedFile> {
  const table = await readTable({ name, bytes: isZip(bytes) ? bytes : bytes.subarray(0, SAMPLE_BYTES) }, {}, ignore);
  const role = roleOfRows(table);
  const isGtfs = table.names.some((column) =>
    /^(shape_pt_lat|stop_lat|agency_\w+|route_type|service_id|stop_sequence)$/.test(column),
  );
  return { format: isGtfs && role !== 'track' ? 'GTFS' : table.format, role };
}

async function detectShapes(file: InputFile, beside: InputFile[]): Promise<DetectedFile> {
  // The shape type's last digit is the same with Z or M: 3 for lines, 1 and 8 for points.
  const type = file.bytes[32] % 10;
  if (type !== 1 && type !== 8) return { format: 'shapefile', role: type === 3 ? 'lines' : 'unknown' };
  const { shapefileLayer } = await import('../readers/shapefile/shapefile');
  return { format: 'shapefile', role: roleOfLayer(shapefileLayer(file, beside, {}, ignore)) };
}

/** Points with times are a track, unless there are lines too and the points are fewer, as stops and signs are. */
async function detectGeoPackage(file: InputFile): Promise<FileRole> {
  const { geoPackageLayer } = await import('../readers/geopackage/geopackage');
  const sample = (use: 'track' | 'lines'): SourceLayer => geoPackageLayer(file, use, {}, ignore, SAMPLE_FEATURES);
  const [asTrack, asLines] = [sample('track'), sample('lines')];
  const isFewer = asTrack.features.length < asLines.features.length;
  return roleOfLayer(isFewer && roleOfLayer(asLines) === 'lines' ? asLines : asTrack);
}

async function detectUnpacked(file: InputFile, beside: InputFile[]): Promise<DetectedFile> {
  const { kind, format } = sniff(file);
  if (kind === 'observations' || kind === 'navigation' || kind === 'terrain') return { format, role: kind };
  if (kind === 'nmea' || kind === 'vbox') return { format, role: 'track' };
  if (kind === 'xml') return detectXml(peekText(file.bytes, 64 * SAMPLE_BYTES));
  if (kind === 'json') return detectJson(file);
  if (kind === 'shapes') return detectShapes(file, beside);
  if (kind === 'database') return { format, role: await detectGeoPackage(file) };
  return kind === 'table' ? detectTable(file) : { format, role: 'unknown' };
}

/** A file that cannot be read is of no known kind. Its reader will say why, if the user gives it a role. */
async function orUnknown(detect: () => Promise<DetectedFile>): Promise<DetectedFile> {
  try {
    return await detect();
  } catch (error) {
    if (error instanceof OmmgpsError) return { format: 'unknown', role: 'unknown' };
    throw error;
  }
}

/**
 * What a file is for, by its content. An archive takes the role of the first file in it that has one, lines first.
 * `beside` are the files that came with it, among which a shapefile's attributes are looked for.
 */
export function detectFile(file: InputFile, beside: InputFile[] = []): Promise<DetectedFile> {
  return orUnknown(async () => {
    const inner = unpack([file]);
    const found: DetectedFile[] = [];
    for (const each of inner.slice(0, 50))
      found.push(await orUnknown(() => detectUnpacked(each, inner.length > 1 ? inner : beside)));
    return found.find(({ role }) => role === 'lines') ?? found.find(({ role }) => role !== 'unknown') ?? found[0];
  });
}
