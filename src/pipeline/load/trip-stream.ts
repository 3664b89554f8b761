import type { Trip } from '../../engine/trip';
import { spanOf, timesOf } from '../../engine/trip-span';
import type { LoadedJob } from './load-job';

export interface PlacedTrip {
  job: LoadedJob;
  trip: Trip;
  /** Rises with the trip's place in the input. Output is put back in this order. */
  place: number;
}

/** Takes the trips out of their jobs, job by job and in order of their start, so that each is freed after use. */
export async function* tripsInTimeOrder(jobs: LoadedJob[]): AsyncGenerator<PlacedTrip> {
  let place = 0;
  for (const job of jobs) {
    const queue = job.trips
      .splice(0)
      .map((trip) => ({ trip, place: place++, startMs: spanOf(timesOf(trip))?.startMs ?? Number.MAX_VALUE }))
      .sort((a, b) => b.startMs - a.startMs || b.place - a.place);
    for (let next; (next = queue.pop());) yield { job, trip: next.trip, place: next.place };
  }
}
