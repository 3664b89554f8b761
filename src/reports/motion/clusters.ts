import { distanceM } from '../../engine/geodesy/distance';
import { quantile } from '../../engine/quantile';
import { runUpS } from './pace';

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

/** The scatter of a standing receiver. */
const RADIUS_M = 15;
const SHORTEST_S = 8;
const FEWEST_FIXES = 3;
/** A cluster whose centre moves faster than this is a vehicle creeping forward. */
const DRIFT_MPS = 0.2;

const apartM = (a: Omit<TimedPlace, 'timeMs'>, b: TimedPlace): number =>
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
function lastNear(fixes: TimedPlace[], first: number): number {
  const mean = { lonDeg: fixes[first].lonDeg, latDeg: fixes[first].latDeg };
  let last = first;
  while (last + 1 < fixes.length && apartM(mean, fixes[last + 1]) <= RADIUS_M) {
    last++;
    mean.lonDeg += (fixes[last].lonDeg - mean.lonDeg) / (last - first + 1);
    mean.latDeg += (fixes[last].latDeg - mean.latDeg) / (last - first + 1);
  }
  return last;
}

function isLongEnough(fixes: TimedPlace[], first: number, last: number): boolean {
  return last - first + 1 >= FEWEST_FIXES && fixes[last].timeMs - fixes[first].timeMs >= 1000 * SHORTEST_S;
}

/** Without the fixes at either end, where the vehicle was braking and pulling away. */
function trimmed(fixes: TimedPlace[], first: number, last: number): Cluster | undefined {
  const members = fixes.slice(first, last + 1);
  const centre = middleOf(members);
  const scatterM = quantile(
    members.map((fix) => apartM(centre, fix)),
    0.5,
  );
  const jitterM = quantile(
    members.slice(1).map((fix, i) => apartM(members[i], fix)),
    0.5,
  );
  const limitM = Math.max(2, 2.5 * scatterM);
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
  // Noise alone parts the halves by about as much as it parts one fix from the next.
  const drifts = apartM(early, late) > Math.max(1.4 * jitterM, (DRIFT_MPS * (late.timeMs - early.timeMs)) / 1000);
  return drifts ? undefined : { first, last, lonDeg: centre.lonDeg, latDeg: centre.latDeg };
}

/** Where fixes show a vehicle standing, with no line to measure along. A fix without a place ends a cluster. */
export function findClusters(fixes: TimedPlace[]): Cluster[] {
  const clusters: Cluster[] = [];
  for (let first = 0; first < fixes.length; first++) {
    const last = lastNear(fixes, first);
    if (!isLongEnough(fixes, first, last)) continue;
    const cluster = trimmed(fixes, first, last);
    if (cluster) clusters.push(cluster);
    first = cluster?.last ?? Math.floor((first + last) / 2);
  }
  return clusters;
}
