import { OmmgpsError } from '../../engine/errors';
import type { Detection, LineSet, PointSet } from '../../engine/features';
import type { Bounds } from '../../engine/geodesy/bounds';
import { msg } from '../../engine/message';
import type { Notify } from '../../engine/notices';
import type { Terrain } from '../../engine/terrain/terrain';
import type { Witnesses } from '../../formats/evidence/inquiry';
import type { ReadOptions } from '../../formats/read-options';
import type { ServiceOptions } from '../../services/connection';
import type { JobHost, LineSource, PointSource, Progress, TerrainSource } from '../job';

// Readers are imported on demand throughout, so that a run loads only those it needs.

/** What reading one input needs. */
export interface Reading {
  host: JobHost;
  notify: Notify;
  options: ReadOptions;
  /** The other inputs, as evidence of how this one is to be read. */
  witnesses?: Witnesses;
}

function serviceOptions({ host, notify }: Reading, stage: Progress['stage']): ServiceOptions {
  if (!host.request) {
    throw new OmmgpsError(
      'missing-input',
      msg`An input is a service, but this run cannot reach one.`,
      msg`Give the host a request function.`,
    );
  }
  const progress = (done: number, total: number): void => host.progress?.({ stage, done, total });
  return { request: host.request, signal: host.signal, notify, progress };
}

export async function loadPoints(source: PointSource, reading: Reading): Promise<PointSet> {
  if (source.kind === 'points') return source.points;
  if (source.kind === 'service') {
    const { fetchPoints } = await import('../../services/fetch-points');
    return fetchPoints(source, serviceOptions(reading, 'reading'));
  }
  const { readPoints } = await import('../../formats/inputs/read-points');
  return readPoints(source.files, reading.options, reading.notify);
}

export async function loadDetections(source: PointSource, reading: Reading): Promise<Detection[]> {
  const { detectionsFromPoints, readDetections } = await import('../../formats/inputs/read-detections');
  return source.kind === 'files'
    ? readDetections(source.files, reading.options, reading.notify, reading.witnesses)
    : detectionsFromPoints(await loadPoints(source, reading), reading.options, reading.notify);
}

/** `corridor` is asked only for a service, or for a map of a whole region. */
export async function loadLines(
  source: LineSource,
  corridor: () => Promise<Bounds[] | undefined>,
  reading: Reading,
): Promise<LineSet> {
  if (source.kind === 'lines') return source.lines;
  if (source.kind === 'service') {
    const { fetchLines } = await import('../../services/fetch-lines');
    return fetchLines(source, { ...serviceOptions(reading, 'roads'), corridor: await corridor() });
  }
  const { readLines } = await import('../../formats/inputs/read-lines');
  return readLines(source.files, reading.options, reading.notify, corridor);
}

export async function loadTerrain(source: TerrainSource, area: Bounds[], reading: Reading): Promise<Terrain> {
  if (source.kind === 'terrain') return source.terrain;
  if (source.kind === 'host') {
    if (reading.host.terrain) return reading.host.terrain(area);
    throw new OmmgpsError(
      'missing-input',
      msg`There is no map whose ground could be used.`,
      msg`Choose other terrain.`,
    );
  }
  if (source.kind === 'service') {
    const { fetchTerrain } = await import('../../services/fetch-terrain');
    const heightUnit = reading.options.terrainUnit;
    return fetchTerrain(source.url, area, { ...serviceOptions(reading, 'terrain'), heightUnit });
  }
  const { readTerrain } = await import('../../formats/inputs/read-terrain');
  return readTerrain(source.files, area, reading.options, reading.notify);
}
