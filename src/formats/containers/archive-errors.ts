import { OmmgpsError } from '../../engine/errors';
import { msg } from '../../engine/message';
import { LIMITS } from '../limits';

export function unpacksTooLarge(file: string): OmmgpsError {
  const problem = msg`It unpacks to more than the limit of ${LIMITS.unpackedBytes / 2 ** 20} MB.`;
  return new OmmgpsError('too-large', problem, msg`Split the data, by day or by vehicle.`, { file });
}

export function damagedArchive(file: string, cause?: unknown): OmmgpsError {
  if (cause instanceof OmmgpsError) return cause;
  const problem = msg`The archive is cut short, damaged or protected by a password.`;
  return new OmmgpsError('truncated-input', problem, msg`Copy or download it again, or unpack it first.`, {
    file,
    cause,
  });
}

export function tooManyEntries(file: string): OmmgpsError {
  const problem = msg`The archive holds more than the limit of ${LIMITS.archiveEntries} files.`;
  return new OmmgpsError('too-large', problem, msg`Split it into several runs.`, { file });
}
