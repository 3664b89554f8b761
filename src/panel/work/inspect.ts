import { readRows } from '../../formats/inputs/read-rows';
import { inspectJob, type Inspection } from '../../pipeline/load/inspect';
import type { Job, JobHost } from '../../pipeline/job';

/** An inspection in which a table that could not be read still lists its columns, so that it can be corrected. */
export async function inspectWithColumns(job: Job, host: JobHost): Promise<Inspection> {
  const inspection = await inspectJob(job, host);
  for (const input of inspection.inputs) {
    const source = job[input.role];
    if (source?.kind !== 'files' || input.fields || input.recognised.length > 0) continue;
    if (!['track', 'odometer', 'beacons', 'reference', 'stops'].includes(input.role)) continue;
    const file = source.files.find(({ name }) => name === input.error?.file) ?? source.files[0];
    const table = await readRows(file, job.read?.[input.role] ?? {}, () => undefined).catch(() => undefined);
    input.fields = table?.names;
  }
  return inspection;
}
