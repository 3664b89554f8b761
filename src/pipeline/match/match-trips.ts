import { OmmgpsError, type ErrorRecord } from '../../engine/errors';
import { joined, msg } from '../../engine/message';
import type { Notify } from '../../engine/notices';
import { emptyPositions, REASON, type TripResult } from '../../engine/positions';
import type { Settings } from '../../engine/settings/table';
import type { Trip } from '../../engine/trip';
import type { LoadedJob } from '../load/load-job';
import { reportFailure } from '../load/load-jobs';
import type { MatcherPool } from './pool';
import { timesOf } from '../trip-span';

export interface JobTrip {
  job: LoadedJob;
  trip: Trip;
}

export interface TripMatch extends JobTrip {
  /** For a trip that failed: its rows, without positions. */
  result: TripResult;
  error?: ErrorRecord;
}

export function tripsOf(jobs: LoadedJob[]): JobTrip[] {
  return jobs.flatMap((job) => job.trips.map((trip) => ({ job, trip })));
}

function unmatched(trip: Trip, { method }: Settings): TripResult {
  const timeMs = timesOf(trip);
  const positions = emptyPositions(timeMs.length);
  positions.timeMs.set(timeMs);
  if (trip.track) {
    positions.rawLonDeg.set(trip.track.lonDeg);
    positions.rawLatDeg.set(trip.track.latDeg);
    trip.track.lonDeg.forEach((lonDeg, row) => {
      positions.trackRow[row] = row;
      if (Number.isNaN(lonDeg)) positions.reason[row] = REASON.no_fix;
    });
  }
  return { tripId: trip.id, method, positions, path: [], lines: [], notices: [] };
}

/** `settings` are laid over each job's own. */
export async function matchTrips(
  trips: JobTrip[],
  pool: MatcherPool,
  settings: Partial<Settings> = {},
): Promise<TripMatch[]> {
  // The input's own columns are the bulk of a trip, and a worker has no use for them.
  const outcomes = await pool.match(
    trips.map(({ job, trip }) => ({ setup: job.setup, trip: { ...trip, attributes: undefined }, settings })),
  );
  return trips.map(({ job, trip }, index) => {
    const outcome = outcomes[index];
    if (!outcome.error) return { job, trip, result: outcome.value };
    return { job, trip, result: unmatched(trip, { ...job.setup.settings, ...settings }), error: outcome.error };
  });
}

/** Passes on what the trips have to say. When every one failed, so has the run. */
export function reportTrips(matches: TripMatch[], notify: Notify): void {
  if (matches.length === 0)
    throw new OmmgpsError('empty-input', 'The track has no rows.', 'Check the file, or the layer’s filter.');
  const [{ error: firstError, trip: firstTrip }] = matches;
  if (firstError && matches.every((match) => match.error)) {
    const alike = matches.every(({ error }) => error?.problem === firstError.problem);
    const lead = !alike && msg`None of the ${matches.length} trips could be matched. Trip ${firstTrip.id}:`;
    const { problem, remedy } = firstError.text ?? firstError;
    throw new OmmgpsError(firstError.code, joined([lead, problem]), remedy, firstError);
  }
  for (const { trip, result, error } of matches) {
    if (error) reportFailure({ tripId: trip.id, error }, notify);
    for (const notice of result.notices) notify(matches.length > 1 ? { ...notice, tripId: trip.id } : notice);
  }
}
