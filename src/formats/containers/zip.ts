import { unzipSync, type UnzipFileInfo } from 'fflate';
import { OmmgpsError } from '../../engine/errors';
import { msg } from '../../engine/message';
import type { InputFile } from '../input-file';
import { LIMITS } from '../limits';
import { damagedArchive, unpacksTooLarge } from './archive-errors';
import { crc32 } from './crc32';
import { isZip } from './signature';

/** Folders, and what macOS and Windows add to an archive unasked. */
const CLUTTER = /\/$|(^|\/)(__MACOSX\/|\._|\.DS_Store$|Thumbs\.db$|desktop\.ini$)/;
const DIRECTORY_ENTRY = 0x02014b50;

/** Reads the directory alone, so that limits are checked before anything is unpacked. */
function listZip({ name, bytes }: InputFile, maxBytes: number): UnzipFileInfo[] {
  const entries: UnzipFileInfo[] = [];
  let size = 0;
  const filter = (entry: UnzipFileInfo): boolean => {
    if (entries.push(entry) > LIMITS.archiveEntries) {
      const problem = msg`The archive holds more than the limit of ${LIMITS.archiveEntries} files.`;
      throw new OmmgpsError('too-large', problem, msg`Split it into several runs.`, { file: name });
    }
    size += Math.max(entry.size, entry.originalSize);
    if (size > maxBytes) throw unpacksTooLarge(name);
    return false;
  };
  try {
    unzipSync(bytes, { filter });
  } catch (cause) {
    throw damagedArchive(name, cause);
  }
  return entries;
}

export function isWorkbook(file: InputFile): boolean {
  return isZip(file.bytes) && listZip(file, LIMITS.unpackedBytes).some((entry) => entry.name === 'xl/workbook.xml');
}

/** fflate neither checks nor shows the checksums, so they are taken from the directory at the archive's end. */
function listedChecksums(bytes: Uint8Array, entryCount: number): Set<number> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const checksums = new Set<number>();
  for (let at = bytes.length - 20, found = 0; at >= 0 && found < entryCount; at--) {
    if (view.getUint32(at, true) !== DIRECTORY_ENTRY) continue;
    checksums.add(view.getUint32(at + 16, true));
    found++;
  }
  return checksums;
}

/** Each file is named by the archive's name, a slash, and its path inside. */
export function unzip(file: InputFile, maxBytes: number): InputFile[] {
  const checksums = listedChecksums(file.bytes, listZip(file, maxBytes).length);
  try {
    const entries = unzipSync(file.bytes, { filter: (entry) => !CLUTTER.test(entry.name) });
    return Object.entries(entries).map(([path, bytes]) => {
      if (!checksums.has(crc32(bytes))) throw damagedArchive(file.name);
      return { name: `${file.name}/${path.replaceAll('\\', '/')}`, bytes };
    });
  } catch (cause) {
    throw damagedArchive(file.name, cause);
  }
}
