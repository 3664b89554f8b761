import { LayerCollector } from '../reports/parts/collector';
import type { Job, JobHost, JobResult } from './job';
import { streamJob } from './stream-job';

/**
 * Reads a job's inputs, matches its trips and makes the layers. Several jobs, each with its own inputs, give one set
 * of layers. A trip that fails is listed in `failures` and keeps its rows; the run fails only when every trip does.
 */
export async function runJob(job: Job | Job[], host: JobHost = {}): Promise<JobResult> {
  const collector = new LayerCollector();
  const outcome = await streamJob(job, (part) => collector.add(part), host);
  return { layers: collector.finish(), ...outcome };
}
