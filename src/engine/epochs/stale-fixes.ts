import type { Fixes } from '../fixes';
import { distanceM } from '../geodesy/distance';
import { REASON } from '../positions';

const MOVING_MPS = 2;
/** An update may come this many of its usual intervals after the last. Later than that, the vehicle has stopped. */
const WAITED_INTERVALS = 2;

/**
 * Marks the rows of a feed that is polled faster than it is updated, and so repeats a fix while the vehicle moves on.
 * A receiver that holds its position at a stop repeats too, so the fix before must have been repeated as well.
 */
export function markStaleFixes(timeS: Float64Array, { lonDeg, latDeg, reason }: Fixes): void {
  let [fresh, repeated, staleUntilS] = [-1, false, -Infinity];
  for (let i = 0; i < timeS.length; i++) {
    if (reason[i]) continue;
    if (lonDeg[i] === lonDeg[fresh] && latDeg[i] === latDeg[fresh]) {
      repeated ||= timeS[i] > timeS[fresh];
      if (timeS[i] < staleUntilS) reason[i] = REASON.stale_fix;
      continue;
    }
    const intervalS = timeS[i] - timeS[fresh];
    const polled = repeated && distanceM(lonDeg[fresh], latDeg[fresh], lonDeg[i], latDeg[i]) > MOVING_MPS * intervalS;
    [fresh, repeated, staleUntilS] = [i, false, polled ? timeS[i] + WAITED_INTERVALS * intervalS : -Infinity];
  }
}
