import { OmmgpsError } from '../engine/errors';
import type { Bounds } from '../engine/geodesy/bounds';
import { labelled, msg } from '../engine/message';
import { notice, type Notify } from '../engine/notices';
import { settingControl } from '../engine/settings/table';
import type { Terrain } from '../engine/terrain/terrain';
import type { ReadOptions } from '../formats/read-options';
import { heightUnitM, type Raster } from '../formats/terrain/raster';
import { terrainFromRasters } from '../formats/terrain/raster-terrain';
import { Connection, type ServiceOptions } from './connection';
import type { ImageServiceInfo } from './rest-types';
import { exportImages, UNRENDERED } from './terrain/export-image';
import { fetchTiles } from './terrain/tiles';

interface TerrainOptions extends ServiceOptions {
  /** Overrides what the service states. */
  heightUnit?: ReadOptions['terrainUnit'];
}

const PICTURE_PIXEL_TYPES = /^(U[1248]|S8)$/;

/** The heights that an image service or a tiled elevation service has for an area. */
export async function fetchTerrain(url: string, area: Bounds[], options: TerrainOptions): Promise<Terrain> {
  const connection = new Connection(url, options);
  const file = connection.url;
  const notify: Notify = (notice) => options.notify?.(notice);
  let info = await connection.json<ImageServiceInfo>('');
  // A service that draws a hillshade by default describes that picture, unless asked about the values under it.
  if (isPicture(info) && info.allowRasterFunction) info = await connection.json<ImageServiceInfo>('', UNRENDERED);
  const { tileInfo, heightModelInfo } = info;
  const hasTiles = tileInfo && /^lerc/i.test(tileInfo.format ?? '');
  const exports = !/TilesOnly/i.test(info.capabilities ?? '') && !(hasTiles && !info.maxImageWidth);
  checkHoldsHeights(info, file, Boolean(hasTiles) || (exports && /\/ImageServer$/i.test(file)));

  let rasters: Raster[] = hasTiles ? await fetchTiles(connection, { ...info, tileInfo }, area, notify) : [];
  if (rasters.length === 0 && exports) rasters = await exportImages(connection, info, area, notify);
  if (rasters.length === 0 && area.length > 0) {
    const message = msg`The elevation service has no heights under the track, and is not used. Check what it covers.`;
    notify(notice('warning', 'terrain-elsewhere', message, { file }));
  }
  if (heightModelInfo?.heightModel === 'ellipsoidal') {
    const message = msg`The service says that its heights are above the ellipsoid. Unless done already, set ${labelled(settingControl('terrainDatum'))} to ellipsoid.`;
    notify(notice('warning', 'terrain-ellipsoidal', message, { file }));
  }
  const statedUnitM = heightUnitM(heightModelInfo?.heightUnit);
  const inUnit = rasters.map((raster) => ({ ...raster, heightUnitM: statedUnitM ?? raster.heightUnitM }));
  return terrainFromRasters(inUnit, area, { terrainUnit: options.heightUnit }, notify);
}

function isPicture({ bandCount = 1, pixelType = '' }: ImageServiceInfo): boolean {
  return bandCount > 1 || PICTURE_PIXEL_TYPES.test(pixelType);
}

function checkHoldsHeights(info: ImageServiceInfo, file: string, servesValues: boolean): void {
  const remedy = msg`Pick an elevation service: its URL ends in ImageServer, and it has one band of 16 or 32 bits.`;
  if (!servesValues) throw new OmmgpsError('unsupported', msg`This service does not serve heights.`, remedy, { file });
  if (isPicture(info)) {
    const kind = msg`${info.bandCount ?? 1} × ${info.pixelType ?? msg`unknown type`}`;
    const problem = msg`This service holds a picture, such as a photograph or a hillshade (${kind}), not heights.`;
    throw new OmmgpsError('unsupported', problem, remedy, { file });
  }
}
