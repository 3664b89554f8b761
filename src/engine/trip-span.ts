import { gpsToUtcMs } from './geodesy/time';
import type { Trip } from './trip';

export interface Span {
  startMs: number;
  endMs: number;
}

/** The first and last of times in order. Undefined when all are NaN. */
export function spanOf(timeMs: Float64Array): Span | undefined {
  const [startMs, endMs] = [timeMs.find(Number.isFinite), timeMs.findLast(Number.isFinite)];
  return startMs === undefined || endMs === undefined ? undefined : { startMs, endMs };
}

export function timesOf({ track, gnss }: Trip): Float64Array {
  return track?.timeMs ?? gnss?.observations.gpsTimeS.map(gpsToUtcMs) ?? new Float64Array();
}

export function hasOdometer({ odometer, track }: Trip): boolean {
  return odometer !== undefined || (track?.odometerM?.some(Number.isFinite) ?? false);
}
