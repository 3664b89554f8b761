import type { Trip } from '../engine/trip';

/** An epoch of pseudoranges costs about as much as this many rows of a track. */
const ROWS_PER_GNSS_EPOCH = 10;

/** How much there is to match. */
export interface RunSize {
  trips: number;
  rows: number;
  /** In rows of a track. */
  work: number;
}

export function rowsOf({ track, gnss }: Trip): number {
  return (track?.timeMs ?? gnss?.observations.gpsTimeS)?.length ?? 0;
}

export function workOf(trip: Trip): number {
  return rowsOf(trip) * (trip.track ? 1 : ROWS_PER_GNSS_EPOCH);
}

export function joinSizes(sizes: RunSize[]): RunSize {
  const total = (name: keyof RunSize): number => sizes.reduce((sum, size) => sum + size[name], 0);
  return { trips: total('trips'), rows: total('rows'), work: total('work') };
}

export function sizeOf(trips: Trip[]): RunSize {
  return joinSizes(trips.map((trip) => ({ trips: 1, rows: rowsOf(trip), work: workOf(trip) })));
}
