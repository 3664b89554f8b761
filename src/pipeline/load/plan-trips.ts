import type { Notify } from '../../engine/notices';
import type { Trip } from '../../engine/trip';
import type { Recognition } from '../../formats/recognition';
import type { Schedule } from '../../reports/timetable/schedule';
import type { Job } from '../job';
import { TripPlanner, type PlannedTrip } from '../timetable/trip-planner';
import { placeInOrder, type LargeTrack, type PlacedTrip } from './trip-parts';

export interface Planning {
  job: Job;
  schedule?: Schedule;
  notify: Notify;
}

export function planTrips(
  trips: Trip[],
  recognised: Recognition[],
  { job, schedule, notify }: Planning,
): PlannedTrip[] {
  const planner = new TripPlanner(job, schedule, notify);
  const planned = planner.plan(trips, recognised).flat();
  planner.finish();
  return planned;
}

/** Only the last pass is planned: the others look for no more than where the track goes. */
export function planLargeTrack(track: LargeTrack, { job, schedule, notify }: Planning): LargeTrack {
  async function* plannedParts(): AsyncGenerator<PlacedTrip[]> {
    const planner = new TripPlanner(job, schedule, notify);
    for await (const part of track.parts(true)) {
      const planned = planner.plan(
        part.map(({ trip }) => trip),
        track.recognised(),
      );
      yield part.splice(0).flatMap(({ place }, i) => placeInOrder(planned[i].splice(0), place));
    }
    planner.finish();
  }
  return { ...track, parts: (isLastPass) => (isLastPass ? plannedParts() : track.parts(false)) };
}
