import type { ErrorRecord } from '../../engine/errors';
import { emptyPositions, REASON, type TripResult } from '../../engine/positions';
import type { Settings } from '../../engine/settings/table';
import type { Trip } from '../../engine/trip';
import { timesOf } from '../../engine/trip-span';
import type { LoadedJob } from '../load/load-job';
import { ProgressMeter } from '../progress';
import { rowsOf, sizeOf, type RunSize } from '../run-size';
import type { PlannedTrip } from '../timetable/trip-planner';
import type { MatcherPool, PoolTask } from './pool';

export interface JobTrip {
  job: LoadedJob;
  trip: PlannedTrip;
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

/** Each trip with its result, in the order given. `settings` are laid over each job's own. */
export async function* matchStream<Given extends JobTrip>(
  trips: Iterable<Given> | AsyncIterable<Given>,
  size: RunSize,
  pool: MatcherPool,
  settings: Partial<Settings> = {},
): AsyncGenerator<Given & TripMatch> {
  async function* tasks(): AsyncGenerator<PoolTask & { given: Given }> {
    for await (const given of trips) {
      const { trip, job } = given;
      yield { given, setup: job.setup, trip, route: trip.route, settings: { ...settings, ...trip.settings } };
    }
  }
  const meter = new ProgressMeter(size, pool.host.progress);
  for await (const [{ given, setup, trip }, outcome] of pool.match(tasks(), size)) {
    meter.addTrip(rowsOf(trip));
    yield outcome.error
      ? { ...given, result: unmatched(trip, { ...setup.settings, ...settings }), error: outcome.error }
      : { ...given, result: { ...outcome.value, routeName: outcome.value.routeName ?? given.trip.route?.lines.name } };
  }
}

export async function matchTrips(
  trips: JobTrip[],
  pool: MatcherPool,
  settings: Partial<Settings> = {},
): Promise<TripMatch[]> {
  const matches: TripMatch[] = [];
  for await (const match of matchStream(trips, sizeOf(trips.map(({ trip }) => trip)), pool, settings))
    matches.push(match);
  return matches;
}
