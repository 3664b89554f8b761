import type { LineFeature } from '../../features';
import { distanceM } from '../../geodesy/distance';
import type { PlanInput } from '../plan';
import { fixEpochs } from './find-path';
import type { Network } from './network';
import { estimateNoise, spreadSample } from './noise';
import { chooseSteps, type Step } from './steps';
import { lengthOf } from './viewpoint';

/** A layer's features grouped into routes: those with one name are parts of one route. */
export interface RouteList {
  names: string[];
  features: number[][];
  routeOfFeature: number[];
  lengthM: number[];
}

/** How well a route, driven one way, explains the steps: for each that it passes, a closeness from 0 to 1. */
interface Fit {
  route: number;
  forward: boolean;
  closeness: Map<number, number>;
}

const SAMPLE_STEPS = 500;
/** Another route is brought in only to explain this share of the trip. */
const MIN_ADDED_SHARE = 0.04;
/** Routes are nearly always drawn the way they are driven. */
const BACKWARD_WEIGHT = 0.7;

export function listRoutes(features: LineFeature[], featureNames: string[]): RouteList {
  const list: RouteList = { names: [], features: [], routeOfFeature: [], lengthM: [] };
  const routeOfName = new Map<string, number>();
  for (const [feature, name] of featureNames.entries()) {
    const route = routeOfName.get(name) ?? list.names.push(name) - 1;
    routeOfName.set(name, route);
    list.routeOfFeature.push(route);
    (list.features[route] ??= []).push(feature);
    list.lengthM[route] = (list.lengthM[route] ?? 0) + featureLengthM(features[feature]);
  }
  return list;
}

/**
 * The fewest routes that explain the trip, in driving order, found by taking the best for what is left. A route that is
 * driven both ways comes twice. Empty when the features are not rival routes but segments of one.
 */
export function chooseRoutes(network: Network, list: RouteList, input: PlanInput, offRouteM: number): number[] {
  const fits = fitRoutes(network, list, input, offRouteM);
  const left = new Set(fits.flatMap(({ closeness }) => [...closeness.keys()]));
  const coverable = left.size;
  const chosen: { route: number; middleStep: number }[] = [];
  while (left.size > 0) {
    const best = bestFit(fits, left, list);
    const added = [...best.closeness.keys()].filter((step) => left.delete(step));
    if (chosen.length === 0 && left.size > 0 && !hasRival(best, fits)) return [];
    if (chosen.length > 0 && added.length < Math.max(2, MIN_ADDED_SHARE * coverable)) {
      // Many small remainders are segments too.
      if (left.size > 2 * MIN_ADDED_SHARE * coverable) return [];
      break;
    }
    chosen.push({ route: best.route, middleStep: added[added.length >> 1] });
  }
  return chosen.sort((a, b) => a.middleStep - b.middleStep).map(({ route }) => route);
}

function bestFit(fits: Fit[], left: Set<number>, { lengthM }: RouteList): Fit {
  const scores = fits.map(({ closeness, forward }) => {
    let score = 0;
    for (const [step, each] of closeness) if (left.has(step)) score += forward ? each : BACKWARD_WEIGHT * each;
    return score;
  });
  const bestScore = scores.reduce((a, b) => Math.max(a, b));
  // A short working fits its own line and the full one equally well.
  const tied = fits.filter((_, i) => scores[i] >= 0.998 * bestScore);
  return tied.reduce((a, b) => (lengthM[b.route] < lengthM[a.route] ? b : a));
}

/** Routes share streets, as the segments of one route do not. */
function hasRival(best: Fit, fits: Fit[]): boolean {
  return fits.some(({ route, closeness }) => {
    const shared = [...closeness.keys()].filter((step) => best.closeness.has(step));
    return route !== best.route && shared.length > Math.max(5, 0.3 * best.closeness.size);
  });
}

function fitRoutes(network: Network, { routeOfFeature }: RouteList, input: PlanInput, offRouteM: number): Fit[] {
  const { strands, owners } = network;
  const fixes = fixEpochs(input);
  if (fixes.length === 0) return [];
  const steps = chooseSteps(strands, input, fixes, estimateNoise(strands, input, fixes, offRouteM));
  const fits = new Map<number, Fit>();
  for (const i of spreadSample(steps.length, SAMPLE_STEPS)) {
    for (const { direction, closeness } of directionsNear(network, steps, i)) {
      for (const backward of [0, 1]) {
        const drawn = direction ^ backward;
        for (let owner = owners.first[drawn]; owner < owners.first[drawn + 1]; owner++) {
          const route = routeOfFeature[owners.items[owner]];
          const fit = fits.get(2 * route + backward) ?? { route, forward: !backward, closeness: new Map() };
          fit.closeness.set(i, Math.max(closeness, fit.closeness.get(i) ?? 0));
          fits.set(2 * route + backward, fit);
        }
      }
    }
  }
  return [...fits.values()];
}

/** The directions of segments that pass a step, and do not run against the way the vehicle came and went. */
function directionsNear({ strands }: Network, steps: Step[], i: number): { direction: number; closeness: number }[] {
  const { view } = steps[i];
  const radiusM = steps[i].offNetworkM;
  const moves = [-1, 1].flatMap((sense) => {
    const other = (steps[i + sense] as Step | undefined)?.view ?? view;
    const eastM = sense * (other.lonDeg - view.lonDeg) * view.eastPerDeg;
    const northM = sense * (other.latDeg - view.latDeg) * view.northPerDeg;
    const lengthM = lengthOf(eastM, northM);
    return lengthM > 0 ? [{ east: eastM / lengthM, north: northM / lengthM }] : [];
  });
  return view.segmentsWithin(radiusM).flatMap((segment) => {
    const closeness = 1 - (view.distanceM(segment) / radiusM) ** 2;
    if (closeness <= 0) return [];
    const eastM = view.eastM(segment + 1) - view.eastM(segment);
    const northM = view.northM(segment + 1) - view.northM(segment);
    const cosines = moves.map(({ east, north }) => (east * eastM + north * northM) / lengthOf(eastM, northM));
    return [0, 1]
      .filter((against) => cosines.length === 0 || cosines.some((cosine) => (against ? -cosine : cosine) > -0.3))
      .map((against) => ({ direction: strands.direction[segment] ^ against, closeness }));
  });
}

function featureLengthM({ parts }: LineFeature): number {
  let lengthM = 0;
  for (const part of parts) {
    for (let i = 2; i < part.length; i += 2) lengthM += distanceM(part[i - 2], part[i - 1], part[i], part[i + 1]);
  }
  return lengthM;
}
