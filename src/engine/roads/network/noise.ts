import { distanceM, wrapDeg } from '../../geodesy/distance';
import { metresPerDegreeLat, metresPerDegreeLon } from '../../geodesy/ellipsoid';
import { interpolate } from '../../search-sorted';
import type { PlanInput } from '../plan';
import { quantile } from '../../quantile';
import type { Strands } from './strands';
import { lengthOf, Viewpoint } from './viewpoint';

/** How far a trip's fixes lie from the truth, as standard deviations on each axis. */
export interface Noise {
  /** The part that lasts for many seconds, the map's own error included. */
  driftM: number;
  /** The most that `driftM` may be raised to. Beyond it, a track far from the lines is simply off them. */
  maxDriftM: number;
  /** For each fix, the part that changes from one second to the next. It grows in a canyon. */
  jitterM: Float32Array;
  /** An offset up to this is free. Otherwise a steady one adds up over kilometres, until a parallel road wins. */
  laneM: number;
  /** Up to this distance from a road, even good fixes count as on it. */
  leastOffNetworkM: number;
}

const SAMPLE_FIXES = 60;
const JITTER_BLOCK_S = 40;
/** Over longer lags, the vehicle's own turns and braking hide the noise. */
const MAX_JITTER_LAG_S = 6;
const USUAL_ACCELERATION_MPS2 = 0.5;
/** The median length of a second difference of white noise, in sigmas: √6 · 1.177. */
const SECOND_DIFFERENCE_SIGMAS = 2.88;
/** The lower quartile of the distance from a line, in sigmas. */
const LOWER_QUARTILE_SIGMAS = 0.32;
/** The same for the median. */
const MEDIAN_SIGMAS = 0.674;
const ODOMETER_HOP_M = 100;
const LANE_SIGMAS = 1.2;
const MAX_LANE_M = 6;
/** Bounds the search for roads around each fix. */
const MAX_OFF_NETWORK_M = 500;
const MIN_DRIFT_M = 5.5;
const MAX_DRIFT_M = { steady: 15, struggling: 250 };

/** A first estimate, made before there is a path to compare with. `fixes` are the epochs that have one. */
export function estimateNoise(strands: Strands, input: PlanInput, fixes: Int32Array, offRouteM: number): Noise {
  const jitterM = estimateJitter(input, fixes);
  const sample = spreadSample(fixes.length, SAMPLE_FIXES);
  // A receiver that keeps losing its fix often reckons its way on, smoothly and hundreds of metres out.
  const struggling = fixes.length < 0.6 * input.timeS.length && outageCount(fixes) >= 5 && !isRegular(fixes);
  const usualJitterM = quantile(
    sample.map((fix) => jitterM[fix]),
    0.75,
  );
  const maxDriftM = Math.max(struggling ? MAX_DRIFT_M.struggling : MAX_DRIFT_M.steady, 8 * usualJitterM);
  const distancesM = sample
    .map((fix) =>
      distanceToLinesM(new Viewpoint(strands, input.lonDeg[fixes[fix]], input.latDeg[fixes[fix]]), 3 * maxDriftM),
    )
    .filter((each) => each < Infinity);
  // The lower quartile still measures the receiver when much of the trip is off the lines.
  const roughM = (quantile(distancesM, 0.25) || 0) / LOWER_QUARTILE_SIGMAS;
  const byLinesM =
    (quantile(
      distancesM.filter((each) => each <= 3 * roughM),
      0.5,
    ) || 0) / MEDIAN_SIGMAS;
  // A filtered track has no jitter, and its error takes much longer than one hop to change.
  const gainSigmas = interpolate([0, 3], [0.7, 1.5], usualJitterM);
  const driftM = Math.max(MIN_DRIFT_M, Math.min(maxDriftM, byLinesM), gainOnOdometerM(input, fixes) / gainSigmas);
  return {
    driftM,
    maxDriftM: Math.max(maxDriftM, 2 * driftM),
    jitterM,
    laneM: Math.min(MAX_LANE_M, LANE_SIGMAS * byLinesM),
    leastOffNetworkM: Math.min(MAX_OFF_NETWORK_M, 0.85 * offRouteM),
  };
}

