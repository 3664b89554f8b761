import { clamp } from '../../clamp';
import { Place, type Route } from './route';

/** A point of a route that is closer to a fix than its neighbours are. */
export interface Foot {
  alongM: number;
  distanceM: number;
}

interface FootSearch {
  fromM: number;
  toM: number;
  /** Feet further than this beyond the nearest one are left out. */
  marginM: number;
}

const place = new Place();

/** Slides from `alongM` to the perpendicular foot, staying between `fromM` and `toM`. */
function settle(route: Route, lonDeg: number, latDeg: number, alongM: number, fromM: number, toM: number): Foot {
  const foot = { alongM, distanceM: route.locate(alongM, place).distanceToM(lonDeg, latDeg) };
  for (let i = 0, damping = 1; i < 6; i++) {
    const slideM = damping * route.locate(foot.alongM, place).aheadM(lonDeg, latDeg);
    if (Math.abs(slideM) < 0.01) break;
    const nextM = clamp(foot.alongM + slideM, fromM, toM);
    const distanceM = route.locate(nextM, place).distanceToM(lonDeg, latDeg);
    if (distanceM < foot.distanceM) [foot.alongM, foot.distanceM] = [nextM, distanceM];
    else damping /= 2;
  }
  return foot;
}

/**
 * Every pass of the route near a point, nearest first; never empty. It needs no index: the distance to the point changes
 * by at most a metre a metre, so a stretch that is far away can be jumped.
 */
export function findFeet(route: Route, lonDeg: number, latDeg: number, search: FootSearch): Foot[] {
  const fromM = route.clamp(search.fromM);
  const toM = route.clamp(Math.min(search.toM, search.fromM + (route.closed ? route.lengthM : Infinity)));
  const feet: Foot[] = [];
  let nearestM = Infinity;
  let [beforeM, previousM, previousDistanceM, approaching] = [fromM, fromM, Infinity, true];
  const keep = (afterM: number): void => {
    if (previousDistanceM > 1.1 * nearestM + search.marginM + 2) return;
    feet.push(settle(route, lonDeg, latDeg, previousM, beforeM, afterM));
  };
  for (let alongM = fromM; ;) {
    const distanceM = route.locate(alongM, place).distanceToM(lonDeg, latDeg);
    if (approaching && distanceM > previousDistanceM) keep(alongM);
    approaching = distanceM <= previousDistanceM;
    nearestM = Math.min(nearestM, distanceM);
    beforeM = previousM;
    previousM = alongM;
    previousDistanceM = distanceM;
    if (!(alongM < toM)) break;
    alongM = Math.min(toM, alongM + Math.max(3, distanceM / 4, distanceM - nearestM - search.marginM));
  }
  if (approaching) keep(toM);
  feet.sort((a, b) => a.distanceM - b.distanceM);
  return feet.filter((foot) => foot.distanceM <= feet[0].distanceM + search.marginM);
}
