export const RAD_PER_DEG = Math.PI / 180;

// WGS 84.
export const SEMI_MAJOR_M = 6378137;
const FLATTENING = 1 / 298.257223563;
const SEMI_MINOR_M = SEMI_MAJOR_M * (1 - FLATTENING);
const ECCENTRICITY_SQ = FLATTENING * (2 - FLATTENING);

export interface Ecef {
  xM: number;
  yM: number;
  zM: number;
}

export interface Geodetic {
  lonDeg: number;
  latDeg: number;
  /** Above the ellipsoid. */
  heightM: number;
}

export function toEcef(lonDeg: number, latDeg: number, heightM: number): Ecef {
  const sinLat = Math.sin(latDeg * RAD_PER_DEG);
  const normalM = SEMI_MAJOR_M / Math.sqrt(1 - ECCENTRICITY_SQ * sinLat * sinLat);
  const fromAxisM = (normalM + heightM) * Math.cos(latDeg * RAD_PER_DEG);
  return {
    xM: fromAxisM * Math.cos(lonDeg * RAD_PER_DEG),
    yM: fromAxisM * Math.sin(lonDeg * RAD_PER_DEG),
    zM: (normalM * (1 - ECCENTRICITY_SQ) + heightM) * sinLat,
  };
}

/** Bowring's closed form: under a millimetre anywhere near the surface. */
export function toGeodetic(xM: number, yM: number, zM: number): Geodetic {
  const fromAxisM = Math.sqrt(xM * xM + yM * yM);
  const reduced = Math.atan2(zM * SEMI_MAJOR_M, fromAxisM * SEMI_MINOR_M);
  const sin = Math.sin(reduced);
  const cos = Math.cos(reduced);
  const latRad = Math.atan2(
    zM + (ECCENTRICITY_SQ / (1 - ECCENTRICITY_SQ)) * SEMI_MINOR_M * sin * sin * sin,
    fromAxisM - ECCENTRICITY_SQ * SEMI_MAJOR_M * cos * cos * cos,
  );
  const sinLat = Math.sin(latRad);
  return {
    lonDeg: Math.atan2(yM, xM) / RAD_PER_DEG,
    latDeg: latRad / RAD_PER_DEG,
    heightM:
      fromAxisM * Math.cos(latRad) + zM * sinLat - SEMI_MAJOR_M * Math.sqrt(1 - ECCENTRICITY_SQ * sinLat * sinLat),
  };
}

/** From the radius of curvature in the prime vertical. */
export function metresPerDegreeLon(latDeg: number): number {
  const cos = Math.cos(latDeg * RAD_PER_DEG);
  return (RAD_PER_DEG * SEMI_MAJOR_M * cos) / Math.sqrt(1 - ECCENTRICITY_SQ * (1 - cos * cos));
}

/** From the radius of curvature in the meridian. */
export function metresPerDegreeLat(latDeg: number): number {
  const sin = Math.sin(latDeg * RAD_PER_DEG);
  const w = 1 - ECCENTRICITY_SQ * sin * sin;
  return (RAD_PER_DEG * SEMI_MAJOR_M * (1 - ECCENTRICITY_SQ)) / (w * Math.sqrt(w));
}

/** The length of a short step at a latitude, by the two scales above. Together they need one cosine and one root. */
export function chordM(eastDeg: number, northDeg: number, latDeg: number): number {
  const cos = Math.cos(latDeg * RAD_PER_DEG);
  const inverse = 1 / (1 - ECCENTRICITY_SQ * (1 - cos * cos));
  const east = eastDeg * cos;
  const north = northDeg * (1 - ECCENTRICITY_SQ) * inverse;
  return RAD_PER_DEG * SEMI_MAJOR_M * Math.sqrt((east * east + north * north) * inverse);
}
