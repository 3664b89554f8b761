import type { Terrain } from './terrain/terrain';

/** Height of sea level above the WGS 84 ellipsoid, in metres. */
export type Geoid = (lonDeg: number, latDeg: number) => number;

/** What is known of the ground under a trip. */
export interface Ground {
  terrain?: Terrain;
  /** Without it, sea level is taken to be the ellipsoid, which is up to 100 m wrong. */
  geoid?: Geoid;
}
