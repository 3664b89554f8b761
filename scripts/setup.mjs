// Installs the packages when they are missing or out of date. Uses nothing but Node, since it runs on a fresh clone.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));

function isInstalled(folder) {
  const packagesOf = (path) => JSON.parse(readFileSync(join(folder, path), 'utf8')).packages;
  // npm writes this file last, so an interrupted install has none.
  if (!existsSync(join(folder, 'node_modules/.package-lock.json'))) return false;
  const installed = packagesOf('node_modules/.package-lock.json');
  return Object.entries(packagesOf('package-lock.json')).every(
    ([path, wanted]) => path === '' || wanted.optional || installed[path]?.version === wanted.version,
  );
}

function install(folder, what) {
  if (isInstalled(folder)) return;
  console.error(`Installing ${what} (npm ci)...`);
  // An npm that is packing, or installing globally, passes those options on to its scripts.
  const command = 'npm ci --include=dev --global=false --dry-run=false';
  const { status } = spawnSync(command, { cwd: folder, shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) throw new Error(`"npm ci" failed in ${folder}: see its messages above.`);
}

/** All that the package needs to be built. */
export function setup() {
  install(ROOT, 'packages');
}

/** For the stand-alone page, the type check and the tests. */
export function setupMapsSdk() {
  install(join(ROOT, 'maps-sdk'), 'the Maps SDK');
}
