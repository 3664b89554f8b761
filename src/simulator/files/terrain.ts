import { boundsOf, padBounds } from '../../engine/geodesy/bounds';
import { wrapDeg } from '../../engine/geodesy/distance';
import { metresPerDegreeLat, metresPerDegreeLon } from '../../engine/geodesy/ellipsoid';
import type { Land } from '../town/land';
import type { Town } from '../town/streets';
import { LABEL } from './label';

const CELL_M = 30;
const MAX_CELLS_ACROSS = 1000;
/** Room for a bad fix beyond the last street. */
const MARGIN_M = 600;

/** Key, tag that holds the value (0 for here), count, value. Listed by hand, since the library cannot write vertical keys. */
const GEO_KEYS = [
  [1024, 0, 1, 2], // Longitude and latitude.
  [1025, 0, 1, 1], // A pixel is an area.
  [1026, 34737, LABEL.length + 1, 0], // The citation.
  [2048, 0, 1, 4326], // WGS 84.
  [4096, 0, 1, 5773], // Heights above EGM96.
  [4099, 0, 1, 9001], // In metres.
];

/** A GeoTIFF in WGS 84 of heights above sea level. */
export async function terrainBytes({ plane, streets }: Town, land: Land): Promise<Uint8Array> {
  const centre = plane.toLonLat({ eastM: 0, northM: 0 });
  const places = streets.flatMap(({ line }) => line.points.map((point) => plane.toLonLat(point)));
  const lonsDeg = places.map(({ lonDeg }) => centre.lonDeg + wrapDeg(lonDeg - centre.lonDeg));
  const box = boundsOf(
    lonsDeg,
    places.map(({ latDeg }) => latDeg),
  );
  const { westDeg, southDeg, eastDeg, northDeg } = padBounds(
    box ?? { westDeg: 0, southDeg: 0, eastDeg: 0, northDeg: 0 },
    MARGIN_M,
  );
  const cellsAcross = (spanM: number): number => Math.min(MAX_CELLS_ACROSS, Math.ceil(spanM / CELL_M));
  const width = cellsAcross((eastDeg - westDeg) * metresPerDegreeLon(centre.latDeg));
  const height = cellsAcross((northDeg - southDeg) * metresPerDegreeLat(centre.latDeg));
  const cellLonDeg = (eastDeg - westDeg) / width;
  const cellLatDeg = (northDeg - southDeg) / height;
  const heightsM = new Float32Array(width * height).map((_, cell) => {
    const lonDeg = westDeg + ((cell % width) + 0.5) * cellLonDeg;
    const latDeg = northDeg - (Math.floor(cell / width) + 0.5) * cellLatDeg;
    return land.mappedHeightM(plane.toPoint(lonDeg, latDeg));
  });

  const { writeArrayBuffer } = await import('geotiff');
  const buffer = writeArrayBuffer(heightsM, {
    width,
    height,
    ModelPixelScale: [cellLonDeg, cellLatDeg, 0],
    ModelTiepoint: [0, 0, 0, westDeg, northDeg, 0],
    GeoKeyDirectory: [1, 1, 0, GEO_KEYS.length, ...GEO_KEYS.flat()],
    GeoAsciiParams: `${LABEL}|`,
    // Unless it sees this, the library stretches the raster over the whole globe.
    GeographicTypeGeoKey: 4326,
  });
  return new Uint8Array(buffer);
}
