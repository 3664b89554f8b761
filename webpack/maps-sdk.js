// The Maps SDK and Calcite as one script, for the stand-alone page and the browser tests. The widget gets both from
// Experience Builder. esbuild does this in seconds where webpack takes minutes, and the result is kept in .cache/.
const { createHash } = require('node:crypto');
const fs = require('node:fs');
const { dirname, join } = require('node:path');
const { ROOT } = require('./shared');

const HOME = join(ROOT, 'maps-sdk');
const SDK = join(HOME, 'node_modules/@arcgis/core');
const CALCITE = join(HOME, 'node_modules/@esri/calcite-components');

/** What lies beside the script, by the path at which it is served. */
const SDK_FILES = {
  'assets/esri': join(SDK, 'assets/esri'),
  'assets/components/assets': join(CALCITE, 'dist/cdn/assets'),
  'calcite.css': join(CALCITE, 'dist/cdn/main.css'),
  'LICENSE.md': join(SDK, 'LICENSE.md'),
  'third-party-notices.txt': join(SDK, 'third-party-notices.txt'),
};

/** "@arcgis/core/layers/FeatureLayer.js" gives "layers/FeatureLayer"; any other package gives undefined. */
function sdkModuleId(request) {
  return /^@arcgis\/core\/(.+?)(?:\.js)?$/.exec(request)?.[1];
}

function modulesUsed() {
  const valueImports = /(?:^import (?!type )[^;]*?|\bimport\()'(@arcgis\/core\/[^']+)'/gm;
  const ids = fs
    .readdirSync(join(ROOT, 'src'), { recursive: true })
    .filter((path) => /(?<!\.d)\.tsx?$/.test(path))
    .flatMap((path) => [...fs.readFileSync(join(ROOT, 'src', path), 'utf8').matchAll(valueImports)])
    .map((match) => sdkModuleId(match[1]));
  return [...new Set(ids)].sort();
}

/** Defines every Calcite tag, and leaves the SDK's modules in the global `arcgisModules`. */
function entrySource() {
  const ids = modulesUsed();
  const tags = fs.readdirSync(join(CALCITE, 'dist/components')).filter((name) => name.startsWith('calcite-'));
  return [
    `import config from '@arcgis/core/config.js';`,
    `import { setAssetPath } from '@esri/calcite-components';`,
    ...tags.map((tag) => `import '@esri/calcite-components/components/${tag}';`),
    ...ids.map((id, index) => `import * as module${index} from '@arcgis/core/${id}.js';`),
    `config.assetsPath = new URL('assets', import.meta.url).href;`,
    `setAssetPath(new URL('assets/components/', import.meta.url).href);`,
    `globalThis.arcgisModules = {};`,
    ...ids.map((id, index) => `arcgisModules['${id}'] = { __esModule: true, ...module${index} };`),
  ].join('\n');
}

/** Resolves to the path of the script, which is built again only when a package or the list of modules changes. */
async function bundleMapsSdk() {
  const contents = entrySource();
  const hash = createHash('sha256').update(contents).update(fs.readFileSync(__filename));
  for (const folder of [SDK, CALCITE]) hash.update(fs.readFileSync(join(folder, 'package.json')));
  const path = join(ROOT, '.cache/maps-sdk', `${hash.digest('hex').slice(0, 16)}.js`);
  if (fs.existsSync(path)) return path;

  // Renamed when whole, since two test files may ask at once.
  const outfile = `${path}.${process.pid}.js`;
  await require('esbuild').build({
    stdin: { contents, resolveDir: HOME },
    // The paths in ours lead to typings.
    tsconfigRaw: {},
    bundle: true,
    minify: true,
    format: 'esm',
    legalComments: 'none',
    banner: { js: '/* ArcGIS Maps SDK for JavaScript and Calcite. COPYRIGHT Esri: see LICENSE.md. */' },
    outfile,
  });
  fs.renameSync(outfile, path);
  return path;
}

/** Hard links where the file system has them: the assets are some 17,000 files. */
function mirror(from, to) {
  if (fs.statSync(from).isDirectory()) {
    for (const name of fs.readdirSync(from)) if (!name.endsWith('.scss')) mirror(join(from, name), join(to, name));
    return;
  }
  fs.mkdirSync(dirname(to), { recursive: true });
  try {
    fs.linkSync(from, to);
  } catch {
    fs.copyFileSync(from, to);
  }
}

/** Puts the script and its files in sdk/ under the output folder. */
class MapsSdkPlugin {
  apply(compiler) {
    compiler.hooks.afterEmit.tapPromise('MapsSdk', async () => {
      const folder = join(compiler.outputPath, 'sdk');
      const files = { ...SDK_FILES, 'sdk.js': await bundleMapsSdk() };
      fs.rmSync(folder, { recursive: true, force: true });
      for (const [name, source] of Object.entries(files)) mirror(source, join(folder, name));
    });
  }
}

module.exports = { SDK_FILES, MapsSdkPlugin, bundleMapsSdk, sdkModuleId };
