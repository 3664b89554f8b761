import { OmmgpsError } from '../../engine/errors';
import { distanceM } from '../../engine/geodesy/distance';
import { msg } from '../../engine/message';
import { notice, type Notice, type Notify } from '../../engine/notices';
import { chooseProjection, fitsDegrees } from '../crs/choose-projection';
import { readControl, type ReadOptions } from '../read-options';
import { georeference, type Georeference } from './georeference';
import { HEIGHT_UNIT_M, type GeoTransform, type Raster } from './raster';

/** A raster whose CRS and units are settled. */
export interface PlacedRaster {
  raster: Raster;
  /** In the units of the CRS. */
  transform: GeoTransform;
  georeference: Georeference;
  heightUnitM: number;
  pixelM: number;
}

/** Finest first. A notice that holds for many tiles is given once. */
export async function placeRasters(rasters: Raster[], options: ReadOptions, notify: Notify): Promise<PlacedRaster[]> {
  const said = new Set<string>();
  const notifyOnce = (notice: Notice): void => {
    if (!said.has(notice.message)) notify(notice);
    said.add(notice.message);
  };
  const placed: PlacedRaster[] = [];
  for (const raster of rasters) placed.push(await placeRaster(raster, options, notifyOnce));
  return placed.sort((a, b) => a.pixelM - b.pixelM);
}

async function placeRaster(raster: Raster, options: ReadOptions, notify: Notify): Promise<PlacedRaster> {
  const { columns, rows, name: file } = raster;
  const [x0, xPerColumn, xPerRow, y0, yPerColumn, yPerRow] = raster.transform;
  const centre: [number, number] = [
    x0 + (columns * xPerColumn + rows * xPerRow) / 2,
    y0 + (columns * yPerColumn + rows * yPerRow) / 2,
  ];
  // A projected raster may be centred on its origin, but then its extent gives it away.
  const inDegrees = fitsDegrees(...centre) && Math.abs(rows * yPerRow) < 200;
  const projection = await chooseProjection(raster, inDegrees ? undefined : [x0, y0], options, notify);

  const mapUnitM = projection.geographic ? 1 : (raster.mapUnitM ?? projection.unitM);
  const scale =
    projection.geographic || Math.abs(mapUnitM / projection.unitM - 1) < 1e-9 ? 1 : mapUnitM / projection.unitM;
  const transform = raster.transform.map((value) => value * scale) as GeoTransform;
  const tie = georeference(transform, projection, columns, rows);
  const pixelM = distanceM(...tie.toLonLat(columns / 2, rows / 2), ...tie.toLonLat(columns / 2 + 1, rows / 2));
  if (!(pixelM > 0) || !Number.isFinite(tie.toPixel(...tie.toLonLat(columns / 2, rows / 2))[0])) {
    const problem = msg`The terrain’s corner and cell size do not give a place on the Earth.`;
    throw new OmmgpsError('bad-value', problem, msg`Check its coordinate system, and export it again.`, { file });
  }

  let heightUnitM = options.terrainUnit ? HEIGHT_UNIT_M[options.terrainUnit] : raster.heightUnitM;
  if (heightUnitM === undefined) {
    const inFeet = Math.abs(mapUnitM - HEIGHT_UNIT_M.ft) < 1e-4;
    heightUnitM = inFeet ? mapUnitM : 1;
    const unit = inFeet ? msg`feet, like its coordinates` : msg`metres`;
    const message = msg`The terrain states no unit of height, and was read as ${unit}. If that is wrong, set ${readControl('terrainUnit')}.`;
    notify(notice('assumption', 'terrain-unit', message, { file }));
  }
  return { raster, transform, georeference: tie, heightUnitM, pixelM };
}
