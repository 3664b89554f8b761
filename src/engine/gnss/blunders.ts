import type { Ecef } from '../geodesy/ellipsoid';
import { leastSquares, spareRanges, type HeightAid, type Solution } from './least-squares';
import type { Signal } from './signals';

/** Reflections in a deep canyon leave residuals of a few hundred metres at most. More is a false lock or a bad orbit. */
export const MAX_MISFIT_M = 500;
const MAX_BLUNDERS = 3;

export function isConsistent(solution: Solution | undefined): solution is Solution {
  return solution !== undefined && solution.misfitM <= MAX_MISFIT_M;
}

/**
 * Least squares, leaving out ranges that are wrong by kilometres, as long as enough remain to show that the rest agree.
 * Ordinary reflections stay in. When no such choice exists, this returns the solution of all the signals.
 */
export function solveWithoutBlunders(
  signals: Signal[],
  start: Ecef,
  aid?: HeightAid,
): { signals: Signal[]; solution?: Solution } {
  const whole = { signals, solution: leastSquares(signals, start, aid) };
  if (aid && !isConsistent(whole.solution) && spareRanges(signals) > 1) {
    // When the ranges agree among themselves, the blunder is the terrain's.
    const unaided = leastSquares(signals, start);
    if (isConsistent(unaided)) return { signals, solution: unaided };
  }
  let best = whole;
  for (let dropped = 0; dropped < MAX_BLUNDERS && !isConsistent(best.solution); dropped++) {
    const remaining = best.signals;
    if (spareRanges(remaining) < 1) break;
    const trials = remaining.flatMap((suspect) => {
      const others = remaining.filter((signal) => signal !== suspect);
      const solution = leastSquares(others, start, aid);
      return solution && solution.redundancy > 0 ? [{ signals: others, solution }] : [];
    });
    if (trials.length === 0) break;
    best = trials.reduce((a, b) => (b.solution.misfitM < a.solution.misfitM ? b : a));
  }
  return isConsistent(best.solution) ? best : whole;
}
