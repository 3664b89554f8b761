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
  const sample = sampleFixes(measurements, SAMPLE_FIXES);
  const fits = fitRoutes(layer, measurements, sample);
  const left = new Float32Array(sample.length);
  for (const { closeness } of fits) markExplained(left, closeness);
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

function markExplained(flags: Float32Array, closeness: Float32Array): void {
  for (let k = 0; k < flags.length; k++) if (closeness[k] > 0) flags[k] = 1;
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

function bestFit(fits: Fit[], left: Float32Array, { lengthsM }: RouteLayer): Fit {
  const scores = fits.map(({ closeness, forward }) => (forward ? 1 : BACKWARD_WEIGHT) * sumOver(left, closeness));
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

function fitRoutes(layer: RouteLayer, measurements: JudgedMeasurements, sample: number[]): Fit[] {
  const { network, names } = layer;
  const { offRouteM } = measurements.epochs.settings;
  const offset = firstOffset(measurements, [network]);
  const views = sample.map((i) => new Viewpoint(network.strands, measurements.lonDeg[i], measurements.latDeg[i]));
  const fits = new Array<Fit | undefined>(2 * names.length).fill(undefined);
  const closest = new Closest(names.length);
  for (let k = 0; k < views.length; k++) {
    const sigmaM = offset.sigmaM(measurements.receiverAt(sample[k]), offRouteM);
    const radiusM = Math.min(WIDEST_RADIUS_M, Math.max(0.85 * offRouteM, 3.5 * sigmaM));
    closest.look(layer, views, k, radiusM);
    for (let i = 0; i < closest.count; i++) {
      const way = closest.ways[i];
      const fit = (fits[way] ??= { route: way >> 1, forward: !(way & 1), closeness: new Float32Array(views.length) });
      fit.closeness[k] = closest.closeness[way];
    }
  }
  return fits.filter((fit) => fit !== undefined);
}

/** How close each route comes to one fix. Way 2r is route r driven as it is drawn, and 2r + 1 against that. */
class Closest {
  /** The first `count` are those that come within the radius. */
  readonly ways: Int32Array;
  count = 0;
  readonly closeness: Float64Array;

  constructor(routeCount: number) {
    this.ways = new Int32Array(2 * routeCount);
    this.closeness = new Float64Array(2 * routeCount);
  }

  look(layer: RouteLayer, views: Viewpoint[], k: number, radiusM: number): void {
    while (this.count > 0) this.closeness[this.ways[--this.count]] = 0;
    const { lonDeg, latDeg, atM, direction } = layer.network.strands;
    const view = views[k];
    const came = directionOf(views[Math.max(0, k - 1)], view);
    const went = directionOf(view, views[Math.min(views.length - 1, k + 1)]);
    const segments = view.segmentsWithin(radiusM);
    for (let i = 0; i < segments.length; i++) {
      const segment = segments[i];
      const closeness = 1 - (view.distanceM(segment) / radiusM) ** 2;
      if (closeness <= 0) continue;
      const eastM = (lonDeg[segment + 1] - lonDeg[segment]) * view.eastPerDeg;
      const northM = (latDeg[segment + 1] - latDeg[segment]) * view.northPerDeg;
      const cameM = eastM * came.east + northM * came.north;
      const wentM = eastM * went.east + northM * went.north;
      const opposedM = OPPOSED_COSINE * (atM[segment + 1] - atM[segment]);
      const along = views.length === 1 || cameM > opposedM || wentM > opposedM;
      const against = views.length === 1 || -cameM > opposedM || -wentM > opposedM;
      for (let way = along ? 0 : 2; way < (against ? 4 : 2); way++)
        this.raise(layer, direction[segment] ^ (way >> 1) ^ (way & 1), way & 1, closeness);
    }
  }

  private raise({ network, routeOfFeature }: RouteLayer, drawn: number, backward: number, to: number): void {
    const { closeness, ways } = this;
    const { first, items } = network.owners;
    for (let owner = first[drawn], end = first[drawn + 1]; owner < end; owner++) {
      const way = 2 * routeOfFeature[items[owner]] + backward;
      if (to <= closeness[way]) continue;
      if (closeness[way] === 0) ways[this.count++] = way;
      closeness[way] = to;
    }
  }
}

/** NaN from a place to itself. */
function directionOf(from: Viewpoint, to: Viewpoint): { east: number; north: number } {
  const eastM = (to.lonDeg - from.lonDeg) * from.eastPerDeg;
  const northM = (to.latDeg - from.latDeg) * from.northPerDeg;
  const lengthM = Math.sqrt(eastM * eastM + northM * northM);
  return { east: eastM / lengthM, north: northM / lengthM };
}
