import type { MatchedTrip } from './matched-trip';

/**
 * For each position of each trip, its row in the output. Rows go back into the input's order, across trips. An added
 * position follows the one before it in time. Trips that have no input order come last, one after another.
 */
export function outputRows(matched: MatchedTrip[]): Uint32Array[] {
  let inputRows = 0;
  for (const { trip } of matched) {
    for (const place of trip.inputOrder ?? []) inputRows = Math.max(inputRows, place + 1);
  }
  const places = matched.map((one) => inputPlaces(one, inputRows));

  // A counting sort is stable, so positions that share a place stay in time order.
  const nextRow = new Uint32Array(inputRows + 2);
  for (const tripPlaces of places) for (const place of tripPlaces) nextRow[place + 1]++;
  for (let place = 1; place < nextRow.length; place++) nextRow[place] += nextRow[place - 1];
  return places.map((tripPlaces) => tripPlaces.map((place) => nextRow[place]++));
}

function inputPlaces({ trip: { inputOrder }, result }: MatchedTrip, lastPlace: number): Uint32Array {
  const { trackRow, length } = result.positions;
  const places = new Uint32Array(length);
  if (!inputOrder?.length) return places.fill(lastPlace);
  let place = inputOrder[trackRow.find((row) => row >= 0) ?? 0];
  for (let i = 0; i < length; i++) {
    if (trackRow[i] >= 0) place = inputOrder[trackRow[i]];
    places[i] = place;
  }
  return places;
}
