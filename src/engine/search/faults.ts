import { clamp } from '../clamp';
import type { Front } from './front';
import { COST, faultLengthCost, PARKED } from './model';
import type { Step } from './steps';

const MOST_FAULTS = 3;
/** Next to a leap, fixes that no line explains are no surprise: each costs this share at first, and more as they go on. */
const BY_A_LEAP = { share: 0.1, growth: 1 / 330, fullCost: 5 };
/** With no leap, a vehicle that is really off the lines explains such fixes a little better. */
const SMOOTH_SHARE = 1.08;
/** A smaller rise in the fixes' sigma excuses nothing. */
const EXCUSED_FROM = 1.25;
/** A fault is taken to last no longer than this for each fix: sparse fixes need as much more time to meet one. */
const LONGEST_PER_FIX_S = 15;

/** The hypothesis that every step since an earlier front was the receiver's fault. */
class Fault {
  /** What it adds to the costs of that front, if it goes on. */
  cost = 0;
  isParked = false;
  private readonly startS: number;
  private readonly leapCost: number;
  private readonly startCost: number;
  private smoothCost: number;
  private leapingCost: number = COST.leapingFault;
  /** If the vehicle has stood all the while. */
  private parkedCost: number = COST.parked;
  last: Step | undefined;
  /** The unit vector of the last move. */
  private east: number;
  private north: number;
  private readonly steadyS: number;
  private readonly fixesBefore: number;

  /** @param front undefined when that goes for every step of the trip. */
  constructor(
    readonly front: Front | undefined,
    first: Step,
  ) {
    this.startS = first.timeS - first.blindS;
    this.steadyS = first.steadyS;
    this.fixesBefore = first.fixesBefore;
    this.leapCost = first.leapCost;
    this.startCost = first.isShaky ? COST.shakyFault : COST.fault;
    this.smoothCost = this.startCost;
    // Off the lines, a vehicle is at its fixes whether it stands or not.
    if (front?.best === front?.offRoad) this.parkedCost = Infinity;
    this.last = front?.step;
    this.east = front?.best.east ?? 0;
    this.north = front?.best.north ?? 0;
  }

  get baseCost(): number {
    return this.front?.best.cost ?? 0;
  }

  passOver(step: Step, strayCost: number, usualCost: number): void {
    this.smoothCost += SMOOTH_SHARE * strayCost;
    this.leapingCost +=
      usualCost + strayCost * (BY_A_LEAP.share + BY_A_LEAP.growth * (this.smoothCost - this.startCost));
    this.parkedCost += Math.max(PARKED.stepCost, strayCost - PARKED.mostSaved) + this.wanderCost(step);
    this.last = step;
    const parkedCost = this.parkedUntil(step) - this.awayCost(step);
    this.cost = this.costOf(this.leapCost, step, step.timeS);
    this.isParked = parkedCost < this.cost;
    if (this.isParked) this.cost = parkedCost;
  }

  /** If it ends just before a step. A leap back shows a fault as well as a leap away does. */
  costUntil(step: Step): number {
    const cost = this.costOf(Math.max(this.leapCost, step.leapCost), step, step.timeS - step.blindS);
    return Math.min(cost, this.parkedUntil(step));
  }

  parkedUntil(step: Step): number {
    // Fixes that hold still somewhere else show where the vehicle really stands.
    return this.parkedCost + this.awayCost(step) + (step.steadyS - this.steadyS) / PARKED.steadyS;
  }

  private costOf(leapCost: number, step: Step, endS: number): number {
    const share = Math.min(1, leapCost / BY_A_LEAP.fullCost);
    // A receiver that has since proved worse than it was thought to be needed no fault to stray.
    const excusedCost =
      this.startCost * Math.max(0, 1 - ((EXCUSED_FROM * (this.front?.step.sigmaM ?? Infinity)) / step.sigmaM) ** 2);
    const savedCost = Math.max(excusedCost, share * (this.smoothCost - this.leapingCost));
    const longestS = LONGEST_PER_FIX_S * Math.max(1, step.fixesBefore - this.fixesBefore);
    const lengthCost = faultLengthCost(step.timed ? clamp(endS - this.startS, 0, longestS) : 0);
    return this.smoothCost - savedCost + lengthCost;
  }

  private wanderCost(step: Step): number {
    const { last, front } = this;
    if (!last || !front || !step.timed || last.drivenToM(step) > 0 || step.speedMps > PARKED.speedMps) return Infinity;
    const speedMps = Math.max(0, last.chordToM(step) - 2 * step.whiteM) / (step.timeS - last.timeS + 1);
    const chordM = last.chordToM(step) || 1;
    const [east, north] = [(step.eastM - last.eastM) / chordM, (step.northM - last.northM) / chordM];
    // Fixes wander anywhere, and a slow vehicle keeps on its way.
    const onwardCost = PARKED.onwardCost * Math.max(0, east * this.east + north * this.north) ** 2;
    this.east = east;
    this.north = north;
    return onwardCost + (speedMps / PARKED.speedMps) ** 2 / 2 + this.awayCost(step);
  }

  private awayCost(step: Step): number {
    return ((this.front?.step.chordToM(step) ?? Infinity) / PARKED.distanceM) ** 2 / 2;
  }
}

/** The likeliest few faults that may still be going on, best first. */
export class Faults {
  readonly open: Fault[] = [];
  /** Fronts that no fault needs any more. */
  readonly unused: Front[] = [];

  get leastCost(): number {
    return this.open.length > 0 ? this.open[0].baseCost + this.open[0].cost : Infinity;
  }

  /** The trip has ended, with the fixes having held still for so long in all. */
  close(steadyS: number): void {
    for (const fault of this.open)
      if (fault.isParked && fault.last) fault.cost += (steadyS - fault.last.steadyS) / PARKED.steadyS;
  }

  dismiss(): void {
    for (let fault; (fault = this.open.pop());) if (fault.front) this.unused.push(fault.front);
  }

  /** Lets each fault, and a new one that starts from `earlier`, pass over the step of `front`. */
  passOver(earlier: Front | undefined, front: Front, strayCost: number, usualCost: number): void {
    const { open } = this;
    open.push(new Fault(earlier, front.step));
    for (let i = 0; i < open.length; i++) {
      const fault = open[i];
      fault.passOver(front.step, strayCost, usualCost);
      let k = i;
      for (; k > 0 && open[k - 1].baseCost + open[k - 1].cost > fault.baseCost + fault.cost; k--) open[k] = open[k - 1];
      open[k] = fault;
    }
    // A leap back may yet show that the vehicle never left the lines, so the best fault that began on them keeps its place.
    const fromLine = open.find((fault) => fault.front?.best !== fault.front?.offRoad);
    for (let i = open.length - 1; i >= 0; i--) {
      const fault = open[i];
      const hasRoom = open.length <= MOST_FAULTS || fault === fromLine;
      if (hasRoom && fault.baseCost + fault.cost < front.best.cost + 2 * COST.beam) continue;
      for (let k = i + 1; k < open.length; k++) open[k - 1] = open[k];
      open.pop();
      if (fault.front) this.unused.push(fault.front);
    }
  }
}
