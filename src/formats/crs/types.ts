/** An EPSG or Esri code (bare, prefixed, or as an OGC URN or URL), WKT, PROJJSON or a proj string. */
export type Crs = string | number;

/** Easting or longitude always comes first, whatever order the CRS declares. A point that has no image gives NaN. */
export type Transform = (x: number, y: number) => [number, number];

export interface Projection {
  /** True when its coordinates are angles. */
  geographic: boolean;
  /** Metres in one unit of a projected CRS. */
  unitM: number;
  toWgs84: Transform;
  fromWgs84: Transform;
}
