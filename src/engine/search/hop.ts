import { wrapDeg } from '../geodesy/distance';
import { CORNER, COST, DENSE, DETOUR, ERROR_MEMORY, misfitCost, ODOMETER, slipCost, WRONG_WAY_M } from './model';
import { fastestMps, type Step } from './steps';

/** Beyond this, a hop measured by the odometer is expected to hold several turns. */
const LONG_HOP_M = 400;
/** Steps this far apart in time or place are each a full piece of evidence. */
const FULL_EVIDENCE = { timeS: 3, distanceM: 40 };
/** The chord of a right-angled corner is this share of the distance driven. */
const TURNING_SHARE = 0.7;
/** Stands in for a speed where there are no times. */
const NOMINAL_SPEED_MPS = 15;

/** The laws of motion and of error between one step and a later one. One object is filled again and again. */
export class Hop {
  from!: Step;
  to!: Step;
  /** From one fix to the other. */
  eastM = NaN;
  northM = NaN;
  chordM = NaN;
  /** By the odometer, or NaN. */
  drivenM = NaN;
  /** The longer of those two. */
  spanM = NaN;
  /** Between the drifts of the two fixes. */
  correlation = NaN;
  /** The variance of what is new in the second fix alone. */
  whiteM2 = NaN;
  /** The share of a full piece of evidence that the second fix is. */
  weight = NaN;
  /** Costs for each metre: beyond the chord, and against one-way; and what a metre of tunnel saves in an outage. */
  detourCostPerM = NaN;
  wrongWayCostPerM = NaN;
  tunnelGainPerM = NaN;
  /** For having really leapt as the fixes do. */
  leapCost = NaN;
  /** The rest of a leap's cost. It was no leap back from a fault if the odometer must slip to get there. */
  dodgedLeapCost = NaN;
  /** What a step along the lines has lately cost. Sparse or poor fixes cost more there, and must not gain by leaving. */
  usualCost = 0;
  /** Scales the cost of turns. */
  turnWeight = NaN;
  forkCost = NaN;
  private odometerVarianceM2 = NaN;
  /** The furthest that the vehicle gets at no cost. */
  private reachM = Infinity;

  /** @param wasSeen false when the vehicle drove unseen, past steps that were the receiver's fault. */
  set(from: Step, to: Step, wasSeen: boolean): this {
    this.leapCost = wasSeen ? to.leapCost : 0;
    this.dodgedLeapCost = to.leapCost - this.leapCost;
    this.from = from;
    this.to = to;
    const elapsedS = to.timed ? to.timeS - from.timeS : 0;
    this.eastM = (wrapDeg(to.lonDeg - from.lonDeg) * (to.eastPerDeg + from.eastPerDeg)) / 2;
    this.northM = (to.latDeg - from.latDeg) * to.northPerDeg;
    this.chordM = Math.sqrt(this.eastM ** 2 + this.northM ** 2);
    this.drivenM = from.drivenToM(to);
    const spanM = (this.spanM = Math.max(this.chordM, this.drivenM || 0));

    // A first-order Gauss-Markov error, which changes with time and with the buildings passed.
    const { timeS, distanceM, largeM, mostCorrelation } = ERROR_MEMORY;
    const movedM = this.drivenM >= 0 ? this.drivenM : this.chordM;
    const age = elapsedS / timeS + movedM / Math.max(distanceM, 10 * Math.min(to.driftM, largeM));
    this.correlation = Math.min(mostCorrelation, Math.exp(-age / Math.max(1, to.driftM / largeM)));
    this.whiteM2 = to.whiteM ** 2 + Math.min(CORNER.mostM2, CORNER.varianceM * (spanM + 1));
    this.weight = Math.min(1, Math.max(elapsedS / FULL_EVIDENCE.timeS, spanM / FULL_EVIDENCE.distanceM));

    const blindS = !to.timed ? spanM / NOMINAL_SPEED_MPS : wasSeen ? to.blindS : elapsedS;
    const detourM = DETOUR.leastM + DETOUR.share * spanM + DETOUR.blindMps * Math.min(blindS, DETOUR.longestBlindS);
    this.detourCostPerM = 1 / detourM;
    this.wrongWayCostPerM = COST.wrongWay / Math.max(WRONG_WAY_M, spanM / 4);
    this.tunnelGainPerM = to.outageS > from.outageS ? COST.openOutage / Math.max(100, spanM) : 0;
    this.turnWeight = this.drivenM > LONG_HOP_M ? Math.max(0.4, LONG_HOP_M / this.drivenM) : 1;
    this.forkCost = blindS <= DENSE.intervalS ? DENSE.forkCost : COST.fork;

    const stampM = elapsedS > 0 ? (ODOMETER.stampSigmaS * this.drivenM) / elapsedS : 0;
    const guessedM2 = to.odometerVarianceM2 - from.odometerVarianceM2;
    this.odometerVarianceM2 = ODOMETER.varianceM * (this.drivenM + 1) + stampM * stampM + guessedM2;
    // Times may be rounded to the minute, so equal ones say nothing of speed.
    this.reachM = elapsedS > 0 ? fastestMps(to.topSpeedMps) * (elapsedS + 1) + 3 * to.sigmaM : Infinity;
    return this;
  }

