import { clamp } from '../../clamp';
import { distanceM, wrapDeg } from '../../geodesy/distance';
import { metresPerDegreeLat, metresPerDegreeLon } from '../../geodesy/ellipsoid';
import { lastInSeries } from '../../search-sorted';
import type { RouteLine } from './route-line';
import { offsetLine } from './offset';
import { centreLine, resample, roundCorners } from './polyline';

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
/** A bend of this radius or less is a corner. */
const CORNER_RADIUS_M = 25;
/** Ends this close are one place. */
export const CLOSED_WITHIN_M = 5;
/** The metres in a degree change by under 0.01% over this many samples. */
const SAMPLES_PER_SCALE = 64;
const NEAR_SAMPLES = 16;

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
  private readonly lonDeg: Float64Array;
  private readonly latDeg: Float64Array;
  private readonly centreM: Float64Array;
  private readonly east: Float32Array;
  private readonly north: Float32Array;
  /** Running sums of the turns, signed (left is positive), and of the sharp ones unsigned. */
  private readonly turnedRad: Float32Array;
  private readonly bentRad: Float32Array;
  private readonly metresPerLon: Float64Array;
  private readonly metresPerLat: Float64Array;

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
    ({ lonDeg: this.lonDeg, latDeg: this.latDeg, centreM: this.centreM } = samples);
    this.stepM = samples.stepM || 1e-6;

    const count = this.lonDeg.length;
    this.lengthM = (count - 1) * this.stepM;
    const scaleLatDeg = new Float64Array(Math.ceil(count / SAMPLES_PER_SCALE)).map(
      (_, i) => this.latDeg[i * SAMPLES_PER_SCALE],
    );
    this.metresPerLon = scaleLatDeg.map(metresPerDegreeLon);
    this.metresPerLat = scaleLatDeg.map(metresPerDegreeLat);
    this.east = new Float32Array(count);
    this.north = new Float32Array(count);
    this.turnedRad = new Float32Array(count);
    this.bentRad = new Float32Array(count);
    this.measureDirections();
  }

  /** Fills `place` with the point `alongM` from the start. */
  locate(alongM: number, place: Place): Place {
    const position = this.positionOf(alongM);
    const i = Math.min(position | 0, this.lonDeg.length - 2);
    const share = position - i;
    place.lonDeg = this.lonDeg[i] + share * (this.lonDeg[i + 1] - this.lonDeg[i]);
    place.latDeg = this.latDeg[i] + share * (this.latDeg[i + 1] - this.latDeg[i]);
    place.east = this.east[i];
    place.north = this.north[i];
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
    const i = Math.min(position | 0, this.centreM.length - 2);
    const withinLapM = this.centreM[i] + (position - i) * (this.centreM[i + 1] - this.centreM[i]);
    return withinLapM + this.lapOf(alongM) * this.centreLengthM;
  }

  /** The inverse of `toCentreM`. Beyond the ends of an open route, the two distances run on alike. */
  toAlongM(centreM: number): number {
    const lap = this.closed ? Math.floor(centreM / this.centreLengthM) : 0;
    const withinLapM = centreM - lap * this.centreLengthM;
    if (withinLapM <= 0) return lap * this.lengthM + withinLapM;
    if (withinLapM >= this.centreLengthM) return this.lengthM + withinLapM - this.centreLengthM;
    const i = this.sampleAt(withinLapM);
    const share = (withinLapM - this.centreM[i]) / (this.centreM[i + 1] - this.centreM[i]);
    return lap * this.lengthM + (i + clamp(share || 0, 0, 1)) * this.stepM;
  }

  /** The net turn between two distances, positive to the left. */
  turnRad(fromM: number, toM: number): number {
    return this.runningSum(this.turnedRad, toM) - this.runningSum(this.turnedRad, fromM);
  }

  /** The turning between two distances, whichever way, with gentle curves counting for little. */
  cornerRad(fromM: number, toM: number): number {
    return Math.abs(this.runningSum(this.bentRad, toM) - this.runningSum(this.bentRad, fromM));
  }

  /** How many steps on from a distance the line has first turned by `bendRad`, up to `mostSteps`. */
  stepsToBend(fromM: number, bendRad: number, mostSteps: number): number {
    const { turnedRad } = this;
    const first = this.positionOf(fromM) | 0;
    let steps = 1;
    if (first + mostSteps < turnedRad.length) {
      while (steps < mostSteps && Math.abs(turnedRad[first + steps] - turnedRad[first]) < bendRad) steps++;
    } else while (steps < mostSteps && Math.abs(this.turnRad(fromM, fromM + steps * this.stepM)) < bendRad) steps++;
    return steps;
  }

  /** The last but one at most. The two distances run nearly alike, so the search seldom has to be wide. */
  private sampleAt(withinLapM: number): number {
    const { centreM } = this;
    const last = centreM.length - 2;
    const guess = ((withinLapM / this.centreLengthM) * last) | 0;
    const low = Math.max(0, guess - NEAR_SAMPLES);
    const high = Math.min(last, guess + NEAR_SAMPLES);
    return lastInSeries(
      centreM,
      withinLapM,
      centreM[low] <= withinLapM ? low : 0,
      centreM[high] > withinLapM ? high : last,
    );
  }

  private runningSum(sums: Float32Array, alongM: number): number {
    const withinLap = sums[this.positionOf(alongM) | 0];
    return this.closed ? withinLap + this.lapOf(alongM) * sums[sums.length - 1] : withinLap;
  }

  private lapOf(alongM: number): number {
    return this.closed ? Math.floor(alongM / this.lengthM) : 0;
  }

  /** The fractional sample index. */
  private positionOf(alongM: number): number {
    const position = (this.closed ? alongM - this.lapOf(alongM) * this.lengthM : alongM) / this.stepM;
    const last = this.lonDeg.length - 1;
    return position < 0 ? 0 : position > last ? last : position;
  }

  private measureDirections(): void {
    const {
      lonDeg,
      latDeg,
      metresPerLon,
      metresPerLat,
      east: easts,
      north: norths,
      turnedRad: turns,
      bentRad: bends,
    } = this;
    const sharpnessPerRad = CORNER_RADIUS_M / this.stepM;
    let east = 0;
    let north = 1;
    let turnedRad = 0;
    let bentRad = 0;
    for (let i = 0; i < lonDeg.length; i++) {
      const next = Math.min(i + 1, lonDeg.length - 1);
      const eastM = (lonDeg[next] - lonDeg[i]) * metresPerLon[(i / SAMPLES_PER_SCALE) | 0];
      const northM = (latDeg[next] - latDeg[i]) * metresPerLat[(i / SAMPLES_PER_SCALE) | 0];
      const chordM = Math.sqrt(eastM * eastM + northM * northM);
      // The chord vanishes where a sample straddles the tip of a U-turn.
      if (chordM > 1e-9) {
        const turnRad = i === 0 ? 0 : angleRad(east * northM - north * eastM, east * eastM + north * northM);
        const sharpness = Math.abs(turnRad) * sharpnessPerRad;
        turnedRad += turnRad;
        bentRad += Math.abs(turnRad) * (sharpness < 1 ? sharpness : 1);
        east = eastM / chordM;
        north = northM / chordM;
      }
      easts[i] = east;
      norths[i] = north;
      turns[i] = turnedRad;
      bends[i] = bentRad;
    }
  }
}

/** `Math.atan2`, which is slow, with its series for the slight turn that nearly every sample makes. */
function angleRad(left: number, ahead: number): number {
  if (!(Math.abs(left) < 0.02 * ahead)) return Math.atan2(left, ahead);
  const slope = left / ahead;
  const square = slope * slope;
  return slope * (1 - square * (1 / 3 - square * (1 / 5 - square / 7)));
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
