import { OmmgpsError, toErrorRecord } from '../../engine/errors';
import type { Detection } from '../../engine/features';
import { joined, msg } from '../../engine/message';
import { notice, type Notify } from '../../engine/notices';
import { resolveSettings, type Settings } from '../../engine/settings/table';
import type { Trip } from '../../engine/trip';
import { errorText } from '../error-text';
import type { Failure, Job, JobHost } from '../job';
import { loadJob, type LoadedJob } from './load-job';
import { mapTrips } from './trip-parts';

interface LoadOptions {
  /** Laid over each job's own. */
  settings?: Partial<Settings>;
  /** Leaves a large track on disk, for the caller to close. Otherwise every track is read whole. */
  inParts?: boolean;
}

interface LoadedRun {
  jobs: LoadedJob[];
  /** Jobs that could not be read, each under its name. */
  failures: Failure[];
  /** The first job's. */
  settings: Settings;
  simulated: boolean;
}

function distinctNames(jobs: Job[]): string[] {
  const names = jobs.map((job) => job.name ?? 'drive');
  return names.map((name, index) => (names.indexOf(name) === names.lastIndexOf(name) ? name : `${name}-${index + 1}`));
}

/** Tells a job's trips from those of the other jobs, by its name. */
function nameInRun(job: LoadedJob, name: string): LoadedJob {
  const [only] = job.trips.length === 1 ? job.trips : [];
  const idOf = (id: string): string => (id === only?.id ? name : `${name}/${id}`);
  const renameTrips = (trips: Trip[]): Trip[] => trips.map((trip) => ({ ...trip, id: idOf(trip.id) }));
  // A detection may already go by the name that its trip gets here.
  const rename = (detection: Detection): Detection =>
    detection.tripId === undefined || detection.tripId === name || detection.tripId.startsWith(`${name}/`)
      ? detection
      : { ...detection, tripId: idOf(detection.tripId) };
  return {
    ...job,
    trips: renameTrips(job.trips),
    large: job.large && mapTrips(job.large, renameTrips),
    beacons: job.beacons?.map(rename),
    reference: job.reference?.map(rename),
  };
}

export function reportFailure({ tripId, error }: Failure, notify: Notify): void {
  const message = joined([msg`Not matched.`, errorText(error)]);
  notify(notice('warning', `failed-${error.code}`, message, { tripId }));
}

/** Reads one job, or several that each have their own inputs. One that cannot be read does not stop the others. */
export async function loadJobs(
  given: Job | Job[],
  host: JobHost,
  notify: Notify,
  { settings: overrides, inParts = false }: LoadOptions = {},
): Promise<LoadedRun> {
  const jobs = [given].flat();
  if (jobs.length === 0)
    throw new OmmgpsError('missing-input', msg`There is nothing to match.`, msg`Give at least one job.`);
  const settings = jobs.map((job) => resolveSettings({ ...job.settings, ...overrides }));
  const run: LoadedRun = { jobs: [], failures: [], settings: settings[0], simulated: false };
  const names = distinctNames(jobs);
  for (const [index, job] of jobs.entries()) {
    try {
      const loaded = await loadJob(job, settings[index], host, notify, inParts);
      run.jobs.push(jobs.length === 1 ? loaded : nameInRun(loaded, names[index]));
      run.simulated ||= loaded.simulated;
    } catch (error) {
      if (jobs.length === 1 || !(error instanceof OmmgpsError) || error.code === 'cancelled') {
        for (const { large } of run.jobs) large?.close();
        throw error;
      }
      run.failures.push({ tripId: names[index], error: toErrorRecord(error) });
    }
  }
  if (run.jobs.length === 0) throw OmmgpsError.fromRecord(run.failures[0].error);
  for (const failure of run.failures) reportFailure(failure, notify);
  return run;
}
