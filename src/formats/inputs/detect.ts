import { OmmgpsError } from '../../engine/errors';
import type { Notify } from '../../engine/notices';
import { formatOf, readerOf } from '../catalogue/formats';
import { unpack } from '../containers/unpack';
import { geometryColumn } from '../features/geometry-column';
import { layerRows } from '../features/layer-rows';
import type { SourceLayer } from '../features/source-layer';
import type { InputFile } from '../input-file';
import { SAMPLE_FEATURES, type FileRole, type Sample } from '../readers/reader';
import { pairsByContent } from '../table/coordinate-columns';
import { namedColumns } from '../table/find-column';
import type { Rows } from '../table/rows';
import { isSidecar } from '../text/sidecars';
import { findTimeColumns } from '../time/time-columns';
import { hasPositions } from '../tracks/row-positions';
import { namedOdometerColumn } from './read-odometer';

interface DetectedFile {
  format: string;
  role: FileRole;
}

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
  if (pairsByContent(rows).length > 0) return 'track';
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

function roleOfSample(sample: Sample): FileRole {
  if ('role' in sample) return sample.role;
  if ('rows' in sample) return roleOfRows(sample.rows);
  if ('layer' in sample) return roleOfLayer(sample.layer);
  // Points with times are a track, unless there are lines too and the points are fewer, as signs and repairs are.
  const role = roleOfLayer(sample.asTrack);
  const isTrack = role === 'track' && sample.asTrack.features.length >= sample.asLines.features.length;
  return !isTrack && roleOfLayer(sample.asLines) === 'lines' ? 'lines' : role;
}

function isGtfs({ names }: Rows): boolean {
  return names.some((name) => /^(shape_pt_lat|stop_lat|agency_\w+|route_type|service_id|stop_sequence)$/.test(name));
}

async function detectUnpacked(file: InputFile, beside: InputFile[]): Promise<DetectedFile> {
  const format = formatOf(file);
  const sample = await (await readerOf(format)).sample?.({ file, beside, options: {}, notify: ignore });
  if (!sample) return { format: format.name, role: format.holds[0] ?? 'unknown' };
  const role = roleOfSample(sample);
  const isTimetable = 'rows' in sample && role !== 'track' && isGtfs(sample.rows);
  return { format: isTimetable ? 'GTFS' : (sample.format ?? format.name), role };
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
    const mains = inner.filter((each) => !isSidecar(each));
    const found: DetectedFile[] = [];
    for (const each of (mains.length > 0 ? mains : inner).slice(0, 50))
      found.push(await orUnknown(() => detectUnpacked(each, inner.length > 1 ? inner : beside)));
    return found.find(({ role }) => role === 'lines') ?? found.find(({ role }) => role !== 'unknown') ?? found[0];
  });
}
