import type { Route } from '../../roads/route/route';
import type { VehicleFilter } from '../../filter/vehicle-filter';

/** `stuck`: on the route and moving, although the odometer stands. */
export type Mode = 'on' | 'stuck' | 'off';

/** What a hypothesis held at one epoch. Following `previous` gives its whole story. */
export interface Step {
  previous?: Step;
  route: Route;
  mode: Mode;
  alongM: number;
  leftM: number;
  heightM: number;
  /** The vehicle was put here by the fix alone; its motion does not explain it. */
  jumped: boolean;
}

const OUTDONE_MEMORY_S = 3;

/** One account of where the vehicle is. */
export class Hypothesis {
  /** How far it had come, fading towards the present; falling behind this is driving backwards. */
  furthestM: number;
  /** Where along the route the latest fix is compared with it. */
  aboutM: number;
  /** The squared distance to the latest fix, in sigmas. */
  misfit = 0;
  /** By how much the free position has lately explained the ranges better, as a log-likelihood. */
  outdone = Infinity;
  /** Driven since leaving the route. */
  awayM = 0;
  jumped = true;
  /** Whether GPS moved it at the latest epoch. */
  measured = false;

  constructor(
    readonly filter: VehicleFilter,
    public mode: Mode,
    /** A negative log-likelihood, tempered because GPS errors persist. */
    public cost: number,
    public story?: Step,
  ) {
    this.furthestM = this.aboutM = filter.alongM;
  }

  noteOutdone(by: number, stepS: number): void {
    const share = this.outdone === Infinity ? 1 : Math.min(1, stepS / OUTDONE_MEMORY_S);
    this.outdone = share === 1 ? by : this.outdone + share * (by - this.outdone);
  }

  branch(mode: Mode, extraCost: number): Hypothesis {
    const branch = new Hypothesis(this.filter.clone(), mode, this.cost + extraCost, this.story);
    branch.furthestM = this.furthestM;
    branch.outdone = this.outdone;
    branch.jumped = this.jumped;
    return branch;
  }
}
