import Multipoint from '@arcgis/core/geometry/Multipoint';
import type Ground from '@arcgis/core/Ground';
import { OmmgpsError } from '../../engine/errors';
import { padBounds, type Bounds } from '../../engine/geodesy/bounds';
import { metresPerDegreeLat, metresPerDegreeLon } from '../../engine/geodesy/ellipsoid';
import { msg } from '../../engine/message';
import { lonLatGrid, type Terrain, type TerrainGrid } from '../../engine/terrain/terrain';
import { yieldToPage } from '../yield';

/** The map's ground, or one of its elevation layers. */
export type Elevation = Pick<Ground, 'queryElevation'>;

const FINEST_STEP_M = 10;
/** The SDK samples on the main thread, so a large area gets a coarser grid, a few rows at a time. */
const MOST_SAMPLES = 400_000;
const SAMPLES_A_QUERY = 5000;
/** The SDK's own mark for a hole is 0, which is also a height. */
const NO_DATA = -99_999;

function sizeM({ westDeg, southDeg, eastDeg, northDeg }: Bounds): [widthM: number, heightM: number] {
  const latDeg = (southDeg + northDeg) / 2;
  return [(eastDeg - westDeg) * metresPerDegreeLon(latDeg), (northDeg - southDeg) * metresPerDegreeLat(latDeg)];
}

async function sampleBox(elevation: Elevation, box: Bounds, stepM: number, signal: AbortSignal): Promise<TerrainGrid> {
  const [columns, rows] = sizeM(box).map((lengthM) => Math.ceil(lengthM / stepM) + 1);
  const heightM = new Float32Array(columns * rows);
  const placeOf = (cell: number): number[] => [
    box.westDeg + ((cell % columns) / (columns - 1)) * (box.eastDeg - box.westDeg),
    box.northDeg - (Math.floor(cell / columns) / (rows - 1)) * (box.northDeg - box.southDeg),
  ];
  for (let first = 0; first < heightM.length; first += SAMPLES_A_QUERY) {
    const length = Math.min(SAMPLES_A_QUERY, heightM.length - first);
    const points = new Multipoint({ points: Array.from({ length }, (_, i) => placeOf(first + i)) });
    const options = { demResolution: stepM, noDataValue: NO_DATA, signal };
    const { geometry } = await elevation.queryElevation(points, options);
    (geometry as Multipoint).points.forEach(([, , z], i) => (heightM[first + i] = z === NO_DATA ? NaN : z));
    await yieldToPage(signal);
  }
  return lonLatGrid(box, columns, rows, heightM);
}

/** Heights as the map has them, whatever kinds of layer its ground is made of. */
export async function sampleElevation(elevation: Elevation, area: Bounds[], signal: AbortSignal): Promise<Terrain> {
  const areaM2 = area.map(sizeM).reduce((sum, [widthM, heightM]) => sum + widthM * heightM, 0);
  const stepM = Math.max(FINEST_STEP_M, Math.sqrt(areaM2 / MOST_SAMPLES));
  const grids: TerrainGrid[] = [];
  try {
    for (const box of area) grids.push(await sampleBox(elevation, padBounds(box, stepM), stepM, signal));
  } catch (cause) {
    const problem = msg`The map’s elevation could not be read (${(cause as Error).message}).`;
    throw new OmmgpsError('service', problem, msg`Choose other terrain, or none.`, { cause });
  }
  return { grids };
}
