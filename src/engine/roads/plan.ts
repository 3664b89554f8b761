import type { LonLatDeg, Properties } from '../features';
import type { Reason } from '../positions';

/** What the path search knows of a trip, one entry an epoch, in time order. NaN stands for no value. */
export interface PlanInput {
  /** Never NaN and never decreasing. When `timed` is false the steps are nominal and say nothing of speed. */
  timeS: Float64Array;
  timed: boolean;
  lonDeg: Float64Array;
  latDeg: Float64Array;
  /** Cumulative and never decreasing, with resets mended, uncalibrated. The step across a NaN is unknown. */
  odometerM?: Float64Array;
  headingDeg?: Float64Array;
  speedMps?: Float64Array;
}

/** One pass along one road, as a range of a route line's vertices. */
export interface Leg {
  roadId: string;
  properties: Properties;
  /** True when the line runs the way the road is drawn. */
  forward: boolean;
  firstVertex: number;
  lastVertex: number;
}

/** A line to measure along. Consecutive legs share a vertex, and together they cover the line. */
export interface RouteLine {
  lonLatDeg: LonLatDeg;
  legs: Leg[];
}

/** The line for the epochs `firstEpoch` to `endEpoch` (exclusive). */
export interface RoutePiece {
  firstEpoch: number;
  endEpoch: number;
  line: RouteLine;
  /**
   * Present when the line is a path found for this trip, in driving order. For each epoch of the piece, roughly where
   * the search put it, as a fractional vertex index; NaN where it did not place the epoch.
   * Absent when the line is a route as its owner drew it: the trip may then run either way, start and end anywhere,
   * and go round several times.
   */
  hintVertex?: Float64Array;
  /** Why the previous piece could not go on into this one. */
  breakReason?: Reason;
}

/** Pieces are in time order and do not overlap. Epochs in no piece are off the network. */
export interface RoutePlan {
  pieces: RoutePiece[];
  routeName?: string;
}
