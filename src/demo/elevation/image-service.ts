import { Router } from 'express';
import type { Terrain } from '../../engine/terrain/terrain';
import { loadProjection } from '../../formats/crs/crs';
import { heightUnitM } from '../../formats/terrain/raster';
import type { Envelope, ImageServiceInfo } from '../../services/rest-types';
import type { PlannedFaults } from '../faults';
import { referenceIn } from '../features/query';
import { jsonParam, RestError, route, type RequestParams } from '../rest';
import { encodeLerc, encodePng, encodeTiff } from './encode';
import { rasterOf, sample } from './surface';

const DEFAULT_SIZE = '400,400';
const FLOAT_NO_DATA = -3.4028234663852886e38;

export const ELEVATION_INFO = {
  currentVersion: 11.2,
  serviceDataType: 'esriImageServiceDataTypeElevation',
  pixelType: 'F32',
  bandCount: 1,
  heightModelInfo: { heightModel: 'gravity_related_height', heightUnit: 'meter' },
};

/** An image service over the terrain. `overrides` change its description, and it behaves as it is described. */
export function imageService(terrain: Terrain, overrides: ImageServiceInfo, faults: PlannedFaults): Router {
  const raster = rasterOf(terrain);
  const info = {
    ...ELEVATION_INFO,
    name: 'Terrain',
    capabilities: 'Image,Metadata',
    spatialReference: raster.extent.spatialReference,
    maxImageWidth: 15_000,
    maxImageHeight: 4100,
    ...raster,
    ...overrides,
  };
  const unitM = heightUnitM(info.heightModelInfo?.heightUnit) ?? 1;
  const codeIn = (params: RequestParams, name: string): number => {
    const { wkid = 4326, latestWkid = wkid } = referenceIn(params, name) ?? info.spatialReference ?? {};
    return latestWkid === 102100 ? 3857 : latestWkid;
  };

  const exportImage = route(async (params, _, response) => {
    const [columns, rows] = (params.size ?? DEFAULT_SIZE).split(',').map(Number);
    const isTiff = params.format === 'tiff';
    const fits = columns >= 1 && rows >= 1 && columns <= info.maxImageWidth && rows <= info.maxImageHeight;
    if (!fits || faults.strikes('error-as-tiff', 'exportImage')) {
      const error = new RestError(400, 'Invalid or missing input parameters.', [
        'The requested image exceeds the size limit.',
      ]);
      return response.type(isTiff ? 'image/tiff' : 'json').send(Buffer.from(JSON.stringify(error.body)));
    }
    if (params.f !== 'image') throw new RestError(400, 'The stand-in answers only f=image.');

    const code = codeIn(params, 'imageSR');
    const [from, to] = [await loadProjection(codeIn(params, 'bboxSR')), await loadProjection(code)];
    const given = boxIn(params);
    const [xmin, ymin] = to.fromWgs84(...from.toWgs84(given.xmin, given.ymin));
    const [xmax, ymax] = to.fromWgs84(...from.toWgs84(given.xmax, given.ymax));
    const asked = { xmin, ymin, xmax, ymax };
    const box = params.adjustAspectRatio === 'false' ? asked : withSquarePixels(asked, columns, rows);
    const pixels = sample(terrain, box, [columns, rows], to.toWgs84, unitM);

    if (params.format === 'lerc') return response.type('application/octet-stream').send(encodeLerc(pixels));
    if (!isTiff) return response.type('image/png').send(encodePng(pixels));
    const noData = Number(params.noData ?? FLOAT_NO_DATA);
    return response.type('image/tiff').send(encodeTiff(pixels, box, { code, geographic: to.geographic }, noData));
  });

  return Router()
    .all(
      '/',
      route(() => info),
    )
    .all(
      '/keyProperties',
      route(() => ({})),
    )
    .all('/exportImage', exportImage);
}

function boxIn(params: RequestParams): Envelope {
  const [xmin, ymin, xmax, ymax] = (params.bbox ?? '').split(',').map(Number);
  const box = (params.bbox?.startsWith('{') && jsonParam<Envelope>(params, 'bbox')) || { xmin, ymin, xmax, ymax };
  if (!(box.xmin < box.xmax && box.ymin < box.ymax)) throw new RestError(400, "'bbox' parameter is invalid");
  return box;
}

function withSquarePixels({ xmin, ymin, xmax, ymax }: Envelope, columns: number, rows: number): Envelope {
  const cell = Math.max((xmax - xmin) / columns, (ymax - ymin) / rows);
  const [x, y] = [(xmin + xmax) / 2, (ymin + ymax) / 2];
  const [halfWidth, halfHeight] = [(cell * columns) / 2, (cell * rows) / 2];
  return { xmin: x - halfWidth, ymin: y - halfHeight, xmax: x + halfWidth, ymax: y + halfHeight };
}
