// Starts the command line from bytecode that the build prepared (webpack/code-cache.js), since compiling the source
// is a fifth of a short run. Under any other Node there is no such bytecode, and the source is compiled as usual.
import { existsSync, readFileSync } from 'node:fs';
import { wrap } from 'node:module';
import { join } from 'node:path';
import { Script } from 'node:vm';

declare const __non_webpack_require__: (id: string) => unknown;

const CACHE = join(__dirname, `bytecode-${process.version}-${process.platform}-${process.arch}`);

/** webpack asks for each chunk once, so nothing needs remembering. */
function load(id: string): unknown {
  if (!id.startsWith('./') || !existsSync(join(CACHE, `${id}.bin`))) return __non_webpack_require__(id);
  const filename = join(__dirname, id);
  const cachedData = readFileSync(join(CACHE, `${id}.bin`));
  const module = { exports: {} };
  const run = new Script(wrap(readFileSync(filename, 'utf8')), { filename, cachedData }).runInThisContext();
  run(module.exports, load, module, filename, __dirname);
  return module.exports;
}

load('./main.js');
