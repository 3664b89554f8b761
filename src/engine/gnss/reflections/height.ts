import { antennaHeightM } from '../antenna-height';
import type { Ground } from '../../ground';
import type { Settings } from '../../settings/table';
import { terrainHeightM } from '../../terrain/terrain';
import type { Kalman } from '../../kalman/kalman';

/** A height at a place, NaN where the terrain does not say. */
export type HeightAt = (lonDeg: number, latDeg: number) => number;

/** The terrain's height above sea level, whichever datum it came in. */
export function roadHeightOf({ terrain, geoid }: Ground, settings: Settings): HeightAt {
  if (!terrain) return () => NaN;
  const toSeaLevel = settings.terrainDatum === 'ellipsoid' ? geoid : undefined;
  return (lonDeg, latDeg) => terrainHeightM(terrain, lonDeg, latDeg) - (toSeaLevel?.(lonDeg, latDeg) ?? 0);
}

/** Where the terrain puts the antenna, above the ellipsoid. */
export function antennaHeightOf(ground: Ground, settings: Settings): HeightAt {
  return (lonDeg, latDeg) => (settings.heightAiding ? antennaHeightM(ground, settings, lonDeg, latDeg) : NaN);
}

const HEIGHT_MODEL = {
  /** Terrain can be wrong as a whole (roofs, a datum), and from place to place. */
  terrainBiasM: 8,
  terrainSigmaM: 5,
  terrainMemoryM: 3000,
  /** Without terrain: the first sigma, and that of the change in height for each √metre. */
  unaidedSigmaM: 60,
  climbM: 0.35,
};

export function startHeight(filter: Kalman, state: number, terrainM: number, fixM: number): void {
  if (Number.isNaN(terrainM)) filter.reset(state, fixM || 0, Number.isNaN(fixM) ? 2000 : HEIGHT_MODEL.unaidedSigmaM);
  else filter.reset(state, terrainM, HEIGHT_MODEL.terrainBiasM);
}

/** Follows the terrain from one height to the next. The terrain's own error is estimated, and changes slowly. */
export function advanceHeight(filter: Kalman, state: number, stepM: number, fromM: number, toM: number): void {
  if (Number.isNaN(fromM + toM)) {
    filter.addNoise(state, HEIGHT_MODEL.climbM ** 2 * stepM);
    return;
  }
  filter.mean[state] -= fromM;
  filter.relax(state, Math.exp(-stepM / HEIGHT_MODEL.terrainMemoryM), HEIGHT_MODEL.terrainSigmaM);
  filter.mean[state] += toM;
  // Where the terrain is steep it is often a building or a bridge, and the road is not.
  filter.addNoise(state, 0.1 * (toM - fromM) ** 2);
}
