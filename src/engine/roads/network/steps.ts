import { wrapDeg } from '../../geodesy/distance';
import { RAD_PER_DEG } from '../../geodesy/ellipsoid';
import type { PlanInput } from '../plan';
import type { Noise } from './noise';
import { quantile } from '../../quantile';
import type { Strands } from './strands';
import { lengthOf, Viewpoint } from './viewpoint';

/** A fix that the search uses. It also stands for the fixes after it that have not yet moved far from it. */
export interface Step {
  epoch: number;
  /** One past the last epoch with a fix that it stands for. */
  endEpoch: number;
  view: Viewpoint;
  timeS: number;
  /** The longest wait for a fix since the step before; NaN for a track without times. */
  blindS: number;
  /** Calibrated, or NaN. Two readings can be compared only within one run. */
  odometerM: number;
  odometerRun: number;
  /** NaN when there is none, or the vehicle is too slow for it to mean anything. */
  headingRad: number;
  /** True when no vehicle could have got to this fix from the two before it, or it ends an outage. */
  jumped: boolean;
  sigmaM: number;
  /** The share of the error's variance that lasts. */
  driftShare: number;
  /** As in `Noise`. */
  laneM: number;
  /** A track that stays this far from a road is more likely off the network than on that road. */
  offNetworkM: number;
}

const MIN_SPACING_M = 25;
/** Fast roads bend gently, so steps may be further apart there. */
const MIN_SPACING_S = 3.9;
/** A receiver is often this far out when it comes back after losing the sky for this long. */
const OUTAGE_ERROR_M = 50;
const OUTAGE_S = 10;
const MAX_ACCELERATION_MPS2 = 5;
const MIN_HEADING_SPEED_MPS = 2;
/** Drift is usually at least this many times the jitter that comes with it. */
const DRIFT_PER_JITTER = 2;

/** Thins the fixes, so that standing adds no steps and the result does not depend on the rate of logging. */
export function chooseSteps(strands: Strands, input: PlanInput, fixes: Int32Array, noise: Noise): Step[] {
  const { timeS, lonDeg, latDeg, odometerM } = input;
  const steps: Step[] = [];
  let last: Step | undefined;
  let blindS = 0;
  let odometerRun = 0;
  for (let fix = 0; fix < fixes.length; fix++) {
    const epoch = fixes[fix];
    const before = fixes[Math.max(0, fix - 1)];
    blindS = Math.max(blindS, timeS[epoch] - timeS[before]);
    if (odometerM) for (let i = before; i <= epoch; i++) if (Number.isNaN(odometerM[i])) odometerRun++;
    const driftM = Math.max(noise.driftM, DRIFT_PER_JITTER * noise.jitterM[fix]);
    const sigmaM = lengthOf(driftM, noise.jitterM[fix]);
    const drivenM = odometerM && last?.odometerRun === odometerRun ? odometerM[epoch] - odometerM[last.epoch] : NaN;
    const moved = !last || hasMoved(chordM(last.view, lonDeg[epoch], latDeg[epoch]), drivenM, sigmaM);
    const jumped =
      moved && last !== undefined && input.timed && fix >= 2 && isJump(input, fixes, fix, last.view, sigmaM);
    const elapsedS = last && input.timed ? timeS[epoch] - last.timeS : Infinity;
    const due = jumped || (moved && !(elapsedS > 0 && elapsedS < MIN_SPACING_S));
    if (last && !due && fix + 1 < fixes.length) {
      last.endEpoch = epoch + 1;
      continue;
    }
    last = {
      epoch,
      endEpoch: epoch + 1,
      view: new Viewpoint(strands, lonDeg[epoch], latDeg[epoch]),
      timeS: timeS[epoch],
      blindS: input.timed ? blindS : NaN,
      odometerM: odometerM?.[epoch] ?? NaN,
      odometerRun,
      headingRad: headingRadAt(input, epoch, before),
      jumped,
      sigmaM,
      laneM: noise.laneM,
      offNetworkM: Math.max(noise.leastOffNetworkM, 3.5 * sigmaM),
      driftShare: (driftM / sigmaM) ** 2,
    };
    steps.push(last);
    blindS = 0;
  }
  if (odometerM) calibrateOdometer(steps);
  if (input.headingDeg) dropFalseHeadings(steps);
  return steps;
}

