import { chordM, metresPerDegreeLat, metresPerDegreeLon, RAD_PER_DEG } from './ellipsoid';

/** Brings a longitude, or a difference of two angles, into -180 to 180. */
export function wrapDeg(angleDeg: number): number {
  return angleDeg >= -180 && angleDeg <= 180 ? angleDeg : angleDeg - 360 * Math.round(angleDeg / 360);
}

/** True metres on the plane at the mean latitude: within 0.01% up to 100 km, away from the poles. */
export function distanceM(fromLonDeg: number, fromLatDeg: number, toLonDeg: number, toLatDeg: number): number {
  return chordM(wrapDeg(toLonDeg - fromLonDeg), toLatDeg - fromLatDeg, (fromLatDeg + toLatDeg) / 2);
}

/** Clockwise from north, 0 to 360. */
export function bearingDeg(fromLonDeg: number, fromLatDeg: number, toLonDeg: number, toLatDeg: number): number {
  const latDeg = (fromLatDeg + toLatDeg) / 2;
  return headingDeg(
    wrapDeg(toLonDeg - fromLonDeg) * metresPerDegreeLon(latDeg),
    (toLatDeg - fromLatDeg) * metresPerDegreeLat(latDeg),
  );
}

/** The direction of a vector, clockwise from north, 0 to 360. */
export function headingDeg(east: number, north: number): number {
  const turnedDeg = Math.atan2(east, north) / RAD_PER_DEG + 360;
  return turnedDeg < 360 ? turnedDeg : turnedDeg - 360;
}

/** Into the range from -π to π. */
export function wrapRad(angleRad: number): number {
  return angleRad - 2 * Math.PI * Math.round(angleRad / (2 * Math.PI));
}
