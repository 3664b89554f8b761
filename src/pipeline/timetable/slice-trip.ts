import type { Track, Trip } from '../../engine/trip';

export type TrackTrip = Trip & { track: Track };

export function hasTrack(trip: Trip): trip is TrackTrip {
  return trip.track !== undefined;
}

export function rowsBetween(firstRow: number, endRow: number): number[] {
  return Array.from({ length: endRow - firstRow }, (_, i) => firstRow + i);
}

export function pickRows<Columns extends Partial<Track>>(track: Columns, rows: number[]): Columns {
  const columns = Object.entries(track as Record<string, Float64Array | undefined>);
  return Object.fromEntries(
    columns.flatMap(([name, values]) => (values ? [[name, Float64Array.from(rows, (row) => values[row])]] : [])),
  ) as Columns;
}

/** Some of a trip's rows, as a trip of their own. */
function sliceTrip<Whole extends TrackTrip>(trip: Whole, rows: number[], id: string): Whole {
  const { track, attributes, inputOrder } = trip;
  const slice = { ...trip, id, track: pickRows(track, rows) };
  if (attributes)
    slice.attributes = { ...attributes, columns: attributes.columns.map((cells) => rows.map((row) => cells[row])) };
  if (inputOrder) slice.inputOrder = Uint32Array.from(rows, (row) => inputOrder[row]);
  return slice;
}

/** Cuts a trip into slices of the given rows. They are numbered, as trips that share a name are when they are read. */
export function splitTrip<Whole extends TrackTrip>(trip: Whole, slices: number[][]): Whole[] {
  const mark = trip.id.includes('#') ? '.' : '#';
  return slices.length === 1 ? [trip] : slices.map((rows, i) => sliceTrip(trip, rows, `${trip.id}${mark}${i + 1}`));
}
