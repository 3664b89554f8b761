import { accessSync, closeSync, constants, existsSync, fsyncSync, mkdirSync, openSync } from 'node:fs';
import { realpathSync, renameSync, rmSync, statSync, writeFileSync, writeSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { OmmgpsError } from '../../engine/errors';
import { msg } from '../../engine/message';
import type { FileStart } from '../../formats/write/geopackage/geopackage';
import { onPath } from '../file-error';
import type { InputReader } from '../read-files';

export interface OutputFile {
  path: string;
  chunks: Iterable<string | Uint8Array | FileStart>;
}

/** Refuses, before the long work, what could not or must not be written. Leaves no trace. */
export function checkWritable(paths: string[], inputs: InputReader): void {
  const twice = paths.find((path, index) => paths.findIndex((other) => resolve(other) === resolve(path)) < index);
  if (twice)
    throw new OmmgpsError('io', msg`Two outputs have the same name.`, msg`Give each its own file.`, { file: twice });
  for (const path of paths) {
    onPath(path, () => {
      const stats = statSync(path, { throwIfNoEntry: false });
      if (stats?.isDirectory()) throw new OmmgpsError('io', msg`This is a folder.`, msg`Name a file.`, { file: path });
      if (stats && inputs.hasRead(stats)) {
        const remedy = msg`Choose another name for the output, outside any folder given as an input.`;
        throw new OmmgpsError('io', msg`This file is an input, and the output would replace it.`, remedy, {
          file: path,
        });
      }
      if (stats) accessSync(path, constants.W_OK);
      if (stats && !stats.isFile()) return;
      let folder = dirname(resolve(path));
      while (!existsSync(folder)) folder = dirname(folder);
      accessSync(folder, constants.W_OK);
    });
  }
}

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** A signal is heard only when the event loop has a turn. */
const BYTES_BETWEEN_TURNS = 2 ** 22;

async function writeChunks(
  path: string,
  shownPath: string,
  chunks: OutputFile['chunks'],
  mode?: number,
): Promise<void> {
  const descriptor = onPath(shownPath, () => openSync(path, 'w', mode));
  try {
    let sinceTurn = 0;
    for (const chunk of chunks) {
      if (typeof chunk === 'object' && 'start' in chunk) {
        onPath(shownPath, () => writeSync(descriptor, chunk.start, 0, chunk.start.length, 0));
        continue;
      }
      onPath(shownPath, () => writeFileSync(descriptor, chunk));
      sinceTurn += chunk.length;
      if (sinceTurn < BYTES_BETWEEN_TURNS) continue;
      sinceTurn = 0;
      await new Promise((resolve) => setImmediate(resolve));
    }
    // Or a power cut just after the rename could leave an empty file where the old one was.
    onPath(shownPath, () => statSync(path).isFile() && fsyncSync(descriptor));
  } finally {
    closeSync(descriptor);
  }
}

/**
 * Writes every file beside its target, and renames only once all are whole. So a failure or Ctrl+C leaves earlier files
 * alone, and nothing else behind.
 */
export async function writeFiles(files: OutputFile[]): Promise<void> {
  const found = files.map((file) => ({
    ...file,
    stats: onPath(file.path, () => statSync(file.path, { throwIfNoEntry: false })),
  }));
  // A pipe or a device has nothing to lose, and must stay what it is.
  for (const { path, chunks, stats } of found) if (stats && !stats.isFile()) await writeChunks(path, path, chunks);

  const staged: { draft: string; target: string }[] = [];
  const cleanUp = (): void => {
    for (const signal of STOP_SIGNALS) process.off(signal, stop);
    for (const { draft } of staged) rmSync(draft, { force: true });
  };
  const stop = (signal: NodeJS.Signals): void => {
    cleanUp();
    process.kill(process.pid, signal);
  };
  for (const signal of STOP_SIGNALS) process.on(signal, stop);
  try {
    for (const { path, chunks, stats } of found.filter(({ stats }) => stats?.isFile() ?? true)) {
      onPath(path, () => mkdirSync(dirname(path), { recursive: true }));
      const target = stats ? onPath(path, () => realpathSync(path)) : path;
      const draft = join(dirname(target), `.${basename(target)}.${process.pid}.tmp`);
      staged.push({ draft, target });
      await writeChunks(draft, path, chunks, stats?.mode);
    }
    for (const { draft, target } of staged) onPath(target, () => renameSync(draft, target));
  } finally {
    cleanUp();
  }
}
