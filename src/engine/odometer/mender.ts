const TOP_SPEED_MPS = 70;
/** More than a road vehicle's brakes or engine give over a whole step. */
const TOP_ACCELERATION_MPS2 = 4;
/** A smaller drop is jitter or reversing, not a reset. */
const RESET_DROP_M = 20;
/** Below this a tick is noise; above it, the reading is only right at the moment it changes. */
const COARSE_TICK_M = 3;
const LONGEST_TICK_WAIT_S = 30;

export interface OdometerFaults {
  /** Resets, roll-overs and impossible leaps. */
  jumps: number;
  stuck: number;
}

/**
 * Turns raw cumulative readings into a distance that never falls, one reading at a time. The distance between two
 * readings is known only when they share a `run`: each fault starts a new one.
 */
export class OdometerMender {
  distanceM = 0;
  /** -1 while the sensor is stuck. */
  run = 0;
  readonly faults: OdometerFaults = { jumps: 0, stuck: 0 };
  private runs = 0;
  private timeS = NaN;
  private readingM = NaN;
  private speedMps = NaN;
  private changeTimeS = NaN;
  private changeGapS = 0;
  private repeated = false;
  /** The recent share of changes that were coarse and followed a repeated reading. */
  private staircase = 0;
  /** The smallest step so far, which may be the sensor's resolution. */
  private tickM = Infinity;

  /** Returns false for a reading that says nothing new and is to be left out. */
  push(timeS: number, readingM: number): boolean {
    if (!Number.isFinite(readingM) || timeS < this.timeS) return false;
    const drop = this.readingM - readingM;
    const stepM = drop > 0 && drop < RESET_DROP_M ? 0 : readingM - this.readingM;
    const stepped = this.staircase > 0.2;
    if (stepM === 0) {
      this.repeated = true;
      const waitS = Math.min(2.5 * this.changeGapS, LONGEST_TICK_WAIT_S);
      if (timeS === this.timeS || (stepped && timeS - this.changeTimeS < waitS)) return false;
    }

    const gapS = Math.max(timeS - this.timeS, 1);
    const reachMps =
      TOP_ACCELERATION_MPS2 * gapS + Math.max(COARSE_TICK_M, Math.min(this.tickM, stepM || Infinity) / gapS);
    if (stepM < 0 || (stepM > TOP_SPEED_MPS * gapS && !stepped) || stepM > 10 * TOP_SPEED_MPS * gapS) {
      this.faults.jumps++;
      this.run = ++this.runs;
    } else if (stepM === 0 && !stepped && this.speedMps > reachMps) {
      this.faults.stuck++;
      this.run = -1;
    } else if (stepM > 0) {
      const caughtUp = this.speedMps === 0 && !stepped && stepM / gapS > reachMps;
      if (this.run < 0 || caughtUp) this.run = ++this.runs;
      this.distanceM += stepM;
    }

    if (stepM > 0) {
      this.tickM = Math.min(this.tickM, stepM);
      this.staircase += 0.15 * (Number(this.repeated && stepM > COARSE_TICK_M) - this.staircase);
      this.changeGapS = timeS - this.changeTimeS || 0;
    }
    if (stepM !== 0) [this.readingM, this.changeTimeS, this.repeated] = [readingM, timeS, false];
    this.speedMps = stepM >= 0 && stepM <= TOP_SPEED_MPS * gapS ? stepM / gapS : NaN;
    this.timeS = timeS;
    return true;
  }
}
