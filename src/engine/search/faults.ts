import type { Front } from './front';
import { COST, faultLengthCost, PARKED } from './model';
import type { Step } from './steps';

const MOST_FAULTS = 3;
/** Next to a leap, fixes that no line explains are no surprise: each costs this share at first, and more as they go on. */
const BY_A_LEAP = { share: 0.25, growth: 1 / 270, fullCost: 5 };
/** A fault is taken to have begun at most this long before its first fix. */
const LONGEST_ONSET_S = 120;

/** The hypothesis that every step since an earlier front was the receiver's fault. */
class Fault {
  /** What it adds to the costs of that front, if it goes on. */
  cost = 0;
  private readonly startS: number;
  private readonly leapCost: number;
  private smoothCost: number = COST.fault;
  private leapingCost: number = COST.leapingFault;
  /** If the vehicle has stood all the while. */
  private parkedCost: number = COST.parked;
  private last: Step | undefined;

  /** @param front undefined when that goes for every step of the trip. */
  constructor(
    readonly front: Front | undefined,
    first: Step,
  ) {
    this.startS = first.timeS - Math.min(first.blindS, LONGEST_ONSET_S);
    this.leapCost = first.leapCost;
    this.last = front?.step;
  }

  get baseCost(): number {
    return this.front?.best.cost ?? 0;
  }

  passOver(step: Step, strayCost: number): void {
    this.smoothCost += strayCost;
    this.leapingCost += strayCost * (BY_A_LEAP.share + BY_A_LEAP.growth * (this.smoothCost - COST.fault));
    this.parkedCost += this.wanderCost(step);
    this.last = step;
    this.cost = this.costOf(this.leapCost, step, step.timeS);
  }

  /** If it ends just before a step. A leap back shows a fault as well as a leap away does. */
  costUntil(step: Step): number {
    return this.costOf(Math.max(this.leapCost, step.leapCost), step, step.timeS - step.blindS);
  }

  private costOf(leapCost: number, step: Step, endS: number): number {
    const share = Math.min(1, leapCost / BY_A_LEAP.fullCost);
    // A receiver that has since proved worse than it was thought to be needed no fault to stray.
    const excusedCost = COST.fault * Math.max(0, 1 - ((this.front?.step.sigmaM ?? Infinity) / step.sigmaM) ** 2);
    const savedCost = Math.max(excusedCost, share * (this.smoothCost - this.leapingCost));
    const lengthCost = faultLengthCost(step.timed ? Math.max(0, endS - this.startS) : 0);
    return Math.min(this.parkedCost, this.smoothCost - savedCost + lengthCost);
  }

  private wanderCost(step: Step): number {
    const { last, front } = this;
    if (!last || !front || !step.timed || last.drivenToM(step) > 0 || step.speedMps > PARKED.speedMps) return Infinity;
    const speedMps = Math.max(0, last.chordToM(step) - 2 * step.whiteM) / (step.timeS - last.timeS + 1);
    return PARKED.stepCost + ((speedMps / PARKED.speedMps) ** 2 + (front.step.chordToM(step) / PARKED.distanceM) ** 2) / 2;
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

  /** Lets each fault, and a new one that starts from `earlier`, pass over the step of `front`. */
  passOver(earlier: Front | undefined, front: Front, strayCost: number): void {
    const { open } = this;
    open.push(new Fault(earlier, front.step));
    for (let i = 0; i < open.length; i++) {
      const fault = open[i];
      fault.passOver(front.step, strayCost);
      let k = i;
      for (; k > 0 && open[k - 1].baseCost + open[k - 1].cost > fault.baseCost + fault.cost; k--) open[k] = open[k - 1];
      open[k] = fault;
    }
    for (let last = open.at(-1); last; last = open.at(-1)) {
      if (open.length <= MOST_FAULTS && last.baseCost + last.cost < front.best.cost + 2 * COST.beam) return;
      open.pop();
      if (last.front) this.unused.push(last.front);
    }
  }
}
