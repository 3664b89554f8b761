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
  /** Where a line is the same both ways, it is taken as drawn. */
  reversed: 0.5,
  /** A free position counts fully against the route once it explains the ranges better by this much. */
  outdone: 5,
  /** Hypotheses this much worse than the best are dropped. */
  beam: 45,
};

const NEAR_END_M = 150;

/** Student's t with 4 degrees of freedom in two dimensions, for a squared distance in sigmas. */
export function misfitCost(misfit: number): number {
  return Math.min(COST.outlier, 3 * Math.log1p(misfit / 4));
}

/** The cost of moving a hypothesis to `alongM` of `route`. */
export function jumpCost(from: Hypothesis, route: Route, alongM: number, hasOdometer: boolean, stuck: boolean): number {
  const turned = route !== from.filter.route;
  const aheadM = alongM - (turned ? route.lengthM - from.filter.alongM : from.filter.alongM);
  const far = Math.log1p(Math.abs(aheadM) / 500);
  if (from.mode === 'off') {
    const odd = turned || aheadM < -100 || aheadM > 2 * from.awayM + 200;
    return COST.rejoin + (odd ? COST.oddRejoin + far : 0.1 * far);
  }
  const atEnd = !route.closed && from.filter.alongM > from.filter.route.lengthM - NEAR_END_M;
  if (!hasOdometer || from.mode === 'stuck' || (atEnd && (turned || alongM < NEAR_END_M))) return COST.freeSlip + far;
  return (stuck && !turned ? COST.stuck : COST.slip) + far;
}
