import { distanceM } from '../../engine/geodesy/distance';
import { labelled, msg } from '../../engine/message';
import { notice, type Notify } from '../../engine/notices';
import type { Track } from '../../engine/trip';
import { readControl } from '../../formats/read-options';
import { splitTrip, type TrackTrip } from './slice-trip';

/** Faster than traffic, and further than a reflected signal throws a fix. */
const [FASTEST_MPS, SCATTER_M] = [45, 150];
/** A receiver's blunders are fewer than this, and do not take turns with its good fixes for long. */
const [LEAST_SHARE, FEWEST_LEAPS] = [0.15, 8];
const MOST_VEHICLES = 4;

function apartM({ lonDeg, latDeg }: Track, from: number, to: number): number {
  return distanceM(lonDeg[from], latDeg[from], lonDeg[to], latDeg[to]);
}

function isLeap(track: Track, from: number, to: number): boolean {
  return apartM(track, from, to) > SCATTER_M + (FASTEST_MPS * (track.timeMs[to] - track.timeMs[from])) / 1000;
}

function leapCount(track: Track, rows: number[]): number {
  return rows.reduce((count, row, i) => count + Number(i > 0 && isLeap(track, rows[i - 1], row)), 0);
}

/** How far a fix lies from where a vehicle would be, had it stood or kept its speed. */
function missM(track: Track, rows: number[], row: number): number {
  const { timeMs, lonDeg, latDeg } = track;
  const [before, last] = [rows.at(-2) ?? rows[0], rows[rows.length - 1]];
  const steps = Math.min(2, (timeMs[row] - timeMs[last]) / (timeMs[last] - timeMs[before])) || 0;
  const ahead = (values: Float64Array): number => values[last] + steps * (values[last] - values[before]);
  return Math.min(apartM(track, last, row), distanceM(ahead(lonDeg), ahead(latDeg), lonDeg[row], latDeg[row]));
}

/** Gives each fix to the nearest vehicle that could have reached it, or else to a new one. */
function followVehicles(track: Track, fixes: number[]): number[][] {
  const vehicles: number[][] = [];
  for (const row of fixes) {
    const able = vehicles.filter((rows) => !isLeap(track, rows[rows.length - 1], row));
    const nearest = able.sort((a, b) => missM(track, a, row) - missM(track, b, row)).at(0);
    if (nearest) nearest.push(row);
    else if (vehicles.push([row]) > 10 * MOST_VEHICLES) return [];
  }
  return vehicles;
}

/** Where a track leaps to and fro between vehicles that report under one id, a trip for each. */
export function partVehicles(trip: TrackTrip, notify: Notify): TrackTrip[] {
  const { track } = trip;
  const fixes: number[] = [];
  for (let row = 0; row < track.timeMs.length; row++)
    if (!Number.isNaN(track.timeMs[row] + track.lonDeg[row])) fixes.push(row);
  const leaps = leapCount(track, fixes);
  if (leaps < FEWEST_LEAPS) return [trip];

  const isSubstantial = (rows: number[]): boolean => {
    const meanwhile = fixes.indexOf(rows[rows.length - 1]) - fixes.indexOf(rows[0]) + 1;
    return rows.length >= Math.max(FEWEST_LEAPS, LEAST_SHARE * meanwhile) && meanwhile - rows.length >= FEWEST_LEAPS;
  };
  const vehicles = followVehicles(track, fixes)
    .filter(isSubstantial)
    .sort((a, b) => b.length - a.length);
  if (vehicles.length < 2 || vehicles.length > MOST_VEHICLES) return [trip];

  // Rows without a fix, and strays, stay with the vehicle that has the most.
  const others = new Set(vehicles.slice(1).flat());
  const main = [...track.timeMs.keys()].filter((row) => !others.has(row));
  const hasFix = (row: number): boolean => !Number.isNaN(track.lonDeg[row]);
  if (leapCount(track, main.filter(hasFix)) > leaps / 4) return [trip];
  const text = msg`Its positions leap to and fro, as if ${vehicles.length} vehicles reported under one id, so it was parted into a trip for each. If a field tells them apart, set ${labelled(readControl('tripFields'))}.`;
  notify(notice('warning', 'shared-id', text, { tripId: trip.id }));
  return splitTrip(trip, [main, ...vehicles.slice(1)]);
}
