// Usage: node scripts/check-package.mjs [--git]
// Installs the package outside the checkout, from `npm pack` or from the last commit's git URL, and uses it.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ROOT, setup } from './setup.mjs';

setup();
const require = createRequire(import.meta.url);
const project = mkdtempSync(join(tmpdir(), 'ommgps-package-'));
// What npm tells its scripts about this checkout must not reach the other project.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(npm_(?!config_)|npm_config_local_prefix|INIT_CWD)/.test(name)),
);

function run(line, cwd = project) {
  console.error(`$ ${line}`);
  const { status, stdout } = spawnSync(line, {
    cwd,
    env,
    shell: true,
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  assert.equal(status, 0, `It failed:\n${stdout}`);
  return stdout;
}

function installFromGit() {
  // An empty cache ends up holding all that was downloaded, also for npm's temporary clone.
  env.npm_config_cache = join(project, 'cache');
  run(`npm install "git+${pathToFileURL(ROOT).href.replace(/\/$/, '')}"`);
  const downloads = run('npm cache ls');
  assert(downloads.includes('webpack') && !downloads.includes('@arcgis/'), 'Only build tools should be downloaded.');
}

function install() {
  writeFileSync(join(project, 'package.json'), '{"private": true}');
  if (process.argv.includes('--git')) return installFromGit();
  const tarball = run(`npm pack --silent --pack-destination "${project}"`, ROOT).trim().split('\n').at(-1);
  return run(`npm install "./${tarball}"`);
}

function checkContents() {
  const packages = readdirSync(join(project, 'node_modules')).filter((name) => !name.startsWith('.'));
  assert.deepEqual(packages, ['ommgps'], 'It should bring no other package, least of all the Maps SDK.');
  const dist = join(project, 'node_modules/ommgps/dist');
  const files = readdirSync(dist, { recursive: true });
  for (const folder of ['cli', 'engine', 'widgets']) {
    assert(
      files.some((file) => file.startsWith(folder) && /NOTICES/.test(file)),
      `dist/${folder} has no licence notices.`,
    );
  }
  for (const file of files.filter((name) => /\.m?js$/.test(name))) {
    const text = readFileSync(join(dist, file), 'utf8');
    assert(!/\bWebAssembly\./.test(text), `${file} uses WebAssembly.`);
    assert(
      !text.includes(join(ROOT, 'src')) && !text.includes(join(ROOT, 'node_modules')),
      `${file} names a path of this machine.`,
    );
  }
}

function checkPictures() {
  const home = join(project, 'node_modules/ommgps');
  const pages = readdirSync(home, { recursive: true }).filter((name) => name.endsWith('.md'));
  const pictures = pages.flatMap((page) =>
    [...readFileSync(join(home, page), 'utf8').matchAll(/\]\(([^):]+\.(?:png|svg))\)/g)].map(([, path]) =>
      join(dirname(page), path),
    ),
  );
  assert(pictures.length > 0, 'The manual should show pictures.');
  for (const picture of pictures) assert(existsSync(join(home, picture)), `The package lacks ${picture}.`);
}

function checkCommandLine() {
  const ommgps = (line) => run(`npx --no -- ommgps ${line}`);
  ommgps('simulate --seed 7 --out trip');
  assert.match(ommgps('match trip --lane-offset 5 --out matched.csv'), /Matched 1 trip/);
  assert(
    readFileSync(join(project, 'matched.csv'), 'utf8').split('\n').length > 3000,
    'The trip should have an hour of rows.',
  );
  ommgps('widget widgets');
  assert(existsSync(join(project, 'widgets/ommgps/dist/runtime/widget.js')), 'The widget should have been copied.');
}

function checkLibrary() {
  const tsc = `node "${require.resolve('typescript/bin/tsc')}" --strict --target es2022 --lib es2022,dom --skipDefaultLibCheck`;
  for (const extension of ['mts', 'cts'])
    copyFileSync(join(ROOT, 'test/package/consumer.ts'), join(project, `consumer.${extension}`));
  run(`${tsc} --module node16 consumer.mts consumer.cts`);
  run(`${tsc} --module esnext --moduleResolution bundler --noEmit consumer.mts`);
  run(
    `node "${require.resolve('webpack/bin/webpack.js')}" --mode none --target node --entry ./consumer.mjs --output-path bundled`,
  );
  // A build for browsers fails if anything needs Node.
  run(
    `node "${require.resolve('webpack/bin/webpack.js')}" --mode none --target web --entry ./consumer.mjs --output-path for-web`,
  );
  for (const script of ['consumer.mjs', 'consumer.cjs']) assert.match(run(`node ${script}`), /consumer works/);
  // The bundle must stand alone.
  rmSync(join(project, 'node_modules'), { recursive: true });
  assert.match(run('node bundled/main.js'), /consumer works/);
}

try {
  install();
  checkContents();
  checkPictures();
  checkCommandLine();
  checkLibrary();
  console.log('The installed package works.');
} finally {
  rmSync(project, { recursive: true, force: true });
}