export function chordM(from: Viewpoint, lonDeg: number, latDeg: number): number {
  return lengthOf(wrapDeg(lonDeg - from.lonDeg) * from.eastPerDeg, (latDeg - from.latDeg) * from.northPerDeg);
}

/** By the odometer, or NaN. */
export const drivenM = (from: Step, to: Step): number =>
  from.odometerRun === to.odometerRun ? to.odometerM - from.odometerM : NaN;

function hasMoved(apartM: number, byOdometerM: number, sigmaM: number): boolean {
  const spacingM = Math.max(MIN_SPACING_M, 2 * sigmaM);
  if (Number.isNaN(byOdometerM)) return apartM >= spacingM;
  // The second test is for an odometer that has stuck.
  return byOdometerM >= Math.max(MIN_SPACING_M, sigmaM) || apartM >= 4 * spacingM;
}

/** `scale` is any viewpoint nearby. */
function isJump(
  { timeS, lonDeg, latDeg }: PlanInput,
  fixes: Int32Array,
  fix: number,
  scale: Viewpoint,
  sigmaM: number,
): boolean {
  const a = fixes[fix - 2];
  const b = fixes[fix - 1];
  const c = fixes[fix];
  const aheadS = timeS[c] - timeS[b];
  const ratio = aheadS / (timeS[b] - timeS[a]);
  if (!Number.isFinite(ratio)) return false;
  if (aheadS > OUTAGE_S && ratio > 8 && sigmaM < OUTAGE_ERROR_M) return true;
  const eastM = (wrapDeg(lonDeg[c] - lonDeg[b]) - ratio * wrapDeg(lonDeg[b] - lonDeg[a])) * scale.eastPerDeg;
  const northM = (latDeg[c] - latDeg[b] - ratio * (latDeg[b] - latDeg[a])) * scale.northPerDeg;
  return lengthOf(eastM, northM) > (MAX_ACCELERATION_MPS2 * aheadS * (timeS[c] - timeS[a])) / 2 + (3 + ratio) * sigmaM;
}

function headingRadAt({ headingDeg, speedMps, odometerM, timeS }: PlanInput, epoch: number, before: number): number {
  if (!headingDeg) return NaN;
  const byOdometerMps = odometerM ? (odometerM[epoch] - odometerM[before]) / (timeS[epoch] - timeS[before]) : NaN;
  const slow = (speedMps?.[epoch] ?? NaN) < MIN_HEADING_SPEED_MPS || byOdometerMps < MIN_HEADING_SPEED_MPS;
  return slow ? NaN : headingDeg[epoch] * RAD_PER_DEG;
}

/** Scales the odometer by the fixes, over hops long enough to drown their noise and short enough to be straight. */
function calibrateOdometer(steps: Step[]): void {
  const ratios = [];
  let from = steps[0];
  for (const to of steps) {
    const hopM = drivenM(from, to);
    if (hopM < 10 * to.sigmaM) continue;
    if (hopM < 300) ratios.push(chordM(from.view, to.view.lonDeg, to.view.latDeg) / hopM);
    from = to;
  }
  const factor = quantile(ratios, 0.5);
  // A few hops can show a wrong unit, but not a worn tyre.
  if (ratios.length < (Math.abs(Math.log(factor)) > 0.4 ? 5 : 30)) return;
  for (const step of steps) step.odometerM *= factor;
}

/** Some loggers fill the column with zeros, or with another unit. Such a heading does not follow the track. */
function dropFalseHeadings(steps: Step[]): void {
  const agreements = [];
  for (let i = 1; i + 1 < steps.length; i++) {
    const { view, headingRad } = steps[i];
    const eastM = (steps[i + 1].view.lonDeg - steps[i - 1].view.lonDeg) * view.eastPerDeg;
    const northM = (steps[i + 1].view.latDeg - steps[i - 1].view.latDeg) * view.northPerDeg;
    if (!Number.isNaN(headingRad)) agreements.push(Math.cos(headingRad - Math.atan2(eastM, northM)));
  }
  if (agreements.length >= 5 && quantile(agreements, 0.3) < 0.5) for (const step of steps) step.headingRad = NaN;
}
