import type { Command } from 'commander';
import { OmmgpsError } from '../engine/errors';
import { msg } from '../engine/message';
import type { Settings } from '../engine/settings/table';
import { contentBytesOf, isLarge } from '../formats/streamed/streamed-file';
import { INPUT_ROLES, type DataSource, type InputRole, type Job } from '../pipeline/job';
import { isServiceUrl, withoutToken } from '../services/address';
import { DiskFile } from './disk-file';
import { readOptionsFromFlags } from './flags/read-flags';
import { flagValue, settingsFromFlags } from './flags/setting-flags';
import { SOURCE_FLAGS, splitInput } from './flags/source-flags';
import type { InputReader } from './read-files';
import { limitHeapGrowth } from './tune-v8';

export function sourceOf(role: InputRole, values: string[], reader: InputReader): DataSource {
  const { flag, value } = SOURCE_FLAGS[role];
  const url = values.find(isServiceUrl);
  if (!url) return { kind: 'files', files: reader.read(values) };
  const place = { file: withoutToken(url) };
  if (value === 'file')
    throw new OmmgpsError('unsupported', msg`--${flag} takes files, not a URL.`, msg`Download the file first.`, place);
  if (values.length > 1)
    throw new OmmgpsError('unsupported', msg`--${flag} takes one service alone.`, msg`Give one URL, or files.`, place);
  return { kind: 'service', url };
}

function flaggedSources(command: Command, reader: InputReader): Job {
  const sources: Partial<Record<InputRole, DataSource>> = {};
  for (const role of INPUT_ROLES) {
    const values = flagValue<string[]>(command, SOURCE_FLAGS[role].flag);
    if (values) sources[role] = sourceOf(role, values, reader);
  }
  for (const { role = 'track', value } of (flagValue<string[]>(command, 'where') ?? []).map(splitInput)) {
    const source = sources[role];
    if (source?.kind !== 'service') {
      const remedy = msg`Put the name of an input that is a service first, as in --where "route:LINE = 76".`;
      throw new OmmgpsError(
        'bad-setting',
        msg`--where cannot filter --${SOURCE_FLAGS[role].flag}, which is not a service.`,
        remedy,
      );
    }
    source.where = source.where ? `(${source.where}) AND (${value})` : value;
  }
  // `sourceOf` has refused a service wherever only files will do.
  return sources as Job;
}

async function givenSettings(command: Command, reader: InputReader): Promise<Partial<Settings>> {
  const path = flagValue<string>(command, 'settings');
  const saved = path ? (await import('../formats/inputs/settings-file')).readSettingsFile(reader.readFile(path)) : {};
  return { ...saved, ...settingsFromFlags(command) };
}

function withLargeTrackStreamed(job: Job): Job {
  const files = job.track?.kind === 'files' ? job.track.files : [];
  if (!files.every((file) => file instanceof DiskFile) || !isLarge(files)) return job;
  limitHeapGrowth(contentBytesOf(files));
  return { ...job, track: { kind: 'stream', files } };
}

/** One job for each drive, or one for the flags alone. */
export async function jobsFromFlags(command: Command, reader: InputReader): Promise<Job[]> {
  const settings = await givenSettings(command, reader);
  const flagged = flaggedSources(command, reader);
  const drives =
    command.args.length > 0 ? await (await import('./drive-folders')).driveJobs(command.args, flagged, reader) : [{}];
  return drives.map((drive) => {
    const job = withLargeTrackStreamed({ ...drive, ...flagged, settings });
    return { ...job, read: readOptionsFromFlags(command, job) };
  });
}