  /** Of the line's length about the odometer's, once its factor has been measured over `provenM`. */
  lengthVarianceM2(provenM: number): number {
    const { startSigma, provenSigma } = ODOMETER;
    const factorVariance = provenSigma ** 2 + (startSigma ** 2 * ODOMETER.provenM) / (ODOMETER.provenM + 4 * provenM);
    return this.odometerVarianceM2 + factorVariance * this.drivenM ** 2;
  }

  /** For driving so far in the time. */
  speedCost(lengthM: number): number {
    return lengthM > this.reachM ? misfitCost((4 * (lengthM / this.reachM - 1)) ** 2) : 0;
  }

  /**
   * For a fix that no line explains: what it would cost to have kept the off-road distance from one. A track that is
   * merely noisy disagrees with its odometer off the lines as much as on them, and must not gain by leaving.
   */
  get strayCost(): number {
    const { correlation, to, chordM, drivenM } = this;
    const varianceM2 = to.driftM ** 2 * (1 - correlation * correlation) + this.whiteM2;
    const offCost = Math.max(
      Math.max(COST.offRoad, this.usualCost + COST.offRoadExcess) * this.weight,
      misfitCost(((1 - correlation) * to.offRoadM) ** 2 / varianceM2),
    );
    const gapM = drivenM < 8 * to.sigmaM ? Math.max(chordM - drivenM, TURNING_SHARE * drivenM - chordM, 0) : 0;
    return (
      offCost + Math.min(COST.offRoad, misfitCost((2 * gapM * gapM) / (varianceM2 + (this.odometerVarianceM2 || 0))))
    );
  }

  /** How far the fixes outrun the odometer, in sigmas. No line that is drawn wrongly can explain that. */
  get gainSigmas(): number {
    const varianceM2 = this.from.sigmaM ** 2 + this.to.sigmaM ** 2 + this.odometerVarianceM2;
    return Math.max(0, (this.chordM - 1.05 * this.drivenM) / Math.sqrt(varianceM2) - 1) || 0;
  }

  /** For having really moved as the fixes do, by the odometer. It may have stuck. */
  gainCost(wasSlipping: boolean): number {
    const { gainSigmas } = this;
    if (gainSigmas === 0) return 0;
    return Math.min(misfitCost(gainSigmas ** 2), slipCost(this.chordM - this.drivenM, wasSlipping));
  }

  /** Off the lines too, motion is paid for. */
  freeMotionCost(wasSlipping: boolean): number {
    return (
      this.gainCost(wasSlipping) + Math.min(COST.mostForLeap, Math.max(this.speedCost(this.chordM), this.leapCost))
    );
  }
}
