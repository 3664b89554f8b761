import { clamp } from '../../engine/clamp';
import { distanceM } from '../../engine/geodesy/distance';
import { quantile } from '../../engine/quantile';
import { runUpS } from './run-up';

export interface TimedPlace {
  timeMs: number;
  lonDeg: number;
  latDeg: number;
}

/** Fixes `first` to `last` scatter round one place. */
export interface Cluster {
  first: number;
  last: number;
  lonDeg: number;
  latDeg: number;
}

/** The scatter of a standing receiver: usually, and at the most. */
const [RADIUS_M, WIDEST_M] = [15, 30];
const SHORTEST_S = 8;
const FEWEST_FIXES = 3;
/** A cluster whose centre moves faster than this is a vehicle creeping forward. */
const DRIFT_MPS = 0.2;

const apartM = (a: Omit<TimedPlace, 'timeMs'>, b: Omit<TimedPlace, 'timeMs'>): number =>
  distanceM(a.lonDeg, a.latDeg, b.lonDeg, b.latDeg);

function middleOf(fixes: TimedPlace[]): TimedPlace {
  const median = (name: keyof TimedPlace): number =>
    quantile(
      fixes.map((fix) => fix[name]),
      0.5,
    );
  return { timeMs: median('timeMs'), lonDeg: median('lonDeg'), latDeg: median('latDeg') };
}

/** The last fix of those that stay near their mean. */
function lastNear(fixes: TimedPlace[], first: number, radiusM: number): number {
  const mean = { lonDeg: fixes[first].lonDeg, latDeg: fixes[first].latDeg };
  let last = first;
  while (last + 1 < fixes.length && apartM(mean, fixes[last + 1]) <= radiusM) {
    last++;
    mean.lonDeg += (fixes[last].lonDeg - mean.lonDeg) / (last - first + 1);
    mean.latDeg += (fixes[last].latDeg - mean.latDeg) / (last - first + 1);
  }
  return last;
}

function isLongEnough(fixes: TimedPlace[], first: number, last: number): boolean {
  return last - first + 1 >= FEWEST_FIXES && fixes[last].timeMs - fixes[first].timeMs >= 1000 * SHORTEST_S;
}

/** The deviation of a fix on each axis, from how slow fixes zigzag. A steady creep adds nothing to that. */
function noiseOf(fixes: TimedPlace[]): number {
  const zigzagsM = fixes.slice(2).flatMap((after, i) => {
    const [before, fix] = [fixes[i], fixes[i + 1]];
    const between = { lonDeg: (before.lonDeg + after.lonDeg) / 2, latDeg: (before.latDeg + after.latDeg) / 2 };
    return Math.max(apartM(before, fix), apartM(fix, after), apartM(before, after)) <= 1.5 * RADIUS_M
      ? apartM(between, fix)
      : [];
  });
  // Many are of braking, so the lower quartile is taken: of a Rayleigh distribution with 1.5 times a fix's variance.
  return quantile(zigzagsM, 0.25) / 0.93 || 0;
}

/** Without the fixes at either end, where the vehicle was braking and pulling away. */
function trimmed(fixes: TimedPlace[], first: number, last: number, noiseM: number): Cluster | undefined {
  const members = fixes.slice(first, last + 1);
  const centre = middleOf(members);
  const scatterM = quantile(
    members.map((fix) => apartM(centre, fix)),
    0.5,
  );
  const limitM = Math.max(2, 2.5 * scatterM, 3 * noiseM);
  while (apartM(centre, fixes[first]) > limitM) first++;
  while (apartM(centre, fixes[last]) > limitM) last--;
  if (!isLongEnough(fixes, first, last)) return undefined;
  // Its last metres are lost in the scatter, but the fix before them says when it can have come to rest.
  const rampMs = (fix = centre): number => (apartM(centre, fix) <= RADIUS_M ? 1000 * runUpS(apartM(centre, fix)) : 0);
  const [restMs, offMs] = [
    fixes[first - 1]?.timeMs + rampMs(fixes[first - 1]),
    fixes[last + 1]?.timeMs - rampMs(fixes[last + 1]),
  ];
  while (fixes[first].timeMs < restMs && last - first >= FEWEST_FIXES) first++;
  while (fixes[last].timeMs > offMs && last - first >= FEWEST_FIXES) last--;
  const half = Math.ceil((first + last) / 2);
  const [early, late] = [middleOf(fixes.slice(first, half)), middleOf(fixes.slice(half, last + 1))];
  // Noise alone parts two medians by this much about once in 400 times.
  const byChanceM = 4.3 * noiseM * Math.sqrt(1 / (half - first) + 1 / (last + 1 - half));
  const drifts = apartM(early, late) > Math.max(byChanceM, (DRIFT_MPS * (late.timeMs - early.timeMs)) / 1000);
  return drifts ? undefined : { first, last, lonDeg: centre.lonDeg, latDeg: centre.latDeg };
}

/** One stray fix is enough to cut a stand in two. */
function isSameStand(fixes: TimedPlace[], before: Cluster, after: Cluster, noiseM: number): boolean {
  const between = fixes.slice(before.last, after.first);
  return apartM(before, after) <= 3 * noiseM && between.every((fix) => apartM(before, fix) <= 8 * noiseM);
}

/** Where fixes show a vehicle standing, with no line to measure along. A fix without a place ends a cluster. */
export function findClusters(fixes: TimedPlace[]): Cluster[] {
  const clusters: Cluster[] = [];
  const noiseM = noiseOf(fixes);
  const radiusM = clamp(4.5 * noiseM, RADIUS_M, WIDEST_M);
  for (let first = 0; first < fixes.length; first++) {
    const last = lastNear(fixes, first, radiusM);
    if (!isLongEnough(fixes, first, last)) continue;
    const cluster = trimmed(fixes, first, last, noiseM);
    const before = clusters.at(-1);
    if (cluster && before && isSameStand(fixes, before, cluster, noiseM)) before.last = cluster.last;
    else if (cluster) clusters.push(cluster);
    first = cluster?.last ?? first + Math.floor((last - first) / 8);
  }
  return clusters;
}
