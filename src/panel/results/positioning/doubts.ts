import { distanceM } from '../../../engine/geodesy/distance';
import { groupBy } from '../../../engine/group-by';
import { DOUBTFUL_BELOW } from '../../../engine/positions';
import type { Layer } from '../../../reports/layer';
import { allRows, numbersOf, textsOf } from '../cells';

/** A run of one trip's positions whose place on the roads is in doubt. */
export interface DoubtfulStretch {
  tripId: string;
  /** Rows of the positions, in time order. */
  rows: number[];
  /** Their longitudes and latitudes. */
  path: number[][];
  /** How far it gets from its start. */
  reachM: number;
  leastConfidence: number;
}

/** The longest first: a wrong street matters more than a wrong corner of the depot. */
export function doubtsOf(positions: Layer): DoubtfulStretch[] {
  const [confidenceAt, timeAt, lonAt, latAt] = ['confidence', 'time_utc', 'lon', 'lat'].map((field) =>
    numbersOf(positions, field),
  );
  const tripAt = textsOf(positions, 'trip_id');
  const isDoubtful = (row: number): boolean => confidenceAt(row) < DOUBTFUL_BELOW;
  const placed = allRows(positions).filter((row) => !Number.isNaN(lonAt(row)));
  const inDoubt = new Set(placed.filter(isDoubtful).map(tripAt));

  const doubts: DoubtfulStretch[] = [];
  for (const [tripId, own] of groupBy(
    placed.filter((row) => inDoubt.has(tripAt(row))),
    tripAt,
  )) {
    own.sort((a, b) => timeAt(a) - timeAt(b) || a - b);
    for (let first = 0; first < own.length; first++) {
      let end = first;
      while (end < own.length && isDoubtful(own[end])) end++;
      if (end === first) continue;
      const rows = own.slice(first, end);
      const path = rows.map((row) => [lonAt(row), latAt(row)]);
      const [[startLon, startLat]] = path;
      doubts.push({
        tripId,
        rows,
        path,
        reachM: path.reduce((most, [lon, lat]) => Math.max(most, distanceM(startLon, startLat, lon, lat)), 0),
        leastConfidence: rows.reduce((least, row) => Math.min(least, confidenceAt(row)), 1),
      });
      first = end;
    }
  }
  return doubts.sort((a, b) => b.reachM - a.reachM);
}
