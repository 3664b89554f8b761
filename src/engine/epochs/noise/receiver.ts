import { Waypoint, type Measurement } from '../measurement';
import { Level } from './level';

/** What a receiver's own fixes show of it, with no map. Errors are standard deviations on each axis. */
export class ReceiverQuality {
  /** The part of the error that is new each second. */
  whiteM = 0;
  /** The lasting error that a spell of roughness beyond the usual brings with it. */
  surgeM = 0;
  /** The least that the part which lasts can be. */
  driftM = 0;
  /** What this one fix has beyond the usual, by its accuracy or HDOP. */
  statedM = 0;
  /** The share of the distance that was driven without a fix, by a receiver that may be lost. */
  outageShare = 0;
  /** The usual time from one fix to the next. */
  intervalS = NaN;
  /** The fastest that this vehicle is seen to go. */
  topSpeedMps = LEAST_TOP_SPEED_MPS;
}

const LEAST_TOP_SPEED_MPS = 8;
/** Over longer lags, the vehicle's own turns and braking hide the noise. */
const LONGEST_LAG_S = 6;
const USUAL_ACCELERATION_MPS2 = 0.5;
/** The mean length of a second difference of white noise, in sigmas: √6 · √(π/2). */
const SECOND_DIFFERENCE_SIGMAS = 3.07;
export const WHITE_MEMORY_S = 20;

/** Roughness beyond this many times the usual, and this much more, is a surge. Most of such an error lasts. */
const SURGE = { ratio: 1.5, leastM: 0.5, lastingRatio: 2.5, memoryS: 300 };

const CHORD_S = 4;
export const CHORD_MEMORY_S = 240;
/** A chord may exceed the odometer by this share through the odometer's scale alone. */
const SCALE_LEEWAY = 0.03;
/** An error that lasts is at least this many times what it changes over one chord. */
const DRIFT_PER_GAP = 1.5;

/** Reported accuracy is the radius that holds 68% of fixes, which is 1.5 sigma. HDOP scales a range error of a few metres. */
const SIGMA_PER_ACCURACY = 1 / 1.5;
const SIGMA_PER_HDOP_M = 3;
/** Up to this many times its usual value, a reported accuracy is ordinary. */
const ORDINARY_RATIO = 1.5;

/** A pause of this long, and of this many usual intervals, is an outage. */
const OUTAGE = { leastS: 15, intervals: 3.5, memoryM: 5000 };
/** A receiver that reports this sigma, as a rule and after an outage, was hidden and is not lost. */
const TRACKING_M = 4;
/** Speed is taken over at least this long, and must hold for most of a few such legs, which no leap does. */
const SPEED_LEG = { leastS: 5, count: 5 };

export function isOutage(gapS: number, { intervalS }: ReceiverQuality): boolean {
  return gapS > OUTAGE.leastS && gapS > OUTAGE.intervals * intervalS;
}

/** Judges a receiver from the fixes so far. The map has errors of its own, so it has no say here. */
export class ReceiverJudge {
  readonly quality = new ReceiverQuality();
  private readonly white = new Level(0, 0, WHITE_MEMORY_S, 1);
  /** The mean of its inverse, which follows the good spells. */
  private readonly smoothness = new Level(0, 0, SURGE.memoryS, 1);
  private readonly gap = new Level(0, 0, CHORD_MEMORY_S / CHORD_S, 1);
  private readonly gain = new Level(0, 5, CHORD_MEMORY_S / CHORD_S, 10);
  private readonly interval = new Level(0, 0, 20, 0.1);
  /** The mean of the inverse, which follows the good fixes. */
  private readonly precision = new Level(0, 0, 300, 1);
  private readonly previous = new Waypoint();
  private readonly lagged = [new Waypoint(), new Waypoint()];
  private readonly chordStart = new Waypoint();
  private readonly legStart = new Waypoint();
  private readonly legSpeedsMps: number[] = [];
  private settledSpeedMps = LEAST_TOP_SPEED_MPS;
  private chordVarianceM2 = 0;
  private travelM = 0;
  private outageM = 0;

  add(measurement: Measurement): ReceiverQuality {
    const { quality } = this;
    this.chordVarianceM2 += measurement.stepVarianceM2;
    // The gaps so far were the odometer's own.
    if (measurement.realigned) this.gap.weight = this.gain.value = 0;
    if (!measurement.hasFix) return quality;
    this.addStated(measurement);
    // A fix that owns up to being poor says nothing of the rest.
    if (quality.statedM < 5 + 2 * quality.driftM) {
      if (measurement.timed) this.addBend(measurement);
      this.addChord(measurement);
    }
    if (measurement.timed) this.addGap(measurement);
    if (measurement.timed) this.addSpeed(measurement);
    quality.whiteM = this.white.value;
    const usualM = SURGE.ratio / this.smoothness.value;
    quality.surgeM = SURGE.lastingRatio * Math.sqrt(Math.max(0, quality.whiteM ** 2 - usualM ** 2));
    quality.driftM = Math.max(this.white.value, DRIFT_PER_GAP * Math.max(this.gap.value, this.gain.value));
    return quality;
  }

