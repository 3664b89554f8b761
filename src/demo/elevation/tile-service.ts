import { Router } from 'express';
import type { Terrain } from '../../engine/terrain/terrain';
import type { Transform } from '../../formats/crs/crs';
import type { PlannedFaults } from '../faults';
import { route } from '../rest';
import { encodeLerc } from './encode';
import { ELEVATION_INFO } from './image-service';
import { rasterOf, sample } from './surface';

const HALF_WORLD_M = 20_037_508.342787;
const TILE_PIXELS = 256;
const LEVELS = 17;
const PIXELS_PER_METRE_AT_96_DPI = 96 * 39.37;
const WEB_MERCATOR = { wkid: 102100, latestWkid: 3857 };

// Written out because a tile has 66,049 samples, and proj4 would take a tenth of a second over them.
const toLonLat: Transform = (x, y) => [
  (180 * x) / HALF_WORLD_M,
  (180 * Math.atan(Math.sinh((Math.PI * y) / HALF_WORLD_M))) / Math.PI,
];
const fromLonLat: Transform = (lonDeg, latDeg) => [
  (HALF_WORLD_M * lonDeg) / 180,
  (HALF_WORLD_M * Math.asinh(Math.tan((latDeg * Math.PI) / 180))) / Math.PI,
];

const resolutionAt = (level: number): number => (2 * HALF_WORLD_M) / TILE_PIXELS / 2 ** level;

/** A cache of LERC tiles in Web Mercator, as a scene's ground uses. It has no `exportImage`. */
export function tileService(terrain: Terrain, faults: PlannedFaults): Router {
  const degrees = rasterOf(terrain).extent;
  const [xmin, ymin] = fromLonLat(degrees.xmin, degrees.ymin);
  const [xmax, ymax] = fromLonLat(degrees.xmax, degrees.ymax);
  const extent = { xmin, ymin, xmax, ymax, spatialReference: WEB_MERCATOR };
  const info = {
    ...ELEVATION_INFO,
    name: 'Terrain tiles',
    capabilities: 'Image,TilesOnly',
    singleFusedMapCache: true,
    cacheType: 'Elevation',
    spatialReference: WEB_MERCATOR,
    extent,
    fullExtent: extent,
    tileInfo: {
      rows: TILE_PIXELS,
      cols: TILE_PIXELS,
      dpi: 96,
      format: 'LERC',
      origin: { x: -HALF_WORLD_M, y: HALF_WORLD_M },
      spatialReference: WEB_MERCATOR,
      lods: Array.from({ length: LEVELS }, (_, level) => ({
        level,
        resolution: resolutionAt(level),
        scale: resolutionAt(level) * PIXELS_PER_METRE_AT_96_DPI,
      })),
    },
  };

  const tile = route((_, { params }, response) => {
    const cell = resolutionAt(Number(params.level));
    // The samples lie on the corners of the pixels, so neighbouring tiles share an edge.
    const left = -HALF_WORLD_M + (Number(params.column) * TILE_PIXELS - 0.5) * cell;
    const top = HALF_WORLD_M - (Number(params.row) * TILE_PIXELS - 0.5) * cell;
    const size = TILE_PIXELS + 1;
    const box = { xmin: left, ymin: top - size * cell, xmax: left + size * cell, ymax: top };
    const exists =
      Number(params.level) < LEVELS && box.xmin < xmax && box.xmax > xmin && box.ymin < ymax && box.ymax > ymin;
    if (!exists || faults.strikes('missing-tile', 'tile')) return response.status(404).type('html').send('Not found');
    const pixels = sample(terrain, box, [size, size], toLonLat, 1);
    if (faults.strikes('blank-tile', 'tile')) pixels.values.fill(NaN);
    return response.type('application/octet-stream').send(encodeLerc(pixels));
  });

  return Router()
    .all(
      '/',
      route(() => info),
    )
    .get('/tile/:level/:row/:column', tile);
}
