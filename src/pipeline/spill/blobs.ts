import { OmmgpsError } from '../../engine/errors';
import { msg } from '../../engine/message';

/** Only a browser's workers have it. */
declare const FileReaderSync: (new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer }) | undefined;

/** A browser keeps blobs outside the tab's memory, and moves them to disk when there are many. */
export function canReadBlobs(): boolean {
  return typeof FileReaderSync === 'function';
}

export function toBlob(bytes: Uint8Array): Blob {
  return new Blob([bytes as Uint8Array<ArrayBuffer>]);
}

export function readBlob(blob: Blob): Uint8Array {
  try {
    if (!FileReaderSync) throw new Error('this thread cannot read a blob');
    return new Uint8Array(new FileReaderSync().readAsArrayBuffer(blob));
  } catch (cause) {
    const problem = msg`The browser has no more room for temporary data.`;
    const remedy = msg`Free some disk space, leave private browsing, or use the command line.`;
    throw new OmmgpsError('too-large', problem, remedy, { cause });
  }
}
