// Bundles the test host's page for React 18 and 19, and prints the files that its server needs, by address.
const { renameSync } = require('node:fs');
const { join } = require('node:path');
const { build } = require('esbuild');
const { SDK_FILES, bundleMapsSdk } = require('../../../webpack/maps-sdk');
const { ROOT } = require('../../../webpack/shared');

async function bundlePage(react) {
  const path = join(ROOT, `.cache/test-host/react-${react}.js`);
  const outfile = `${path}.${process.pid}.js`;
  await build({
    absWorkingDir: ROOT,
    entryPoints: [join(__dirname, 'page/main.tsx')],
    alias: react === 18 ? { react: 'react-18', 'react-dom': 'react-dom-18' } : {},
    // The development build reports misuse on the console, which fails the test.
    define: { 'process.env.NODE_ENV': '"development"' },
    bundle: true,
    format: 'esm',
    outfile,
  });
  renameSync(outfile, path);
  return path;
}

async function main() {
  const files = {
    '/index.html': join(__dirname, 'page/index.html'),
    '/system.js': require.resolve('systemjs/dist/system.js'),
    '/react-18.js': await bundlePage(18),
    '/react-19.js': await bundlePage(19),
    '/sdk/sdk.js': await bundleMapsSdk(),
  };
  for (const [name, path] of Object.entries(SDK_FILES)) files[`/sdk/${name}`] = path;
  console.log(JSON.stringify(files));
}

main();
