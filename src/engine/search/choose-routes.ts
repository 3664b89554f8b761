import type { JudgedMeasurements } from '../epochs/measurements';
import { Viewpoint } from '../roads/network/viewpoint';
import type { RouteLayer } from '../roads/route-layer';
import { firstOffset, sampleFixes } from './sample';

/** How well a route, driven one way, explains a sample of the fixes: for each, a closeness from 0 to 1. */
interface Fit {
  route: number;
  forward: boolean;
  closeness: Float32Array;
}

const SAMPLE_FIXES = 200;
const WIDEST_RADIUS_M = 500;
/** Another route is brought in only to explain this share of the trip. */
const MIN_ADDED_SHARE = 0.04;
/** Routes are nearly always drawn the way they are driven. */
const BACKWARD_WEIGHT = 0.7;
/** A line that runs more against the vehicle than this, both as it came and as it went, is not its line. */
const OPPOSED_COSINE = -0.3;

const countOf = (flags: ArrayLike<number>, also: ArrayLike<number> = flags): number => {
  let count = 0;
  for (let k = 0; k < flags.length; k++) if (flags[k] > 0 && also[k] > 0) count++;
  return count;
};

/**
 * The fewest routes that explain the trip, in driving order, found by taking the best for what is left. A route that is
 * driven both ways comes twice. Empty when the features are not rival routes but segments of one.
 */
export function chooseRoutes(layer: RouteLayer, measurements: JudgedMeasurements): number[] {
  if (layer.names.length === 1) return [0];
  const sample = sampleFixes(measurements, SAMPLE_FIXES);
  const fits = fitRoutes(layer, measurements, sample);
  const left = Uint8Array.from(sample, (_, k) => Number(fits.some(({ closeness }) => closeness[k] > 0)));
  const coverable = countOf(left);
  const chosen: { route: number; middle: number }[] = [];
  for (let leftCount = coverable; leftCount > 0;) {
    const best = bestFit(fits, left, layer);
    const added = [...left.keys()].filter((k) => left[k] && best.closeness[k] > 0);
    for (const k of added) left[k] = 0;
    leftCount -= added.length;
    if (chosen.length === 0 && leftCount > 0 && !hasRival(best, fits)) return [];
    if (chosen.length > 0 && added.length < Math.max(2, MIN_ADDED_SHARE * coverable)) {
      // Many small remainders are segments too.
      if (leftCount > 2 * MIN_ADDED_SHARE * coverable) return [];
      break;
    }
    chosen.push({ route: best.route, middle: added[added.length >> 1] });
  }
  return chosen.sort((a, b) => a.middle - b.middle).map(({ route }) => route);
}

function bestFit(fits: Fit[], left: Uint8Array, { lengthsM }: RouteLayer): Fit {
  const scores = fits.map(({ closeness, forward }) => {
    let score = 0;
    for (let k = 0; k < left.length; k++) score += left[k] * closeness[k];
    return forward ? score : BACKWARD_WEIGHT * score;
  });
  const bestScore = Math.max(...scores);
  // A short working fits its own line and the full one equally well.
  const tied = fits.filter((_, i) => scores[i] >= 0.998 * bestScore);
  return tied.reduce((a, b) => (lengthsM[b.route] < lengthsM[a.route] ? b : a));
}

/** Routes share streets, as the segments of one route do not. */
function hasRival(best: Fit, fits: Fit[]): boolean {
  const least = Math.max(5, 0.3 * countOf(best.closeness));
  return fits.some(({ route, closeness }) => route !== best.route && countOf(closeness, best.closeness) > least);
}

function fitRoutes({ network, routeOfFeature }: RouteLayer, measurements: JudgedMeasurements, sample: number[]): Fit[] {
  const { strands, owners } = network;
  const { offRouteM } = measurements.epochs.settings;
  const offset = firstOffset(measurements, [network]);
  const views = sample.map((i) => new Viewpoint(strands, measurements.lonDeg[i], measurements.latDeg[i]));
  const fits: Fit[] = [];
  for (const [k, view] of views.entries()) {
    const sigmaM = offset.sigmaM(measurements.receiverAt(sample[k]), offRouteM);
    const radiusM = Math.min(WIDEST_RADIUS_M, Math.max(0.85 * offRouteM, 3.5 * sigmaM));
    const [cameEast, cameNorth] = directionOf(views[k - 1] ?? view, view);
    const [wentEast, wentNorth] = directionOf(view, views[k + 1] ?? view);
    for (const segment of view.segmentsWithin(radiusM)) {
      const closeness = 1 - (view.distanceM(segment) / radiusM) ** 2;
      if (closeness <= 0) continue;
      const lengthM = strands.atM[segment + 1] - strands.atM[segment];
      const east = (view.eastM(segment + 1) - view.eastM(segment)) / lengthM;
      const north = (view.northM(segment + 1) - view.northM(segment)) / lengthM;
      const came = east * cameEast + north * cameNorth;
      const went = east * wentEast + north * wentNorth;
      for (let against = 0, sense = 1; against < 2; against++, sense = -1) {
        if (views.length > 1 && !(sense * came > OPPOSED_COSINE || sense * went > OPPOSED_COSINE)) continue;
        for (let backward = 0; backward < 2; backward++) {
          const drawn = strands.direction[segment] ^ against ^ backward;
          for (let owner = owners.first[drawn]; owner < owners.first[drawn + 1]; owner++) {
            const route = routeOfFeature[owners.items[owner]];
            const fit = (fits[2 * route + backward] ??= {
              route,
              forward: !backward,
              closeness: new Float32Array(views.length),
            });
            if (closeness > fit.closeness[k]) fit.closeness[k] = closeness;
          }
        }
      }
    }
  }
  return fits.filter(Boolean);
}

/** NaN from a place to itself. */
function directionOf(from: Viewpoint, to: Viewpoint): [number, number] {
  const eastM = (to.lonDeg - from.lonDeg) * from.eastPerDeg;
  const northM = (to.latDeg - from.latDeg) * from.northPerDeg;
  const lengthM = Math.sqrt(eastM * eastM + northM * northM);
  return [eastM / lengthM, northM / lengthM];
}
