import { USABLE_HEADING_RAD2, Waypoint, type Measurement } from '../epochs/measurement';
import { LASTING_SHARE, MOST_DRIFT_RATIO, type LineOffset } from '../epochs/noise/noise-model';
import { isOutage, type ReceiverQuality } from '../epochs/noise/receiver';
import { RAD_PER_DEG } from '../geodesy/ellipsoid';
import { COST, FIX, misfitCost, ODOMETER } from './model';

const ON_LINE_M = 15;

/** A fix that the search uses. It also stands for the fixes after it that have not yet moved far from it. */
export class Step extends Waypoint {
  /** Among the measurements, and one past the last that it stands for. */
  index = 0;
  endIndex = 0;
  lonDeg = NaN;
  latDeg = NaN;
  eastPerDeg = NaN;
  northPerDeg = NaN;
  timed = true;
  /** Its position is by dead reckoning. */
  isReckoned = false;
  /** It has taken the place of earlier steps, which the odometer foresaw. */
  isMerged = false;
  /** The receiver reports it to be much poorer than usual. */
  isShaky = false;
  /** The unit vector of the heading; NaN without one. */
  east = NaN;
  north = NaN;
  /** As the receiver reports it, or NaN. */
  speedMps = NaN;
  /** Sums since the first epoch: what guessing between the odometer's readings has cost, and the time in outages. */
  odometerVarianceM2 = NaN;
  outageS = NaN;
  /** How many fixes came before it. */
  fixesBefore = 0;
  /** How long the fixes have held still, summed up to the one before it. */
  steadyS = NaN;
  /** The longest wait for a fix since the step before. */
  blindS = NaN;
  /** For the fixes since the step before, if a vehicle had really moved as they do. */
  leapCost = NaN;
  /** The fix's error against the line: the part that lasts, the part that is new, and both together. */
  driftM = NaN;
  whiteM = NaN;
  sigmaM = NaN;
  /** The same without the search's margin. */
  offsetM = NaN;
  /** How far to the left of the line the fix is expected. */
  laneM = 0;
  /** A track that stays this far from a line is as likely off it as on it. */
  offRoadM = NaN;
  topSpeedMps = NaN;

  /** A detour begins and ends where its fixes are this near the line. */
  get onLineM(): number {
    return Math.max(ON_LINE_M, 3 * this.sigmaM);
  }
}

/** Fixes that wander more slowly than this are those of a parked vehicle: with no odometer, and with one that stands. */
const CREEP = { unmeasuredMps: 0.6, standingMps: 2, overS: 30 };
/** Fixes that keep this close together for this long are not wandering. */
const STEADY = { withinM: 2, afterS: 25 };
const TOP_ACCELERATION_MPS2 = 4;
/** A leap that costs this much is a step of its own, however soon it comes. */
const NOTABLE_LEAP_COST = 4;
/** However soon it comes, a fix this far on is a step. */
const LONGEST_SKIP_M = 90;
const WIDEST_OFF_ROAD_M = 500;

/** Thins the fixes to steps, so that standing adds none and the result does not depend on the rate of logging. */
export class Thinning {
  last?: Step;
  private readonly previous = new Waypoint();
  private readonly earlier = new Waypoint();
  private readonly rest = new Waypoint();
  private odometerVarianceM2 = 0;
  private outageS = 0;
  private blindS = 0;
  private readonly held = new Waypoint();
  private steadyS = 0;
  private fixCount = 0;
  private leapCost = 0;
  private unused: Step | undefined = undefined;

  /** @param intervalS the least time between steps. */
  constructor(
    private readonly offset: LineOffset,
    private readonly offRouteM: number,
    private readonly intervalS: number,
  ) {}

  /** As a step's `steadyS`, up to the latest fix. */
  get heldS(): number {
    return this.steadyS;
  }

