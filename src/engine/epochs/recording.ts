import { OmmgpsError } from '../errors';
import type { Fixes } from '../fixes';
import { distanceM } from '../geodesy/distance';
import type { Ranges } from '../gnss/ranges';
import { solveGnss } from '../gnss/solve';
import type { Ground } from '../ground';
import { msg } from '../message';
import type { Notify } from '../notices';
import { REASON, type Method } from '../positions';
import type { Settings } from '../settings/table';
import type { Track, Trip } from '../trip';
import { FreeFilter } from '../gnss/reflections/free-filter';
import { antennaHeightOf } from '../gnss/reflections/height';
import { bytes, copyOf, doubles } from '../workspace';
import { markStaleFixes } from './stale-fixes';

/** The best that GPS gives with no road. For a track, these are its own columns. */
interface FreeCourse {
  lonDeg: Float64Array;
  latDeg: Float64Array;
  /** Of the antenna, above the ellipsoid. */
  heightM?: Float64Array;
  speedMps?: Float64Array;
  headingDeg?: Float64Array;
  accuracyM?: Float64Array;
  hdop?: Float64Array;
  peakDbHz?: Float64Array;
}

/** A trip's GPS in one form, whether it came as a track or as pseudoranges. One entry an input row that has a time. */
export interface Recording {
  /** From `startMs`. Never NaN: without times, `timed` is false and the steps are nominal. */
  timeS: Float64Array;
  startMs: number;
  timed: boolean;
  fixes: Fixes;
  free: FreeCourse;
  ranges?: Ranges;
}

/** For a track without times. Only the ratio to the filter's speed model matters. */
const NOMINAL_SPEED_MPS = 10;
const LONGEST_SHARED_STAMP_S = 60;

function fixesOf(track: Track, count: number): Fixes {
  const column = (values?: Float64Array): Float64Array => values?.subarray(0, count) ?? doubles(count, NaN);
  const lonDeg = copyOf(track.lonDeg.subarray(0, count));
  const latDeg = copyOf(track.latDeg.subarray(0, count));
  const reason = bytes(count);
  for (let i = 0; i < count; i++)
    if (!(Math.abs(latDeg[i]) <= 90 && Number.isFinite(lonDeg[i]))) reason[i] = REASON.no_fix;
  return {
    timeMs: column(track.timeMs),
    lonDeg: blankWhere(reason, lonDeg),
    latDeg: blankWhere(reason, latDeg),
    heightM: column(track.heightM),
    satellites: column(track.satellites),
    pdop: column(),
    reason,
  };
}

/** In place. */
function blankWhere(reason: Uint8Array, values: Float64Array): Float64Array {
  for (let i = 0; i < values.length; i++) if (reason[i]) values[i] = NaN;
  return values;
}

function secondsFromStart(timeMs: Float64Array): Float64Array {
  const timeS = doubles(timeMs.length);
  for (let i = 0; i < timeS.length; i++) timeS[i] = (timeMs[i] - timeMs[0]) / 1000;
  return timeS;
}

function requireTimeOrder(timeS: Float64Array): void {
  for (let i = 1; i < timeS.length; i++) {
    if (timeS[i] >= timeS[i - 1]) continue;
    const problem = msg`Row ${i + 1} of the track is out of time order.`;
    throw new OmmgpsError('bad-value', problem, msg`Sort the rows by time, with those that have none at the end.`);
  }
}

function nominalTimesS({ lonDeg, latDeg }: Fixes): Float64Array {
  const timeS = doubles(lonDeg.length);
  for (let i = 1, last = 0; i < timeS.length; i++) {
    const stepM = distanceM(lonDeg[last], latDeg[last], lonDeg[i], latDeg[i]) || 0;
    timeS[i] = timeS[i - 1] + Math.max(1, stepM / NOMINAL_SPEED_MPS);
    if (!Number.isNaN(lonDeg[i])) last = i;
  }
  return timeS;
}

