// Usage: npm start [-- FOLDER] [-- --port N]
// Installs and builds what is missing, then serves the stand-alone page and the local services. See docs/services.md.
import { createRequire } from 'node:module';
import { build } from './build.mjs';
import { ROOT, setup } from './setup.mjs';

try {
  setup();
  await import('tsx');
  const { start } = createRequire(import.meta.url)('../src/demo/start.ts');
  // npm runs a script in the package's root, and says where the user was.
  await start(process.argv.slice(2), {
    root: ROOT,
    workingFolder: process.env.INIT_CWD ?? process.cwd(),
    buildPage: () => build(['cli', 'app']),
    print: console.log,
  });
} catch (error) {
  console.error(`error: ${error.message}`);
  process.exit(1);
}
