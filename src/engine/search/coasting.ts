import { arcLengthM } from '../roads/network/graph';
import type { Network } from '../roads/network/network';
import type { Front } from './front';
import type { Hop } from './hop';
import { COAST } from './model';

/**
 * Whether a hop may be tried for the best hypothesis alone. It must be far from any junction, and have no rival but its
 * twins: itself slipping, turning round or leaving the line. Each step makes those anew.
 */
export function mayCoast({ best, offRoad, onRoad, count }: Front, hop: Hop, { graph }: Network): boolean {
  const { sigmaM, blindS, isReckoned } = hop.to;
  const leastCost = best.cost + COAST.leadCost;
  if (best.slipping || offRoad.cost < leastCost) return false;
  const isWatched = blindS <= COAST.longestBlindS || hop.drivenM <= COAST.longestBlindM;
  if (sigmaM > COAST.poorestSigmaM || !isWatched || isReckoned) return false;
  if (best.intoM + hop.spanM + COAST.clearSigmas * sigmaM > arcLengthM(graph, best.arc)) return false;
  for (let i = 1; i < count; i++) {
    const { cost, arc, intoM } = onRoad[i];
    const isTwin = arc === (best.arc ^ 1) || (arc === best.arc && Math.abs(intoM - best.intoM) < COAST.twinM);
    if (!isTwin || cost < leastCost) return false;
  }
  return true;
}
