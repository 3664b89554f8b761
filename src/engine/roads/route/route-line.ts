import type { LonLatDeg, Properties } from '../../features';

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
