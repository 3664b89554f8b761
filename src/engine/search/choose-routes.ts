import type { JudgedMeasurements } from '../epochs/measurements';
import type { RouteLayer } from '../roads/route-layer';
import { RouteFitter, type Fit } from './route-fitter';
import { sampleFixes } from './sample';

/** A fix for each so many metres, within these counts. */
const SAMPLE = { spacingM: 100, leastFixes: 64, mostFixes: 200 };
/** One in so many of them is looked at first, if that leaves enough. It settles the choice when no rival comes this near. */
const GLANCE = { stride: 4, leastFixes: 25, rivalShare: 0.95 };
/** Another route is brought in only to explain this share of the trip. */
const MIN_ADDED_SHARE = 0.04;
/** Routes are nearly always drawn the way they are driven. */
const BACKWARD_WEIGHT = 0.7;

/** Of the fixes that both explain. */
function countOf(closeness: Float32Array, also = closeness): number {
  let count = 0;
  for (let k = 0; k < closeness.length; k++) if (closeness[k] > 0 && also[k] > 0) count++;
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
  const plain = fitter.length >= GLANCE.stride * GLANCE.leastFixes && plainChoice(fitter.look(GLANCE.stride), fitter);
  if (plain) return [plain.route];
  const fits = fitter.look(1);
  const left = fitter.explained.slice();
  const coverable = countOf(left);
  const chosen: { route: number; middle: number }[] = [];
  for (let leftCount = coverable; leftCount > 0;) {
    const best = bestFit(fits, left, layer);
    const added = takeExplained(left, best.closeness);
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

/** The route that explains all that any does, with none near it. */
function plainChoice(fits: Fit[], { explained }: RouteFitter): Fit | undefined {
  const scores = scoresOf(fits, explained);
  const least = GLANCE.rivalShare * Math.max(...scores);
  const leading = fits.filter((_, i) => scores[i] >= least);
  return leading.length === 1 && countOf(leading[0].closeness) === countOf(explained) ? leading[0] : undefined;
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

function sumOver(left: Float32Array, closeness: Float32Array): number {
  let sum = 0;
  for (let k = 0; k < left.length; k++) sum += left[k] * closeness[k];
  return sum;
}

function scoresOf(fits: Fit[], left: Float32Array): number[] {
  return fits.map(({ closeness, forward }) => (forward ? 1 : BACKWARD_WEIGHT) * sumOver(left, closeness));
}

function bestFit(fits: Fit[], left: Float32Array, { lengthsM }: RouteLayer): Fit {
  const scores = scoresOf(fits, left);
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
