import { clamp } from '../../engine/clamp';
import { boundsOf, padBounds, type Bounds } from '../../engine/geodesy/bounds';
import { wrapDeg } from '../../engine/geodesy/distance';
import { metresPerDegreeLat, metresPerDegreeLon } from '../../engine/geodesy/ellipsoid';
import type { Traversal } from '../../engine/positions';
import { partOf, passesNear, placeAt, type MeasuredLine } from '../geometry/driven-line';

const LONGEST_STRETCH_M = 100;
/** Lines of one road that are this close are its lanes. */
const LANES_M = 15;
/** A place this little beyond a stretch's end joins it, rather than start a sliver. */
const OVERHANG_M = 3;
const TRIM_STEP_M = 2;

export interface QualityStretch {
  line: MeasuredLine;
  bounds: Bounds;
}

/**
 * The stretches of one road, shared by both directions and by all trips. Each trip has its own measures, so a stretch
 * is cut from the line of the first trip to need it, and later trips find it by place.
 */
export class RoadStretches {
  private readonly stretches: QualityStretch[] = [];
  private lastFound = 0;

  stretchAt(line: MeasuredLine, traversal: Traversal, atM: number): QualityStretch {
    const found = this.find(line, atM, OVERHANG_M);
    if (found) return found;

    const [startM, endM] = [
      Math.max(traversal.startRouteM, line.routeM[0]),
      Math.min(traversal.endRouteM, line.routeM[line.routeM.length - 1]),
    ];
    const count = Math.max(1, Math.ceil((endM - startM) / LONGEST_STRETCH_M));
    const lengthM = (endM - startM) / count;
    const fromM = startM + lengthM * clamp(Math.floor((atM - startM) / lengthM) || 0, 0, count - 1);
    // At least a step long, so that a vehicle that never moves still has a stretch.
    const limitsM = [Math.min(fromM, atM), Math.max(fromM + Math.max(lengthM, TRIM_STEP_M), atM)];
    const part = partOf(line, this.freeUpTo(line, atM, limitsM[0]), this.freeUpTo(line, atM, limitsM[1]));
    const stretch = { line: part, bounds: padBounds(boundsOf(part.lonDeg, part.latDeg) as Bounds, LANES_M) };
    this.lastFound = this.stretches.push(stretch) - 1;
    return stretch;
  }

  /** How far towards `limitM` the line runs before it meets a stretch. */
  private freeUpTo(line: MeasuredLine, atM: number, limitM: number): number {
    const stepM = limitM < atM ? -TRIM_STEP_M : TRIM_STEP_M;
    for (let nextM = atM + stepM; (limitM - nextM) / stepM > 0; nextM += stepM) {
      if (this.find(line, nextM, 0)) return nextM;
    }
    return limitM;
  }

  private find(line: MeasuredLine, atM: number, overhangM: number): QualityStretch | undefined {
    const [lonDeg, latDeg] = placeAt(line, atM);
    const [aheadLonDeg, aheadLatDeg] = placeAt(line, atM + 1);
    const east = wrapDeg(aheadLonDeg - lonDeg) * metresPerDegreeLon(latDeg);
    const north = (aheadLatDeg - latDeg) * metresPerDegreeLat(latDeg);
    const { stretches } = this;
    let overhung: QualityStretch | undefined;
    for (let n = 0; n < stretches.length; n++) {
      // Outwards from the last one found, as the next is nearly always its neighbour.
      const i = (this.lastFound + (n % 2 === 0 ? stretches.length - n / 2 : (n + 1) / 2)) % stretches.length;
      const { westDeg, southDeg, eastDeg, northDeg } = stretches[i].bounds;
      if (lonDeg < westDeg || lonDeg > eastDeg || latDeg < southDeg || latDeg > northDeg) continue;
      for (const foot of passesNear(stretches[i].line, lonDeg, latDeg, LANES_M)) {
        // A route that crosses itself is one road, but the crossing is no part of this stretch.
        const crosses =
          foot.distanceM > 1 && Math.abs(foot.east * east + foot.north * north) < 0.5 * Math.hypot(east, north);
        if (crosses || Math.abs(foot.beyondM) > overhangM) continue;
        overhung = stretches[i];
        if (foot.beyondM !== 0) continue;
        this.lastFound = i;
        return stretches[i];
      }
    }
    return overhung;
  }
}