/** How much the fixes gain on the odometer now and then. They can lose by cutting a corner, but gain only by error. */
function gainOnOdometerM({ odometerM, lonDeg, latDeg }: PlanInput, fixes: Int32Array): number {
  if (!odometerM) return 0;
  const gainsM = [];
  for (let from = 0, to = 0; to < fixes.length; to++) {
    const [a, b] = [fixes[from], fixes[to]];
    const drivenM = odometerM[b] - odometerM[a];
    if (drivenM < ODOMETER_HOP_M) continue;
    const gain = distanceM(lonDeg[a], latDeg[a], lonDeg[b], latDeg[b]) / drivenM;
    if (drivenM < 2 * ODOMETER_HOP_M && gain < 2) gainsM.push(gain * ODOMETER_HOP_M);
    from = to;
  }
  return gainsM.length < 10 ? 0 : quantile(gainsM, 0.9) - quantile(gainsM, 0.5);
}

/** Up to `count` indexes below `length`, evenly spread. */
export function spreadSample(length: number, count: number): number[] {
  const size = Math.min(length, count);
  return Array.from({ length: size }, (_, i) => Math.floor(((i + 0.5) * length) / size));
}

function outageCount(fixes: Int32Array): number {
  return fixes.filter((epoch, i) => i > 0 && epoch > fixes[i - 1] + 1).length;
}

/** True when the epochs without a fix are only the rows that a faster odometer log adds. */
function isRegular(fixes: Int32Array): boolean {
  const meanGap = (fixes[fixes.length - 1] - fixes[0]) / (fixes.length - 1);
  return (
    quantile(
      fixes.subarray(1).map((epoch, i) => epoch - fixes[i]),
      0.5,
    ) >
    0.6 * meanGap
  );
}

function distanceToLinesM(view: Viewpoint, maxM: number): number {
  for (let radiusM = Math.min(20, maxM); ; radiusM = Math.min(4 * radiusM, maxM)) {
    const nearestM = view
      .segmentsWithin(radiusM)
      .reduce((leastM, each) => Math.min(leastM, view.distanceM(each)), Infinity);
    if (nearestM <= radiusM) return nearestM;
    if (radiusM === maxM) return Infinity;
  }
}

/** From second differences over about a second, by their median in each block of time. */
function estimateJitter(input: PlanInput, fixes: Int32Array): Float32Array {
  const { timeS, lonDeg, latDeg } = input;
  const jitterM = new Float32Array(fixes.length);
  if (!input.timed) return jitterM;
  const secondAfter = (fix: number): number => {
    let later = fix + 1;
    while (later < fixes.length && timeS[fixes[later]] < timeS[fixes[fix]] + 0.9) later++;
    return later;
  };
  for (let first = 0, end = 0; first < fixes.length; first = end) {
    while (end < fixes.length && timeS[fixes[end]] <= timeS[fixes[first]] + JITTER_BLOCK_S) end++;
    const eastPerDeg = metresPerDegreeLon(latDeg[fixes[first]]);
    const northPerDeg = metresPerDegreeLat(latDeg[fixes[first]]);
    const bendsM = [];
    for (let one = first, two = secondAfter(one), three; two < end; one = two, two = three) {
      three = secondAfter(two);
      if (three >= fixes.length) break;
      const a = fixes[one];
      const b = fixes[two];
      const c = fixes[three];
      const lagS = (timeS[c] - timeS[a]) / 2;
      if (lagS > MAX_JITTER_LAG_S) continue;
      const share = (timeS[b] - timeS[a]) / (2 * lagS);
      const eastM = (wrapDeg(lonDeg[b] - lonDeg[a]) - share * wrapDeg(lonDeg[c] - lonDeg[a])) * eastPerDeg;
      const northM = (latDeg[b] - latDeg[a] - share * (latDeg[c] - latDeg[a])) * northPerDeg;
      bendsM.push(Math.max(0, 2 * lengthOf(eastM, northM) - USUAL_ACCELERATION_MPS2 * lagS * lagS));
    }
    const enough = bendsM.length >= 6;
    jitterM.fill(
      enough ? quantile(bendsM, 0.5) / SECOND_DIFFERENCE_SIGMAS : first > 0 ? jitterM[first - 1] : 0,
      first,
      end,
    );
  }
  return jitterM;
}
