import { clamp } from '../../clamp';
import { distanceM, wrapDeg } from '../../geodesy/distance';
import { metresPerDegreeLat, metresPerDegreeLon } from '../../geodesy/ellipsoid';
import type { RouteLine } from './route-line';
import { offsetLine } from './offset';
import { centreLine, resample, roundCorners } from './polyline';
import {
  BENT,
  EAST,
  findKinks,
  LAT,
  LON,
  NORTH,
  packSamples,
  SAMPLES_PER_SCALE,
  TURNED,
  WIDE,
  type Kinks,
} from './samples';

export interface RouteShape {
  reversed: boolean;
  /** Positive to the left of travel. */
  laneOffsetM: number;
  /** Sigma of the Gaussian that rounds the corners; 0 keeps them sharp. */
  roundingM: number;
  /** Whether a line that ends where it starts can be driven round and round. */
  mayLoop: boolean;
}

const SHARP_STEP_M = 1;
const ROUNDED_STEP_M = 2;
const MOST_SAMPLES = 2_000_000;
/** Ends this close are one place. */
export const CLOSED_WITHIN_M = 5;
/** After so many, the search for a sample goes on by halving. */
const GUESSES = 4;

/** A point of a route with its local frame. Callers keep one and have it filled, which spares inner loops garbage. */
export class Place {
  lonDeg = NaN;
  latDeg = NaN;
  /** The unit vector of travel. */
  east = NaN;
  north = NaN;
  metresPerLon = NaN;
  metresPerLat = NaN;

  /** How far a point lies ahead of this place. */
  aheadM(lonDeg: number, latDeg: number): number {
    return this.eastToM(lonDeg) * this.east + this.northToM(latDeg) * this.north;
  }

  /** How far a point lies to the left of this place. */
  leftM(lonDeg: number, latDeg: number): number {
    return this.northToM(latDeg) * this.east - this.eastToM(lonDeg) * this.north;
  }

  distanceToM(lonDeg: number, latDeg: number): number {
    return Math.sqrt(this.eastToM(lonDeg) ** 2 + this.northToM(latDeg) ** 2);
  }

  move(eastM: number, northM: number): this {
    this.lonDeg += eastM / this.metresPerLon;
    this.latDeg += northM / this.metresPerLat;
    return this;
  }

  moveLeft(leftM: number): this {
    return this.move(-leftM * this.north, leftM * this.east);
  }

  private eastToM(lonDeg: number): number {
    return wrapDeg(lonDeg - this.lonDeg) * this.metresPerLon;
  }

  private northToM(latDeg: number): number {
    return (latDeg - this.latDeg) * this.metresPerLat;
  }
}

/**
 * The line that a vehicle drives, in one direction, sampled evenly. "Along" is true distance on this line, which is what
 * an odometer counts. "Centre" is distance on the centre-line as drawn, which is what users measure by.
 * On a closed route both keep rising from lap to lap; an open route holds at its ends.
 */
export class Route {
  readonly lengthM: number;
  readonly centreLengthM: number;
  readonly closed: boolean;
  readonly stepM: number;
  /** Centre distance of each vertex of the line, in driving order. */
  readonly vertexCentreM: Float64Array;
  /** Two views of the same samples. */
  private readonly wide: Float64Array;
  private readonly narrow: Float32Array;
  /** Apart from the rest, since it is searched. */
  private readonly sampleCentreM: Float64Array;
  private readonly lastSample: number;
  private readonly metresPerLon: Float64Array;
  private readonly metresPerLat: Float64Array;
  /** By how many samples the two distances differed at the latest `sampleAt`. */
  private lead = 0;
  private foundKinks: Kinks | undefined = undefined;

  constructor(
    readonly line: RouteLine,
    readonly shape: RouteShape,
  ) {
    const centre = centreLine(line.lonLatDeg, shape.reversed);
    const end = centre.centreM.length - 1;
    this.vertexCentreM = centre.centreM;
    this.centreLengthM = centre.centreM[end];
    const gapM = distanceM(centre.lonDeg[0], centre.latDeg[0], centre.lonDeg[end], centre.latDeg[end]);
    this.closed = shape.mayLoop && gapM < CLOSED_WITHIN_M && this.centreLengthM > 10 * CLOSED_WITHIN_M;

    const stepM = Math.max(shape.roundingM ? ROUNDED_STEP_M : SHARP_STEP_M, this.centreLengthM / MOST_SAMPLES);
    const lane = shape.laneOffsetM && this.centreLengthM > stepM ? offsetLine(centre, shape.laneOffsetM) : centre;
    let samples = resample(lane, stepM);
    if (shape.roundingM && samples.stepM > 0) samples = resample(roundCorners(samples, shape.roundingM), stepM);
    this.stepM = samples.stepM || 1e-6;
    this.lastSample = samples.lonDeg.length - 1;
    this.lengthM = this.lastSample * this.stepM;
    const scaleLatDeg = new Float64Array(Math.ceil(samples.latDeg.length / SAMPLES_PER_SCALE)).map(
      (_, i) => samples.latDeg[i * SAMPLES_PER_SCALE],
    );
    this.metresPerLon = scaleLatDeg.map(metresPerDegreeLon);
    this.metresPerLat = scaleLatDeg.map(metresPerDegreeLat);
    this.wide = packSamples(samples, this.metresPerLon, this.metresPerLat);
    this.sampleCentreM = samples.centreM.slice();
    this.narrow = new Float32Array(this.wide.buffer);
  }

