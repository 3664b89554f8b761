import type { Route } from '../roads/route/route';
import { bytes, copyOf, doubles, floats, ints } from '../workspace';

/** One unbroken stretch on the lines: measurements `first` to `end` (exclusive). */
export interface Run {
  route: Route;
  /** Added to the route's centre distance, it gives `route_m`. */
  originM: number;
  first: number;
  end: number;
  /** No line joins it to the run before, and no fix between them was off the lines. */
  followsBreak: boolean;
  /** Stretches between two fixes that another way may have bypassed, by the route's centre distance. */
  bypassed: { fromM: number; toM: number; odds: number }[];
}

/** What the search found, one entry a measurement. */
export class Path {
  readonly runs: Run[] = [];
  routeName?: string;
  /** Whether the lines are a route alone, with no streets around it. */
  isRoute = false;
  /** An index into `runs`, or -1 when off the lines or not placed. */
  readonly run: Int32Array;
  /** Roughly how far along the run's route. */
  readonly alongM: Float64Array;
  /** 1 for a fix that was the receiver's fault. */
  readonly rejected: Uint8Array;
  /** The odometer's step, or NaN where it is missing or stuck. */
  readonly stepM: Float64Array;
  /** Extra freedom along the route, where line and odometer disagree. */
  readonly slipM2: Float32Array;
  /** How the fixes lay beside the line around there: to the left of it, and their sigma about that. */
  readonly laneM: Float32Array;
  readonly offsetM: Float32Array;
  /** The odds against the place being on the path that was driven, and the variance that its rivals add. */
  readonly rivalOdds: Float32Array;
  readonly doubtM2: Float32Array;

  constructor(stepM: Float64Array) {
    const { length } = stepM;
    this.run = ints(length, -1);
    this.alongM = doubles(length, NaN);
    this.rejected = bytes(length);
    this.stepM = copyOf(stepM);
    this.slipM2 = floats(length);
    this.laneM = floats(length);
    this.offsetM = floats(length);
    this.rivalOdds = floats(length);
    this.doubtM2 = floats(length);
  }

  /** Allows for another place, `distanceM` away, whose odds against this one are given. */
  addRival(i: number, odds: number, distanceM: number, isOtherPath = true): void {
    if (isOtherPath) this.rivalOdds[i] += odds;
    this.doubtM2[i] = Math.max(this.doubtM2[i], (odds / (1 + odds)) * distanceM * distanceM);
  }
}

/** The model itself may be wrong, so nothing is ever quite sure. */
const LEAST_ODDS = 1e-3;

export function confidenceOf(rivalOdds: number): number {
  return 1 / (1 + rivalOdds + LEAST_ODDS);
}
