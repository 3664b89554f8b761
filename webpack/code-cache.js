const { wrap } = require('node:module');
const { setFlagsFromString } = require('node:v8');
const { Script } = require('node:vm');

/** Bytecode holds for one Node on one kind of machine. src/cli/index.ts looks for it under the same name. */
const FOLDER = `bytecode-${process.version}-${process.platform}-${process.arch}`;
/** Larger chunks are tables, which gain nothing. */
const MAX_SOURCE_BYTES = 300_000;

function bytecodeOf(source, filename) {
  // V8 would compile a function only when it is first called. It refuses bytecode saved under other flags.
  setFlagsFromString('--no-lazy');
  const script = new Script(wrap(source), { filename });
  setFlagsFromString('--lazy');
  return script.createCachedData();
}

/** Emits V8's bytecode for each chunk whose name matches. */
class CodeCachePlugin {
  constructor(test) {
    this.test = test;
  }

  apply(compiler) {
    const { Compilation, sources } = compiler.webpack;
    compiler.hooks.thisCompilation.tap('CodeCache', (compilation) => {
      compilation.hooks.processAssets.tap(
        { name: 'CodeCache', stage: Compilation.PROCESS_ASSETS_STAGE_REPORT },
        (assets) => {
          for (const [name, asset] of Object.entries(assets)) {
            if (!this.test.test(name) || asset.size() > MAX_SOURCE_BYTES) continue;
            compilation.emitAsset(
              `${FOLDER}/${name}.bin`,
              new sources.RawSource(bytecodeOf(asset.source().toString(), name)),
            );
          }
        },
      );
    });
  }
}

module.exports = { CodeCachePlugin };
