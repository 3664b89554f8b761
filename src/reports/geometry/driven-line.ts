import { clamp } from '../../engine/clamp';
import { distanceM as spanM, wrapDeg } from '../../engine/geodesy/distance';
import { metresPerDegreeLat, metresPerDegreeLon } from '../../engine/geodesy/ellipsoid';
import type { DrivenLine } from '../../engine/positions';
import { lastAtOrBelow } from '../../engine/search-sorted';

export type MeasuredLine = Pick<DrivenLine, 'lonDeg' | 'latDeg' | 'routeM'>;

/** Where a line comes nearest to a point. */
export interface DrivenFoot {
  routeM: number;
  distanceM: number;
  /** How far the point lies to the left of travel. */
  leftM: number;
  /** How far the point lies before the line's start (negative) or after its end; otherwise 0. */
  beyondM: number;
  /** The direction of travel, as a unit vector. */
  east: number;
  north: number;
}

/** Measures interleaved longitudes and latitudes from their start. */
export function measuredLine(lonLatDeg: ArrayLike<number>): MeasuredLine {
  const [lonDeg, latDeg, routeM] = [0, 1, 2].map(() => new Float64Array(lonLatDeg.length / 2));
  for (let i = 0; i < routeM.length; i++) {
    [lonDeg[i], latDeg[i]] = [lonLatDeg[2 * i], lonLatDeg[2 * i + 1]];
    if (i > 0) routeM[i] = routeM[i - 1] + spanM(lonDeg[i - 1], latDeg[i - 1], lonDeg[i], latDeg[i]);
  }
  return { lonDeg, latDeg, routeM };
}

/** Longitude and latitude at a measure. Beyond its ends the line runs straight on. */
export function placeAt({ lonDeg, latDeg, routeM }: MeasuredLine, atM: number): [number, number] {
  if (routeM.length < 2) return [lonDeg[0], latDeg[0]];
  const i = clamp(lastAtOrBelow(routeM, atM), 0, routeM.length - 2);
  const share = routeM[i + 1] > routeM[i] ? (atM - routeM[i]) / (routeM[i + 1] - routeM[i]) : 0;
  return [
    wrapDeg(lonDeg[i] + share * wrapDeg(lonDeg[i + 1] - lonDeg[i])),
    latDeg[i] + share * (latDeg[i + 1] - latDeg[i]),
  ];
}

interface Visitor {
  to(lonDeg: number, latDeg: number, routeM: number): void;
}

/** Takes `visitor` to each vertex of the part between two measures, its cut ends included. */
export function visitPart(line: MeasuredLine, fromM: number, toM: number, visitor: Visitor): void {
  const { lonDeg, latDeg, routeM } = line;
  visitor.to(...placeAt(line, fromM), fromM);
  for (let i = lastAtOrBelow(routeM, fromM) + 1; routeM[i] < toM; i++)
    visitor.to(wrapDeg(lonDeg[i]), latDeg[i], routeM[i]);
  if (toM > fromM) visitor.to(...placeAt(line, toM), toM);
}

export function partOf(line: MeasuredLine, fromM: number, toM: number): MeasuredLine {
  const vertices: number[][] = [];
  visitPart(line, fromM, toM, { to: (...vertex) => vertices.push(vertex) });
  const [lonDeg, latDeg, routeM] = [0, 1, 2].map((axis) => Float64Array.from(vertices, (vertex) => vertex[axis]));
  return { lonDeg, latDeg, routeM };
}

/**
 * One foot for each time that the line comes within `radiusM` of a point, in driving order. A pass also ends once the
 * line has drawn `riseM` further away.
 */
export function passesNear(
  line: MeasuredLine,
  lonDeg: number,
  latDeg: number,
  radiusM: number,
  riseM = Infinity,
): DrivenFoot[] {
  const { routeM } = line;
  const [eastMPerDeg, northMPerDeg] = [metresPerDegreeLon(latDeg), metresPerDegreeLat(latDeg)];
  const last = routeM.length - 2;
  const feet: DrivenFoot[] = [];
  let inPass = false;
  for (let i = 0; i <= last; i++) {
    // The segment, in metres from the point.
    const x = wrapDeg(line.lonDeg[i] - lonDeg) * eastMPerDeg;
    const y = (line.latDeg[i] - latDeg) * northMPerDeg;
    const endX = wrapDeg(line.lonDeg[i + 1] - lonDeg) * eastMPerDeg;
    const endY = (line.latDeg[i + 1] - latDeg) * northMPerDeg;
    const lengthM = Math.sqrt((endX - x) ** 2 + (endY - y) ** 2);
    if (!(lengthM > 0)) continue;
    const east = (endX - x) / lengthM;
    const north = (endY - y) / lengthM;
    const alongM = -(x * east + y * north);
    const heldM = clamp(alongM, 0, lengthM);
    const leftM = x * north - y * east;
    const distanceM = Math.sqrt(leftM ** 2 + (alongM - heldM) ** 2);

    const isNearer = inPass ? distanceM < feet[feet.length - 1].distanceM : alongM > 0 || feet.length === 0;
    if (distanceM <= radiusM && isNearer) {
      const beyondM = (i === 0 && alongM < 0) || (i === last && alongM > lengthM) ? alongM - heldM : 0;
      const footM = routeM[i] + (heldM / lengthM) * (routeM[i + 1] - routeM[i]);
      feet[inPass ? feet.length - 1 : feet.length] = { routeM: footM, distanceM, leftM, beyondM, east, north };
      inPass = true;
    }
    const spareM = Math.sqrt(endX * endX + endY * endY) - radiusM;
    inPass &&= spareM <= 0 && spareM + radiusM - feet[feet.length - 1].distanceM <= riseM;
    // The line cannot come back sooner than its distance away. Half, as a lane is longer than its measure on a bend.
    if (spareM > 4 * lengthM) i = Math.max(i, lastAtOrBelow(routeM, routeM[i + 1] + spareM / 2) - 1);
  }
  return feet;
}

/** The foot nearest to a point, if there is one within `radiusM`. */
export function nearestFoot(
  line: MeasuredLine,
  lonDeg: number,
  latDeg: number,
  radiusM: number,
): DrivenFoot | undefined {
  return passesNear(line, lonDeg, latDeg, radiusM).sort((a, b) => a.distanceM - b.distanceM)[0];
}
