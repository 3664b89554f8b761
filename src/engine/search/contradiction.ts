import type { Measurements } from '../epochs/measurements';
import { Place } from '../roads/route/route';
import { floats } from '../workspace';
import type { Path } from './path';

/** Fixes contradict a position at even odds when they keep this far from it, in metres and in their own sigmas. */
const EVEN_ODDS = { distanceM: 80, sigmas: 6 };
/** Half as far says nothing. */
const LEAST_SHARE = 0.5;
/** One wild fix is no contradiction: its neighbours, and all within this time, must agree. */
const WITHIN_S = 4;

const place = new Place();

/** Checks the answer against the evidence. Where fixes that were believed keep far from it, the model may be wrong. */
export function doubtContradicted({ lonDeg, latDeg, timeS }: Measurements, path: Path, alongM: Float64Array): void {
  const fixes: number[] = [];
  const missM = floats(timeS.length);
  for (let i = 0; i < timeS.length; i++) {
    if (path.run[i] < 0 || path.rejected[i] || Number.isNaN(lonDeg[i])) continue;
    missM[i] = path.runs[path.run[i]].route.locate(alongM[i], place).distanceToM(lonDeg[i], latDeg[i]);
    fixes.push(i);
  }
  for (let k = 0; k < fixes.length; k++) {
    const i = fixes[k];
    const evenM = Math.max(EVEN_ODDS.distanceM, EVEN_ODDS.sigmas * path.offsetM[i]);
    if (missM[i] < LEAST_SHARE * evenM) continue;
    let keptM = 0;
    for (const way of [-1, 1]) {
      let leastM = k + way >= 0 && k + way < fixes.length ? missM[fixes[k + way]] : 0;
      for (let j = k; Math.abs(timeS[fixes[j]] - timeS[i]) <= WITHIN_S; j += way)
        leastM = Math.min(leastM, missM[fixes[j]]);
      keptM = Math.max(keptM, leastM);
    }
    if (keptM < LEAST_SHARE * evenM) continue;
    // It holds until the next fix.
    const end = Math.min(fixes[k + 1] ?? Infinity, path.runs[path.run[i]].end);
    for (let j = i; j < end; j++) path.addRival(j, Math.min(1, (keptM / evenM) ** 4), keptM);
  }
}
