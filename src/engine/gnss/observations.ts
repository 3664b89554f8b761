/**
 * What a receiver measured, one signal a satellite, in time order.
 * The signals of epoch e are `first[e]` to `first[e + 1]` (exclusive).
 */
export interface Observations {
  /** The files' names, for messages. */
  name: string;
  /** Seconds of GPS time from 1980-01-06, by the receiver's clock. Increasing. */
  gpsTimeS: Float64Array;
  first: Uint32Array;
  /** 100 × system + number: see `SYSTEMS`. */
  satellite: Uint16Array;
  /** NaN hides the signal. */
  pseudorangeM: Float64Array;
  /** Positive for an approaching satellite. NaN when not recorded. */
  dopplerHz: Float32Array;
  /** NaN when not recorded. */
  strengthDbHz: Float32Array;
}
