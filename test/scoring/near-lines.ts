import { metresPerDegreeLat, metresPerDegreeLon } from '../../src/engine/geodesy/ellipsoid';

/** The distance from a point to the nearest of some lines. By brute force, so that it owes nothing to the engine. */
export function distanceToLinesM(parts: Float64Array[], lonDeg: number, latDeg: number) {
  const [perLon, perLat] = [metresPerDegreeLon(latDeg), metresPerDegreeLat(latDeg)];
  let leastM2 = Infinity;
  for (const part of parts) {
    for (let i = 2; i < part.length; i += 2) {
      const x = (part[i - 2] - lonDeg) * perLon;
      const y = (part[i - 1] - latDeg) * perLat;
      const dx = (part[i] - part[i - 2]) * perLon;
      const dy = (part[i + 1] - part[i - 1]) * perLat;
      const share = Math.min(1, Math.max(0, -(x * dx + y * dy) / (dx * dx + dy * dy || 1)));
      leastM2 = Math.min(leastM2, (x + share * dx) ** 2 + (y + share * dy) ** 2);
    }
  }
  return Math.sqrt(leastM2);
}
