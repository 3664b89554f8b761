import type { Route } from '../../roads/route/route';
import type { Hypothesis } from './hypothesis';

/** What it costs, in log-likelihood, to explain the fixes by something other than plain driving. */
export const COST = {
  /** Fixes this far apart count as independent evidence. */
  memoryS: 10,
  /** No single fix costs more: it may just be wrong. */
  outlier: 12,
  /** The odometer and the line disagree, as where a street has changed. */
  slip: 22,
  /** The same where there is no odometer to contradict, or at the end of the line. */
  freeSlip: 10,
  stuck: 14,
  leave: 6,
  rejoin: 3,
  /** For rejoining the other way round, further back, or further on than was driven. */
  oddRejoin: 4,
  /** A free position counts fully against the route once it explains the ranges better by this much. */
  outdone: 5,
  /** Hypotheses this much worse than the best are dropped. */
  beam: 45,
};

const NEAR_END_M = 150;

/** Student's t with 4 degrees of freedom in two dimensions, for a squared distance in sigmas. */
function studentCost(misfit: number): number {
  return 3 * Math.log1p(misfit / 4);
}

export function misfitCost(misfit: number, weight: number): number {
  return Math.min(COST.outlier, weight * studentCost(misfit));
}

/**
 * Off the route, a fix costs what one at the off-route distance would on it.
 * @param beyond whether the fix is past that distance. It must then cost less than an outlier, or no detour could win.
 */
export function offRouteCost(offMisfit: number, weight: number, beyond: boolean): number {
  return weight * Math.min(beyond ? 0.8 * COST.outlier : Infinity, studentCost(offMisfit));
}

export function farCost(jumpM: number): number {
  return Math.log1p(Math.abs(jumpM) / 500);
}

/** Only enough to break ties: a line is taken as drawn, and at its first pass. */
export function startCost(route: Route, alongM: number): number {
  return (route.shape.reversed ? 0.5 : 0) + (0.1 * alongM) / route.lengthM;
}

/** The cost of moving a hypothesis to `alongM` of `route`, where the fix has the given misfit. */
export function jumpCost(from: Hypothesis, route: Route, alongM: number, misfit: number, hasOdometer: boolean): number {
  const turned = route !== from.filter.route;
  const aheadM = alongM - (turned ? route.lengthM - from.filter.alongM : from.filter.alongM);
  if (from.mode === 'off') {
    const odd = turned || aheadM < -100 || aheadM > 2 * from.awayM + 200;
    // Rejoining early would count the way back to the line as driven along it.
    return COST.rejoin + misfitCost(misfit, 1) + (odd ? COST.oddRejoin + farCost(aheadM) : 0.1 * farCost(aheadM));
  }
  const atEnd = !route.closed && from.filter.alongM > from.filter.route.lengthM - NEAR_END_M;
  const free = !hasOdometer || from.mode === 'stuck' || (atEnd && (turned || alongM < NEAR_END_M));
  return (free ? COST.freeSlip : COST.slip) + farCost(aheadM);
}
