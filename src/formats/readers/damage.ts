import { OmmgpsError } from '../../engine/errors';
import { msg, type MessageValue } from '../../engine/message';

/** Decoders of binary formats throw plain errors at bytes that make no sense. This gives ours in their place. */
export function asDamage(cause: unknown, format: MessageValue, file: string): OmmgpsError {
  if (cause instanceof OmmgpsError) return cause;
  const problem = msg`The ${format} data is damaged or cut short.`;
  return new OmmgpsError('bad-value', problem, msg`Export or copy it again.`, { file, cause });
}
