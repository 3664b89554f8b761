import { OmmgpsError, toErrorRecord } from '../../engine/errors';
import type { Detection } from '../../engine/features';
import type { Notify } from '../../engine/notices';
import { resolveSettings, type Settings } from '../../engine/settings/table';
import type { Failure, Job, JobHost } from '../job';
import { loadJob, type LoadedJob } from './load-job';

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

/** Makes a job's trip ids and row order follow on from those of the jobs before it. */
function placeInRun(job: LoadedJob, name: string, firstRow: number): LoadedJob {
  const ids = new Map(job.trips.map(({ id }) => [id, job.trips.length === 1 ? name : `${name}/${id}`]));
  const rename = (detection: Detection): Detection =>
    detection.tripId === undefined
      ? detection
      : { ...detection, tripId: ids.get(detection.tripId) ?? detection.tripId };
  return {
    ...job,
    trips: job.trips.map((trip) => ({
      ...trip,
      id: ids.get(trip.id) ?? name,
      inputOrder: trip.inputOrder?.map((row) => firstRow + row),
    })),
    beacons: job.beacons?.map(rename),
    reference: job.reference?.map(rename),
  };
}

export function reportFailure({ tripId, error }: Failure, notify: Notify): void {
  const message = `Not matched. ${OmmgpsError.fromRecord(error).message}`;
  notify({ level: 'warning', code: `failed-${error.code}`, message, tripId });
}

/** Reads one job, or several that each have their own inputs. One that cannot be read does not stop the others. */
export async function loadJobs(
  given: Job | Job[],
  host: JobHost,
  notify: Notify,
  overrides: Partial<Settings> = {},
): Promise<LoadedRun> {
  const jobs = [given].flat();
  if (jobs.length === 0) throw new OmmgpsError('missing-input', 'There is nothing to match.', 'Give at least one job.');
  const settings = jobs.map((job) => resolveSettings({ ...job.settings, ...overrides }));
  const run: LoadedRun = { jobs: [], failures: [], settings: settings[0], simulated: false };
  const names = distinctNames(jobs);
  let rows = 0;
  for (const [index, job] of jobs.entries()) {
    try {
      const loaded = await loadJob(job, settings[index], host, notify);
      run.jobs.push(jobs.length === 1 ? loaded : placeInRun(loaded, names[index], rows));
      run.simulated ||= loaded.simulated;
      rows += loaded.trips.reduce((sum, trip) => sum + (trip.inputOrder?.length ?? 0), 0);
    } catch (error) {
      if (jobs.length === 1 || !(error instanceof OmmgpsError) || error.code === 'cancelled') throw error;
      run.failures.push({ tripId: names[index], error: toErrorRecord(error) });
    }
  }
  if (run.jobs.length === 0) throw OmmgpsError.fromRecord(run.failures[0].error);
  for (const failure of run.failures) reportFailure(failure, notify);
  return run;
}
