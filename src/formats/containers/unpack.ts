import { OmmgpsError } from '../../engine/errors';
import { msg, type Message } from '../../engine/message';
import type { InputFile } from '../input-file';
import { LIMITS } from '../limits';
import { tooManyEntries } from './archive-errors';
import { gunzip } from './gzip';
import { isGzip, isUnixCompress, isZip } from './signature';
import { isTar, untar } from './tar';
import { uncompress } from './unix-compress';
import { isWorkbook, unzip } from './zip';

function openArchive(file: InputFile, maxBytes: number): InputFile[] | undefined {
  const name = file.name.replace(/\.(gz|z)$/i, '');
  if (isGzip(file.bytes)) return [{ name, bytes: gunzip(file, maxBytes) }];
  if (isUnixCompress(file.bytes)) return [{ name, bytes: uncompress(file, maxBytes) }];
  if (isZip(file.bytes) && !isWorkbook(file)) return unzip(file, maxBytes);
  return isTar(file.bytes) ? untar(file) : undefined;
}

function unpackOne(outer: InputFile): InputFile[] {
  const refuse = (problem: Message, remedy: Message): never => {
    throw new OmmgpsError('too-large', problem, remedy, { file: outer.name });
  };
  if (outer.bytes.length > LIMITS.fileBytes) {
    refuse(
      msg`The file is larger than the limit of ${LIMITS.fileBytes / 2 ** 20} MB.`,
      msg`Split it, by day or by vehicle.`,
    );
  }
  // One allowance serves all levels, or nested archives would multiply it.
  let bytesLeft: number = LIMITS.unpackedBytes;
  let entriesLeft: number = LIMITS.archiveEntries;

  const visit = (file: InputFile, depth: number): InputFile[] => {
    const inner = openArchive(file, bytesLeft);
    if (!inner) return [file];
    // Deeper in, it is more likely the notes that come with a layer.
    if (
      depth === 0 &&
      ['mimetype', 'content.xml'].every((part) => inner.some(({ name }) => name === `${file.name}/${part}`))
    ) {
      const problem = msg`This is an OpenDocument file, which is not read.`;
      throw new OmmgpsError('unsupported', problem, msg`Save it as xlsx or CSV.`, { file: file.name });
    }
    if (depth >= LIMITS.archiveDepth) {
      refuse(
        msg`Archives are nested deeper than the limit of ${LIMITS.archiveDepth}.`,
        msg`Unpack the outer ones first.`,
      );
    }
    // The files of a tar archive are not copies.
    for (const entry of inner) if (entry.bytes.buffer !== file.bytes.buffer) bytesLeft -= entry.bytes.length;
    if (inner.length > 1) entriesLeft -= inner.length;
    if (entriesLeft < 0) throw tooManyEntries(outer.name);
    return inner.flatMap((entry) => visit(entry, depth + 1));
  };

  const files = visit(outer, 0);
  if (files.length > 0) return files;
  throw new OmmgpsError('empty-input', msg`The archive holds no files.`, msg`Check how it was made.`, {
    file: outer.name,
  });
}

/** Opens gzip, Unix compress, zip and tar, nested or not. Workbooks and plain files pass through. */
export function unpack(files: InputFile[]): InputFile[] {
  return files.flatMap(unpackOne);
}
