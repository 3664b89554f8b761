import type { Network } from '../roads/network/network';
import { Viewpoint } from '../roads/network/viewpoint';

/** With this many segments near a fix, those further out add nothing but work. */
const ENOUGH_SEGMENTS = 64;
const FIRST_RADIUS_M = 80;

/** Both arcs of each edge within a radius of a point, or of the nearest edges where there are very many. */
export function arcsNear({ strands, graph }: Network, lonDeg: number, latDeg: number, radiusM: number): Set<number> {
  const view = new Viewpoint(strands, lonDeg, latDeg);
  let reachM = Math.min(radiusM, FIRST_RADIUS_M);
  let segments = view.segmentsWithin(reachM);
  while (reachM < radiusM && segments.length < ENOUGH_SEGMENTS) {
    reachM = Math.min(radiusM, 2 * reachM);
    segments = view.segmentsWithin(reachM);
  }
  const arcs = new Set<number>();
  for (const segment of segments) {
    if (view.distanceM(segment) > reachM) continue;
    for (let edge = graph.edgeOfVertex[segment]; graph.startM[2 * edge] < strands.atM[segment + 1]; edge++) {
      arcs.add(2 * edge).add(2 * edge + 1);
    }
  }
  return arcs;
}
