import type { Measurements } from '../epochs/measurements';
import { quantile } from '../quantile';
import type { Path } from './path';

/** A vehicle that moves less than this is standing. */
const STANDING_MPS = 0.5;
/** The odds of a freeze against a stop, for a receiver that has shown neither habit. */
const FREEZE_ODDS = 0.3;
/** How fast a stop grows unlikely as the way from it outruns the vehicle's brisk speed. */
const OUTRUN_STEEPNESS = 6;
/** A repeat that ends nearer than this hides nothing. */
const HARMLESS_M = 30;

/** Measurements `first` to `last` hold one position. */
interface Repeat {
  first: number;
  last: number;
}

/**
 * Sparse fixes that repeat, with no odometer, may be a stop or a frozen receiver. They are taken for a stop, and this
 * adds the doubt. A receiver whose fixes jitter when it stands, and that seldom repeats, was likelier frozen.
 */
export function doubtRepeats({ lonDeg, latDeg, timeS, epochs }: Measurements, path: Path): void {
  if (!epochs.recording.timed) return;
  const { alongM, run } = path;
  const repeats: Repeat[] = [];
  const speedsMps: number[] = [];
  let jitters = 0;
  for (let i = 1, first = 0; i < timeS.length; i++) {
    if (!Number.isNaN(path.stepM[i]) || run[i] < 0 || run[i] !== run[i - 1] || Number.isNaN(lonDeg[i])) first = i;
    else if (lonDeg[i] !== lonDeg[i - 1] || latDeg[i] !== latDeg[i - 1]) {
      const speedMps = (alongM[i] - alongM[i - 1]) / (timeS[i] - timeS[i - 1]);
      if (first < i - 1) repeats.push({ first, last: i - 1 });
      else if (speedMps < STANDING_MPS) jitters++;
      else speedsMps.push(speedMps);
      first = i;
    }
  }
  if (repeats.length === 0) return;
  const briskMps = quantile(speedsMps, 0.8);
  const exitOf = ({ last }: Repeat): number =>
    (alongM[last + 1] - alongM[last]) / (briskMps * (timeS[last + 1] - timeS[last]));
  const stops = repeats.filter((repeat) => exitOf(repeat) < 0.5).length;
  for (const repeat of repeats) {
    const { first, last } = repeat;
    const exitM = alongM[last + 1] - alongM[last];
    if (!(exitM > HARMLESS_M && briskMps > 0)) continue;
    const outrun = Math.exp(Math.min(10, OUTRUN_STEEPNESS * Math.max(0, exitOf(repeat) - 1)));
    const odds = (FREEZE_ODDS * outrun * (1 + Math.min(jitters, 10))) / ((1 + stops) ** 2 * (last - first + 1));
    for (let i = first + 1; i <= last; i++) {
      path.addRival(i, odds, (exitM * (timeS[i] - timeS[first])) / (timeS[last + 1] - timeS[first]), odds > 1);
    }
  }
}
