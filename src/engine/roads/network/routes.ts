import type { LineFeature } from '../../features';
import { distanceM, wrapDeg } from '../../geodesy/distance';
import type { PlanInput, RoutePiece } from '../plan';
import { offNetworkM } from './candidates';
import { routeNameOf } from './fields';
import { fixEpochs } from './find-path';
import type { Network } from './network';
import { estimateNoise, spreadSample } from './noise';
import { chooseSteps, type Step } from './steps';
import { lengthOf } from './viewpoint';

const SAMPLE_STEPS = 500;
/** One route must cover this share of what the whole layer covers. */
const MIN_COVER = 0.99;
/** A route's share of a path, below which it is not named. */
const MIN_NAMED_SHARE = 0.1;

/** How well a feature explains the steps, when it is driven one way. */
interface Fit {
  feature: number;
  forward: boolean;
  covered: number;
  /** Like `covered`, but less for each step the further it lies from the line. */
  score: number;
}

/**
 * The one feature that explains the trip as well as the whole layer does. Undefined when there is none: the features
 * are then segments of one route, or the trip runs over several.
 */
export function chooseRoute(network: Network, input: PlanInput): number | undefined {
  const fixes = fixEpochs(input);
  if (fixes.length === 0) return undefined;
  const steps = chooseSteps(network.strands, input, fixes, estimateNoise(network.strands, input, fixes));
  const fits = new Map<number, Fit>();
  let coverable = 0;
  for (const i of spreadSample(steps.length, SAMPLE_STEPS)) {
    const near = nearbyRoutes(network, steps[i], steps[Math.max(0, i - 1)], steps[Math.min(steps.length - 1, i + 1)]);
    if (near.size > 0) coverable++;
    for (const [key, closeness] of near) {
      const fit = fits.get(key) ?? { feature: key >> 1, forward: (key & 1) === 0, covered: 0, score: 0 };
      fit.covered++;
      fit.score += closeness;
      fits.set(key, fit);
    }
  }
  const fitting = [...fits.values()].filter(({ covered }) => covered >= MIN_COVER * coverable);
  const asDrawn = fitting.filter(({ forward }) => forward);
  const rivals = asDrawn.length > 0 ? asDrawn : fitting;
  const bestScore = Math.max(...rivals.map(({ score }) => score));
  // A short working fits its own line and the full one equally well.
  const tied = rivals.filter(({ score }) => score > bestScore - 0.5);
  const lengthM = ({ feature }: Fit): number => featureLengthM(network.roads.features[feature]);
  return tied.sort((a, b) => lengthM(a) - lengthM(b))[0]?.feature;
}

/** How close each feature passes, from 0 to 1. The key is twice the feature, plus 1 for driving it backwards. */
function nearbyRoutes({ strands, owners }: Network, step: Step, before: Step, after: Step): Map<number, number> {
  const { view } = step;
  const radiusM = offNetworkM(step);
  const moves = [before, after].map(({ view: other }, isAfter) => ({
    eastM: (isAfter ? 1 : -1) * wrapDeg(other.lonDeg - view.lonDeg) * view.eastPerDeg,
    northM: (isAfter ? 1 : -1) * (other.latDeg - view.latDeg) * view.northPerDeg,
  }));
  const near = new Map<number, number>();
  for (const segment of view.segmentsWithin(radiusM)) {
    const closeness = 1 - (view.distanceM(segment) / radiusM) ** 2;
    if (closeness <= 0) continue;
    const east = view.eastM(segment + 1) - view.eastM(segment);
    const north = view.northM(segment + 1) - view.northM(segment);
    const cosines = moves
      .map(({ eastM, northM }) => (east * eastM + north * northM) / (lengthOf(east, north) * lengthOf(eastM, northM)))
      .filter((cosine) => !Number.isNaN(cosine));
    for (const against of [0, 1]) {
      if (cosines.length > 0 && cosines.every((cosine) => (against ? -cosine : cosine) < -0.5)) continue;
      for (const reversed of [0, 1]) {
        const drawn = strands.direction[segment] ^ against ^ reversed;
        for (let i = owners.drawn.first[drawn]; i < owners.drawn.first[drawn + 1]; i++) {
          const key = 2 * owners.feature[owners.drawn.items[i]] + reversed;
          near.set(key, Math.max(closeness, near.get(key) ?? 0));
        }
      }
    }
  }
  return near;
}

function featureLengthM({ parts }: LineFeature): number {
  return parts.reduce((sumM, part) => sumM + lineLengthM(part, 0, part.length / 2 - 1), 0);
}

function lineLengthM(lonLatDeg: Float64Array, firstVertex: number, lastVertex: number): number {
  let lengthM = 0;
  for (let i = 2 * firstVertex; i < 2 * lastVertex; i += 2) {
    lengthM += distanceM(lonLatDeg[i], lonLatDeg[i + 1], lonLatDeg[i + 2], lonLatDeg[i + 3]);
  }
  return lengthM;
}

/** Names the routes that make up most of a path, in driving order. Undefined when it is made of small segments. */
export function nameRoutes(pieces: RoutePiece[], idField: string): string | undefined {
  const lengthsM = new Map<string, number>();
  let totalM = 0;
  for (const { line } of pieces) {
    for (const { roadId, properties, firstVertex, lastVertex } of line.legs) {
      const legM = lineLengthM(line.lonLatDeg, firstVertex, lastVertex);
      const name = routeNameOf(properties, roadId, idField);
      lengthsM.set(name, (lengthsM.get(name) ?? 0) + legM);
      totalM += legM;
    }
  }
  const named = [...lengthsM].filter(([, lengthM]) => lengthM >= MIN_NAMED_SHARE * totalM);
  const namedM = named.reduce((sumM, [, lengthM]) => sumM + lengthM, 0);
  return namedM > totalM / 2 ? named.map(([name]) => name).join(' + ') : undefined;
}
