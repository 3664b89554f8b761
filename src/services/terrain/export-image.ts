import { OmmgpsError } from '../../engine/errors';
import type { Bounds } from '../../engine/geodesy/bounds';
import { msg } from '../../engine/message';
import type { Notify } from '../../engine/notices';
import type { Raster } from '../../formats/terrain/raster';
import { isTiff } from '../../formats/inputs/read-terrain';
import { mapConcurrently } from '../batches';
import type { Connection } from '../connection';
import type { Envelope, ImageServiceInfo } from '../rest-types';
import { knownProjection, referenceParam, type KnownProjection } from '../spatial-reference';
import { envelopeOf, FINEST_CELL_M, fitsInMemory, metresPerUnit, piecesUnder, projectArea } from './pieces';
import type { PixelGrid } from './pieces';

const LARGEST_PIECE_PIXELS = 512;
/** A coarser cell is a slip in the service's description, such as metres given for degrees. */
const COARSEST_CELL_M = 5000;
const NO_DATA = -9999;

export const UNRENDERED = { renderingRule: '{"rasterFunction":"None"}' };

/** Asks for the service's own pixels, in its own coordinates, so that nothing is resampled twice. */
export async function exportImages(
  connection: Connection,
  info: ImageServiceInfo,
  area: Bounds[],
  notify: Notify,
): Promise<Raster[]> {
  const stated = info.spatialReference ?? info.extent?.spatialReference;
  const projection = await knownProjection(stated, connection.url, notify);
  const own = projection.spatialReference === stated ? info : {};
  const boxes = projectArea(area, projection, own.extent);
  if (boxes.length === 0) return [];

  const grid = gridFor(own, boxes, projection);
  const limit = (most?: number): number => Math.min(most || LARGEST_PIECE_PIXELS, LARGEST_PIECE_PIXELS);
  const pieces = piecesUnder(boxes, grid, limit(info.maxImageWidth), limit(info.maxImageHeight));
  const { geoTiffRaster } = await import('../../formats/readers/geotiff/geotiff');
  const reference = referenceParam(projection.spatialReference);
  const noData = info.noDataValue ?? NO_DATA;

  return mapConcurrently(
    pieces,
    async ({ needed }) => {
      const { xmin, ymin, xmax, ymax } = envelopeOf(needed, grid);
      const bytes = await tiffFrom(connection, {
        bbox: [xmin, ymin, xmax, ymax].join(','),
        bboxSR: reference,
        imageSR: reference,
        size: `${needed.columns},${needed.rows}`,
        adjustAspectRatio: 'false',
        format: 'tiff',
        compression: 'LZ77',
        pixelType: 'F32',
        noData: String(noData),
        interpolation: 'RSP_BilinearInterpolation',
        // A service may draw a hillshade unless told not to.
        ...(info.allowRasterFunction && UNRENDERED),
        f: 'image',
      });
      // The TIFF says where it lies, since a server may alter the box.
      const raster = await geoTiffRaster({ name: connection.url, bytes }, undefined, notify);
      const crs = typeof raster.crs === 'number' ? {} : { crs: projection.crs, mapUnitM: undefined };
      return { ...withHoles(raster, Math.fround(noData)), ...crs };
    },
    connection.options.progress,
  );
}

function gridFor(info: ImageServiceInfo, boxes: Envelope[], projection: KnownProjection): PixelGrid {
  const unitM = metresPerUnit(boxes[0], projection);
  const isCell = (size?: number): size is number => size !== undefined && size > 0 && size * unitM < COARSEST_CELL_M;
  const cellY = isCell(info.pixelSizeY) ? info.pixelSizeY : FINEST_CELL_M / unitM;
  const cellX = isCell(info.pixelSizeX) ? info.pixelSizeX : cellY;
  let step = Math.max(1, Math.round(FINEST_CELL_M / (cellY * unitM)));
  while (!fitsInMemory(boxes, cellX * step, cellY * step)) step *= 2;
  return { left: info.extent?.xmin ?? 0, top: info.extent?.ymax ?? 0, cellX: cellX * step, cellY: cellY * step };
}

async function tiffFrom(connection: Connection, params: Record<string, string>): Promise<Uint8Array> {
  const outcome = await connection.tryBytes('/exportImage', params);
  if (outcome.failure) {
    const error = connection.error(outcome.failure);
    if (outcome.failure.code !== 400) throw error;
    const remedy = msg`Try again, pick another elevation service, or give the terrain as a GeoTIFF.`;
    throw new OmmgpsError(error.code, error.text.problem, remedy, { file: connection.url });
  }
  if (isTiff({ name: connection.url, bytes: outcome.body })) return outcome.body;
  const remedy = msg`Pick an image service that serves elevation values, or give the terrain as a GeoTIFF.`;
  throw new OmmgpsError('service', msg`The service was asked for a TIFF of heights, and sent something else.`, remedy, {
    file: connection.url,
  });
}

/** Not every server tags its no-data value in the TIFF. */
function withHoles(raster: Raster, noData: number): Raster {
  return {
    ...raster,
    read: (boxes, sink) =>
      raster.read(boxes, (block, valueAt) =>
        sink(block, (column, row) => {
          const value = valueAt(column, row);
          return value === noData ? NaN : value;
        }),
      ),
  };
}