  /** The step that this measurement makes, if any. The trip's last fix makes one unless the odometer stood. */
  take(measurement: Measurement, receiver: ReceiverQuality, index: number, isLast: boolean): Step | undefined {
    this.odometerVarianceM2 += measurement.stepVarianceM2;
    if (!measurement.hasFix) return undefined;
    const { last } = this;
    const offsetM = this.offset.sigmaM(receiver, this.offRouteM);
    const usualM = Math.max(offsetM + (FIX.offsetMargin - 1) * Math.min(offsetM, FIX.mapM), FIX.poorMargin * offsetM);
    const sigmaM = Math.sqrt(usualM ** 2 + (measurement.reckonedM || receiver.statedM) ** 2);
    this.fixCount++;
    this.noteFix(measurement, receiver, sigmaM);
    if (last) {
      const moved = this.hasMoved(last, measurement, sigmaM);
      const elapsedS = measurement.timed ? measurement.timeS - last.timeS : 0;
      const isNear = last.chordToM(measurement) < LONGEST_SKIP_M && this.leapCost < NOTABLE_LEAP_COST;
      const tooSoon = isNear && elapsedS > 0 && elapsedS < this.intervalS - 0.1;
      if (!moved) last.endIndex = index + 1;
      if ((!moved || tooSoon) && !(isLast && last.drivenToM(measurement) !== 0)) return undefined;
      last.endIndex = Math.min(last.endIndex, index);
    }
    return (this.last = this.makeStep(measurement, receiver, index, offsetM, usualM));
  }

  /** Takes back a step that nothing refers to. */
  reuse(step: Step): void {
    this.unused = step;
  }

  private noteFix(fix: Measurement, receiver: ReceiverQuality, sigmaM: number): void {
    const { previous, earlier } = this;
    const gapS = fix.timeS - previous.timeS;
    if (gapS > 0 && fix.timed) {
      this.blindS = Math.max(this.blindS, gapS);
      if (isOutage(gapS, receiver)) this.outageS += gapS;
      this.leapCost = Math.max(this.leapCost, this.leapCostOf(fix, receiver, sigmaM));
    }
    if (!(this.held.chordToM(fix) < STEADY.withinM + 2 * receiver.whiteM)) this.held.set(fix);
    else if (fix.timeS - this.held.timeS > STEADY.afterS) this.steadyS += gapS;
    earlier.set(previous);
    previous.set(fix);
  }

  /** Against the fastest that this vehicle goes, and against where its last velocity would take it. */
  private leapCostOf(fix: Measurement, receiver: ReceiverQuality, sigmaM: number): number {
    const { previous, earlier } = this;
    const gapS = fix.timeS - previous.timeS;
    const reachM = fastestMps(receiver.topSpeedMps) * (gapS + 1);
    let sigmas = (previous.chordToM(fix) - reachM) / (sigmaM + reachM / 4);
    const ratio = gapS / (previous.timeS - earlier.timeS);
    if (ratio > 1 / 3 && ratio < 3) {
      const eastM = fix.eastM - previous.eastM - ratio * (previous.eastM - earlier.eastM);
      const northM = fix.northM - previous.northM - ratio * (previous.northM - earlier.northM);
      const swerveM = Math.sqrt(eastM * eastM + northM * northM) - TOP_ACCELERATION_MPS2 * gapS * gapS;
      const stampM = (ODOMETER.stampSigmaS * ratio * earlier.chordToM(previous)) / gapS;
      const noiseM =
        1 + 2.5 * (receiver.whiteM + receiver.statedM) + sigmaM / 2 + Math.min(stampM, receiver.topSpeedMps);
      sigmas = Math.max(sigmas, swerveM / noiseM - 1);
      // An odometer alone may be at fault, but it bears out a leap.
      const gainM = previous.chordToM(fix) - previous.drivenToM(fix);
      if (sigmas > 0 && gainM > 0) sigmas += Math.min(sigmas, gainM / noiseM);
    }
    return sigmas > 0 ? Math.min(COST.mostForLeap, misfitCost(sigmas * sigmas)) : 0;
  }

