import { OmmgpsError, type ErrorRecord } from '../../engine/errors';
import { msg } from '../../engine/message';
import type { InputFile } from '../../formats/input-file';
import { LIMITS } from '../../formats/limits';
import type { InputRole, Job } from '../../pipeline/job';

/** A file stays a `File` on the main thread: its bytes are read only in the worker. */
export interface RoledFile {
  file: File;
  role: InputRole | 'unknown';
  /** Of a file that was not recognised: why it is no track. */
  refusal?: ErrorRecord;
}

/** A job whose files are not read yet. */
export interface Order {
  job: Job;
  files: Partial<Record<InputRole, File[]>>;
}

export async function readFile(file: File): Promise<InputFile> {
  const { name } = file;
  if (file.size > LIMITS.fileBytes) {
    const problem = msg`The file is larger than ${LIMITS.fileBytes / 2 ** 20} MB.`;
    throw new OmmgpsError('too-large', problem, msg`Split it, for instance by day or by vehicle.`, { file: name });
  }
  try {
    return { name, bytes: new Uint8Array(await file.arrayBuffer()) };
  } catch (cause) {
    const problem = msg`The file has changed or moved since it was added.`;
    throw new OmmgpsError('io', problem, msg`Add it again.`, { file: name, cause });
  }
}

export function toFile({ name, bytes }: InputFile): File {
  return new File([bytes as Uint8Array<ArrayBuffer>], name);
}

export async function readOrder({ job, files }: Order): Promise<Job> {
  const sources = Object.entries(files).map(async ([role, list]) => [
    role,
    { kind: 'files', files: await Promise.all(list.map(readFile)) },
  ]);
  return { ...job, ...Object.fromEntries(await Promise.all(sources)) };
}