  /** Fills `place` with the point `alongM` from the start. */
  locate(alongM: number, place: Place): Place {
    const position = this.positionOf(alongM);
    const { wide, narrow } = this;
    const i = Math.min(position | 0, this.lastSample - 1);
    const share = position - i;
    const at = WIDE * i;
    place.lonDeg = wide[at + LON] + share * (wide[at + WIDE + LON] - wide[at + LON]);
    place.latDeg = wide[at + LAT] + share * (wide[at + WIDE + LAT] - wide[at + LAT]);
    place.east = narrow[2 * at + EAST];
    place.north = narrow[2 * at + NORTH];
    place.metresPerLon = this.metresPerLon[(i / SAMPLES_PER_SCALE) | 0];
    place.metresPerLat = this.metresPerLat[(i / SAMPLES_PER_SCALE) | 0];
    return place;
  }

  /** The nearest distance that is on the route. */
  clamp(alongM: number): number {
    return this.closed ? alongM : clamp(alongM, 0, this.lengthM);
  }

  toCentreM(alongM: number): number {
    const position = this.positionOf(alongM);
    const i = Math.min(position | 0, this.lastSample - 1);
    const withinLapM = this.sampleCentreM[i] + (position - i) * (this.sampleCentreM[i + 1] - this.sampleCentreM[i]);
    return withinLapM + this.lapOf(alongM) * this.centreLengthM;
  }

  /** The inverse of `toCentreM`. Beyond the ends of an open route, the two distances run on alike. */
  toAlongM(centreM: number): number {
    const lap = this.closed ? Math.floor(centreM / this.centreLengthM) : 0;
    const withinLapM = centreM - lap * this.centreLengthM;
    if (withinLapM <= 0) return lap * this.lengthM + withinLapM;
    if (withinLapM >= this.centreLengthM) return this.lengthM + withinLapM - this.centreLengthM;
    const i = this.sampleAt(withinLapM);
    const share = (withinLapM - this.sampleCentreM[i]) / (this.sampleCentreM[i + 1] - this.sampleCentreM[i]);
    return lap * this.lengthM + (i + clamp(share || 0, 0, 1)) * this.stepM;
  }

  /** The net turn between two distances, positive to the left. */
  turnRad(fromM: number, toM: number): number {
    return this.runningSum(TURNED, toM) - this.runningSum(TURNED, fromM);
  }

  /** The turning between two distances, whichever way, with gentle curves counting for little. */
  cornerRad(fromM: number, toM: number): number {
    return Math.abs(this.runningSum(BENT, toM) - this.runningSum(BENT, fromM));
  }

  /** Of one lap. */
  get kinks(): Kinks {
    return (this.foundKinks ??= findKinks(this.wide, this.sampleCentreM, this.stepM));
  }

  /** The last but one at most. The two distances run nearly alike, so each guess corrects the one before. */
  private sampleAt(withinLapM: number): number {
    let low = 0;
    let high = this.lastSample - 1;
    const evenSample = (withinLapM / this.stepM) | 0;
    let guess = evenSample + this.lead;
    for (let round = 0; low < high; round++) {
      const sample = round < GUESSES ? clamp(guess, low + 1, high) | 0 : (low + high + 1) >> 1;
      const aheadM = withinLapM - this.sampleCentreM[sample];
      if (aheadM >= 0) low = sample;
      else high = sample - 1;
      guess = sample + Math.floor(aheadM / this.stepM);
    }
    this.lead = low - evenSample;
    return low;
  }

  private runningSum(column: number, alongM: number): number {
    const { narrow } = this;
    const withinLap = narrow[2 * WIDE * (this.positionOf(alongM) | 0) + column];
    return this.closed ? withinLap + this.lapOf(alongM) * narrow[2 * WIDE * this.lastSample + column] : withinLap;
  }

  private lapOf(alongM: number): number {
    return this.closed ? Math.floor(alongM / this.lengthM) : 0;
  }

  /** The fractional sample index. */
  private positionOf(alongM: number): number {
    const position = (this.closed ? alongM - this.lapOf(alongM) * this.lengthM : alongM) / this.stepM;
    return position < 0 ? 0 : position > this.lastSample ? this.lastSample : position;
  }
}

const built = new WeakMap<RouteLine['lonLatDeg'], Map<string, Route>>();

/** Builds a route once for all the trips of a fleet that share its line. */
export function routeOf(line: RouteLine, shape: RouteShape): Route {
  const routes = built.get(line.lonLatDeg) ?? new Map<string, Route>();
  const key = [shape.reversed, shape.laneOffsetM, shape.roundingM, shape.mayLoop].join();
  const route = routes.get(key) ?? new Route(line, shape);
  built.set(line.lonLatDeg, routes.set(key, route));
  return route;
}
