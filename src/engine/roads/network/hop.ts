import { offNetworkM, placeSpacingM } from './candidates';
import { COST, misfitCost } from './costs';
import type { Search } from './router';
import { drivenM, type Step } from './steps';
import { lengthOf, type Viewpoint } from './viewpoint';

interface Offset {
  eastM: number;
  northM: number;
}

const MAX_SPEED_MPS = 70;
const ODOMETER_SCALE_ERROR = 0.02;
/** Corners are cut, and lanes lie beside the centre-line. */
const ODOMETER_SLACK_M = 4;

/** What it costs to get from a place at one step to a place at a later one. */
export class Hop implements Search {
  readonly goal: Viewpoint;
  readonly goalRadiusM: number;
  readonly costPerM: number;
  readonly wrongWayCostPerM: number;
  /** By the odometer, or NaN. */
  readonly drivenM: number;
  /** The standard deviation of the path's length about that. */
  readonly slackM: number;
  /** No path over this length costs less than its detour. */
  readonly freeM: number;
  private readonly eastM: number;
  private readonly northM: number;
  private readonly maxM: number;
  /** The correlation between the two fixes' errors, and the variance of what is new in the second. */
  private readonly correlation: number;
  private readonly varianceM2: number;

  constructor(
    from: Step,
    private readonly to: Step,
    timed: boolean,
  ) {
    const { view, sigmaM } = to;
    const elapsedS = timed ? to.timeS - from.timeS : 0;
    this.eastM = ((view.lonDeg - from.view.lonDeg) * (view.eastPerDeg + from.view.eastPerDeg)) / 2;
    this.northM = (view.latDeg - from.view.latDeg) * view.northPerDeg;
    const chordM = lengthOf(this.eastM, this.northM);
    this.drivenM = drivenM(from, to);
    const spanM = Math.max(chordM, this.drivenM || 0);

    // A first-order Gauss-Markov error, which changes with time and with the buildings passed.
    const memory = Math.exp(
      -elapsedS / COST.tauS - (this.drivenM >= 0 ? this.drivenM : chordM) / Math.max(COST.corrM, 10 * sigmaM),
    );
    this.correlation = Math.min(0.9, memory * to.driftShare);
    this.varianceM2 = sigmaM ** 2 * (1 - this.correlation ** 2);

    this.goal = view;
    this.goalRadiusM = 1.4 * offNetworkM(to);
    // Newson and Krumm's exponential law for detours, with a scale that grows with the room there was for one.
    this.costPerM = 1 / (COST.b0 + COST.bChord * spanM + COST.bTime * Math.min(to.blindS, 120));
    this.wrongWayCostPerM = COST.stepWrongWay / Math.max(COST.spacingM, spanM / 4);
    const placingM =
      placeSpacingM(to) > 0 ? placeSpacingM(to) / 2 : Math.sqrt(2 * sigmaM ** 2 * (1 - this.correlation));
    this.slackM = lengthOf(lengthOf(ODOMETER_SLACK_M, placingM), ODOMETER_SCALE_ERROR * (this.drivenM || 0));
    this.freeM = Math.max(chordM + this.goalRadiusM, this.drivenM + 2 * this.slackM || 0);
    this.maxM = timed ? MAX_SPEED_MPS * elapsedS + 6 * sigmaM : Infinity;
  }

  /** For the second fix's error, given the first's. */
  errorCost(from: Offset, to: Offset): number {
    const eastM = to.eastM - this.correlation * from.eastM;
    const northM = to.northM - this.correlation * from.northM;
    return misfitCost((eastM * eastM + northM * northM) / this.varianceM2);
  }

  /** The same for a track that stays at the distance where a road no longer explains it. */
  offNetworkCost(): number {
    return misfitCost(((1 - this.correlation) * offNetworkM(this.to)) ** 2 / this.varianceM2);
  }

  /** For a path of this length between two places. A negative length is a slip backwards along one road. */
  lengthCost(from: Offset, to: Offset, lengthM: number): number {
    const chordM = lengthOf(this.eastM + to.eastM - from.eastM, this.northM + to.northM - from.northM);
    let cost = lengthM < 0 ? 1 + (lengthM / this.to.sigmaM) ** 2 / 4 : Math.max(0, lengthM - chordM) * this.costPerM;
    if (lengthM > this.maxM) cost += COST.tooFast;
    if (Number.isNaN(this.drivenM)) return cost;
    return Math.min(this.odometerCost(lengthM) + (lengthM < 0 ? cost : 0), COST.odometerMisfit + cost);
  }

  odometerCost(lengthM: number): number {
    return misfitCost(((lengthM - this.drivenM) / this.slackM) ** 2);
  }
}
