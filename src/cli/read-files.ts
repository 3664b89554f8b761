import { readdirSync, statSync, type Stats } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import { OmmgpsError } from '../engine/errors';
import { msg } from '../engine/message';
import { contentBytesOf } from '../formats/streamed/streamed-file';
import { DiskFile } from './disk-file';
import { onPath } from './file-error';

/** Files that belong with another, and that nobody names on a command line. "*" stands for the main file's stem. */
const COMPANIONS: [main: RegExp, names: string[]][] = [
  [/\.shp$/, ['*.shx', '*.dbf', '*.prj', '*.cpg']],
  [/\.(asc|csv)$/, ['*.prj']],
  [/\.tiff?$/, ['*.prj', '*.tfw', '*.tif.aux.xml']],
  [/^shapes\.txt$/, ['trips.txt', 'routes.txt']],
  [/^stops\.txt$/, ['trips.txt', 'routes.txt', 'stop_times.txt']],
];
const CLUTTER = /^(\.|~\$|__MACOSX$|thumbs\.db$|desktop\.ini$)/i;

function identityOf({ dev, ino }: Stats): string {
  return `${dev}:${ino}`;
}

function companionsOf(path: string): string[] {
  const stem = basename(path, extname(path)).toLowerCase();
  const [, patterns] = COMPANIONS.find(([main]) => main.test(basename(path).toLowerCase())) ?? [];
  if (!patterns) return [];
  const wanted = patterns.map((pattern) => pattern.replace('*', () => stem));
  const names = readdirSync(dirname(path)).filter((name) => wanted.includes(name.toLowerCase()));
  return names.sort().map((name) => join(dirname(path), name));
}

export function isFolder(path: string): boolean {
  return onPath(path, () => statSync(path, { throwIfNoEntry: false }))?.isDirectory() ?? false;
}

/** In order of name, without what systems and editors leave behind. */
export function pathsIn(folder: string): string[] {
  const names = onPath(folder, () => readdirSync(folder)).filter((name) => !CLUTTER.test(name));
  return names.sort((a, b) => a.localeCompare(b, 'en', { numeric: true })).map((name) => join(folder, name));
}

/** Reads the inputs, and remembers them so that no output can take the place of one. */
export class InputReader {
  /** Of the files that have been named, roughly as they unpack. */
  byteCount = 0;
  private readonly identities = new Set<string>();
  private readonly files: DiskFile[] = [];

  /** A folder stands for every file under it, in order of name. A file given twice is read once. */
  read(paths: string[]): DiskFile[] {
    const seen = new Set<string>();
    const visit = (path: string): DiskFile[] => {
      const stats = onPath(path, () => statSync(path));
      if (seen.has(identityOf(stats))) return [];
      seen.add(identityOf(stats));
      if (!stats.isDirectory()) return [this.readFile(path), ...companionsOf(path).flatMap(visit)];
      return pathsIn(path).flatMap(visit);
    };
    const files = paths.flatMap(visit);
    if (files.length > 0) return files;
    throw new OmmgpsError('empty-input', msg`The folder holds no files.`, msg`Check the path.`, { file: paths[0] });
  }

  readFile(path: string): DiskFile {
    const stats = onPath(path, () => statSync(path));
    this.identities.add(identityOf(stats));
    const file = new DiskFile(path, stats);
    this.files.push(file);
    this.byteCount += contentBytesOf([file]);
    return file;
  }

  /** Frees the files' content, once it has been parsed. */
  release(): void {
    for (const file of this.files.splice(0)) file.release();
  }

  /** By identity rather than by name, which links and letter case would get round. */
  hasRead(stats: Stats): boolean {
    return this.identities.has(identityOf(stats));
  }
}
