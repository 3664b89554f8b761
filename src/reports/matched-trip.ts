import type { TripResult } from '../engine/positions';
import type { Trip } from '../engine/trip';

/** Reports need only a trip's own columns and their order, so a caller may let go of the rest. */
export interface MatchedTrip {
  trip: Pick<Trip, 'attributes' | 'inputOrder'>;
  result: TripResult;
}
