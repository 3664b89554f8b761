import type { Ground } from '../ground';
import type { GnssSettings } from '../settings/gnss';
import { terrainHeightM } from '../terrain/terrain';

/** The antenna's height above the ellipsoid when the vehicle stands at a place. NaN where there is no terrain. */
export function antennaHeightM(ground: Ground, settings: GnssSettings, lonDeg: number, latDeg: number): number {
  if (!ground.terrain) return NaN;
  const seaLevelM = settings.terrainDatum === 'sea-level' ? (ground.geoid?.(lonDeg, latDeg) ?? 0) : 0;
  return terrainHeightM(ground.terrain, lonDeg, latDeg) + seaLevelM + settings.antennaHeightM;
}
