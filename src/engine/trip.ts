import type { Cell } from './features';
import type { Navigation } from './gnss/navigation';
import type { Observations } from './gnss/observations';

/**
 * Ready-made coordinates, one entry an input row, in time order. Times may repeat. NaN stands for a missing value,
 * so a row without a fix has NaN coordinates.
 */
export interface Track {
  /** UTC milliseconds since 1970. All NaN for a track without times, which is matched in row order. */
  timeMs: Float64Array;
  lonDeg: Float64Array;
  latDeg: Float64Array;
  /** Above sea level. */
  heightM?: Float64Array;
  /** Cumulative, as recorded: resets and gaps are left for the engine to mend. */
  odometerM?: Float64Array;
  /** As the receiver reports it. */
  speedMps?: Float64Array;
  /** Clockwise from north. */
  headingDeg?: Float64Array;
  satellites?: Float64Array;
  hdop?: Float64Array;
  /** Each fix's horizontal accuracy, as the receiver reports it. */
  accuracyM?: Float64Array;
  /** As recorded, left positive. Its sign, unit and bias are checked against the trip. */
  yawRate?: Float64Array;
}

/** A separate odometer log in time order: cumulative metres as recorded. */
export interface OdometerLog {
  timeMs: Float64Array;
  distanceM: Float64Array;
  /** As in `Track`. */
  yawRate?: Float64Array;
}

/** The input's own columns. `columns[c][row]` lines up with the rows of the track. */
export interface Attributes {
  names: string[];
  columns: Cell[][];
}

export interface RawGnss {
  observations: Observations;
  navigation: Navigation;
}

/** One vehicle's journey, with either `track` or `gnss`. Plain data, so it passes to a worker as it is. */
export interface Trip {
  id: string;
  track?: Track;
  gnss?: RawGnss;
  odometer?: OdometerLog;
  /** The user gave the odometer's unit, so it is not to be found from GPS. */
  odometerUnitStated?: boolean;
  attributes?: Attributes;
  /** For each row of the track, its place in the whole input, from 0. Output is put back in this order. */
  inputOrder?: Uint32Array;
}
