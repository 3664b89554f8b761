import { arcLengthM } from '../roads/network/graph';
import type { Network } from '../roads/network/network';
import { Place } from '../roads/route/route';
import { locateOnArc } from './course';
import type { Front, Hypothesis } from './front';
import type { Hop } from './hop';
import { COAST } from './model';
import type { Step } from './steps';

const place = new Place();

/** The best hypothesis itself, just slipping or turning round. Another pass of the same street is no twin. */
function isTwin(other: Hypothesis, best: Hypothesis, lengthM: number): boolean {
  const hasTurned = other.east * best.east + other.north * best.north < 0;
  const intoM = hasTurned ? lengthM - other.intoM : other.intoM;
  return other.arc === (best.arc ^ Number(hasTurned)) && Math.abs(intoM - best.intoM) < COAST.twinM;
}

/**
 * Whether a hop may be tried for the best hypothesis alone. It must be far from any junction, and have no rival but its
 * twins and leaving the line, which any later step makes anew.
 */
export function mayCoast({ best, offRoad, onRoad, count }: Front, hop: Hop, { graph }: Network): boolean {
  const { sigmaM, blindS, isReckoned } = hop.to;
  const leastCost = best.cost + COAST.leadCost;
  if (best.slipping || offRoad.cost < leastCost) return false;
  const isWatched = blindS <= COAST.longestBlindS || hop.drivenM <= COAST.longestBlindM;
  if (sigmaM > COAST.poorestSigmaM || !isWatched || isReckoned) return false;
  const lengthM = arcLengthM(graph, best.arc);
  if (best.intoM + hop.spanM + COAST.clearSigmas * sigmaM > lengthM) return false;
  for (let i = 1; i < count; i++) if (onRoad[i].cost < leastCost || !isTwin(onRoad[i], best, lengthM)) return false;
  return true;
}

/**
 * For a front that was coasted to: how far a later step lies to the left of a route, if it is where the odometer leads
 * and clear of any junction. Otherwise NaN.
 */
export function foreseenLeftM(later: Step, { best, step }: Front, network: Network): number {
  const drivenM = best.factor * step.drivenToM(later);
  const intoM = best.intoM + drivenM;
  if (!network.isRoute || !(drivenM > 0 && drivenM < COAST.longestForeseenM)) return NaN;
  if (later.blindS > COAST.longestBlindS || later.leapCost > 0) return NaN;
  if (intoM + 2 * COAST.clearSigmas * later.sigmaM > arcLengthM(network.graph, best.arc)) return NaN;
  place.metresPerLon = later.eastPerDeg;
  place.metresPerLat = later.northPerDeg;
  const leftM = locateOnArc(network, best.arc, intoM, place).leftM(later.lonDeg, later.latDeg);
  const missM2 = (leftM - later.laneM) ** 2 + place.aheadM(later.lonDeg, later.latDeg) ** 2;
  return missM2 < (COAST.foreseenSigmas * later.sigmaM) ** 2 ? leftM : NaN;
}
