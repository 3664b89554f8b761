import { OmmgpsError } from '../../engine/errors';
import { msg } from '../../engine/message';
import { notice, type Notify } from '../../engine/notices';
import { startsWithBytes, unsupportedKind } from '../containers/signature';
import type { InputFile } from '../input-file';
import { LIMITS } from '../limits';
import { readControl, type ReadOptions } from '../read-options';
import { guessCodePage } from './code-page';

const SAMPLE_BYTES = 2048;

/** The Unicode form that a byte-order mark or a pattern of zero bytes shows. */
export function markedEncoding(bytes: Uint8Array): string | undefined {
  if (startsWithBytes(bytes, 0xff, 0xfe, 0, 0)) return 'utf-32le';
  if (startsWithBytes(bytes, 0, 0, 0xfe, 0xff)) return 'utf-32be';
  if (startsWithBytes(bytes, 0xff, 0xfe)) return 'utf-16le';
  if (startsWithBytes(bytes, 0xfe, 0xff)) return 'utf-16be';
  if (startsWithBytes(bytes, 0xef, 0xbb, 0xbf)) return 'utf-8';
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const zeros = [0, 0];
  for (let at = sample.indexOf(0); at >= 0; at = sample.indexOf(0, at + 1)) zeros[at % 2]++;
  if (zeros[1] > sample.length / 4 && zeros[0] < sample.length / 50) return 'utf-16le';
  if (zeros[0] > sample.length / 4 && zeros[1] < sample.length / 50) return 'utf-16be';
  return undefined;
}

/** TextDecoder has no UTF-32. */
function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const characters: string[] = [];
  for (let at = 4; at + 4 <= bytes.length; at += 4) {
    characters.push(String.fromCodePoint(Math.min(view.getUint32(at, littleEndian), 0x10ffff)));
  }
  return characters.join('');
}

/** Undefined when the encoding is unknown, or when `fatal` is set and the bytes do not fit it. */
function decodeAs(bytes: Uint8Array, encoding: string, fatal = false): string | undefined {
  if (encoding === 'utf-32le' || encoding === 'utf-32be') return decodeUtf32(bytes, encoding === 'utf-32le');
  try {
    const decoder = new TextDecoder(encoding, { fatal });
    // Streaming avoids a short cut in Node 20 that reads windows-1252 as Latin-1.
    return decoder.decode(bytes, { stream: decoder.encoding === 'windows-1252' });
  } catch {
    return undefined;
  }
}

function declaredXmlEncoding(bytes: Uint8Array): string | undefined {
  const declared = /^\s*<\?xml[^>]*encoding\s*=\s*["']([\w-]+)/.exec(String.fromCharCode(...bytes.subarray(0, 200)));
  return declared && !/^utf/i.test(declared[1]) ? declared[1] : undefined;
}

/** The start of a file as text, good enough to tell its format. */
export function peekText(bytes: Uint8Array, byteCount: number): string {
  return decodeAs(bytes.subarray(0, byteCount), markedEncoding(bytes) ?? 'utf-8') ?? '';
}

function decodeAny(file: InputFile, options: ReadOptions, notify?: Notify): string {
  const { bytes } = file;
  const stated = markedEncoding(bytes) ?? options.encoding;
  if (stated) {
    const text = decodeAs(bytes, stated);
    if (text !== undefined) return text;
    const remedy = msg`Set ${readControl('encoding')} to a name such as utf-8, windows-1250 or shift_jis.`;
    throw new OmmgpsError('bad-setting', msg`There is no text encoding "${stated}".`, remedy, { file: file.name });
  }
  const declared = declaredXmlEncoding(bytes);
  const text = decodeAs(bytes, 'utf-8', true) ?? (declared && decodeAs(bytes, declared));
  if (text !== undefined) return text;

  const guess = guessCodePage(bytes);
  notify?.(
    notice(
      'assumption',
      'encoding-guessed',
      msg`The text is not valid UTF-8 and was read as ${guess}. If letters look wrong, set ${readControl('encoding')}.`,
      { file: file.name },
    ),
  );
  return decodeAs(bytes, guess) ?? new TextDecoder().decode(bytes);
}

/** A file's text in any usual encoding, without its byte-order mark. Throws when there is none. */
export function decodeText(file: InputFile, options: ReadOptions = {}, notify?: Notify): string {
  const place = { file: file.name };
  const other = unsupportedKind(file.bytes, file.name);
  if (other) throw new OmmgpsError('unsupported', msg`This is ${other.what}, which is not read.`, other.remedy, place);
  if (file.bytes.length > LIMITS.textBytes) {
    const problem = msg`The text is longer than the limit of ${LIMITS.textBytes / 2 ** 20} MB.`;
    throw new OmmgpsError('too-large', problem, msg`Split it into several files and give them all at once.`, place);
  }
  const text = decodeAny(file, options, notify);
  const start = text.search(/[^\ufeff]/);
  // DOS ends a file with Ctrl-Z, and loggers that lose power leave zeros.
  let end = text.length;
  while (end > 0 && '\0\x1a'.includes(text[end - 1])) end--;
  const content = text.slice(Math.max(start, 0), end);
  if (!/\S/.test(content)) {
    throw new OmmgpsError('empty-input', msg`The file is empty.`, msg`Export or copy it again.`, place);
  }
  return content;
}
