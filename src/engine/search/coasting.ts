import { arcLengthM } from '../roads/network/graph';
import type { Network } from '../roads/network/network';
import type { Front, Hypothesis } from './front';
import type { Hop } from './hop';
import { COAST } from './model';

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
