import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** One of the files that make.sh wrote. */
export const sampleFile = (name, as = name) => ({
  name: as,
  bytes: new Uint8Array(readFileSync(join(__dirname, name))),
});
