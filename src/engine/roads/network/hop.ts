import { isCoarse, placeSpacingM } from './candidates';
import { canyonCost, COST, misfitCost } from './costs';
import type { Search } from './router';
import { drivenM, type Step } from './steps';
import { lengthOf, type Viewpoint } from './viewpoint';

/** From a fix to a place. */
interface Offset {
  eastM: number;
  northM: number;
}

const MAX_SPEED_MPS = 100;
const USUAL_SPEED_MPS = 15;
const ODOMETER_SCALE_ERROR = 0.02;
/** Corners are cut, and lanes lie beside the centre-line. */
const ODOMETER_SLACK_M = 4;
/** A fix's error is forgotten over this time and distance. Errors beyond `largeM` are slower in proportion. */
const MEMORY = { timeS: 40, distanceM: 150, largeM: 30, maxCorrelation: 0.9 };
/** The mean length of a detour: a least value, a share of the hop, and metres for each second without a fix. */
const DETOUR = { leastM: 6, share: 0.05, blindMps: 1.5, maxBlindS: 120 };
/** Beyond this, a hop measured by the odometer is expected to hold several turns. */
const LONG_HOP_M = 400;

/** The share of an offset that is not explained by driving in a lane beside the centre-line. */
const beyondLane = ({ eastM, northM }: Offset, laneM: number): number =>
  Math.max(0, 1 - laneM / (lengthOf(eastM, northM) + 1e-9));

/** What it costs to get from a place at one step to a place at a later one. */
export class Hop implements Search {
  readonly goal: Viewpoint;
  readonly goalRadiusM: number;
  readonly costPerM: number;
  readonly wrongWayCostPerM: number;
  readonly turnWeight: number;
  /** By the odometer, or NaN. */
  readonly drivenM: number;
  /** The standard deviation of the path's length about that. */
  readonly slackM: number;
  /** The longest path that may cost nothing. */
  readonly freeM: number;
  /** From one fix to the other. */
  private readonly eastM: number;
  private readonly northM: number;
  private readonly maxM: number;
  /** The correlation between the two fixes' errors, and the variance of what is new in the second. */
  private readonly correlation: number;
  private readonly varianceM2: number;
  private readonly laneM: number;

  constructor(
    from: Step,
    private readonly to: Step,
    timed: boolean,
  ) {
    const { view, sigmaM } = to;
    const elapsedS = timed ? to.timeS - from.timeS : 0;
    this.eastM = ((view.lonDeg - from.view.lonDeg) * (view.eastPerDeg + from.view.eastPerDeg)) / 2;
    this.northM = (view.latDeg - from.view.latDeg) * view.northPerDeg;
    this.drivenM = drivenM(from, to);
    const chordM = lengthOf(this.eastM, this.northM);
    const spanM = Math.max(chordM, this.drivenM || 0);

    // A first-order Gauss-Markov error, which changes with time and with the buildings passed.
    const movedM = this.drivenM >= 0 ? this.drivenM : chordM;
    const age = elapsedS / MEMORY.timeS + movedM / Math.max(MEMORY.distanceM, 10 * Math.min(sigmaM, MEMORY.largeM));
    const memory = Math.exp(-age / Math.max(1, sigmaM / MEMORY.largeM));
    this.correlation = Math.min(MEMORY.maxCorrelation, memory * to.driftShare);
    this.varianceM2 = sigmaM ** 2 * (1 - this.correlation ** 2);
    // Sparse fixes are too few to add up to much, and each one is needed.
    this.laneM = to.laneM * Math.min(1, 0.5 + 2 * this.correlation);

    // Newson and Krumm's exponential law for detours, with a scale that grows with the room there was for one.
    const blindS = Number.isNaN(to.blindS) ? spanM / USUAL_SPEED_MPS : to.blindS;
    this.costPerM = 1 / (DETOUR.leastM + DETOUR.share * spanM + DETOUR.blindMps * Math.min(blindS, DETOUR.maxBlindS));
    this.wrongWayCostPerM = COST.stepWrongWay / Math.max(25, spanM / 4);
    this.turnWeight = this.drivenM > LONG_HOP_M ? Math.max(0.25, LONG_HOP_M / this.drivenM) : 1;
    this.goal = view;
    this.goalRadiusM = 2 * sigmaM;

    const placingM = isCoarse(to) ? placeSpacingM(to) / 2 : sigmaM * Math.sqrt(2 * (1 - this.correlation));
    this.slackM = lengthOf(lengthOf(ODOMETER_SLACK_M, placingM), ODOMETER_SCALE_ERROR * (this.drivenM || 0));
    this.freeM = Math.max(chordM + 2 * sigmaM, this.drivenM + 2 * this.slackM || 0);
    // Times may be rounded to the minute, so equal ones say nothing of speed.
    this.maxM = elapsedS > 0 ? MAX_SPEED_MPS * elapsedS + 6 * sigmaM : Infinity;
  }

  /** For the second fix's error, given the first's. */
  errorCost(from: Offset, to: Offset): number {
    const toShare = beyondLane(to, this.laneM);
    const fromShare = this.correlation * beyondLane(from, this.laneM);
    const eastM = toShare * to.eastM - fromShare * from.eastM;
    const northM = toShare * to.northM - fromShare * from.northM;
    const sigmasSquared = (eastM * eastM + northM * northM) / this.varianceM2;
    // The sharper law needs the odometer, without which the path would chase each fix.
    if (!isCoarse(this.to) || Number.isNaN(this.drivenM)) return misfitCost(sigmasSquared);
    // In a canyon the error also starts afresh whenever a satellite comes or goes. Far larger errors are plain drift.
    const { sigmaM } = this.to;
    const freshShare = 0.5 * Math.min(1, (40 / sigmaM) ** 2);
    const freshCost = canyonCost((to.eastM ** 2 + to.northM ** 2) / sigmaM ** 2);
    return (1 - freshShare) * canyonCost(sigmasSquared) + freshShare * freshCost;
  }

  /** For a track that stays as far from a road as a road can explain. It has to agree with clock and odometer too. */
  offNetworkCost(): number {
    const cost = misfitCost(((1 - this.correlation) * this.to.offNetworkM) ** 2 / this.varianceM2);
    const least = isCoarse(this.to) ? COST.coarseStepOffNetwork : COST.stepOffNetwork;
    const chordM = lengthOf(this.eastM, this.northM);
    const byOdometer = Math.min(COST.odometerMisfit, this.odometerCost(chordM)) || 0;
    return Math.max(cost, least) + byOdometer + (chordM > this.maxM ? COST.tooFast : 0);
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
