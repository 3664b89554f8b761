import type { Route } from '../../roads/route/route';
import type { Step } from '../filter/hypothesis';
import { MODEL } from '../../filter/model';
import type { Measurements } from '../measurements';
import { dismissFalseDetours, fixDistanceM, widenDetours } from './detours';

/** A first answer for every epoch of a stretch, which each pass of the smoother improves. */
export interface Outline {
  /** Undefined when off the route or not placed. */
  route: (Route | undefined)[];
  offRoad: Uint8Array;
  /** Where the vehicle starts afresh, because nothing links this epoch with the one before. */
  fresh: Uint8Array;
  /** The odometer's step, or NaN where it is missing or stuck. */
  stepM: Float64Array;
  /** Extra freedom along the route, where line and odometer disagree. */
  slipM2: Float64Array;
  alongM: Float64Array;
  leftM: Float64Array;
  heightM: Float64Array;
  varianceM2: Float64Array;
}

/** A disagreement is noticed late too, so it is spread over at least this much driving before. */
const SLIP_SPREAD_M = 100;
const LONGEST_SLIP_M = 500;
const LONGEST_SLIP_BACK_M = 150;

/** Counts the odometer back from the first fix of a stretch, through the epochs before it that have none to believe. */
function reckonBack(measurements: Measurements, outline: Outline, start: number, route: Route): number {
  const { alongM, stepM, offRoad } = outline;
  let lastOff = start - 1;
  let sinceOffM = stepM[start];
  while (offRoad[lastOff] && Number.isNaN(measurements.fixDeg(lastOff, 'lonDeg'))) sinceOffM += stepM[lastOff--];
  let i = start;
  for (; i > 0 && !outline.route[i - 1] && !Number.isNaN(stepM[i]); i--) {
    const beforeM = alongM[i] - stepM[i];
    sinceOffM -= stepM[i];
    // After a detour, only as far back as the vehicle could have come from its last fix off the route.
    if (offRoad[i - 1] && (i - 1 === lastOff || !(fixDistanceM(measurements, route, beforeM, lastOff) < sinceOffM)))
      break;
    [outline.route[i - 1], offRoad[i - 1], alongM[i - 1]] = [route, 0, beforeM];
    outline.heightM[i - 1] = outline.heightM[i];
  }
  return i;
}

/** Shares a jump of `sizeM` at epoch `end` among the steps since the fix before, by their length. */
function spreadSlip(measurements: Measurements, outline: Outline, end: number, sizeM: number): void {
  const lengthM = (i: number): number => Math.abs(outline.stepM[i]) + 0.01 || MODEL.usualSpeedMps;
  let [start, totalM] = [end, lengthM(end)];
  while (
    !outline.fresh[start - 1] &&
    (totalM < SLIP_SPREAD_M || Number.isNaN(measurements.fixDeg(start - 1, 'lonDeg')))
  ) {
    totalM += lengthM(--start);
  }
  for (let i = start; i <= end; i++) outline.slipM2[i] += (sizeM * sizeM * lengthM(i)) / totalM;
}

/** Turns the tracker's story, which learnt of each event late, into one that knows of it in time. */
export function outlineOf(measurements: Measurements, story: (Step | undefined)[]): Outline {
  const count = story.length;
  const outline: Outline = {
    route: story.map((step) => (step?.mode === 'off' ? undefined : step?.route)),
    offRoad: new Uint8Array(count).map((_, i) => Number(story[i]?.mode === 'off')),
    fresh: new Uint8Array(count),
    stepM: new Float64Array(count).map((_, i) => (story[i]?.mode === 'stuck' ? NaN : measurements.stepM(i))),
    slipM2: new Float64Array(count),
    alongM: new Float64Array(count).map((_, i) => story[i]?.alongM ?? NaN),
    leftM: new Float64Array(count).map((_, i) => story[i]?.leftM ?? 0),
    heightM: new Float64Array(count).map((_, i) => story[i]?.heightM ?? NaN),
    varianceM2: new Float64Array(count),
  };
  widenDetours(measurements, outline);
  // Pseudoranges have already had their say on whether the route explains them.
  if (!measurements.epochs.recording.ranges) dismissFalseDetours(measurements, outline);
  for (let i = 0; i < count; i++) {
    const route = outline.route[i];
    if (!route) continue;
    const jumpM = outline.alongM[i] - outline.alongM[i - 1] - (outline.stepM[i] || 0);
    if (outline.route[i - 1] !== route) outline.fresh[reckonBack(measurements, outline, i, route)] = 1;
    else if (!story[i]?.jumped) continue;
    else if (jumpM > LONGEST_SLIP_M || jumpM < -LONGEST_SLIP_BACK_M) outline.fresh[i] = 1;
    else if (story[i]?.mode === 'stuck') ignoreStuckStart(outline, i, jumpM);
    else spreadSlip(measurements, outline, i, jumpM);
  }
  return outline;
}

/** The sensor stuck before the fixes had moved far enough to show it: about as long before as `jumpM` takes. */
function ignoreStuckStart(outline: Outline, noticed: number, jumpM: number): void {
  outline.slipM2[noticed] += jumpM;
  for (let i = noticed - 1; outline.stepM[i] === 0 && !outline.fresh[i] && noticed - i < jumpM; i--)
    outline.stepM[i] = NaN;
}