/** Rows that share a stamp but not a place were logged faster than the clock shows, so they share out its tick. */
function spreadSharedStamps(timeS: Float64Array, { lonDeg, latDeg }: Fixes): void {
  for (let first = 0, end = 1, tickS = 1; first < timeS.length; first = end++) {
    while (end < timeS.length && timeS[end] === timeS[first]) end++;
    if (end < timeS.length) tickS = Math.min(timeS[end] - timeS[first], LONGEST_SHARED_STAMP_S);
    const moved = end > first + 1 && distanceM(lonDeg[first], latDeg[first], lonDeg[end - 1], latDeg[end - 1]) > 0;
    for (let i = first + 1; moved && i < end; i++) timeS[i] += (tickS * (i - first)) / (end - first);
  }
}

function recordTrack(track: Track, method: Method): Recording {
  const timedRows = track.timeMs.findLastIndex((timeMs) => !Number.isNaN(timeMs)) + 1;
  const fixes = fixesOf(track, timedRows || track.timeMs.length);
  const startMs = fixes.timeMs[0];
  const timeS = timedRows ? secondsFromStart(fixes.timeMs) : nominalTimesS(fixes);
  requireTimeOrder(timeS);
  if (method !== 'live') spreadSharedStamps(timeS, fixes);
  const { headingDeg, accuracyM, hdop } = track;
  if (timedRows && method !== 'raw') markStaleFixes(timeS, fixes, track, method !== 'live');
  const free = {
    lonDeg: blankWhere(fixes.reason, copyOf(fixes.lonDeg)),
    latDeg: blankWhere(fixes.reason, copyOf(fixes.latDeg)),
    // A frozen receiver repeats its speed too.
    speedMps: track.speedMps?.map((speedMps, i) => (fixes.reason[i] === REASON.stale_fix ? NaN : speedMps)),
    headingDeg,
    accuracyM,
    hdop,
  };
  return { timeS, startMs, timed: timedRows > 0, fixes, free };
}

function freeCourse(timeS: Float64Array, fixes: Fixes, ranges: Ranges, ground: Ground, settings: Settings): FreeCourse {
  const filter = new FreeFilter(antennaHeightOf(ground, settings), ground.geoid);
  const column = (): Float64Array => doubles(timeS.length);
  const [lonDeg, latDeg, heightM, speedMps, headingDeg, peakDbHz, accuracyM] = Array.from({ length: 7 }, column);
  for (let i = 0; i < timeS.length; i++) {
    filter.step(i > 0 ? timeS[i] - timeS[i - 1] : 0, fixes, ranges, i);
    lonDeg[i] = filter.lonDeg;
    latDeg[i] = filter.latDeg;
    heightM[i] = filter.heightM;
    speedMps[i] = filter.speedMps;
    headingDeg[i] = filter.headingDeg;
    peakDbHz[i] = filter.peakDbHz;
    accuracyM[i] = filter.accuracyM;
  }
  return { lonDeg, latDeg, heightM, speedMps, headingDeg, peakDbHz, accuracyM };
}

export function recordTrip(
  trip: Trip,
  ground: Ground,
  settings: Settings,
  notify: Notify,
  near?: { lonDeg: number; latDeg: number },
): Recording {
  if (trip.track?.timeMs.length) return recordTrack(trip.track, settings.method);
  if (!trip.gnss?.observations.gpsTimeS.length) {
    throw new OmmgpsError(
      'missing-input',
      msg`The trip has no GPS data.`,
      msg`Give a track, or observations and ephemeris.`,
    );
  }
  const { fixes, ranges } = solveGnss(trip.gnss, ground, settings, notify, { near });
  const startMs = fixes.timeMs[0];
  const timeS = secondsFromStart(fixes.timeMs);
  const free = settings.method === 'raw' ? fixes : freeCourse(timeS, fixes, ranges, ground, settings);
  return { timeS, startMs, timed: true, fixes, free, ranges };
}
