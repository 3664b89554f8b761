import type { InputFile } from '../input-file';
import { LIMITS } from '../limits';
import { damagedArchive, tooManyEntries } from './archive-errors';
import { isClutter } from './clutter';

const BLOCK_BYTES = 512;

function textAt(bytes: Uint8Array, at: number, length: number): string {
  return new TextDecoder().decode(bytes.subarray(at, at + length)).replace(/\0[^]*/, '');
}

export function isTar(bytes: Uint8Array): boolean {
  return bytes.length >= BLOCK_BYTES && /^ustar(\0| {2}\0)/.test(String.fromCharCode(...bytes.subarray(257, 265)));
}

/** The checksum counts its own eight bytes as blanks. */
function isSound(header: Uint8Array): boolean {
  const sum = header.reduce((total, byte, at) => total + (at >= 148 && at < 156 ? 32 : byte), 0);
  return sum === Number.parseInt(textAt(header, 148, 8), 8);
}

/** The plain files of a POSIX or GNU archive, each named by the archive's name, a slash, and its path inside. */
export function untar({ name, bytes }: InputFile): InputFile[] {
  const files: InputFile[] = [];
  let longPath: string | undefined;
  // Blocks of zeros end the archive.
  for (let at = 0; bytes[at] !== 0;) {
    const header = bytes.subarray(at, (at += BLOCK_BYTES));
    const size = Number.parseInt(textAt(header, 124, 12), 8);
    if (!(size >= 0 && at + size <= bytes.length) || !isSound(header)) throw damagedArchive(name);
    const content = bytes.subarray(at, at + size);
    at += BLOCK_BYTES * Math.ceil(size / BLOCK_BYTES);

    const type = textAt(header, 156, 1);
    const folder = textAt(header, 257, 6) === 'ustar' ? textAt(header, 345, 155) : '';
    const path = (longPath ?? `${folder && `${folder}/`}${textAt(header, 0, 100)}`).replace(/^\.\//, '');
    // A path that is too long for its header comes in an entry before it.
    if (type === 'L') longPath = textAt(content, 0, size);
    else longPath = type === 'x' ? /^\d+ path=(.*)$/m.exec(textAt(content, 0, size))?.[1] : undefined;
    if ((type === '0' || type === '') && !isClutter(path)) files.push({ name: `${name}/${path}`, bytes: content });
    if (files.length > LIMITS.archiveEntries) throw tooManyEntries(name);
  }
  return files;
}
