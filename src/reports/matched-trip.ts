import type { ErrorRecord } from '../engine/errors';
import type { Detection } from '../engine/features';
import type { TripResult } from '../engine/positions';
import type { Trip } from '../engine/trip';
import type { TripService } from './timetable/trip-service';

/** Where vehicles truly were. */
export interface Truth {
  beacons?: Detection[];
  reference?: Detection[];
}

export interface MatchedTrip {
  trip: Pick<Trip, 'attributes' | 'inputOrder'> & { service?: TripService };
  /** For a trip that failed: its rows, without positions. */
  result: TripResult;
  error?: ErrorRecord;
  /** No later trip has an `inputOrder` below this. */
  leastOrder?: number;
  /** That of the trip's own drive, since the drives of one run may overlap in time. */
  truth?: Truth;
}
