import { mkdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, relative, resolve } from 'node:path';
import { ROOT } from './setup.mjs';

const ENTRIES = ['src/engine/index', 'src/pipeline/index'];

/** Writes the declarations that the library's entries reach, and no others, to dist/engine/types. */
export function writeTypings() {
  const ts = createRequire(import.meta.url)('typescript');
  const { config } = ts.readConfigFile(join(ROOT, 'tsconfig.json'), ts.sys.readFile);
  const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, ROOT);
  const wanted = new Set(ENTRIES.map((entry) => join(ROOT, entry)));
  const roots = [...wanted].map((module) => `${module}.ts`);
  const program = ts.createProgram(roots, {
    ...options,
    noEmit: false,
    noCheck: true,
    declaration: true,
    emitDeclarationOnly: true,
    stripInternal: true,
  });

  // A Set's loop also visits what is added on the way.
  for (const module of wanted) {
    program.emit(program.getSourceFile(`${module}.ts`), (_, text) => {
      const path = join(ROOT, 'dist/engine/types', `${relative(join(ROOT, 'src'), module)}.d.ts`);
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, text);
      for (const { fileName } of ts.preProcessFile(text).importedFiles) {
        // Libraries are bundled, so whoever installs the package has none of their typings.
        if (!fileName.startsWith('.')) throw new Error(`The public typings reach "${fileName}" through ${module}.ts.`);
        wanted.add(resolve(dirname(module), fileName));
      }
    });
  }
}
