import { metresPerDegreeLat, metresPerDegreeLon } from './ellipsoid';

export interface Bounds {
  westDeg: number;
  southDeg: number;
  eastDeg: number;
  northDeg: number;
}

/** The box around the points that are not NaN, or undefined when there are none. */
export function boundsOf(lonDeg: ArrayLike<number>, latDeg: ArrayLike<number>): Bounds | undefined {
  const box = { westDeg: Infinity, southDeg: Infinity, eastDeg: -Infinity, northDeg: -Infinity };
  for (let i = 0; i < lonDeg.length; i++) {
    if (lonDeg[i] < box.westDeg) box.westDeg = lonDeg[i];
    if (lonDeg[i] > box.eastDeg) box.eastDeg = lonDeg[i];
    if (latDeg[i] < box.southDeg) box.southDeg = latDeg[i];
    if (latDeg[i] > box.northDeg) box.northDeg = latDeg[i];
  }
  return box.westDeg <= box.eastDeg && box.southDeg <= box.northDeg ? box : undefined;
}

export function padBounds(box: Bounds, marginM: number): Bounds {
  const polewardDeg = Math.min(89, Math.max(Math.abs(box.southDeg), Math.abs(box.northDeg)));
  const lonMarginDeg = marginM / metresPerDegreeLon(polewardDeg);
  const latMarginDeg = marginM / metresPerDegreeLat(0);
  return {
    westDeg: box.westDeg - lonMarginDeg,
    southDeg: Math.max(-90, box.southDeg - latMarginDeg),
    eastDeg: box.eastDeg + lonMarginDeg,
    northDeg: Math.min(90, box.northDeg + latMarginDeg),
  };
}

export function joinBounds(a: Bounds, b: Bounds): Bounds {
  return {
    westDeg: Math.min(a.westDeg, b.westDeg),
    southDeg: Math.min(a.southDeg, b.southDeg),
    eastDeg: Math.max(a.eastDeg, b.eastDeg),
    northDeg: Math.max(a.northDeg, b.northDeg),
  };
}

export function boundsOverlap(a: Bounds, b: Bounds): boolean {
  return a.westDeg <= b.eastDeg && b.westDeg <= a.eastDeg && a.southDeg <= b.northDeg && b.southDeg <= a.northDeg;
}
