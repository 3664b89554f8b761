import type { Bounds } from '../../engine/geodesy/bounds';
import { boundsOf } from '../../engine/geodesy/bounds';
import { wrapDeg } from '../../engine/geodesy/distance';
import { latticeValue, type TerrainGrid } from '../../engine/terrain/terrain';
import type { Projection, Transform } from '../crs/crs';
import type { GeoTransform, PixelBox } from './raster';

/** Ties a raster's pixels to WGS 84. Pixel corners are whole numbers. */
export interface Georeference {
  toLonLat: Transform;
  toPixel: Transform;
}

/** Longitudes run on past 180° rather than jump, so that a raster across the antimeridian stays in one piece. */
export function georeference(
  transform: GeoTransform,
  projection: Projection,
  columns: number,
  rows: number,
): Georeference {
  const [x0, xPerColumn, xPerRow, y0, yPerColumn, yPerRow] = transform;
  const determinant = xPerColumn * yPerRow - xPerRow * yPerColumn;
  const toMap: Transform = (column, row) => [
    x0 + column * xPerColumn + row * xPerRow,
    y0 + column * yPerColumn + row * yPerRow,
  ];
  const centre = toMap(columns / 2, rows / 2);
  const centreLonDeg = projection.toWgs84(...centre)[0];
  const nearest = (lonDeg: number, toDeg: number): number => toDeg + wrapDeg(lonDeg - toDeg);

  return {
    toLonLat(column, row) {
      const [x, y] = toMap(column, row);
      const [lonDeg, latDeg] = projection.toWgs84(x, y);
      return [nearest(lonDeg, projection.geographic ? x : centreLonDeg), latDeg];
    },
    toPixel(lonDeg, latDeg) {
      const [mapX, y] = projection.fromWgs84(wrapDeg(lonDeg), latDeg);
      const x = projection.geographic ? nearest(mapX, lonDeg) : mapX;
      return [
        ((x - x0) * yPerRow - (y - y0) * xPerRow) / determinant,
        ((y - y0) * xPerColumn - (x - x0) * yPerColumn) / determinant,
      ];
    },
  };
}

const OUTLINE_STEPS = 4;
/** A straight edge of the box bulges in degrees, by far less than this share between two samples. */
const BULGE = 0.01;

/** Undefined when no part of the box is on the Earth. */
export function boundsOfBox({ toLonLat }: Georeference, box: PixelBox): Bounds | undefined {
  const places: [number, number][] = [];
  for (let i = 0; i <= OUTLINE_STEPS; i++) {
    for (let j = 0; j <= OUTLINE_STEPS; j++) {
      places.push(toLonLat(box.column + (box.columns * i) / OUTLINE_STEPS, box.row + (box.rows * j) / OUTLINE_STEPS));
    }
  }
  const bounds = boundsOf(
    places.map(([lonDeg]) => lonDeg),
    places.map(([, latDeg]) => latDeg),
  );
  if (!bounds) return undefined;
  const [lonBulgeDeg, latBulgeDeg] = [
    BULGE * (bounds.eastDeg - bounds.westDeg),
    BULGE * (bounds.northDeg - bounds.southDeg),
  ];
  return {
    westDeg: bounds.westDeg - lonBulgeDeg,
    southDeg: Math.max(-90, bounds.southDeg - latBulgeDeg),
    eastDeg: bounds.eastDeg + lonBulgeDeg,
    northDeg: Math.min(90, bounds.northDeg + latBulgeDeg),
  };
}

const LATTICE_TOLERANCE_PIXELS = 0.002;
const MOST_LATTICE_CELLS = 64;

type Lattice = Pick<TerrainGrid, 'lattice' | 'latticeCells'>;

/** The coarsest lattice that agrees with the projection to a small fraction of a pixel. */
export function fitLattice({ toPixel }: Georeference, box: PixelBox, bounds: Bounds): Lattice {
  const latticeOf = (cells: number): Lattice => {
    const lattice = new Float64Array(2 * (cells + 1) ** 2);
    for (let node = 0; node < lattice.length / 2; node++) {
      const [east, north] = nodePlace(node, cells);
      const [column, row] = toPixel(
        bounds.westDeg + east * (bounds.eastDeg - bounds.westDeg),
        bounds.southDeg + north * (bounds.northDeg - bounds.southDeg),
      );
      lattice[2 * node] = column - box.column - 0.5;
      lattice[2 * node + 1] = row - box.row - 0.5;
    }
    return { lattice, latticeCells: cells };
  };

  let coarse = latticeOf(1);
  while (coarse.latticeCells < MOST_LATTICE_CELLS) {
    const fine = latticeOf(2 * coarse.latticeCells);
    const strays = fine.lattice.some((exact, i) => {
      const [east, north] = nodePlace(i >> 1, fine.latticeCells);
      return Math.abs(latticeValue(coarse, east, north, i % 2 === 0 ? 0 : 1) - exact) > LATTICE_TOLERANCE_PIXELS;
    });
    if (!strays) break;
    coarse = fine;
  }
  return coarse;
}

function nodePlace(node: number, cells: number): [east: number, north: number] {
  return [(node % (cells + 1)) / cells, Math.floor(node / (cells + 1)) / cells];
}
