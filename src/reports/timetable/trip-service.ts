import type { Track } from '../../engine/trip';
import type { Schedule } from './schedule';
import type { Pattern, Departure, ScheduledTrip } from './timetable';

export type TripFixes = Pick<Track, 'timeMs' | 'lonDeg' | 'latDeg'>;

/** What is known of a trip's place in the service before it is matched. */
export interface TripService {
  vehicleId?: string;
  /** Present when the job has a timetable, whether or not it holds the trip. */
  schedule?: Schedule;
  /** The stops that it is to call at. A trip may have a pattern and be unassigned. */
  pattern?: Pattern;
  scheduled?: ScheduledTrip;
  /** Absent when the timetable has no times for that date. */
  run?: Departure;
  /** The vehicle's fixes just before and after the trip, since a trip's id seldom changes exactly at its terminal. */
  before?: TripFixes;
  after?: TripFixes;
}
