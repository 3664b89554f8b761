import { wrapDeg } from '../geodesy/distance';
import { metresPerDegreeLat, metresPerDegreeLon } from '../geodesy/ellipsoid';
import type { Ranges } from '../gnss/ranges';

/** Within this latitude, about 100 m, the metres in a degree change by under 0.01%. */
const SAME_SCALE_DEG = 1e-3;

/** A compass that is less sure than this is not used. */
export const USABLE_HEADING_RAD2 = 0.2 ** 2;

/** All that one epoch tells the search and the filter. One object is filled again and again. NaN stands for not known. */
export class Measurement {
  /** Since the first epoch. When `timed` is false the steps are nominal, and say nothing of speed. */
  timeS = 0;
  timed = true;
  /** Since the previous epoch. */
  stepS = 0;
  /** By the odometer, uncalibrated. */
  stepM = NaN;
  stepVarianceM2 = 0;
  /** The sum of the known steps. Two sums can be compared only within one run. */
  odometerM = 0;
  odometerRun = 0;
  /** The odometer has just been given another scale or clock, so what was learnt of its factor is void. */
  realigned = false;
  /** The change in the odometer's speed, through which a late odometer shows. */
  speedChangeMps = 0;
  /** Since the previous epoch, by the gyro and in its own unit. */
  turn = NaN;
  /** The heading that the gyro carries on, anticlockwise from east. */
  compassRad = NaN;
  compassVarianceRad2 = Infinity;

  /** The position that GPS gives with no help from the map. */
  lonDeg = NaN;
  latDeg = NaN;
  /** Of the antenna, above the ellipsoid. */
  heightM = NaN;
  /** When it is no fix but dead reckoning: its sigma. */
  reckonedM = NaN;
  /** As the receiver reports them. */
  accuracyM = NaN;
  hdop = NaN;
  speedMps = NaN;
  headingDeg = NaN;
  /** The latest fix, in metres from the first, added up from fix to fix; and the scale there. */
  eastM = 0;
  northM = 0;
  eastPerDeg = NaN;
  northPerDeg = NaN;

  /** When present, these place the vehicle, and the position above serves only the search. */
  ranges?: Ranges;
  rangeEpoch = 0;
  peakDbHz = NaN;
  /** Since the previous epoch that had a fix or ranges. */
  newsS = Infinity;

  private odometerSpeedMps = NaN;
  private sinceNewsS = Infinity;
  private lastLonDeg = NaN;
  private lastLatDeg = NaN;
  private scaleLatDeg = NaN;

  get hasFix(): boolean {
    return !Number.isNaN(this.lonDeg);
  }

  /** Moves on to the next epoch. Set its fix and ranges first. */
  advance(stepS: number, stepM: number, stepVarianceM2: number): void {
    this.timeS += stepS;
    this.stepS = stepS;
    this.stepM = stepM;
    this.stepVarianceM2 = stepVarianceM2;
    if (Number.isNaN(stepM) || this.realigned) this.odometerRun++;
    else this.odometerM += stepM;
    // Averaged over a second, or the ticks of a fast log would pass for acceleration.
    const speedMps = stepS > 0 ? stepM / stepS : this.odometerSpeedMps;
    const changeMps = Math.min(1, stepS) * (speedMps - this.odometerSpeedMps);
    this.odometerSpeedMps = Number.isNaN(changeMps) ? speedMps : this.odometerSpeedMps + changeMps;
    this.speedChangeMps = changeMps || 0;
    this.newsS = this.sinceNewsS += stepS;
    if (this.hasFix || this.ranges) this.sinceNewsS = 0;
    if (this.hasFix) this.addUpFix();
  }

  /** A copy for the search, with a position by dead reckoning in place of a fix. */
  reckonedAt(lonDeg: number, latDeg: number, sigmaM: number): Measurement {
    const copy = Object.assign(new Measurement(), this, { lonDeg, latDeg, reckonedM: sigmaM });
    copy.addUpFix();
    return copy;
  }

  private addUpFix(): void {
    if (!(Math.abs(this.latDeg - this.scaleLatDeg) < SAME_SCALE_DEG)) {
      this.scaleLatDeg = this.latDeg;
      this.eastPerDeg = metresPerDegreeLon(this.latDeg);
      this.northPerDeg = metresPerDegreeLat(this.latDeg);
    }
    this.eastM += wrapDeg(this.lonDeg - this.lastLonDeg) * this.eastPerDeg || 0;
    this.northM += (this.latDeg - this.lastLatDeg) * this.northPerDeg || 0;
    this.lastLonDeg = this.lonDeg;
    this.lastLatDeg = this.latDeg;
  }
}

/** An earlier fix, kept to measure later ones from. */
export class Waypoint {
  timeS = NaN;
  eastM = NaN;
  northM = NaN;
  odometerM = NaN;
  odometerRun = -1;

  get isSet(): boolean {
    return !Number.isNaN(this.timeS);
  }

  set({ timeS, eastM, northM, odometerM, odometerRun }: Measurement | Waypoint): void {
    this.timeS = timeS;
    this.eastM = eastM;
    this.northM = northM;
    this.odometerM = odometerM;
    this.odometerRun = odometerRun;
  }

  chordToM(later: Measurement | Waypoint): number {
    return Math.sqrt((later.eastM - this.eastM) ** 2 + (later.northM - this.northM) ** 2);
  }

  /** By the odometer, or NaN. */
  drivenToM(later: Measurement | Waypoint): number {
    return later.odometerRun === this.odometerRun ? later.odometerM - this.odometerM : NaN;
  }
}
