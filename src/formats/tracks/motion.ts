import { metresPerDegreeLat, metresPerDegreeLon } from '../../engine/geodesy/ellipsoid';
import { distanceM, wrapDeg } from '../../engine/geodesy/distance';
import type { TripRows } from './split';

/** A file's fixes in row order, and their order in each trip. */
export interface OrderedFixes {
  timeMs: Float64Array;
  lonDeg: Float64Array;
  latDeg: Float64Array;
  runs: TripRows[];
}

/** How a track strains belief, counted over its steps from one fix to the next. */
export interface Strain {
  steps: number;
  /** Steps that are long enough to outweigh GPS noise. */
  moves: number;
  /** Moves in no time. */
  stuck: number;
  /** Steps faster than any vehicle. */
  leaps: number;
  /** Long, quick steps that undo the one before, as between two vehicles. */
  reversals: number;
  /** Steps beyond GPS noise that turn back on the one before, at any pace. */
  turnsBack: number;
  /** The sum of how far each fix is from where steady driving between its neighbours puts it, as a share of their steps. */
  wobble: number;
  pathM: number;
  durationS: number;
}

export const FASTEST_MPS = 100;
const BRISK_MPS = 35;
/** Of two poor fixes. */
const SCATTER_M = 30;
const LEAST_MOVE_M = 0.3;
/** No vehicle goes this far and back again in a minute each way, step after step. */
const [LONG_STEP_M, QUICK_STEP_S] = [100, 60];
/** A step this long is a leap even if the clock is too coarse to show any time. */
const LONGEST_STUCK_M = 2500;
const MOST_STEPS = 5000;

/** From one row to another. */
export interface Step {
  from: number;
  to: number;
  lengthM: number;
}

/** The first steps from one fix to the next that are long enough to outweigh GPS noise. */
export function movingSteps({ lonDeg, latDeg, runs }: OrderedFixes): Step[] {
  const steps = [];
  for (const { rows } of runs) {
    for (let i = 1; i < rows.length && steps.length < MOST_STEPS; i++) {
      const from = rows[i - 1];
      const to = rows[i];
      const lengthM = distanceM(lonDeg[from], latDeg[from], lonDeg[to], latDeg[to]);
      if (lengthM > LEAST_MOVE_M) steps.push({ from, to, lengthM });
    }
  }
  return steps;
}

function addRun(strain: Strain, { timeMs, lonDeg, latDeg }: OrderedFixes, { rows, timed }: TripRows): void {
  let from = rows.find((row) => !Number.isNaN(lonDeg[row]));
  if (from === undefined) return;
  const [eastScale, northScale] = [metresPerDegreeLon(latDeg[from]), metresPerDegreeLat(latDeg[from])];
  let [lastEastM, lastNorthM, lastM, lastS, wasLong] = [0, 0, NaN, NaN, false];
  for (const to of rows) {
    const stepS = timed ? (timeMs[to] - timeMs[from]) / 1000 : 0;
    const eastM = wrapDeg(lonDeg[to] - lonDeg[from]) * eastScale;
    const northM = (latDeg[to] - latDeg[from]) * northScale;
    const stepM = Math.sqrt(eastM * eastM + northM * northM);
    // A fix that a feed repeats is not a step.
    if (!(stepM + stepS > 0)) continue;
    strain.steps++;
    strain.pathM += stepM;
    strain.durationS += stepS;
    if (stepM > LEAST_MOVE_M) strain.moves++;
    const isLong = stepS <= QUICK_STEP_S && stepM > Math.min(LONG_STEP_M, SCATTER_M + BRISK_MPS * (stepS || Infinity));
    if (timed && stepM > (stepS > 0 ? SCATTER_M + FASTEST_MPS * stepS : LONGEST_STUCK_M)) strain.leaps++;
    else if (isLong && wasLong && eastM * lastEastM + northM * lastNorthM < -0.2 * stepM * lastM) strain.reversals++;
    else if (timed && stepS === 0 && stepM > LEAST_MOVE_M) strain.stuck++;
    if (Math.min(stepM, lastM) > SCATTER_M && eastM * lastEastM + northM * lastNorthM < 0) strain.turnsBack++;
    if (lastS + stepS > 0) {
      const share = lastS / (lastS + stepS);
      const offEastM = lastEastM - share * (lastEastM + eastM);
      const offNorthM = lastNorthM - share * (lastNorthM + northM);
      strain.wobble += Math.sqrt(offEastM * offEastM + offNorthM * offNorthM) / (lastM + stepM + SCATTER_M / 3);
    }
    from = to;
    lastEastM = eastM;
    lastNorthM = northM;
    lastM = stepM;
    lastS = stepS;
    wasLong = isLong;
  }
}

export function strainOf(motion: OrderedFixes, runs = motion.runs): Strain {
  const strain = {
    steps: 0,
    moves: 0,
    stuck: 0,
    leaps: 0,
    reversals: 0,
    turnsBack: 0,
    wobble: 0,
    pathM: 0,
    durationS: 0,
  };
  for (const run of runs) addRun(strain, motion, run);
  return strain;
}

/** Too many leaps to and fro for them to be one receiver's blunders. */
export function isImpossible({ moves, leaps, reversals }: Strain): boolean {
  return leaps + reversals > Math.max(3, 0.25 * moves);
}

/** Enough steps, at the pace of something on a road, to show that the clock and the positions belong together. */
export function isLikeDriving(strain: Strain): boolean {
  const { moves, stuck, leaps, reversals, pathM, durationS } = strain;
  return moves >= 5 && stuck + leaps + reversals <= 0.1 * moves && pathM > 0.5 * durationS;
}
