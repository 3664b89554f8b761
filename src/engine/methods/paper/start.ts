import { quantile, SIGMA_PER_MEDIAN } from '../../quantile';
import type { Measurements } from '../../epochs/measurements';
import type { SnappedFix } from './gates';

/** The start is voted on by the fixes of this distance, and the first C by those of the longer one. */
const ANCHORING_M = 600;
const SCALING_M = 20_000;
/** A canyon's error along the road is a new one after about this far. */
const ERROR_MEMORY_M = 150;
/** How far an odometer's factor usually is from 1. */
const FACTOR_SIGMA = 0.015;
/** Over less than this, accepted fixes give a worse C than any guess, by their own error of some metres. */
const SHORTEST_BASE_M = 2000;
const LANE_SIGMA_M = 5;

/** A Ref position, and what the odometer had counted by then. */
interface Vote {
  alongM: number;
  countedM: number;
  /** The odometer's last step. */
  stepM: number;
  weight: number;
}

/** The votes from candidate `from` on, for as long as the odometer counts. Candidate 0 is measurement `first`. */
export function votesOf(
  measurements: Measurements,
  first: number,
  candidates: (SnappedFix | undefined)[],
  from: number,
): Vote[] {
  const votes: Vote[] = [];
  for (let k = from, countedM = 0; k < candidates.length && !(countedM - votes[0]?.countedM > SCALING_M); k++) {
    const stepM = measurements.stepM[first + Math.max(from + 1, k)];
    if (Number.isNaN(stepM)) break;
    if (k > from) countedM += stepM;
    const candidate = candidates[k];
    // Standing repeats one error, so it gets one vote.
    if (!candidate || !(stepM > 0 || votes.length === 0)) continue;
    // A fix that is far out across the road is likely to be far out along it too.
    const weight = 1 / (LANE_SIGMA_M ** 2 + candidate.lineDistanceM ** 2 + candidate.residualRmsM ** 2);
    votes.push({ alongM: candidate.alongM, countedM, stepM, weight });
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
 * C before accepted fixes can give it: Theil's (1950) slope through all fixes, drawn towards `usual` as far as it is
 * uncertain. An odometer that is a few per cent out would soon fail every fix at the distance gate,
 * and so never be calibrated.
 */
export function firstFactor(votes: Vote[], usual: number): number {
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
  return independent >= 3 && factor > 0 ? usual + (factor - usual) / (1 + (sigma / FACTOR_SIGMA) ** 2) : usual;
}

/** The weight of the first C in the paper's sums: Σ Δd² over the distance that it was measured on. */
export function firstFactorWeightM2(votes: Vote[]): number {
  const sum = (termOf: (vote: Vote) => number): number => votes.reduce((total, vote) => total + termOf(vote), 0);
  const usualStepM = sum(({ stepM }) => stepM * stepM) / sum(({ stepM }) => stepM);
  return usualStepM * Math.max(SHORTEST_BASE_M, votes[votes.length - 1]?.countedM - votes[0]?.countedM);
}
