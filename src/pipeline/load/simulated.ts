import { INPUT_ROLES, type Job } from '../job';

/** The simulator writes this into the head of its files, so the label survives a trip through the file system. */
const MARK = /simulated by ommgps/i;
const HEAD_BYTES = 4096;

export function isSimulated(job: Job): boolean {
  if (job.simulated !== undefined) return job.simulated;
  const files = INPUT_ROLES.map((role) => job[role]).flatMap((source) =>
    source?.kind === 'files' ? source.files : [],
  );
  return files.some(({ bytes }) => MARK.test(new TextDecoder().decode(bytes.subarray(0, HEAD_BYTES))));
}
