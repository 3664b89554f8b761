import { quantile, SIGMA_PER_MEDIAN } from '../../quantile';
import type { Measurements } from '../measurements';
import type { Candidate } from './gates';

/** The start is voted on by the fixes of this distance, and the first C by those of the longer one. */
const ANCHORING_M = 600;
const SCALING_M = 5000;
/** A canyon's error along the road is a new one after about this far. */
const ERROR_MEMORY_M = 150;
const CONVINCING_SIGMAS = 1.5;
const LANE_SIGMA_M = 5;

/** A Ref position, and what the odometer had counted by then. */
interface Vote {
  alongM: number;
  countedM: number;
  weight: number;
}

export function votesOf(measurements: Measurements, first: number, candidates: (Candidate | undefined)[]): Vote[] {
  const votes: Vote[] = [];
  for (let k = 0, countedM = 0; k < candidates.length && !(countedM - votes[0]?.countedM > SCALING_M); k++) {
    const stepM = measurements.stepM(first + Math.max(1, k));
    if (Number.isNaN(stepM)) break;
    if (k > 0) countedM += stepM;
    const candidate = candidates[k];
    // Standing repeats one error, so it gets one vote.
    if (!candidate || !(stepM > 0 || votes.length === 0)) continue;
    // A fix that is far out across the road is likely to be far out along it too.
    const weight = 1 / (LANE_SIGMA_M ** 2 + candidate.lineDistanceM ** 2 + candidate.residualRmsM ** 2);
    votes.push({ alongM: candidate.alongM, countedM, weight });
  }
  return votes;
}

function medianStartM(votes: Vote[], factor: number): number {
  const starts = votes.map(({ alongM, countedM, weight }) => ({ atM: alongM - factor * countedM, weight }));
  let half = starts.reduce((sum, { weight }) => sum + weight, 0) / 2;
  return starts.sort((a, b) => a.atM - b.atM).find(({ weight }) => (half -= weight) <= 0)?.atM ?? NaN;
}

/**
 * Where a stretch starts, by the weighted median of what its first fixes and the odometer say. One fix will not do:
 * the gates cannot see an error along the road until there is an odometer position to compare it with.
 */
export function startM(votes: Vote[], factor: number): number {
  return medianStartM(
    votes.filter(({ countedM }) => countedM - votes[0].countedM <= ANCHORING_M),
    factor,
  );
}

/**
 * C before accepted fixes can give it: 1, unless the fixes as a whole clearly say otherwise. An odometer that is a few
 * per cent out would soon fail every fix at the distance gate, and so never be calibrated. The slope is Theil's (1950).
 */
export function firstFactor(votes: Vote[]): number {
  const half = votes.length >> 1;
  const slopes = votes.slice(0, half).map((from, i) => {
    const to = votes[i + half];
    return (to.alongM - from.alongM) / (to.countedM - from.countedM);
  });
  const factor = quantile(slopes, 0.5);
  const originM = medianStartM(votes, factor);
  const missesM = votes.map(({ alongM, countedM }) => Math.abs(alongM - factor * countedM - originM));
  const baseM = votes[votes.length - 1]?.countedM - votes[0]?.countedM;
  const independent = Math.min(votes.length, baseM / ERROR_MEMORY_M);
  // The standard error of a slope through evenly spread points.
  const sigma = (SIGMA_PER_MEDIAN * quantile(missesM, 0.5) * Math.sqrt(12 / independent)) / baseM;
  return independent >= 3 && Math.abs(factor - 1) > CONVINCING_SIGMAS * sigma ? factor : 1;
}
