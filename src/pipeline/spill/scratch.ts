import { OmmgpsError } from '../../engine/errors';
import { msg } from '../../engine/message';
import { canReadBlobs, readBlob, toBlob } from './blobs';

/** Room for what does not fit in memory. */
export interface Scratch {
  /** Keeps a copy, after all that came before. */
  append(bytes: Uint8Array): void;
  /** Fills `target` from within one earlier `append`. */
  read(offset: number, target: Uint8Array): void;
  close(): void;
}

type NodeProcess = typeof process;

function onDisk<Result>(folder: string, action: () => Result): Result {
  try {
    return action();
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    const problem =
      code === 'ENOSPC' || code === 'EDQUOT'
        ? msg`The disk for temporary files is full.`
        : msg`A temporary file cannot be used: ${message}.`;
    const remedy = msg`Set the variable TMPDIR (TEMP on Windows) to a folder with room for four times the input.`;
    throw new OmmgpsError('io', problem, remedy, { file: folder, cause });
  }
}

/** The file loses its name as soon as it is open, so the system frees it however the process ends. */
function temporaryFile(node: NodeProcess): Scratch {
  const fs = node.getBuiltinModule('node:fs');
  const folder = node.getBuiltinModule('node:os').tmpdir();
  const path = `${folder}/ommgps-${node.pid}-${Math.random().toString(36).slice(2)}`;
  const descriptor = onDisk(folder, () => fs.openSync(path, 'wx+', 0o600));
  onDisk(folder, () => fs.unlinkSync(path));
  return {
    append: (bytes) => onDisk(folder, () => fs.writeFileSync(descriptor, bytes)),
    read(offset, target) {
      for (let done = 0; done < target.length;) {
        done += onDisk(folder, () => {
          const count = fs.readSync(descriptor, target, done, target.length - done, offset + done);
          if (count === 0) throw new Error('it has been cut short');
          return count;
        });
      }
    },
    close: () => fs.closeSync(descriptor),
  };
}

function inBlocks<Block>(
  keep: (bytes: Uint8Array) => Block,
  cut: (block: Block, from: number, to: number) => Uint8Array,
): Scratch {
  const blocks: Block[] = [];
  const starts = [0];
  return {
    append(bytes) {
      starts.push(starts[blocks.length] + bytes.length);
      blocks.push(keep(bytes));
    },
    read(offset, target) {
      const block = starts.findLastIndex((start) => start <= offset);
      const from = offset - starts[block];
      target.set(cut(blocks[block], from, from + target.length));
    },
    close: () => void blocks.splice(0),
  };
}

/** A temporary file under Node, blobs in a browser's worker, and memory elsewhere. */
export function openScratch(): Scratch {
  const node = (globalThis as { process?: NodeProcess }).process;
  if (node?.getBuiltinModule) return temporaryFile(node);
  if (canReadBlobs()) return inBlocks(toBlob, (blob, from, to) => readBlob(blob.slice(from, to)));
  return inBlocks(
    (bytes) => bytes.slice(),
    (bytes, from, to) => bytes.subarray(from, to),
  );
}
