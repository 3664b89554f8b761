import Flatbush from 'flatbush';
import type { Bounds } from '../geodesy/bounds';

/**
 * A block of a raster's own pixels, never resampled. Whatever the raster's CRS, a lattice of control points over
 * `bounds` tells where a longitude and latitude fall among them, so the engine needs no projection library.
 */
export interface TerrainGrid {
  bounds: Bounds;
  columns: number;
  rows: number;
  /** Row by row. NaN is a hole. */
  heightM: Float32Array;
  /** The lattice has this many cells each way. */
  latticeCells: number;
  /** Column and row of each control point, from the south-west, row by row. Pixel centres are whole numbers. */
  lattice: Float64Array;
}

/** Plain data. Where grids overlap, the first that has a height gives it. */
export interface Terrain {
  grids: TerrainGrid[];
}

/** A north-up grid in degrees. `centres` is the box through the centres of its outer pixels. */
export function lonLatGrid(centres: Bounds, columns: number, rows: number, heightM: Float32Array): TerrainGrid {
  const lattice = Float64Array.of(0, rows - 1, columns - 1, rows - 1, 0, 0, columns - 1, 0);
  return { bounds: centres, columns, rows, heightM, latticeCells: 1, lattice };
}

/** Bilinear between the four nearest pixel centres. NaN in a hole, or outside every grid. */
export function terrainHeightM(terrain: Terrain, lonDeg: number, latDeg: number): number {
  const heightM = firstHeightM(terrain, lonDeg, latDeg);
  // A grid across the antimeridian has longitudes beyond 180°.
  return Number.isNaN(heightM) ? firstHeightM(terrain, lonDeg + (lonDeg < 0 ? 360 : -360), latDeg) : heightM;
}

const MOST_GRIDS_TO_SCAN = 16;
const indexes = new WeakMap<TerrainGrid[], Flatbush>();

function firstHeightM({ grids }: Terrain, lonDeg: number, latDeg: number): number {
  for (const grid of grids.length > MOST_GRIDS_TO_SCAN ? gridsAt(grids, lonDeg, latDeg) : grids) {
    const heightM = gridHeightM(grid, lonDeg, latDeg);
    if (!Number.isNaN(heightM)) return heightM;
  }
  return NaN;
}

function gridsAt(grids: TerrainGrid[], lonDeg: number, latDeg: number): TerrainGrid[] {
  if (Number.isNaN(lonDeg + latDeg)) return [];
  let index = indexes.get(grids);
  if (index?.numItems !== grids.length) {
    index = new Flatbush(grids.length);
    for (const { bounds } of grids) index.add(bounds.westDeg, bounds.southDeg, bounds.eastDeg, bounds.northDeg);
    index.finish();
    indexes.set(grids, index);
  }
  return index
    .search(lonDeg, latDeg, lonDeg, latDeg)
    .sort((a, b) => a - b)
    .map((found) => grids[found]);
}

function gridHeightM(grid: TerrainGrid, lonDeg: number, latDeg: number): number {
  const { westDeg, southDeg, eastDeg, northDeg } = grid.bounds;
  if (!(lonDeg >= westDeg && lonDeg <= eastDeg && latDeg >= southDeg && latDeg <= northDeg)) return NaN;
  const east = (lonDeg - westDeg) / (eastDeg - westDeg);
  const north = (latDeg - southDeg) / (northDeg - southDeg);
  return pixelHeightM(grid, latticeValue(grid, east, north, 0), latticeValue(grid, east, north, 1));
}

/** The column (axis 0) or row (axis 1) at a place given as shares of the grid's bounds. */
export function latticeValue(
  { lattice, latticeCells }: Pick<TerrainGrid, 'lattice' | 'latticeCells'>,
  east: number,
  north: number,
  axis: 0 | 1,
): number {
  const i = Math.min(Math.floor(east * latticeCells), latticeCells - 1);
  const j = Math.min(Math.floor(north * latticeCells), latticeCells - 1);
  const u = east * latticeCells - i;
  const v = north * latticeCells - j;
  const below = 2 * (j * (latticeCells + 1) + i) + axis;
  const above = below + 2 * (latticeCells + 1);
  const south = lattice[below] + u * (lattice[below + 2] - lattice[below]);
  return south + v * (lattice[above] + u * (lattice[above + 2] - lattice[above]) - south);
}

/** Beside a hole the remaining pixels share the weight, so a hole is exactly as large as its pixels. */
function pixelHeightM({ columns, rows, heightM }: TerrainGrid, column: number, row: number): number {
  if (!(column >= 0 && column <= columns - 1 && row >= 0 && row <= rows - 1)) return NaN;
  if (Number.isNaN(heightM[Math.round(row) * columns + Math.round(column)])) return NaN;
  const left = Math.min(Math.floor(column), columns - 2);
  const top = Math.min(Math.floor(row), rows - 2);
  let sumM = 0;
  let weights = 0;
  for (let r = top; r <= top + 1; r++) {
    for (let c = left; c <= left + 1; c++) {
      const pixelM = heightM[r * columns + c];
      if (Number.isNaN(pixelM)) continue;
      const weight = (1 - Math.abs(column - c)) * (1 - Math.abs(row - r));
      sumM += weight * pixelM;
      weights += weight;
    }
  }
  return sumM / weights;
}
