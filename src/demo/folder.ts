import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { OmmgpsError } from '../engine/errors';
import { msg } from '../engine/message';
import { padBounds } from '../engine/geodesy/bounds';
import type { Notify } from '../engine/notices';
import type { Terrain } from '../engine/terrain/terrain';
import { readLines } from '../formats/inputs/read-lines';
import { readPoints } from '../formats/inputs/read-points';
import type { InputFile } from '../formats/input-file';
import { readTerrain } from '../formats/inputs/read-terrain';
import { boundsOfSources, type FeatureSource } from './features/publish';

export interface DemoFolder {
  layers: Partial<Record<'roads' | 'route' | 'stops', FeatureSource>>;
  terrain?: Terrain;
}

const TERRAIN_MARGIN_M = 3000;
const EVERYWHERE = { westDeg: -180, southDeg: -90, eastDeg: 180, northDeg: 90 };

/** Reads the files named route, roads, stops and terrain, in any format that OMMGPS reads. */
export async function readDemoFolder(folder: string, notify: Notify = () => undefined): Promise<DemoFolder> {
  const entries = await readdir(folder, { withFileTypes: true }).catch((cause: unknown) => {
    const remedy = msg`Give a folder with files such as route.geojson, roads.shp and terrain.tif.`;
    throw new OmmgpsError('io', msg`This is not a folder that can be read.`, remedy, { file: folder, cause });
  });
  const names = entries.filter((entry) => !entry.isDirectory()).map((entry) => entry.name);
  const filesNamed = (stem: RegExp): Promise<InputFile[]> =>
    Promise.all(
      names
        .filter((name) => stem.test(name.split('.')[0]) && !/\.(xml|ovr|qml|lyrx?)$/i.test(name))
        .map(async (name) => ({ name, bytes: await readFile(join(folder, name)) })),
    );

  const layers: DemoFolder['layers'] = {};
  // In drawing order, from the bottom.
  for (const [name, stem, read] of [
    ['roads', /^(roads?|streets)$/i, readLines],
    ['route', /^routes?$/i, readLines],
    ['stops', /^stops$/i, readPoints],
  ] as const) {
    const files = await filesNamed(stem);
    if (files.length > 0) layers[name] = await read(files, {}, notify);
  }

  const rasters = await filesNamed(/^(terrain|dtm|dem)$/i);
  const bounds = boundsOfSources(Object.values(layers));
  if (!bounds && rasters.length === 0) {
    const remedy = msg`Name the files so: route.geojson, roads.shp, stops.csv or terrain.tif, for example.`;
    throw new OmmgpsError('missing-input', msg`The folder has no route, roads, stops or terrain.`, remedy, {
      file: folder,
    });
  }
  const area = [bounds ? padBounds(bounds, TERRAIN_MARGIN_M) : EVERYWHERE];
  return { layers, terrain: rasters.length > 0 ? await readTerrain(rasters, area, {}, notify) : undefined };
}
