import { NEIGHBOURS_WITHIN_S } from './fix-quality';

const LEAP_MEMORY_S = 200;
/** One wild fix must not make the whole receiver suspect. */
const LARGEST_LEAP_M = 40;
/** In a canyon, the error of the fixes is about this many times their leap in a second. */
const SCALE_PER_LEAP = 4;

/** A pause longer than this, and than four usual intervals, is a dropout. */
const SHORTEST_DROPOUT_S = 20;
/** Dropouts are remembered over this distance, or a much shorter one while the fixes agree with the route. */
const DROPOUT_MEMORY_M = 3000;
const AGREEING_MEMORY_M = 200;
const ORDINARY_HDOP = 1.5;

/** One fix against the one before it. */
interface FixStep {
  gapS: number;
  /** By the odometer; NaN when not known. */
  drivenM: number;
  /** From fix to fix. */
  movedM: number;
}

/** Signs of a struggling receiver that need no route to be seen, and so cannot be mistaken for a detour. */
export class ReceiverHealth {
  /** 1 when healthy. A receiver that keeps dropping out, or has poor geometry, can be many times further off. */
  distrust = 1;
  private leapM2 = 0;
  private leapS = 3;
  private speedMps = NaN;
  private usualGapS = Infinity;
  private travelM = 0;
  private dropoutM = 0;

  /** The size of error that the fixes' own leaps suggest. */
  get scaleM(): number {
    return SCALE_PER_LEAP * Math.sqrt(this.leapM2);
  }

  /** @param agreeing whether the previous fix lay on the route. */
  note(step: FixStep, hdop: number, agreeing: boolean): void {
    if (step.gapS > 0 && step.gapS <= NEIGHBOURS_WITHIN_S) this.noteLeap(step);
    if (step.gapS > 0 && step.gapS < Infinity) this.noteGap(step, agreeing);
    const dropoutShare = this.dropoutM / (this.travelM + 50);
    this.distrust = (1 + 30 * dropoutShare ** 2) * Math.max(1, (hdop || 1) / ORDINARY_HDOP);
  }

  private noteLeap({ gapS, drivenM, movedM }: FixStep): void {
    const expectedM = drivenM >= 0 ? drivenM : this.speedMps * gapS;
    // Time stamps explain this much, and so do corners and acceleration.
    const leewayM = 1 + (0.5 * expectedM) / Math.max(1, gapS) + (drivenM >= 0 ? 0.05 * drivenM : gapS * gapS);
    const leapM = Math.min(LARGEST_LEAP_M, Math.max(0, Math.abs(movedM - expectedM) - leewayM)) || 0;
    this.leapS = Math.min(this.leapS + gapS, LEAP_MEMORY_S);
    // Fixes that move while the odometer stands may as well mean a stuck odometer.
    if (drivenM !== 0) this.leapM2 += (gapS / this.leapS) * (leapM ** 2 / gapS - this.leapM2);
    this.speedMps = movedM / gapS;
  }

  private noteGap({ gapS, drivenM, movedM }: FixStep, agreeing: boolean): void {
    const travelM = drivenM >= 0 ? drivenM : movedM;
    const dropout = gapS > Math.max(SHORTEST_DROPOUT_S, 4 * this.usualGapS);
    const kept = Math.exp(-travelM / DROPOUT_MEMORY_M);
    this.travelM = kept * this.travelM + travelM;
    this.dropoutM = kept * this.dropoutM + (dropout ? travelM : 0);
    if (agreeing && !dropout) this.dropoutM *= Math.exp(-travelM / AGREEING_MEMORY_M);
    // Follows the shortest recent interval, and creeps up when the receiver slows down for good.
    this.usualGapS = Math.min(gapS, 1.05 * this.usualGapS);
  }
}
