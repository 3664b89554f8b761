import type { Trip } from '../../engine/trip';
import type { Recognition } from '../../formats/recognition';
import { rowsOf, type RunSize } from '../run-size';

export interface PlacedTrip {
  trip: Trip;
  /** The count of the rows of the trips before it in the input. Output is put back in this order. */
  place: number;
}

/** A track that waits on disk. A vehicle's trips are in one part, or in parts that follow in time order. */
export interface LargeTrack {
  size: RunSize;
  /** Above every trip's place and `inputOrder`. */
  endOrder: number;
  /** Only the last pass gives notices, and it frees each part. */
  parts(isLastPass: boolean): AsyncIterable<PlacedTrip[]>;
  /** For each part, the least `inputOrder` in it and in those after it. */
  leastOrders: number[];
  /** Runs of rows from all over it. */
  sample: Trip[];
  /** Complete after the last pass. */
  recognised(): Recognition[];
  close(): void;
}

export function placeInOrder(trips: Trip[], firstPlace = 0): PlacedTrip[] {
  let end = firstPlace;
  return trips.map((trip) => {
    const place = end;
    end += Math.max(1, rowsOf(trip));
    return { trip, place };
  });
}

/** The same track with each part's trips changed, one for one. */
export function mapTrips(track: LargeTrack, change: (trips: Trip[]) => Trip[]): LargeTrack {
  async function* parts(isLastPass: boolean): AsyncGenerator<PlacedTrip[]> {
    for await (const part of track.parts(isLastPass)) {
      const changed = change(part.map(({ trip }) => trip));
      yield part.splice(0).map((placed, i) => ({ ...placed, trip: changed[i] }));
    }
  }
  return { ...track, parts };
}
