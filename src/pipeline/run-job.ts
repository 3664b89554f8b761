import type { Detection, PointSet } from '../engine/features';
import { detectionsOf } from '../reports/beacons';
import { buildLayers } from '../reports/layers';
import { splitList } from '../engine/roads/network/fields';
import type { Job, JobHost, JobResult } from './job';
import type { LoadedJob } from './load/load-job';
import { loadJobs } from './load/load-jobs';
import { matchTrips, reportTrips, tripsOf, type TripMatch } from './match/match-trips';
import { NoticeLog } from './notice-log';
import { withPool } from './match/pool';
import { summarise } from './summary';

/** Drives on one route bring the same stops, and each should count once. */
function joinStops(jobs: LoadedJob[]): PointSet | undefined {
  const sets = jobs.flatMap((job) => job.stops ?? []);
  if (sets.length <= 1) return sets[0];
  const features = new Map(sets.flatMap((set) => set.features).map((stop) => [JSON.stringify(stop), stop]));
  return { name: sets[0].name, features: [...features.values()] };
}

/** Drives may overlap in time, so each detection is tied to a trip of its own drive. */
function joinBeacons(jobs: LoadedJob[], matches: TripMatch[]): Detection[] | undefined {
  if (jobs.length === 1 || !jobs.some((job) => job.beacons)) return jobs[0].beacons;
  return matches.flatMap(({ job, result }) =>
    detectionsOf(result, job.beacons ?? []).map((detection) => ({ ...detection, tripId: result.tripId })),
  );
}

/**
 * Reads a job's inputs, matches its trips and makes the layers. Several jobs, each with its own inputs, give one set
 * of layers. A trip that fails is listed in `failures` and keeps its rows; the run fails only when every trip does.
 */
export async function runJob(job: Job | Job[], host: JobHost = {}): Promise<JobResult> {
  const log = new NoticeLog(host.notify);
  const { jobs, failures, settings, simulated } = await log.during(() => loadJobs(job, host, log.notify));
  return log.during(async () => {
    const matches = await withPool(host, log.notify, (pool) => matchTrips(tripsOf(jobs), pool));
    reportTrips(matches, log.notify);

    host.progress?.({ stage: 'reporting', done: 0, total: 1 });
    // Reports need only the input's own columns, and a fleet's memory peaks while they are made.
    for (const { trip } of matches) trip.track = trip.gnss = trip.odometer = undefined;
    const summary = summarise(matches, log.notify);
    const layers = buildLayers(matches, {
      layers: [job].flat()[0].layers,
      stops: joinStops(jobs),
      stopSide: settings.stopSide,
      beacons: joinBeacons(jobs, matches),
      roadFields: splitList(settings.roadFields),
      notify: log.notify,
      onCopied: () => matches.forEach(({ trip }) => (trip.attributes = undefined)),
    });
    return {
      layers,
      summary,
      failures: [...failures, ...matches.flatMap(({ trip, error }) => (error ? { tripId: trip.id, error } : []))],
      notices: log.notices,
      settings,
      simulated,
    };
  });
}
