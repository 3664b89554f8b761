import { Compass, straightHeadingRad } from '../../compass/compass';
import { fitGyro, type TurnSample } from '../../compass/fit';
import { RECKONING } from '../../compass/reckoning';
import { USABLE_HEADING_RAD2, type Measurement } from '../../epochs/measurement';
import { wrapDeg } from '../../geodesy/distance';
import type { Route } from '../../roads/route/route';

const MOST_LEGS = 400;
/** The gyro is fitted again after each corner, and after this many other legs. */
const REFIT = { legs: 20, cornerRad: 0.3 };
/** Reckoning stands in for fixes once none has come for this far. */
const BLIND_M = 30;
/** A road that the vehicle is surely on draws the reckoning to it over this distance, and so bounds its error. */
const PULL = { overM: 300, longestBlindM: 1000 };

/** What a gyro gives `live`: a heading, and positions by dead reckoning when there are no fixes. */
export class Pilot {
  /** The latest ones, which the gyro is fitted to. */
  readonly legs: TurnSample[] = [];
  readonly compass = new Compass();
  private legCount = 0;
  private lonDeg = NaN;
  private latDeg = NaN;
  private blindM = 0;

  /** Gives the measurement its heading. Returns one to search by: itself, or one at the reckoned position. */
  advance(measurement: Measurement, travelM: number): Measurement {
    const { compass } = this;
    const beforeRad = compass.headingRad;
    compass.advance(measurement, travelM);
    measurement.compassRad = compass.headingRad;
    measurement.compassVarianceRad2 = compass.varianceRad2;
    if (measurement.hasFix) {
      this.blindM = 0;
      return measurement;
    }
    const stepM = compass.varianceRad2 < USABLE_HEADING_RAD2 && measurement.stepM >= 0 ? travelM : NaN;
    const meanRad = (beforeRad + compass.headingRad) / 2;
    this.lonDeg = wrapDeg(this.lonDeg + (stepM * Math.cos(meanRad)) / measurement.eastPerDeg);
    this.latDeg += (stepM * Math.sin(meanRad)) / measurement.northPerDeg;
    this.blindM += stepM;
    if (!(this.blindM > BLIND_M) || Number.isNaN(this.lonDeg)) return measurement;
    const sigmaM = RECKONING.leastM + RECKONING.share * Math.min(this.blindM, PULL.longestBlindM);
    return measurement.reckonedAt(this.lonDeg, this.latDeg, sigmaM);
  }

  /** Takes in where the vehicle was placed. */
  placeAt(lonDeg: number, latDeg: number, isSure: boolean, travelM: number): void {
    if (this.blindM === 0) [this.lonDeg, this.latDeg] = [lonDeg, latDeg];
    else if (isSure) {
      const share = Math.min(1, travelM / PULL.overM);
      this.lonDeg += share * wrapDeg(lonDeg - this.lonDeg);
      this.latDeg += share * (latDeg - this.latDeg);
    }
  }

  /** Sets the compass by a road that the vehicle is surely on. */
  sight(route: Route, alongM: number, sigmaM: number): void {
    const { compass, legs } = this;
    const roadRad = compass.wantsSighting ? straightHeadingRad(route, alongM, sigmaM) : NaN;
    const leg = Number.isNaN(roadRad) ? undefined : compass.sight(roadRad);
    if (!leg) return;
    if (legs.push(leg) > MOST_LEGS) legs.shift();
    // A long straight road pushes out the corners that proved the gyro, and disproves nothing.
    if (++this.legCount % REFIT.legs === 0 || Math.abs(leg.lineRad) > REFIT.cornerRad)
      compass.fit = fitGyro(legs) ?? compass.fit;
  }
}
