import { USABLE_HEADING_RAD2 } from '../epochs/measurement';
import type { Headings, Measurements, Reckoning } from '../epochs/measurements';
import { wrapDeg, wrapRad } from '../geodesy/distance';
import { metresPerDegreeLat, metresPerDegreeLon } from '../geodesy/ellipsoid';
import type { Path } from '../search/path';

/** Over a shorter gap the search needs no help. */
export const SHORTEST_GAP_M = 100;
/** A reckoned position's sigma, beside that of the fix that it starts from: a least, and a share of the way driven. */
export const RECKONING = { leastM: 6, share: 0.015 };
/** A reckoning that misses the next fix by more than this share of its length, and some sigmas, is wrong. */
const WORST_CLOSURE = 0.08;

/**
 * Dead reckoning through each outage, by odometer and compass. Its miss at the next fix is shared out along the way, as
 * in a surveyor's traverse. Undefined when there is no outage to bridge.
 * @param factor the odometer's, at each measurement where it is known.
 */
export function reckonOutages(
  measurements: Measurements,
  path: Path,
  { headingRad, varianceRad2 }: Headings,
  factor: Float64Array,
): Reckoning | undefined {
  const { length, lonDeg, latDeg, stepM } = measurements;
  const column = (): Float64Array => new Float64Array(length).fill(NaN);
  const [eastM, northM, drivenM] = [column(), column(), column()];
  const reckoning = { lonDeg: column(), latDeg: column(), sigmaM: column() };

  /** From a fix towards `limit`. Returns the furthest measurement reached. */
  const reckon = (fix: number, limit: number, sense: number): number => {
    let i = fix;
    eastM[i] = northM[i] = drivenM[i] = 0;
    for (; i !== limit; i += sense) {
      const next = i + sense;
      const travelM = (factor[fix] || 1) * stepM[Math.max(i, next)];
      if (!(travelM >= 0 && Math.max(varianceRad2[i], varianceRad2[next]) < USABLE_HEADING_RAD2)) break;
      const meanRad = headingRad[i] + wrapRad(headingRad[next] - headingRad[i]) / 2;
      eastM[next] = eastM[i] + sense * travelM * Math.cos(meanRad);
      northM[next] = northM[i] + sense * travelM * Math.sin(meanRad);
      drivenM[next] = drivenM[i] + travelM;
    }
    return i;
  };

  const bridge = (fix: number, limit: number, endsInFix: boolean): void => {
    const sense = Math.sign(limit - fix);
    const end = reckon(fix, limit, sense);
    const lengthM = drivenM[end];
    if (lengthM < SHORTEST_GAP_M || (endsInFix && end !== limit)) return;
    const midLatDeg = latDeg[fix] + northM[end] / (2 * metresPerDegreeLat(latDeg[fix]));
    const [eastPerDeg, northPerDeg] = [metresPerDegreeLon(midLatDeg), metresPerDegreeLat(midLatDeg)];
    const missEastM = endsInFix ? wrapDeg(lonDeg[end] - lonDeg[fix]) * eastPerDeg - eastM[end] : 0;
    const missNorthM = endsInFix ? (latDeg[end] - latDeg[fix]) * northPerDeg - northM[end] : 0;
    if (Math.hypot(missEastM, missNorthM) > WORST_CLOSURE * lengthM + 4 * path.offsetM[fix]) return;
    for (let i = fix + sense; i !== (endsInFix ? end : end + sense); i += sense) {
      const share = drivenM[i] / lengthM;
      reckoning.lonDeg[i] = wrapDeg(lonDeg[fix] + (eastM[i] + share * missEastM) / eastPerDeg);
      reckoning.latDeg[i] = latDeg[fix] + (northM[i] + share * missNorthM) / northPerDeg;
      reckoning.sigmaM[i] = RECKONING.leastM + RECKONING.share * drivenM[i] * (endsInFix ? 2 * (1 - share) : 1);
    }
  };

  let last = -1;
  for (let i = 0; i < length; i++) {
    if (Number.isNaN(lonDeg[i]) || path.rejected[i]) continue;
    if (i > last + 1) bridge(last < 0 ? i : last, last < 0 ? 0 : i, last >= 0);
    last = i;
  }
  if (last >= 0 && last < length - 1) bridge(last, length - 1, false);
  return reckoning.sigmaM.some(Number.isFinite) ? reckoning : undefined;
}