  private hasMoved(last: Step, fix: Measurement, sigmaM: number): boolean {
    const { rest } = this;
    const spacingM = FIX.spacingSigmas * sigmaM;
    const drivenM = last.drivenToM(fix);
    // The odometer is surer of a move than the fixes are.
    if (drivenM >= Math.min(spacingM, FIX.spacingM + sigmaM) / 2) return true;
    const isUnmeasured = Number.isNaN(drivenM) && !(fix.speedMps < CREEP.unmeasuredMps);
    const creepMps = isUnmeasured ? CREEP.unmeasuredMps : CREEP.standingMps;
    const restS = fix.timeS - rest.timeS;
    const isDriving =
      !fix.timed ||
      this.leapCost >= NOTABLE_LEAP_COST ||
      rest.chordToM(fix) >= creepMps * Math.min(restS, 2 * CREEP.overS);
    if (restS >= CREEP.overS) rest.set(fix);
    return isDriving && last.chordToM(fix) >= (isUnmeasured ? spacingM : 2 * spacingM + (drivenM || 0));
  }

  private makeStep(fix: Measurement, receiver: ReceiverQuality, index: number, offsetM: number, usualM: number): Step {
    const step = this.unused ?? new Step();
    this.unused = undefined;
    step.set(fix);
    step.index = index;
    step.endIndex = index + 1;
    step.lonDeg = fix.lonDeg;
    step.latDeg = fix.latDeg;
    step.eastPerDeg = fix.eastPerDeg;
    step.northPerDeg = fix.northPerDeg;
    step.timed = fix.timed;
    step.isMerged = false;
    step.isReckoned = fix.reckonedM > 0;
    step.isShaky = receiver.statedM > offsetM / 2;
    if (fix.compassVarianceRad2 < USABLE_HEADING_RAD2) {
      step.east = Math.cos(fix.compassRad);
      step.north = Math.sin(fix.compassRad);
    } else if (!Number.isNaN(fix.headingDeg)) {
      step.east = Math.sin(fix.headingDeg * RAD_PER_DEG);
      step.north = Math.cos(fix.headingDeg * RAD_PER_DEG);
    } else step.east = step.north = NaN;
    step.odometerVarianceM2 = this.odometerVarianceM2;
    step.outageS = this.outageS;
    step.steadyS = this.steadyS;
    step.fixesBefore = this.fixCount - 1;
    step.blindS = this.blindS;
    step.leapCost = this.leapCost;
    const statedM2 = step.isReckoned ? 0 : receiver.statedM ** 2;
    // All of a reckoning's error lasts.
    const lastingM2 = LASTING_SHARE * statedM2 + (fix.reckonedM ** 2 || 0);
    step.driftM = Math.sqrt(usualM ** 2 - receiver.whiteM ** 2 + lastingM2);
    step.whiteM = Math.sqrt(receiver.whiteM ** 2 + (1 - LASTING_SHARE) * statedM2);
    step.offsetM = Math.sqrt(offsetM ** 2 + statedM2 + (fix.reckonedM ** 2 || 0));
    step.speedMps = fix.speedMps;
    step.sigmaM = Math.sqrt(step.driftM ** 2 + step.whiteM ** 2);
    // Errors of a poor receiver last, and can be far larger than those seen so far.
    const strayM = Math.max(3 * step.sigmaM, 1.5 * MOST_DRIFT_RATIO * receiver.driftM);
    step.offRoadM = Math.min(WIDEST_OFF_ROAD_M, Math.max(0.85 * this.offRouteM, strayM));
    step.laneM = FIX.laneShare * this.offset.laneM;
    step.topSpeedMps = receiver.topSpeedMps;
    this.blindS = this.leapCost = 0;
    this.rest.set(fix);
    return step;
  }
}

/** What a vehicle may do at no cost, given the fastest that it is seen to hold. */
export function fastestMps(topSpeedMps: number): number {
  return 1.3 * topSpeedMps + 5;
}
