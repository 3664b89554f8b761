import { distanceM } from '../../engine/geodesy/distance';
import { groupBy } from '../../engine/group-by';
import type { Track } from '../../engine/trip';
import type { TripFixes, TripService } from '../../reports/timetable/trip-service';
import { pickRows } from './slice-trip';

/** A trip's id changes within this distance and time of its terminal. */
const [FURTHEST_M, LONGEST_MS] = [500, 900_000];
const FASTEST_MPS = 45;

export interface Neighbour {
  track: Track;
  service: TripService;
  /** The same for all trips of one vehicle. */
  vehicleKey: string;
}

const isFix = ({ timeMs, lonDeg }: TripFixes, row: number): boolean => !Number.isNaN(timeMs[row] + lonDeg[row]);

/** The fixes of `other` that carry on from an end of `own`: forwards from its last fix, or backwards from its first. */
function fixesBeyond(own: Track, other: Track, step: 1 | -1): TripFixes | undefined {
  const hasFix = (_: number, row: number): boolean => isFix(own, row);
  const end = step > 0 ? own.timeMs.findLastIndex(hasFix) : own.timeMs.findIndex(hasFix);
  const rows: number[] = [];
  for (let row = step > 0 ? 0 : other.timeMs.length - 1; row >= 0 && row < other.timeMs.length; row += step) {
    const laterMs = step * (other.timeMs[row] - own.timeMs[end]);
    if (!isFix(other, row) || !(laterMs > 0) || other.timeMs[row] === other.timeMs[rows[rows.length - 1]]) continue;
    const awayM = distanceM(own.lonDeg[end], own.latDeg[end], other.lonDeg[row], other.latDeg[row]);
    if (laterMs > LONGEST_MS || awayM > Math.min(FURTHEST_M, 50 + (FASTEST_MPS * laterMs) / 1000)) break;
    rows.push(row);
  }
  const { timeMs, lonDeg, latDeg } = other;
  return rows.length > 0 ? pickRows({ timeMs, lonDeg, latDeg }, step > 0 ? rows : rows.reverse()) : undefined;
}

/** Lends each trip the nearest fixes of the vehicle's trips before and after it. */
export function lendFixes(trips: Neighbour[]): void {
  const timed = trips.filter(({ track }) => !Number.isNaN(track.timeMs[0]));
  for (const own of groupBy(timed, ({ vehicleKey }) => vehicleKey).values()) {
    own.sort((a, b) => a.track.timeMs[0] - b.track.timeMs[0]);
    own.slice(1).forEach((next, i) => {
      own[i].service.after = fixesBeyond(own[i].track, next.track, 1);
      next.service.before = fixesBeyond(next.track, own[i].track, -1);
    });
  }
}
