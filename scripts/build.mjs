// Usage: node scripts/build.mjs [--force] [engine] [cli] [widget] [app]
// Installs packages if need be, then builds the named targets (all by default) whose sources have changed.
import { createHash } from 'node:crypto';
import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { rmSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { ROOT, setup, setupMapsSdk } from './setup.mjs';
import { writeTypings } from './typings.mjs';

const require = createRequire(import.meta.url);
const STAMPS = join(ROOT, '.cache/build');

const CORE = ['engine', 'reports', 'formats', 'simulator', 'services', 'pipeline'].map((folder) => `src/${folder}`);
const COMMON = [...CORE, 'assets', 'webpack', '.swcrc', 'package.json', 'package-lock.json'];

const TARGETS = {
  engine: { configs: 'node', folder: 'dist/engine', sources: ['scripts/typings.mjs'], finish: writeTypings },
  cli: { configs: 'node', folder: 'dist/cli', sources: ['src/cli'], finish: makeExecutable },
  widget: {
    configs: 'browser',
    folder: 'dist/widgets/ommgps',
    sources: ['src/panel', 'src/widget', 'widget-manifest.json'],
  },
  app: { configs: 'browser', folder: 'dist/app', sources: ['src/panel', 'src/app', 'maps-sdk/package-lock.json'] },
};

function makeExecutable() {
  chmodSync(join(ROOT, 'dist/cli/index.js'), 0o755);
}

function filesUnder(path) {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return stats ? [path] : [];
  return readdirSync(path)
    .sort()
    .flatMap((name) => filesUnder(join(path, name)));
}

/** By content, since a checkout or a copy changes every file's time. */
function fingerprint(sources) {
  const hash = createHash('sha256');
  for (const file of [...COMMON, ...sources].flatMap((source) => filesUnder(join(ROOT, source)))) {
    hash.update(file.slice(ROOT.length)).update(readFileSync(file));
  }
  return hash.digest('hex');
}

function isRunning(pid) {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return error.code === 'EPERM';
  }
}

/** Test files run side by side, and each may ask for a build. */
async function lock(path) {
  for (;;) {
    try {
      writeFileSync(path, String(process.pid), { flag: 'wx' });
      return;
    } catch (error) {
      if (error.code !== 'EEXIST') throw error;
    }
    await sleep(250);
    const holder = readIfThere(path);
    if (holder !== undefined && !(Number(holder) > 0 && isRunning(Number(holder)))) rmSync(path, { force: true });
  }
}

function readIfThere(path) {
  return existsSync(path) ? readFileSync(path, 'utf8') : undefined;
}

async function compile(config) {
  const stats = await new Promise((resolve, reject) => {
    require('webpack')(config, (error, result) => (error ? reject(error) : resolve(result)));
  });
  if (stats.hasErrors() || stats.hasWarnings()) console.error(stats.toString('errors-warnings'));
  if (stats.hasErrors()) throw new Error(`webpack could not build "${config.name}".`);
}

async function buildTarget(name, force) {
  const { configs, folder, sources, finish } = TARGETS[name];
  const stamp = join(STAMPS, name);
  const current = fingerprint(sources);
  if (!force && existsSync(join(ROOT, folder)) && readIfThere(stamp) === current) return;

  console.error(`Building ${folder}...`);
  rmSync(stamp, { force: true });
  rmSync(join(ROOT, folder), { recursive: true, force: true });
  for (const config of require(`../webpack/${configs}.js`)) {
    if (config.name.split('-')[0] === name) await compile(config);
  }
  finish?.();
  writeFileSync(stamp, current);
}

export async function build(names = Object.keys(TARGETS), { force = false } = {}) {
  const unknown = names.find((name) => !Object.hasOwn(TARGETS, name));
  if (unknown) throw new Error(`There is no target "${unknown}". Choose from ${Object.keys(TARGETS).join(', ')}.`);
  setup();
  if (names.includes('app')) setupMapsSdk();
  mkdirSync(STAMPS, { recursive: true });
  for (const name of names) {
    const lockFile = join(STAMPS, `${name}.lock`);
    await lock(lockFile);
    try {
      await buildTarget(name, force);
    } finally {
      rmSync(lockFile, { force: true });
    }
  }
}

if (process.argv[1] && realpathSync(process.argv[1]) === fileURLToPath(import.meta.url)) {
  const { values, positionals } = parseArgs({ options: { force: { type: 'boolean' } }, allowPositionals: true });
  await build(positionals.length > 0 ? positionals : undefined, values).catch((error) => {
    console.error(error.message);
    process.exitCode = 1;
  });
}
