import type { JudgedMeasurements } from '../epochs/measurements';
import type { RouteLayer } from '../roads/route-layer';
import { RouteFitter } from './route-fitter';
import { sampleFixes } from './sample';

/** A fix for each so many metres, within these counts. */
const SAMPLE = { spacingM: 100, leastFixes: 64, mostFixes: 200 };
/** One in so many of them is looked at first, if that leaves enough. It settles the choice when no rival comes this near. */
const GLANCE = { stride: 4, leastFixes: 25, rivalShare: 0.95 };
/** Another route is brought in only to explain this share of the trip. */
const MIN_ADDED_SHARE = 0.04;
/** Routes are nearly always drawn the way they are driven. */
const BACKWARD_WEIGHT = 0.7;

function countOf(closeness: Float32Array): number {
  let count = 0;
  for (let k = 0; k < closeness.length; k++) if (closeness[k] > 0) count++;
  return count;
}

/**
 * The fewest routes that explain the trip, in driving order, found by taking the best for what is left. A route that is
 * driven both ways comes twice. Empty when the features are not rival routes but segments of one.
 */
export function chooseRoutes(layer: RouteLayer, measurements: JudgedMeasurements): number[] {
  if (layer.names.length === 1) return [0];
  const wide = sampleFixes(measurements, SAMPLE.mostFixes, SAMPLE.spacingM);
  const sample = wide.length < SAMPLE.leastFixes ? sampleFixes(measurements, SAMPLE.leastFixes) : wide;
  const fitter = new RouteFitter(layer, measurements, sample);
  const plainWay = fitter.length >= GLANCE.stride * GLANCE.leastFixes ? glance(fitter) : undefined;
  if (plainWay !== undefined) return [plainWay >> 1];
  fitter.look(1);
  const left = fitter.explained.slice();
  const coverable = countOf(left);
  const chosen: { route: number; middle: number }[] = [];
  for (let leftCount = coverable; leftCount > 0;) {
    const way = bestWay(fitter, left, layer);
    const closeness = fitter.closenessOf(way);
    const added = takeExplained(left, closeness);
    leftCount -= added.length;
    if (chosen.length === 0 && leftCount > 0 && !hasRival(fitter, way >> 1, closeness)) return [];
    if (chosen.length > 0 && added.length < Math.max(2, MIN_ADDED_SHARE * coverable)) {
      // Many small remainders are segments too.
      if (leftCount > 2 * MIN_ADDED_SHARE * coverable) return [];
      break;
    }
    chosen.push({ route: way >> 1, middle: added[added.length >> 1] });
  }
  return chosen.sort((a, b) => a.middle - b.middle).map(({ route }) => route);
}

/** The way that explains all that any does, with none near it. */
function glance(fitter: RouteFitter): number | undefined {
  fitter.look(GLANCE.stride);
  const leading = leadingWays(fitter, fitter.explained, GLANCE.rivalShare);
  const isPlain = leading.length === 1 && countOf(fitter.closenessOf(leading[0])) === countOf(fitter.explained);
  return isPlain ? leading[0] : undefined;
}

function takeExplained(left: Float32Array, closeness: Float32Array): number[] {
  const taken: number[] = [];
  for (let k = 0; k < left.length; k++) {
    if (!(left[k] > 0 && closeness[k] > 0)) continue;
    taken.push(k);
    left[k] = 0;
  }
  return taken;
}

/** Those that explain the fixes that are left at least this share as well as the best does. */
function leadingWays(fitter: RouteFitter, left: Float32Array, share: number): number[] {
  const scores = fitter.totals(left, 'closeness');
  let best = 0;
  for (let way = 0; way < scores.length; way++) best = Math.max(best, (scores[way] *= way & 1 ? BACKWARD_WEIGHT : 1));
  const leading: number[] = [];
  for (let way = 0; way < scores.length; way++) if (scores[way] > 0 && scores[way] >= share * best) leading.push(way);
  return leading;
}

function bestWay(fitter: RouteFitter, left: Float32Array, { lengthsM }: RouteLayer): number {
  // A short working fits its own line and the full one equally well.
  return leadingWays(fitter, left, 0.998).reduce((a, b) => (lengthsM[b >> 1] < lengthsM[a >> 1] ? b : a));
}

/** Routes share streets, as the segments of one route do not. */
function hasRival(fitter: RouteFitter, route: number, closeness: Float32Array): boolean {
  const least = Math.max(5, 0.3 * countOf(closeness));
  return fitter.totals(closeness, 'fixes').some((count, way) => way >> 1 !== route && count > least);
}
