import { existsSync, readFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';

/** Real recordings live outside the repository, because their licences do not allow us to ship them. */
export const DATA_DIR = process.env.OMMGPS_DATA ?? resolve(__dirname, '../../shared/data');
export const hasData = existsSync(DATA_DIR);

export const dataPath = (path) => join(DATA_DIR, path);
export const dataFile = (path) => ({ name: basename(path), bytes: new Uint8Array(readFileSync(dataPath(path))) });

/** `describe` for tests on the real recordings. Without them the body is not run, and the skip is announced. */
export function describeWithData(name, body) {
  if (hasData) return describe(name, body);
  process.stderr.write(`SKIPPED "${name}": no real data at ${DATA_DIR}\n`);
  return describe(name, () => it.skip('needs the real recordings', () => undefined));
}
