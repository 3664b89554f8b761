import type { Command } from 'commander';
import { OmmgpsError } from '../../engine/errors';
import { controlsIn, joined, msg } from '../../engine/message';
import {
  checkReadOptions,
  COLUMN_ROLES,
  READ_CHOICES,
  READ_OPTIONS,
  type ReadOptions,
} from '../../formats/read-options';
import { INPUT_ROLES, type InputRole, type Job } from '../../pipeline/job';
import { flagValue } from './setting-flags';
import { SOURCE_FLAGS, splitInput } from './source-flags';

type OptionName = keyof ReadOptions;

const NAMES = Object.keys(READ_OPTIONS) as OptionName[];
const TIMED: InputRole[] = ['track', 'odometer', 'beacons', 'reference'];
const ODOMETERS: InputRole[] = ['track', 'odometer'];

/** The inputs that a value is for when it names none. Any other option is for the main table alone. */
const SCOPES: Partial<Record<OptionName, readonly InputRole[]>> = {
  crs: INPUT_ROLES,
  encoding: INPUT_ROLES,
  layer: INPUT_ROLES,
  tripGapS: ['track', 'observations'],
  timeZone: TIMED,
  dateOrder: TIMED,
  startDate: TIMED,
  odometerKind: ODOMETERS,
  odometerUnit: ODOMETERS,
  metresPerTick: ODOMETERS,
  terrainUnit: ['terrain'],
};

export function addReadFlags(command: Command): void {
  command.optionsGroup('Correcting what is recognised (for one input alone, put its name first: --crs roads:2154):');
  for (const name of NAMES) {
    const { flag, help } = READ_OPTIONS[name];
    const choices =
      name === 'columns' ? COLUMN_ROLES : (READ_CHOICES as Partial<Record<OptionName, readonly string[]>>)[name];
    const listed = choices ? ` ${name === 'columns' ? 'Roles' : 'One of'}: ${choices.join(', ')}.` : '';
    const value = name === 'columns' ? 'role=name' : name === 'tripFields' ? 'field' : 'value';
    command.option(`--${flag} <${value}>`, help + listed, (text, earlier: string[] = []) => [...earlier, text]);
  }
}

function apply(options: ReadOptions, name: OptionName, text: string): ReadOptions {
  switch (name) {
    case 'columns': {
      const [role, ...column] = text.split('=');
      if (column.length === 0) {
        throw new OmmgpsError(
          'bad-setting',
          msg`--column cannot be "${text}".`,
          msg`Give a role and a name: --column lat=Y.`,
        );
      }
      return { ...options, columns: { ...options.columns, [role]: column.join('=') } };
    }
    case 'tripFields': {
      const fields = text.split(',').map((field) => field.trim());
      return { ...options, tripFields: [...(options.tripFields ?? []), ...fields.filter(Boolean)] };
    }
    case 'tripGapS':
    case 'dayStartH':
    case 'metresPerTick':
      return { ...options, [name]: text.trim() && Number.isFinite(Number(text)) ? Number(text) : text };
    default:
      return { ...options, [name]: text };
  }
}

function scopeOf(name: OptionName, text: string, job: Job): readonly InputRole[] {
  const forOdometer = job.odometer && (!job.track || (name === 'columns' && text.startsWith('odometer=')));
  return SCOPES[name] ?? [forOdometer ? 'odometer' : 'track'];
}

export function readOptionsFromFlags(command: Command, job: Job): Job['read'] {
  const read: NonNullable<Job['read']> = {};
  for (const name of NAMES) {
    const given = (flagValue<string[]>(command, READ_OPTIONS[name].flag) ?? []).map(splitInput);
    // A value for one input wins over a value for all, whatever their order.
    for (const { role, value } of [...given.filter((item) => !item.role), ...given.filter((item) => item.role)]) {
      for (const input of role ? [role] : scopeOf(name, value, job)) {
        read[input] = checkReadOptions(apply(read[input] ?? {}, name, value));
      }
    }
  }
  return read;
}

/** A reader's remedy names a flag. Where that flag would go to another input, this adds how to aim it. */
function aimRemedy(error: unknown, jobs: Job[]): unknown {
  if (!(error instanceof OmmgpsError)) return error;
  const named = controlsIn(error.text.remedy, 'commandLine').map(({ flag }) => flag);
  const name = NAMES.find((candidate) => named.includes(READ_OPTIONS[candidate].flag));
  for (const job of jobs) {
    const role = INPUT_ROLES.find((candidate) => {
      const source = job[candidate];
      return source && 'files' in source && source.files.some((file) => error.file?.startsWith(file.name));
    });
    if (!name || !role || scopeOf(name, '', job).includes(role)) continue;
    const aimed = msg`For this file write --${READ_OPTIONS[name].flag} ${SOURCE_FLAGS[role].flag}:VALUE.`;
    return new OmmgpsError(error.code, error.text.problem, joined([error.text.remedy, aimed]), error);
  }
  return error;
}

export function withAimedRemedies<Result>(jobs: Job[], run: Promise<Result>): Promise<Result> {
  return run.catch((error: unknown) => Promise.reject(aimRemedy(error, jobs)));
}
