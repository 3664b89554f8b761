import { labelled, msg } from '../../engine/message';
import { notice, type Notify } from '../../engine/notices';
import type { Track } from '../../engine/trip';
import { readControl } from '../../formats/read-options';
import { followVehicles, isLeap } from './follow-vehicles';
import { splitTrip, type TrackTrip } from './slice-trip';

/** A receiver's blunders are fewer than this, and do not take turns with its good fixes for long. */
const [LEAST_SHARE, FEWEST_LEAPS] = [0.15, 8];
const MOST_VEHICLES = 4;

/** The places in `rows` that are reached by a leap. */
function leapsIn(track: Track, rows: number[]): number[] {
  const leaps: number[] = [];
  for (let i = 1; i < rows.length; i++) if (isLeap(track, rows[i - 1], rows[i])) leaps.push(i);
  return leaps;
}

function timedFixes({ timeMs, lonDeg }: Track): number[] {
  const rows: number[] = [];
  for (let row = 0; row < timeMs.length; row++) if (!Number.isNaN(timeMs[row] + lonDeg[row])) rows.push(row);
  return rows;
}

/** Where a track leaps to and fro between vehicles that report under one id, a trip for each. */
export function partVehicles(trip: TrackTrip, notify: Notify): TrackTrip[] {
  const { track } = trip;
  const fixes = timedFixes(track);
  const leaps = leapsIn(track, fixes);
  if (!leaps.some((at, i) => leaps[i + FEWEST_LEAPS - 1] - at <= FEWEST_LEAPS / LEAST_SHARE)) return [trip];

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
  if (leapsIn(track, main.filter(hasFix)).length > leaps.length / 4) return [trip];
  const text = msg`Its positions leap to and fro, as if ${vehicles.length} vehicles reported under one id, so it was parted into a trip for each. If a field tells them apart, set ${labelled(readControl('tripFields'))}.`;
  notify(notice('warning', 'shared-id', text, { tripId: trip.id }));
  return splitTrip(trip, [main, ...vehicles.slice(1)]);
}
