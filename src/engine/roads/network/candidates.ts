import type { Network } from './network';
import type { Step } from './steps';
import { lengthOf } from './viewpoint';

/** A place where the vehicle may have been at a step. */
export interface Candidate {
  edge: number;
  atM: number;
  /** From the fix to the place. */
  eastM: number;
  northM: number;
  /** Of the angle between the measured heading and the edge's own direction; NaN without a heading. */
  headingCosine: number;
}

/** Above this sigma the nearest point of a road says too little, and places are tried all along it. */
const COARSE_SIGMA_M = 12;
const MAX_CANDIDATES = 400;

/** A track that stays this far from a road is more likely off the network than on that road. */
export const offNetworkM = (step: Step): number => Math.max(35, 3.5 * step.sigmaM);

export const searchRadiusM = (step: Step): number => 1.4 * offNetworkM(step);

export const isCoarse = (step: Step): boolean => step.sigmaM >= COARSE_SIGMA_M;

/** How far apart the places along a road are, or 0 when only the nearest points are used. */
export function placeSpacingM({ sigmaM }: Step): number {
  // Powers of two, so that neighbouring steps share their places.
  return sigmaM < COARSE_SIGMA_M ? 0 : 2 ** Math.floor(Math.log2(Math.min(sigmaM / 1.5, 16 + sigmaM / 6)));
}

/** In order along the strands, so that those of one edge are together. */
export function findCandidates({ strands, graph }: Network, step: Step): Candidate[] {
  const { view } = step;
  const radiusM = searchRadiusM(step);
  const spacingM = placeSpacingM(step);
  const headingEast = Math.sin(step.headingRad);
  const headingNorth = Math.cos(step.headingRad);
  const candidates: Candidate[] = [];

  const add = (segment: number, edge: number, atM: number): void => {
    const lengthM = strands.atM[segment + 1] - strands.atM[segment];
    const east = (view.eastM(segment + 1) - view.eastM(segment)) / lengthM;
    const north = (view.northM(segment + 1) - view.northM(segment)) / lengthM;
    const eastM = view.eastM(segment) + east * (atM - strands.atM[segment]);
    const northM = view.northM(segment) + north * (atM - strands.atM[segment]);
    if (lengthOf(eastM, northM) > radiusM) return;
    candidates.push({ edge, atM, eastM, northM, headingCosine: east * headingEast + north * headingNorth });
  };

  for (const segment of view.segmentsWithin(radiusM).sort((a, b) => a - b)) {
    const firstM = strands.atM[segment];
    const lastM = strands.atM[segment + 1];
    const footM = firstM + view.footShare(segment) * (lastM - firstM);
    for (let edge = graph.edgeOfVertex[segment]; graph.startM[2 * edge] < lastM; edge++) {
      const edgeStartM = graph.startM[2 * edge];
      const edgeEndM = graph.startM[2 * edge + 1];
      const lowM = Math.max(firstM, edgeStartM);
      const highM = Math.min(lastM, edgeEndM);
      if (spacingM > 0) {
        const fromM = Math.ceil(Math.max(lowM, footM - radiusM) / spacingM) * spacingM;
        for (let atM = fromM; atM < Math.min(highM, footM + radiusM); atM += spacingM) add(segment, edge, atM);
      } else if (footM > highM) {
        if (highM === edgeEndM) add(segment, edge, highM);
      } else if (footM > lowM) {
        add(segment, edge, footM);
      } else if (lowM === edgeStartM || view.footShare(segment - 1) > 1) {
        add(segment, edge, lowM);
      }
    }
  }
  return candidates.length > MAX_CANDIDATES ? keepNearest(candidates) : candidates;
}

function keepNearest(candidates: Candidate[]): Candidate[] {
  const distancesM = candidates.map(({ eastM, northM }) => lengthOf(eastM, northM));
  const limitM = Float64Array.from(distancesM).sort()[MAX_CANDIDATES];
  return candidates.filter((_, i) => distancesM[i] <= limitM);
}
