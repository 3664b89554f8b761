import { accessSync, closeSync, constants, existsSync, fsyncSync, mkdirSync, openSync } from 'node:fs';
import { realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { OmmgpsError } from '../../engine/errors';
import { onPath } from '../file-error';
import type { InputReader } from '../read-files';

interface OutputFile {
  path: string;
  chunks: Iterable<string | Uint8Array>;
}

/** Refuses, before the long work, what could not or must not be written. Leaves no trace. */
export function checkWritable(paths: string[], inputs: InputReader): void {
  const twice = paths.find((path, index) => paths.findIndex((other) => resolve(other) === resolve(path)) < index);
  if (twice) throw new OmmgpsError('io', 'Two outputs have the same name.', 'Give each its own file.', { file: twice });
  for (const path of paths) {
    onPath(path, () => {
      const stats = statSync(path, { throwIfNoEntry: false });
      if (stats?.isDirectory()) throw new OmmgpsError('io', 'This is a folder.', 'Name a file.', { file: path });
      if (stats && inputs.hasRead(stats)) {
        const remedy = 'Choose another name for the output, outside any folder given as an input.';
        throw new OmmgpsError('io', 'This file is an input, and the output would replace it.', remedy, { file: path });
      }
      if (stats) accessSync(path, constants.W_OK);
      if (stats && !stats.isFile()) return;
      let folder = dirname(resolve(path));
      while (!existsSync(folder)) folder = dirname(folder);
      accessSync(folder, constants.W_OK);
    });
  }
}

function writeChunks(path: string, chunks: OutputFile['chunks'], mode?: number): void {
  const descriptor = openSync(path, 'w', mode);
  try {
    for (const chunk of chunks) writeFileSync(descriptor, chunk);
    // Or a power cut just after the rename could leave an empty file where the old one was.
    if (statSync(path).isFile()) fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** Writes every file beside its target, and renames only once all are whole, so a failure leaves earlier files alone. */
export function writeFiles(files: OutputFile[]): void {
  const staged: { draft: string; target: string }[] = [];
  try {
    for (const { path, chunks } of files) {
      onPath(path, () => {
        const stats = statSync(path, { throwIfNoEntry: false });
        // A pipe or a device has nothing to lose, and must stay what it is.
        if (stats && !stats.isFile()) return writeChunks(path, chunks);
        mkdirSync(dirname(path), { recursive: true });
        const target = stats ? realpathSync(path) : path;
        const draft = join(dirname(target), `.${basename(target)}.${process.pid}.tmp`);
        staged.push({ draft, target });
        writeChunks(draft, chunks, stats?.mode);
      });
    }
    for (const { draft, target } of staged) onPath(target, () => renameSync(draft, target));
  } finally {
    for (const { draft } of staged) rmSync(draft, { force: true });
  }
}
