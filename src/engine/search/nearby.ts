import type { Network } from '../roads/network/network';
import { Viewpoint } from '../roads/network/viewpoint';

/** With this many segments near a fix, those further out add nothing but work. */
const ENOUGH_SEGMENTS = 64;
const FIRST_RADIUS_M = 80;

/** The part of an arc that passes near a point. */
interface Passing {
  arc: number;
  fromM: number;
  toM: number;
}

/** Both arcs of each edge within a radius of a point, or of the nearest edges where there are very many. */
export function arcsNear({ strands, graph }: Network, lonDeg: number, latDeg: number, radiusM: number): Passing[] {
  const view = new Viewpoint(strands, lonDeg, latDeg);
  let reachM = Math.min(radiusM, FIRST_RADIUS_M);
  let segments = view.segmentsWithin(reachM);
  while (reachM < radiusM && segments.length < ENOUGH_SEGMENTS) {
    reachM = Math.min(radiusM, 2 * reachM);
    segments = view.segmentsWithin(reachM);
  }
  const { atM } = strands;
  const passings: Passing[] = [];
  for (let i = 0; i < segments.length; i++) {
    const segment = segments[i];
    if (view.distanceM(segment) > reachM) continue;
    // An edge that is near may come within the radius again, beyond the reach.
    const lowM = reachM < radiusM ? -Infinity : atM[segment];
    const highM = reachM < radiusM ? Infinity : atM[segment + 1];
    for (let arc = 2 * graph.edgeOfVertex[segment]; graph.startM[arc] < atM[segment + 1]; arc += 2) {
      const startM = graph.startM[arc];
      const endM = graph.startM[arc + 1];
      let at = 0;
      while (at < passings.length && passings[at].arc !== arc) at += 2;
      if (at === passings.length)
        passings.push({ arc, fromM: Infinity, toM: -Infinity }, { arc: arc + 1, fromM: Infinity, toM: -Infinity });
      widen(passings[at], lowM - startM, highM - startM, endM - startM);
      widen(passings[at + 1], endM - highM, endM - lowM, endM - startM);
    }
  }
  return passings;
}

function widen(passing: Passing, fromM: number, toM: number, lengthM: number): void {
  passing.fromM = Math.min(passing.fromM, Math.max(0, fromM));
  passing.toM = Math.max(passing.toM, Math.min(lengthM, toM));
}
