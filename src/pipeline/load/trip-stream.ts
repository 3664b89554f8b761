import { spanOf, timesOf } from '../../engine/trip-span';
import { joinSizes, sizeOf, type RunSize } from '../run-size';
import type { LoadedJob } from './load-job';
import { placeInOrder, type PlacedTrip } from './trip-parts';

export interface StreamedTrip extends PlacedTrip {
  job: LoadedJob;
  /** Neither this trip nor a later one has an `inputOrder` below this. */
  leastOrder: number;
}

export function runSizeOf(jobs: LoadedJob[]): RunSize {
  return joinSizes(jobs.map(({ large, trips }) => large?.size ?? sizeOf(trips)));
}

/** Empties the list, so that each trip is freed after use. */
function* takeByStart(part: PlacedTrip[]): Generator<PlacedTrip> {
  const queue = part
    .splice(0)
    .map((placed) => ({ placed, startMs: spanOf(timesOf(placed.trip))?.startMs ?? Number.MAX_VALUE }))
    .sort((a, b) => a.startMs - b.startMs)
    .reverse();
  for (let next; (next = queue.pop());) yield next.placed;
}

/** Takes the trips out of their jobs, part by part and in order of their start. Each job's output follows the last's. */
export async function* tripsInTimeOrder(jobs: LoadedJob[]): AsyncGenerator<StreamedTrip> {
  let offset = 0;
  for (const job of jobs) {
    const endOrder = job.large?.endOrder ?? sizeOf(job.trips).rows + job.trips.length;
    const leastOrders = job.large?.leastOrders.values();
    for await (const part of job.large?.parts(true) ?? [placeInOrder(job.trips.splice(0))]) {
      const leastOrder = offset + (leastOrders?.next().value ?? 0);
      for (const { trip, place } of takeByStart(part)) {
        const inputOrder = offset === 0 ? trip.inputOrder : trip.inputOrder?.map((row) => offset + row);
        yield { job, trip: { ...trip, inputOrder }, place: offset + place, leastOrder };
      }
    }
    offset += endOrder;
  }
}
