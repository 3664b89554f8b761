import { OmmgpsError } from '../../engine/errors';
import { unpack } from '../../formats/containers/unpack';
import { detectFile } from '../../formats/inputs/detect';
import { nameForUser } from '../../formats/geodatabase-names';
import type { InputFile } from '../../formats/input-file';
import { folderOf, isSidecar } from '../../formats/text/sidecars';
import { findFeeds, isWholeFeed } from '../../formats/readers/gtfs/feed';
import { INPUT_ROLES, type InputRole, type Job } from '../job';

export interface SortedFile {
  file: InputFile;
  role: InputRole | 'unknown';
  format: string;
}

function baseName(file: InputFile): string {
  return nameForUser(file.name)
    .replace(/^.*[\\/]/, '')
    .toLowerCase();
}

function stemOf(file: InputFile): string {
  return file.name.replace(/(\.\w+\.(aux\.)?xml|\.[^.\\/]*)$/i, '').toLowerCase();
}

/** Content says what a file holds. Only its name can say what it is for: lines may be a route or streets. */
async function sortOne(file: InputFile, beside: InputFile[]): Promise<SortedFile> {
  const { role, format } = await detectFile(file, beside);
  const name = baseName(file);
  if (role === 'lines')
    return { file, format, role: /route|shape/.test(name) && !/road|street/.test(name) ? 'route' : 'roads' };
  if (role !== 'track' && role !== 'points' && role !== 'detections') return { file, format, role };
  if (role === 'detections' || /beacon/.test(name)) return { file, format, role: 'beacons' };
  if (role === 'points') return { file, format, role: 'stops' };
  return { file, format, role: /truth|reference/.test(name) ? 'reference' : 'track' };
}

async function sortLoose(files: InputFile[]): Promise<SortedFile[]> {
  const mains = new Map<InputFile, SortedFile>();
  for (const feed of findFeeds(files).filter(isWholeFeed))
    for (const file of feed.files) mains.set(file, { file, role: 'gtfs', format: 'GTFS' });
  for (const file of files) if (!isSidecar(file) && !mains.has(file)) mains.set(file, await sortOne(file, files));
  const byStem = new Map(
    [...mains.values()]
      .filter(({ file }) => /\.(shp|asc|csv|tiff?)$/i.test(file.name))
      .map((main) => [stemOf(main.file), main]),
  );
  const byFolder = new Map(
    [...mains.values()]
      .filter(({ format }) => /geodatabase|Parquet/.test(format))
      .map((main) => [folderOf(main.file), main]),
  );
  const mainOf = (part: InputFile): SortedFile | undefined => byStem.get(stemOf(part)) ?? byFolder.get(folderOf(part));
  return files.map((file) => mains.get(file) ?? { role: 'unknown', format: 'unknown', ...mainOf(file), file });
}

async function sortArchive(archive: InputFile, entries: InputFile[]): Promise<SortedFile[]> {
  const names = entries.map(baseName);
  if (findFeeds(entries).some(isWholeFeed)) return [{ file: archive, role: 'gtfs', format: 'GTFS' }];
  if (names.includes('stops.txt') && names.includes('trips.txt')) {
    const roles: InputRole[] = names.includes('shapes.txt') ? ['route', 'stops'] : ['stops'];
    return roles.map((role) => ({ file: archive, role, format: 'GTFS' }));
  }
  const sorted = await sortLoose(entries);
  return sorted.every(({ role }) => role === sorted[0].role) ? [{ ...sorted[0], file: archive }] : sorted;
}

/** A file that cannot be opened is only unknown here. Its reader will say what is wrong with it. */
function entriesOf(file: InputFile): InputFile[] | undefined {
  try {
    const entries = unpack([file]);
    return entries[0].bytes === file.bytes ? undefined : entries;
  } catch (error) {
    if (error instanceof OmmgpsError) return undefined;
    throw error;
  }
}

/** Finds what each file is for. An archive stays whole unless its files serve different ends. */
export async function sortFiles(files: InputFile[]): Promise<SortedFile[]> {
  const loose: InputFile[] = [];
  const archived: SortedFile[] = [];
  for (const file of files) {
    const entries = entriesOf(file);
    if (entries) archived.push(...(await sortArchive(file, entries)));
    else loose.push(file);
  }
  return [...(await sortLoose(loose)), ...archived];
}

/** Where there is a choice, takes what says more: pseudoranges before a track, and a route before streets. */
export function jobFromFiles(sorted: SortedFile[]): Job {
  const job: Job = {};
  for (const role of INPUT_ROLES) {
    const files = sorted.filter((item) => item.role === role).map(({ file }) => file);
    if (files.length > 0) job[role] = { kind: 'files', files };
  }
  if (job.observations && job.navigation) delete job.track;
  if (job.track) job.observations = job.navigation = undefined;
  if (job.route) delete job.roads;
  return job;
}
