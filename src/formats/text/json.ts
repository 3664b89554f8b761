import { OmmgpsError } from '../../engine/errors';
import { msg } from '../../engine/message';
import { LIMITS } from '../limits';
import { lineAt, nestedTooDeeply } from './document';

const [QUOTE, BACKSLASH, OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = [...'"\\[]{}'].map((c) =>
  c.charCodeAt(0),
);

/** How many brackets are left open at the end. Throws beyond the limit, which protects code that recurses. */
function openBrackets(text: string, file: string): number {
  let depth = 0;
  let inString = false;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (inString) {
      if (code === BACKSLASH) i++;
      else if (code === QUOTE) inString = false;
    } else if (code === QUOTE) inString = true;
    else if (code === CLOSE_ARRAY || code === CLOSE_OBJECT) depth--;
    else if ((code === OPEN_ARRAY || code === OPEN_OBJECT) && ++depth > LIMITS.documentDepth)
      throw nestedTooDeeply(file);
  }
  return depth;
}

/** Strings come first, so that nothing is changed inside them. */
const SLIPS = /("(?:[^"\\\n]|\\.)*"?)|(-?Infinity|NaN)|,(?=\s*[\]}])|\/\/.*/g;

/** Python writes NaN and Infinity, and people leave comments and commas. Each has only one sensible reading. */
function parseWithSlips(text: string): { value: unknown } | undefined {
  try {
    return {
      value: JSON.parse(text.replace(SLIPS, (_, string?: string, number?: string) => string ?? (number ? 'null' : ''))),
    };
  } catch {
    return undefined;
  }
}

/** `JSON.parse` with a limit on nesting, and errors that name the file and line. */
export function parseJson(text: string, file: string, firstLine = 1): unknown {
  const unclosed = openBrackets(text, file) > 0;
  try {
    return JSON.parse(text);
  } catch (cause) {
    const mended = parseWithSlips(text);
    if (mended) return mended.value;
    const position = /position (\d+)/.exec(String(cause));
    const line =
      position || unclosed ? firstLine - 1 + lineAt(text, position ? Number(position[1]) : text.length) : undefined;
    const place = { file, line, cause };
    if (unclosed) {
      throw new OmmgpsError(
        'truncated-input',
        msg`The JSON ends before it is complete.`,
        msg`Export or copy it again.`,
        place,
      );
    }
    const problem = msg`This is not valid JSON (${cause instanceof Error ? cause.message : 'syntax error'}).`;
    throw new OmmgpsError('bad-value', problem, msg`Correct it there, or export it again.`, place);
  }
}

export function isJsonObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** One document, or one on each line. */
export function parseJsonOrLines(text: string, name: string): unknown {
  // RFC 8142 puts a record separator before each feature, and a chat or a wiki puts a fence around the text.
  const unfenced = /^\s*```/.test(text) ? text.replace(/^```.*/gm, '') : text;
  const plain = unfenced.replaceAll('\x1e', '');
  const isLines = /^(\s*\/\/.*[\r\n])?\s*[{[].*[}\]][ \t]*[\r\n]\s*[{[]/.test(plain.slice(0, 2 ** 20));
  if (!isLines) return parseJson(plain, name);
  return plain
    .split(/\r\n?|\n/)
    .flatMap((line, i) => (/^\s*($|\/\/)/.test(line) ? [] : [parseJson(line, name, i + 1)]));
}
