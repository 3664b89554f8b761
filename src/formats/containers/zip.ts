import { unzipSync, type UnzipFileInfo } from 'fflate';
import type { InputFile } from '../input-file';
import { LIMITS } from '../limits';
import { damagedArchive, tooManyEntries, unpacksTooLarge } from './archive-errors';
import { isClutter } from './clutter';
import { crc32 } from './crc32';
import { isZip } from './signature';

const DIRECTORY_ENTRY = 0x02014b50;

/** Reads the directory alone, so that limits are checked before anything is unpacked. */
function listZip({ name, bytes }: InputFile, maxBytes: number): UnzipFileInfo[] {
  const entries: UnzipFileInfo[] = [];
  let size = 0;
  const filter = (entry: UnzipFileInfo): boolean => {
    if (entries.push(entry) > LIMITS.archiveEntries) throw tooManyEntries(name);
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
    const entries = unzipSync(file.bytes, { filter: (entry) => !isClutter(entry.name) });
    return Object.entries(entries).map(([path, bytes]) => {
      if (!checksums.has(crc32(bytes))) throw damagedArchive(file.name);
      return { name: `${file.name}/${path.replaceAll('\\', '/')}`, bytes };
    });
  } catch (cause) {
    throw damagedArchive(file.name, cause);
  }
}
