import type { Detection } from '../../engine/features';
import { gpsToUtcMs } from '../../engine/geodesy/time';
import { SOURCE, type Positions } from '../../engine/positions';
import type { Trip } from '../../engine/trip';

/** GPS is taken away for the last `hideS` seconds of every `everyS`. */
export interface Hiding {
  hideS: number;
  everyS: number;
}

export const DEFAULT_HIDING: Hiding = { hideS: 60, everyS: 180 };

/** A fix is good enough to score against when it lies this near the position found with nothing hidden. */
const GOOD_OFFSET_M = 15;

/** Says whether a time is hidden. The first and the last fix never are, so that every outage has two ends. */
function hiddenTimes({ timeMs, rawLonDeg }: Positions, { hideS, everyS }: Hiding): (atMs: number) => boolean {
  const firstMs = timeMs[rawLonDeg.findIndex(Number.isFinite)];
  const lastMs = timeMs[rawLonDeg.findLastIndex(Number.isFinite)];
  const everyMs = 1000 * everyS;
  return (atMs) => {
    const phaseMs = (atMs - firstMs) % everyMs;
    return phaseMs >= everyMs - 1000 * hideS && atMs - phaseMs + everyMs <= lastMs;
  };
}

function withoutGps(trip: Trip, isHidden: (atMs: number) => boolean): Trip {
  const { track, gnss } = trip;
  if (track) {
    const blank = (values: Float64Array): Float64Array =>
      values.map((value, row) => (isHidden(track.timeMs[row]) ? NaN : value));
    // All but the clock and the odometer comes from the receiver, its speed and heading too.
    const { timeMs, odometerM, ...received } = track;
    const blanked = Object.entries(received).map(([name, values]) => [name, values && blank(values)]);
    return { ...trip, track: { ...Object.fromEntries(blanked), timeMs, odometerM } };
  }
  if (!gnss) return trip;
  const { gpsTimeS, first } = gnss.observations;
  const pseudorangeM = gnss.observations.pseudorangeM.slice();
  gpsTimeS.forEach((timeS, epoch) => {
    if (isHidden(gpsToUtcMs(timeS))) pseudorangeM.fill(NaN, first[epoch], first[epoch + 1]);
  });
  return { ...trip, gnss: { ...gnss, observations: { ...gnss.observations, pseudorangeM } } };
}

/** The trip with outages cut into it, and the good fixes that fell in them. `whole` is its match with nothing hidden. */
export function hideFixes(trip: Trip, whole: Positions, hiding: Hiding): { trip: Trip; checks: Detection[] } {
  const isHidden = hiddenTimes(whole, hiding);
  const checks: Detection[] = [];
  for (let row = 0; row < whole.length; row++) {
    const timeMs = whole.timeMs[row];
    const good = whole.offsetM[row] <= GOOD_OFFSET_M && whole.source[row] !== SOURCE.off_road;
    if (good && isHidden(timeMs))
      checks.push({ id: String(row), timeMs, lonDeg: whole.rawLonDeg[row], latDeg: whole.rawLatDeg[row] });
  }
  return { trip: withoutGps(trip, isHidden), checks };
}