  private addStated({ accuracyM, hdop }: Measurement): void {
    const sigmaM = accuracyM > 0 ? SIGMA_PER_ACCURACY * accuracyM : hdop > 0 ? SIGMA_PER_HDOP_M * hdop : NaN;
    if (sigmaM > 0) this.precision.add(1 / sigmaM);
    this.quality.statedM = Math.sqrt(Math.max(0, sigmaM ** 2 - (ORDINARY_RATIO / this.precision.value) ** 2)) || 0;
  }

  /** White noise shows as bends that no vehicle makes. */
  private addBend(last: Measurement): void {
    const first = this.lagged[0];
    const middle = this.lagged[1];
    if (last.timeS - middle.timeS < 0.9) return;
    const lagS = (last.timeS - first.timeS) / 2;
    if (lagS <= LONGEST_LAG_S) {
      const share = (middle.timeS - first.timeS) / (2 * lagS);
      const eastM = middle.eastM - first.eastM - share * (last.eastM - first.eastM);
      const northM = middle.northM - first.northM - share * (last.northM - first.northM);
      const bendM = 2 * Math.sqrt(eastM * eastM + northM * northM) - USUAL_ACCELERATION_MPS2 * lagS * lagS;
      this.white.add(Math.max(0, bendM) / SECOND_DIFFERENCE_SIGMAS);
      this.smoothness.add(1 / (this.white.value + SURGE.leastM), this.white.weight / WHITE_MEMORY_S);
    }
    first.set(middle);
    middle.set(last);
  }

  /** A short chord should equal the odometer's step. A long one may fall short round bends, but gains only by error. */
  private addChord(end: Measurement): void {
    const { chordStart } = this;
    const elapsedS = end.timeS - chordStart.timeS;
    if (elapsedS < CHORD_S - 0.1) return;
    const drivenM = chordStart.drivenToM(end);
    const chordM = chordStart.chordToM(end);
    // An odometer that stands may be stuck, and one that is far short may be in another unit.
    if (drivenM > elapsedS && chordM < 3 * drivenM + 100) {
      const unsureM = Math.sqrt(this.chordVarianceM2);
      if (elapsedS < 2 * CHORD_S) this.gap.add(Math.max(0, Math.abs(chordM - drivenM) - unsureM));
      else this.gain.add(Math.max(0, chordM - (1 + SCALE_LEEWAY) * drivenM - unsureM));
    }
    chordStart.set(end);
    this.chordVarianceM2 = 0;
  }

  private addGap(end: Measurement): void {
    const { previous, quality } = this;
    const gapS = end.timeS - previous.timeS;
    if (gapS > 0) {
      const travelM = previous.drivenToM(end) || previous.chordToM(end);
      const kept = 1 / (1 + travelM / OUTAGE.memoryM);
      this.travelM = kept * this.travelM + travelM;
      const isTracking = this.precision.weight > 0 && Math.max(quality.statedM, 1 / this.precision.value) <= TRACKING_M;
      this.outageM = kept * this.outageM + (isOutage(gapS, quality) && !isTracking ? travelM : 0);
      quality.outageShare = this.outageM / (this.travelM + 1);
      if (this.interval.weight === 0) this.interval.value = gapS;
      this.interval.add(gapS);
      quality.intervalS = this.interval.value;
    }
    previous.set(end);
  }

  private addSpeed(end: Measurement): void {
    const { legStart, legSpeedsMps: speedsMps, quality } = this;
    const elapsedS = end.timeS - legStart.timeS;
    if (elapsedS < SPEED_LEG.leastS) return;
    if (legStart.isSet) {
      const speedMps = (legStart.chordToM(end) - 2 * quality.whiteM) / elapsedS;
      if (speedsMps.push(speedMps) > SPEED_LEG.count) speedsMps.shift();
      if (speedMps > this.settledSpeedMps || speedsMps.length <= SPEED_LEG.count) this.raiseTopSpeed();
    }
    legStart.set(end);
  }

  private raiseTopSpeed(): void {
    const { legSpeedsMps: speedsMps } = this;
    let heldMps = this.settledSpeedMps;
    for (let i = 0; i < speedsMps.length; i++) {
      if (speedsMps[i] <= heldMps) continue;
      let asFast = 0;
      for (let k = 0; k < speedsMps.length; k++) if (speedsMps[k] >= speedsMps[i]) asFast++;
      if (2 * asFast > speedsMps.length) heldMps = speedsMps[i];
    }
    if (speedsMps.length === SPEED_LEG.count) this.settledSpeedMps = heldMps;
    this.quality.topSpeedMps = heldMps;
  }
}
