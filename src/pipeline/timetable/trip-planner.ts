import type { Notify } from '../../engine/notices';
import type { Settings } from '../../engine/settings/table';
import type { Trip } from '../../engine/trip';
import type { Recognition } from '../../formats/recognition';
import type { Schedule } from '../../reports/timetable/schedule';
import type { TripService } from '../../reports/timetable/trip-service';
import type { Job } from '../job';
import type { OwnRoute } from '../workers';
import { Assigner, type Assignment } from './assigner';
import { AssignmentLog } from './assignment-log';
import { lendFixes, type Neighbour } from './neighbours';
import { ownRoute } from './own-route';
import { partVehicles } from './part-vehicles';
import { hasTrack, rowsBetween, splitTrip } from './slice-trip';
import { vehicleOf } from './trip-labels';

export interface PlannedTrip extends Trip {
  service?: TripService;
  /** Stands in for the job's route. */
  route?: OwnRoute;
  /** Laid over the job's. */
  settings?: Partial<Settings>;
}

/** `given` is the index of the trip that it was cut from. */
type Planned = PlannedTrip & Neighbour & { given: number };

/** Turns trips as they were read into those that are matched, each with its place in the service. */
export class TripPlanner {
  private readonly timetable?: { schedule: Schedule; assigner: Assigner; log: AssignmentLog };

  constructor(
    private readonly job: Job,
    schedule: Schedule | undefined,
    private readonly notify: Notify,
  ) {
    this.timetable = schedule && {
      schedule,
      assigner: new Assigner(schedule),
      log: new AssignmentLog(schedule, notify),
    };
  }

  /** For each trip, those that it becomes. A long track may come in parts, each with a vehicle's consecutive trips. */
  plan(trips: Trip[], recognised: Recognition[]): PlannedTrip[][] {
    if (!trips.every(hasTrack)) return trips.map((trip) => [trip]);
    const parted = trips.flatMap((whole, given) => {
      const vehicleId = vehicleOf(whole, recognised);
      // One odometer log is of one vehicle.
      return (this.job.odometer ? [whole] : partVehicles(whole, this.notify)).map((trip, i): Planned => {
        const vehicleKey = vehicleId !== undefined && i === 0 ? `vehicle ${vehicleId}` : `trip ${trip.id}`;
        return { ...trip, given, vehicleKey, service: { vehicleId } };
      });
    });
    const planned = this.assigned(parted);
    if (this.timetable ?? this.job.stops) lendFixes(planned);
    const ofGiven = trips.map((): PlannedTrip[] => []);
    for (const trip of planned) ofGiven[trip.given].push(trip);
    return ofGiven;
  }

  finish(): void {
    this.timetable?.log.finish();
  }

  private assigned(trips: Planned[]): Planned[] {
    const keys = trips.map(({ vehicleKey }) => vehicleKey);
    const assigned = this.timetable?.assigner.assign(trips, keys).flatMap((assignments, i) => {
      const rowCount = trips[i].track.timeMs.length;
      const rows = assignments.map(({ firstRow }, n) =>
        rowsBetween(firstRow, assignments[n + 1]?.firstRow ?? rowCount),
      );
      return splitTrip(trips[i], rows).map((trip, n) => this.inService(trip, assignments[n]));
    });
    return assigned ?? trips;
  }

  private inService(trip: Planned, assignment: Assignment): Planned {
    const { job, timetable } = this;
    const { pattern, scheduled, run, label } = assignment;
    timetable?.log.add(trip, assignment);
    const hasLines = Boolean(job.route ?? job.roads);
    const followed = pattern ?? (hasLines ? undefined : timetable?.assigner.patternAlong(trip.track));
    const route = followed && !job.route ? ownRoute(followed, trip.track, hasLines) : undefined;
    // Where the track names trips and no vehicles, the timetable's blocks say which trip follows which.
    const blockId =
      trip.service.vehicleId === undefined && scheduled === label.scheduled ? scheduled?.blockId : undefined;
    return {
      ...trip,
      vehicleKey: blockId === undefined ? trip.vehicleKey : `block ${blockId}`,
      service: { ...trip.service, schedule: timetable?.schedule, pattern, scheduled, run },
      route,
      settings: route || hasLines ? undefined : { method: 'raw' },
    };
  }
}
