import { basename, resolve } from 'node:path';
import { OmmgpsError } from '../engine/errors';
import { joined, msg, type Message } from '../engine/message';
import { notice } from '../engine/notices';
import type { InputFile } from '../formats/input-file';
import { INPUT_ROLES, type InputRole, type Job } from '../pipeline/job';
import { sortByStart } from '../pipeline/load/large/sort-by-start';
import { jobFromFiles, type SortedFile } from '../pipeline/load/sort-files';
import { isServiceUrl, withoutToken } from '../services/address';
import { SOURCE_FLAGS } from './flags/source-flags';
import { isFolder, pathsIn, type InputReader } from './read-files';
import { reportNotice } from './terminal';

/** A flag for one of these puts aside what a folder holds for the others. */
const RIVALS: Partial<Record<InputRole, InputRole[]>> = {
  track: ['observations', 'navigation'],
  observations: ['track'],
  route: ['roads'],
  roads: ['route'],
  reference: ['beacons'],
};

const NAMED_FILES = 6;

function listFiles(files: InputFile[]): string {
  const names = files.slice(0, NAMED_FILES).map((file) => basename(file.name));
  return names.join(' ') + (files.length > NAMED_FILES ? ` and ${files.length - NAMED_FILES} more` : '');
}

/** A folder often keeps a sensor's own log beside the odometer file made from it, and the two must not be joined. */
function withOneOdometer(sorted: SortedFile[]): SortedFile[] {
  const isNamed = ({ file, role }: SortedFile): boolean => role === 'odometer' && /odo/i.test(basename(file.name));
  return sorted.some(isNamed) ? sorted.filter((item) => item.role !== 'odometer' || isNamed(item)) : sorted;
}

function describeSorting(job: Job, sorted: SortedFile[]): Message {
  const taken = INPUT_ROLES.flatMap((role) => {
    const source = job[role];
    return source?.kind === 'files' ? { flag: SOURCE_FLAGS[role].flag, files: source.files } : [];
  });
  const used = new Set(taken.flatMap(({ files }) => files));
  const unused = sorted.filter(({ file, role }) => role !== 'unknown' && !used.has(file)).map(({ file }) => file);
  const unknown = sorted.filter(({ role }) => role === 'unknown').map(({ file }) => file);
  const sentences = [
    taken.length > 0 && msg`Taken as ${taken.map(({ flag, files }) => `--${flag} ${listFiles(files)}`).join(' ')}.`,
    unused.length > 0 && msg`Not used: ${listFiles(unused)}.`,
    unknown.length > 0 && msg`Not recognised: ${listFiles(unknown)}.`,
  ];
  return joined(sentences);
}

async function driveJob(paths: string[], name: string | undefined, flagged: Job, reader: InputReader): Promise<Job> {
  const sorted = await sortByStart(reader.read(paths));
  const overridden = INPUT_ROLES.filter((role) => flagged[role]).flatMap((role) => [role, ...(RIVALS[role] ?? [])]);
  const job = jobFromFiles(withOneOdometer(sorted).filter(({ role }) => !overridden.some((other) => other === role)));
  reportNotice(notice('assumption', 'sorted-files', describeSorting(job, sorted), { file: name }));
  return { ...job, name };
}

/** A folder that holds nothing but folders is a set of drives. */
function drivesIn(folder: string): string[] {
  const inside = pathsIn(folder);
  return inside.length > 0 && inside.every(isFolder) ? inside : [folder];
}

/** Each folder is a drive. Loose files make one more. */
export async function driveJobs(paths: string[], flagged: Job, reader: InputReader): Promise<Job[]> {
  const url = paths.find(isServiceUrl);
  if (url)
    throw new OmmgpsError(
      'unsupported',
      msg`A service needs a flag to say what it is.`,
      msg`Put --track, --route or the like before it.`,
      { file: withoutToken(url) },
    );
  const folders = paths.filter(isFolder).flatMap(drivesIn);
  const loose = paths.filter((path) => !isFolder(path));
  const names = folders.map((folder) => basename(resolve(folder)));
  const jobs: Job[] = [];
  for (const [index, folder] of folders.entries()) {
    jobs.push(await driveJob([folder], new Set(names).size === names.length ? names[index] : folder, flagged, reader));
  }
  if (loose.length > 0) jobs.push(await driveJob(loose, undefined, flagged, reader));
  return jobs;
}
