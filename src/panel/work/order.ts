import { OmmgpsError, type ErrorRecord } from '../../engine/errors';
import { msg } from '../../engine/message';
import type { InputFile } from '../../formats/input-file';
import { LIMITS } from '../../formats/limits';
import { isLarge, readWhole } from '../../formats/streamed/streamed-file';
import type { InputRole, Job } from '../../pipeline/job';
import { MATCH_LESS } from './limits';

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
  return (await readWhole([file]))[0];
}

export function toFile({ name, bytes }: InputFile): File {
  return new File([bytes as Uint8Array<ArrayBuffer>], name);
}

async function sourceOf(role: string, files: File[]): Promise<Job['track']> {
  if (role !== 'track' || !isLarge(files)) return { kind: 'files', files: await readWhole(files) };
  if (files.reduce((sum, { size }) => sum + size, 0) > LIMITS.fileBytes) {
    const problem = msg`A browser can match a track of up to ${LIMITS.fileBytes / 2 ** 20} MB.`;
    throw new OmmgpsError('too-large', problem, MATCH_LESS, { file: files[0].name });
  }
  return { kind: 'stream', files };
}

export async function readOrder({ job, files }: Order): Promise<Job> {
  const sources = Object.entries(files).map(async ([role, list]) => [role, await sourceOf(role, list)]);
  return { ...job, ...Object.fromEntries(await Promise.all(sources)) };
}
