import type { Network } from './network';
import type { Step } from './steps';
import type { Strands } from './strands';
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

export const isCoarse = (step: Step): boolean => step.sigmaM >= COARSE_SIGMA_M;

/** How far apart the places of a coarse step are. A power of two, so that neighbouring steps share their places. */
export const placeSpacingM = ({ sigmaM }: Step): number =>
  2 ** Math.floor(Math.log2(Math.min(sigmaM / 1.5, 16 + sigmaM / 6)));

/** In order along the strands, so that those of one edge are together. */
export function findCandidates({ strands, graph }: Network, step: Step): Candidate[] {
  const { view } = step;
  const radiusM = 1.3 * step.offNetworkM;
  const spacingM = isCoarse(step) ? placeSpacingM(step) : 0;
  const found: Candidate[] = [];
  for (const segment of view.segmentsWithin(radiusM)) {
    const firstM = strands.atM[segment];
    const lastM = strands.atM[segment + 1];
    const footM = firstM + view.footShare(segment) * (lastM - firstM);
    for (let edge = graph.edgeOfVertex[segment]; graph.startM[2 * edge] < lastM; edge++) {
      const lowM = Math.max(firstM, graph.startM[2 * edge]);
      const highM = Math.min(lastM, graph.startM[2 * edge + 1]);
      if (spacingM > 0) {
        const endM = Math.min(highM, footM + radiusM);
        let atM = Math.ceil(Math.max(lowM, footM - radiusM) / spacingM) * spacingM;
        for (; atM < endM; atM += spacingM) insert(found, candidateAt(strands, step, segment, edge, atM), radiusM);
        continue;
      }
      // Each nearest point along the edge: a foot, an end, or the outside of a bend. A hairpin has two.
      const atEnd = footM > highM && highM === graph.startM[2 * edge + 1];
      const atStart = footM <= lowM && (lowM === graph.startM[2 * edge] || view.footShare(segment - 1) > 1);
      if (atEnd || atStart || (footM > lowM && footM <= highM)) {
        insert(found, candidateAt(strands, step, segment, edge, Math.min(highM, Math.max(lowM, footM))), radiusM);
      }
    }
  }
  return found.length > MAX_CANDIDATES ? keepNearest(found) : found;
}

function candidateAt(
  strands: Strands,
  { view, headingRad }: Step,
  segment: number,
  edge: number,
  atM: number,
): Candidate {
  const lengthM = strands.atM[segment + 1] - strands.atM[segment];
  const east = (view.eastM(segment + 1) - view.eastM(segment)) / lengthM;
  const north = (view.northM(segment + 1) - view.northM(segment)) / lengthM;
  return {
    edge,
    atM,
    eastM: view.eastM(segment) + east * (atM - strands.atM[segment]),
    northM: view.northM(segment) + north * (atM - strands.atM[segment]),
    headingCosine: Number.isNaN(headingRad) ? NaN : east * Math.sin(headingRad) + north * Math.cos(headingRad),
  };
}

function insert(found: Candidate[], candidate: Candidate, radiusM: number): void {
  if (lengthOf(candidate.eastM, candidate.northM) > radiusM) return;
  let i = found.length;
  for (; i > 0 && found[i - 1].edge > candidate.edge; i--) found[i] = found[i - 1];
  found[i] = candidate;
}

function keepNearest(candidates: Candidate[]): Candidate[] {
  const distancesM = candidates.map(({ eastM, northM }) => lengthOf(eastM, northM));
  const limitM = Float64Array.from(distancesM).sort()[MAX_CANDIDATES];
  return candidates.filter((_, i) => distancesM[i] <= limitM);
}
