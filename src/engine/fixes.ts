/** GPS-only positions in time order, from the solver or from a track. NaN stands for no value. */
export interface Fixes {
  /** UTC milliseconds since 1970. */
  timeMs: Float64Array;
  lonDeg: Float64Array;
  latDeg: Float64Array;
  /** Above sea level. */
  heightM: Float64Array;
  satellites: Float64Array;
  pdop: Float64Array;
  /** Why there is no fix, as an index into `REASONS`; 0 where there is one. */
  reason: Uint8Array;
}
