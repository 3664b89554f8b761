import { wrapDeg } from '../../geodesy/distance';
import { metresPerDegreeLat, metresPerDegreeLon } from '../../geodesy/ellipsoid';
import type { Strands } from './strands';

/** The strands as seen from one point, in true metres east and north of it. A segment is named by its first vertex. */
export class Viewpoint {
  readonly lonDeg: number;
  readonly eastPerDeg: number;
  readonly northPerDeg: number;

  constructor(
    private readonly strands: Strands,
    lonDeg: number,
    readonly latDeg: number,
  ) {
    this.lonDeg = strands.lonDeg[0] + wrapDeg(lonDeg - strands.lonDeg[0]);
    this.eastPerDeg = metresPerDegreeLon(latDeg);
    this.northPerDeg = metresPerDegreeLat(latDeg);
  }

  eastM(vertex: number): number {
    return (this.strands.lonDeg[vertex] - this.lonDeg) * this.eastPerDeg;
  }

  northM(vertex: number): number {
    return (this.strands.latDeg[vertex] - this.latDeg) * this.northPerDeg;
  }

  /** At least the segments within the radius, in no order. */
  segmentsWithin(radiusM: number): number[] {
    const { index, indexedVertex } = this.strands;
    const wideDeg = radiusM / this.eastPerDeg;
    const highDeg = radiusM / this.northPerDeg;
    const found = index.search(
      this.lonDeg - wideDeg,
      this.latDeg - highDeg,
      this.lonDeg + wideDeg,
      this.latDeg + highDeg,
    );
    for (let i = 0; i < found.length; i++) found[i] = indexedVertex[found[i]];
    return found;
  }

  /** Where the perpendicular meets a segment's line: 0 at its start, 1 at its end, and beyond those outside it. */
  footShare(segment: number): number {
    return footShare(this.eastM(segment), this.northM(segment), this.eastM(segment + 1), this.northM(segment + 1));
  }

  distanceM(segment: number): number {
    const { lonDeg, latDeg } = this.strands;
    const ax = (lonDeg[segment] - this.lonDeg) * this.eastPerDeg;
    const ay = (latDeg[segment] - this.latDeg) * this.northPerDeg;
    const bx = (lonDeg[segment + 1] - this.lonDeg) * this.eastPerDeg;
    const by = (latDeg[segment + 1] - this.latDeg) * this.northPerDeg;
    const foot = footShare(ax, ay, bx, by);
    const share = foot < 0 ? 0 : foot > 1 ? 1 : foot;
    return lengthOf((1 - share) * ax + share * bx, (1 - share) * ay + share * by);
  }

  bearingRad(segment: number): number {
    return Math.atan2(this.eastM(segment + 1) - this.eastM(segment), this.northM(segment + 1) - this.northM(segment));
  }
}

/** Of the origin, on the line from a to b. */
export function footShare(ax: number, ay: number, bx: number, by: number): number {
  const dx = bx - ax;
  const dy = by - ay;
  return -(ax * dx + ay * dy) / (dx * dx + dy * dy || 1);
}

/** Math.hypot guards against overflow, and is several times slower for it. */
export const lengthOf = (x: number, y: number): number => Math.sqrt(x * x + y * y);
