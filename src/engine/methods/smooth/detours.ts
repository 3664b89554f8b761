import { distanceM } from '../../geodesy/distance';
import { isUndrivable, type Stray } from '../../odometer/reach';
import { findFeet } from '../../roads/route/feet';
import { Place, type Route } from '../../roads/route/route';
import type { Measurements } from '../measurements';
import type { Outline } from './outline';

/** A detour is noticed only once it is far out; it began where the fixes were last this close. */
const ON_LINE_M = 15;
const FOOT_REACH_M = 200;
const LONGEST_WIDENING_S = 60;
/** Bad fixes drag the tracker on both sides of a false detour, by up to this many off-route distances in all. */
const DRAGGED = 3;

const place = new Place();

export function fixDistanceM(measurements: Measurements, route: Route, alongM: number, i: number): number {
  return route.locate(alongM, place).distanceToM(measurements.fixDeg(i, 'lonDeg'), measurements.fixDeg(i, 'latDeg'));
}

/** Extends each stretch off the route, both ways, for as long as the fixes keep closing in on the line. */
export function widenDetours(measurements: Measurements, outline: Outline): void {
  const { timeS } = measurements.epochs;
  const wasOff = outline.offRoad.slice();
  for (let edge = 0; edge < wasOff.length; edge++) {
    for (const way of [-1, 1]) {
      if (!wasOff[edge] || wasOff[edge + way] !== 0) continue;
      for (let i = edge + way, lastM = Infinity; ; i += way) {
        const route = outline.route[i];
        if (!route || Math.abs(timeS[measurements.picked[i]] - timeS[measurements.picked[edge]]) > LONGEST_WIDENING_S)
          break;
        const [lonDeg, latDeg] = [measurements.fixDeg(i, 'lonDeg'), measurements.fixDeg(i, 'latDeg')];
        if (Number.isNaN(lonDeg)) continue;
        const search = { fromM: outline.alongM[i] - FOOT_REACH_M, toM: outline.alongM[i] + FOOT_REACH_M, marginM: 0 };
        const offM = findFeet(route, lonDeg, latDeg, search)[0].distanceM;
        if (offM < ON_LINE_M || offM > lastM + ON_LINE_M) break;
        lastM = Math.min(lastM, offM);
        for (let k = i; k !== edge; k -= way) [outline.route[k], outline.offRoad[k]] = [undefined, 1];
      }
    }
  }
}

/** Puts a stretch back on the route when its fixes cannot be driven, and the odometer counted about the route's length. */
export function dismissFalseDetours(measurements: Measurements, outline: Outline): void {
  const { offRoad, alongM, stepM } = outline;
  const { offRouteM } = measurements.setup;
  const fixAt = (i: number): [number, number] => [measurements.fixDeg(i, 'lonDeg'), measurements.fixDeg(i, 'latDeg')];
  for (let left = 0; left < offRoad.length; left++) {
    const route = outline.route[left];
    if (!route || !offRoad[left + 1]) continue;
    let rejoined = left + 1;
    const drivenM = [0, stepM[rejoined]];
    while (offRoad[rejoined]) drivenM.push(drivenM[rejoined - left] + stepM[++rejoined]);
    const totalM = drivenM[rejoined - left];
    const routeM = alongM[rejoined] - alongM[left];
    if (outline.route[rejoined] !== route || !(Math.abs(routeM - totalM) < DRAGGED * offRouteM)) continue;

    // From an end's position or from its fix, whichever is nearer, since either may be wrong.
    const awayM = (end: number, i: number): number =>
      Math.min(fixDistanceM(measurements, route, alongM[end], i), distanceM(...fixAt(end), ...fixAt(i)) || Infinity);
    const strays: Stray[] = [];
    for (let i = left + 1; i < rejoined; i++) {
      if (Number.isNaN(fixAt(i)[0])) continue;
      strays.push({ fromStartM: awayM(left, i), fromEndM: awayM(rejoined, i), drivenM: drivenM[i - left] });
    }
    if (!isUndrivable(strays, totalM, offRouteM)) continue;
    for (let i = left + 1; i < rejoined; i++) {
      [outline.route[i], offRoad[i], outline.heightM[i]] = [route, 0, outline.heightM[left]];
      alongM[i] = alongM[left] + routeM * (drivenM[i - left] / totalM || 0);
    }
  }
}
