import type { Layer } from './layer';
import type { MatchedTrip } from './matched-trip';

/**
 * Takes a stream of trips, one at a time, and keeps none of them. A vehicle's trips come in time order.
 * A layer of rows comes in parts as the trips pass, and a summary comes at the end, from running sums.
 */
export interface Report {
  /** The rows that this trip completes, as a part of each layer. */
  add(trip: MatchedTrip): Layer[];
  /** The rows that had to wait for every trip. Each of its layers is there, even with no rows. */
  finish(): Iterable<Layer>;
}

/** The report of a layer whose rows each depend on one trip alone. */
export function tripByTrip(layerOf: (trips: MatchedTrip[]) => Layer): Report {
  return { add: (trip) => [layerOf([trip])], finish: () => [layerOf([])] };
}

/** The report of a layer that is made of what something else has gathered. */
export function atTheEnd(finish: Report['finish']): Report {
  return { add: () => [], finish };
}
