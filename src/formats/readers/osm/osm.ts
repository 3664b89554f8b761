import { OmmgpsError } from '../../../engine/errors';
import { boundsOverlap, joinBounds, type Bounds } from '../../../engine/geodesy/bounds';
import { countOf, msg } from '../../../engine/message';
import { notice } from '../../../engine/notices';
import type { SourceFeature, SourceLayer } from '../../features/source-layer';
import { asDamage } from '../damage';
import type { Reader, ReaderInput } from '../reader';
import { readPbf } from './pbf';
import { OsmRoads, type NodePlaces } from './roads';
import { readXml } from './xml';

function boundsOfRoad({ lines }: SourceFeature): Bounds {
  const box = { westDeg: Infinity, southDeg: Infinity, eastDeg: -Infinity, northDeg: -Infinity };
  for (const line of lines) {
    for (let i = 0; i < line.length; i += 2) {
      box.westDeg = Math.min(box.westDeg, line[i]);
      box.eastDeg = Math.max(box.eastDeg, line[i]);
      box.southDeg = Math.min(box.southDeg, line[i + 1]);
      box.northDeg = Math.max(box.northDeg, line[i + 1]);
    }
  }
  return box;
}

function nearnessTest(area: Bounds[]): (road: SourceFeature) => boolean {
  if (area.length === 0) return () => true;
  const whole = area.reduce(joinBounds);
  return (road) => {
    const box = boundsOfRoad(road);
    return boundsOverlap(whole, box) && area.some((near) => boundsOverlap(near, box));
  };
}

async function readRoads(source: ReaderInput, roads: OsmRoads): Promise<NodePlaces> {
  const { name, bytes } = source.file;
  const isPbf = bytes[0] === 0 && bytes[1] === 0 && bytes[4] === 0x0a;
  if (!isPbf) return readXml(source, roads);
  try {
    return readPbf(source.file, roads);
  } catch (cause) {
    throw asDamage(cause, 'OpenStreetMap', name);
  }
}

async function roadLayer(source: ReaderInput): Promise<SourceLayer> {
  const place = { file: source.file.name };
  const roads = new OsmRoads();
  const places = await readRoads(source, roads);
  const isNear = nearnessTest((await source.area?.()) ?? []);
  const features: SourceFeature[] = [];
  let placedCount = 0;
  for (const road of roads.features(places)) {
    placedCount++;
    if (isNear(road)) features.push(road);
  }

  if (placedCount === 0) {
    const problem = msg`The OpenStreetMap file has no road that a vehicle can drive, or lacks the nodes of its roads.`;
    throw new OmmgpsError('empty-input', problem, msg`Download the ways tagged highway, with their nodes.`, place);
  }
  // Of several extracts, it is enough that one lies under the track.
  if (features.length === 0 && source.beside.length === 1) {
    const problem = msg`None of the roads in the OpenStreetMap file is near the track.`;
    throw new OmmgpsError('no-overlap', problem, msg`Give an extract of the area that was driven.`, place);
  }
  const counts = msg`Of ${countOf(roads.highwayCount, 'way')} tagged highway, a vehicle can drive ${{ count: roads.count }}.`;
  const kept = msg`Those near the track were kept: ${{ count: features.length }}.`;
  source.notify(notice('info', 'osm-roads', features.length < placedCount ? msg`${counts} ${kept}` : counts, place));
  if (placedCount < roads.count) {
    const text = msg`Roads left out because the file lacks their nodes: ${roads.count - placedCount}.`;
    source.notify(notice('info', 'features-skipped', text, place));
  }
  return { name: place.file, crs: 4326, features };
}

export const reader: Reader = { layers: async (source) => [await roadLayer(source)] };
