import { OmmgpsError } from '../../engine/errors';
import { msg } from '../../engine/message';
import { LIMITS } from '../limits';

/** The line, counted from 1, that holds a character. */
export function lineAt(text: string, index: number): number {
  let line = 1;
  for (let at = text.indexOf('\n'); at >= 0 && at < index; at = text.indexOf('\n', at + 1)) line++;
  return line;
}

export function nestedTooDeeply(file: string): OmmgpsError {
  const problem = msg`The document is nested deeper than the limit of ${LIMITS.documentDepth} levels.`;
  return new OmmgpsError('too-large', problem, msg`Check that it is the right file, and export it again.`, { file });
}
