import { accessSync, closeSync, constants, existsSync, openSync, statSync, writeFileSync, writeSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { OmmgpsError } from '../../engine/errors';
import { msg } from '../../engine/message';
import type { FileStart } from '../../formats/write/geopackage/geopackage';
import { onPath } from '../file-error';
import type { InputReader } from '../read-files';
import { Draft, hearSignals } from './draft';

export interface OutputFile {
  path: string;
  chunks: Iterable<string | Uint8Array | FileStart>;
  /** Holds what comes before the chunks. */
  draft?: Draft;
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

/** Such a target has nothing to lose, and must stay what it is. */
export function isPipeOrDevice(path: string): boolean {
  return onPath(path, () => statSync(path, { throwIfNoEntry: false }))?.isFile() === false;
}

function writeDirectly({ path, chunks }: OutputFile): void {
  const descriptor = onPath(path, () => openSync(path, 'w'));
  try {
    for (const chunk of chunks) {
      if (typeof chunk === 'object' && 'start' in chunk)
        onPath(path, () => writeSync(descriptor, chunk.start, 0, chunk.start.length, 0));
      else onPath(path, () => writeFileSync(descriptor, chunk));
    }
  } finally {
    closeSync(descriptor);
  }
}

async function fill(draft: Draft, chunks: OutputFile['chunks']): Promise<void> {
  for (const chunk of chunks) {
    if (typeof chunk === 'string') draft.append(Buffer.from(chunk));
    else if ('start' in chunk) draft.write(0, chunk.start);
    else draft.append(chunk);
    await hearSignals();
  }
  await draft.finish();
}

/** Renames the drafts only once all are whole. So a failure or Ctrl+C leaves earlier files alone, and nothing else behind. */
export async function writeFiles(files: OutputFile[]): Promise<void> {
  const direct = files.filter(({ path }) => isPipeOrDevice(path));
  direct.forEach(writeDirectly);
  const staged = files
    .filter((file) => !direct.includes(file))
    .map(({ path, chunks, draft = new Draft(path) }) => ({ draft, chunks }));
  try {
    for (const { draft, chunks } of staged) await fill(draft, chunks);
    await hearSignals(0);
    for (const { draft } of staged) draft.publish();
  } finally {
    for (const { draft } of staged) draft.discard();
  }
}
