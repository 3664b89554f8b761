import { OmmgpsError } from '../../engine/errors';
import type { Bounds } from '../../engine/geodesy/bounds';
import { msg } from '../../engine/message';
import { notice, type Notify } from '../../engine/notices';
import type { Crs } from '../../formats/crs/crs';
import { memoryRaster, type Raster } from '../../formats/terrain/raster';
import { mapConcurrently } from '../batches';
import type { Connection } from '../connection';
import type { Envelope, ImageServiceInfo, TileInfo } from '../rest-types';
import { knownProjection } from '../spatial-reference';
import { envelopeOf, FINEST_CELL_M, fitsInMemory, metresPerUnit, piecesUnder, projectArea } from './pieces';
import type { GridPiece, PixelGrid } from './pieces';

/** Heights from coarser cells would pull a fix further off than they could help it. */
const COARSEST_FALLBACK_M = 160;

/** A cache has its fine levels only in places, so where a tile is missing the next coarser level stands in. */
export async function fetchTiles(
  connection: Connection,
  info: ImageServiceInfo & { tileInfo: TileInfo },
  area: Bounds[],
  notify: Notify,
): Promise<Raster[]> {
  const { tileInfo, minLOD = -Infinity, maxLOD = Infinity } = info;
  const stated = tileInfo.spatialReference ?? info.spatialReference;
  const projection = await knownProjection(stated, connection.url, () => undefined);
  if (projection.spatialReference !== stated) return [];
  let boxes = projectArea(area, projection, info.extent ?? info.fullExtent);
  if (boxes.length === 0) return [];

  const unitM = metresPerUnit(boxes[0], projection);
  const lods = tileInfo.lods
    .filter(({ level }) => level >= minLOD && level <= maxLOD)
    .sort((a, b) => a.resolution - b.resolution);
  const first = lods.findIndex(
    ({ resolution }) => resolution * unitM >= FINEST_CELL_M && fitsInMemory(boxes, resolution, resolution),
  );
  const usable = lods.slice(first).filter(({ resolution }, i) => i === 0 || resolution * unitM <= COARSEST_FALLBACK_M);

  const rasters: Raster[] = [];
  for (const { level, resolution } of usable) {
    const grid = { left: tileInfo.origin.x, top: tileInfo.origin.y, cellX: resolution, cellY: resolution };
    const pieces = piecesUnder(boxes, grid, tileInfo.cols, tileInfo.rows).filter(
      ({ pieceColumn, pieceRow }) => pieceColumn >= 0 && pieceRow >= 0,
    );
    const missing: Envelope[] = [];
    const fetchTile = async (piece: GridPiece): Promise<Raster[]> => {
      // Otherwise a cache may send a blank tile for a missing one. Some do so regardless.
      const outcome = await connection.tryBytes(`/tile/${level}/${piece.pieceRow}/${piece.pieceColumn}`, {
        blankTile: 'false',
      });
      if (outcome.failure && outcome.failure.code !== 404) throw connection.error(outcome.failure);
      const tile = !outcome.failure && outcome.body.length > 0 && (await decodeTile(outcome.body, connection.url));
      if (tile && tile.values.some(Number.isFinite))
        return [tileRaster(tile, piece, { ...grid, ...tileInfo }, projection.crs, connection.url)];
      missing.push(envelopeOf(piece.needed, grid));
      return [];
    };
    rasters.push(...(await mapConcurrently(pieces, fetchTile, connection.options.progress)).flat());
    boxes = missing;
  }
  if (boxes.length > 0 && rasters.length > 0) {
    const message = msg`The elevation service has no tiles for part of the area. The terrain is not used there.`;
    notify(notice('warning', 'terrain-tiles-missing', message, { file: connection.url }));
  }
  return rasters;
}

interface Tile {
  width: number;
  height: number;
  /** NaN where there is no height. */
  values: Float32Array;
}

async function decodeTile(bytes: Uint8Array, file: string): Promise<Tile> {
  const { decodeLerc } = await import('../../formats/terrain/lerc');
  try {
    const { width, height, pixels, mask } = decodeLerc(bytes, file);
    return { width, height, values: Float32Array.from(pixels[0], (value, i) => (mask?.[i] === 0 ? NaN : value)) };
  } catch (cause) {
    if (cause instanceof OmmgpsError) throw cause;
    const remedy = msg`Try again, pick another elevation service, or give the terrain as a GeoTIFF.`;
    throw new OmmgpsError('service', msg`An elevation tile is damaged, or is not LERC.`, remedy, { file, cause });
  }
}

function tileRaster(
  tile: Tile,
  { pieceColumn, pieceRow }: GridPiece,
  tiling: PixelGrid & TileInfo,
  crs: Crs,
  name: string,
): Raster {
  // A tile with one sample more than it has pixels holds heights at the pixels' corners, not at their centres.
  const shift = tile.width > tiling.cols ? 0.5 : 0;
  const left = tiling.left + (pieceColumn * tiling.cols - shift) * tiling.cellX;
  const top = tiling.top - (pieceRow * tiling.rows - shift) * tiling.cellY;
  return memoryRaster(
    { name, crs, columns: tile.width, rows: tile.height, transform: [left, tiling.cellX, 0, top, 0, -tiling.cellY] },
    tile.values,
  );
}
