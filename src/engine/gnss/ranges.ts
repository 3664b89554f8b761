/**
 * Pseudoranges with every modelled effect removed, so that for a receiver at ECEF position p
 * `rangeM = |satellite - p| + receiver clock (one a system) + noise and reflections`.
 * The signals of epoch e are `first[e]` to `first[e + 1]` (exclusive). Only healthy satellites above the mask appear.
 * Epochs with too few satellites for a fix keep their ranges.
 */
export interface Ranges {
  first: Uint32Array;
  /** 100 × system + number, where the system is a small integer from 0, and GPS is 0. */
  satellite: Uint16Array;
  /** At transmission, in the Earth-fixed frame of the moment of reception. */
  satelliteXM: Float64Array;
  satelliteYM: Float64Array;
  satelliteZM: Float64Array;
  rangeM: Float64Array;
  /**
   * From Doppler, with the satellite's own motion and clock drift removed, so that
   * `rangeRateMps = -(unit vector to the satellite) · receiver velocity + receiver clock drift`. NaN when not recorded.
   */
  rangeRateMps: Float32Array;
  /** NaN when not recorded. */
  strengthDbHz: Float32Array;
}
