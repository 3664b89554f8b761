import { joinBounds } from '../../engine/geodesy/bounds';
import { latticeValue, terrainHeightM, type Terrain } from '../../engine/terrain/terrain';
import type { Transform } from '../../formats/crs/crs';
import type { Envelope } from '../../services/rest-types';

export interface Pixels {
  columns: number;
  rows: number;
  /** Row by row from the top. NaN is no data. */
  values: Float32Array;
}

/** The terrain as one raster in degrees. For a terrain that was read from such a raster, these are its very pixels. */
export function rasterOf({ grids }: Terrain): { extent: Envelope; pixelSizeX: number; pixelSizeY: number } {
  const [grid] = grids;
  const { westDeg, southDeg, eastDeg, northDeg } = grid.bounds;
  const [westColumn, northRow] = [latticeValue(grid, 0, 1, 0), latticeValue(grid, 0, 1, 1)];
  const pixelSizeX = (eastDeg - westDeg) / Math.abs(latticeValue(grid, 1, 1, 0) - westColumn);
  const pixelSizeY = (northDeg - southDeg) / Math.abs(latticeValue(grid, 0, 0, 1) - northRow);
  const [left, top] = [westDeg - (westColumn + 0.5) * pixelSizeX, northDeg + (northRow + 0.5) * pixelSizeY];
  const all = grids.map(({ bounds }) => bounds).reduce(joinBounds);
  const extent = {
    xmin: left + Math.floor((all.westDeg - left) / pixelSizeX) * pixelSizeX,
    ymin: top + Math.floor((all.southDeg - top) / pixelSizeY) * pixelSizeY,
    xmax: left + Math.ceil((all.eastDeg - left) / pixelSizeX) * pixelSizeX,
    ymax: top + Math.ceil((all.northDeg - top) / pixelSizeY) * pixelSizeY,
    spatialReference: { wkid: 4326 },
  };
  return { extent, pixelSizeX, pixelSizeY };
}

/** The heights at the pixels' centres, in units of `unitM` metres. */
export function sample(
  terrain: Terrain,
  box: Envelope,
  [columns, rows]: [number, number],
  toLonLat: Transform,
  unitM: number,
): Pixels {
  const values = new Float32Array(columns * rows);
  for (let row = 0; row < rows; row++) {
    const y = box.ymax - ((row + 0.5) * (box.ymax - box.ymin)) / rows;
    for (let column = 0; column < columns; column++) {
      const x = box.xmin + ((column + 0.5) * (box.xmax - box.xmin)) / columns;
      values[row * columns + column] = terrainHeightM(terrain, ...toLonLat(x, y)) / unitM;
    }
  }
  return { columns, rows, values };
}
