// Installs the packages when they are missing or out of date. Uses nothing but Node, since it runs on a fresh clone.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));

const readJson = (...path) => JSON.parse(readFileSync(join(ROOT, ...path), 'utf8'));

function isInstalled() {
  // npm writes this file last, so an interrupted install has none.
  if (!existsSync(join(ROOT, 'node_modules/.package-lock.json'))) return false;
  const installed = readJson('node_modules/.package-lock.json').packages;
  return Object.entries(readJson('package-lock.json').packages).every(
    ([path, wanted]) => path === '' || wanted.optional || installed[path]?.version === wanted.version,
  );
}

export function setup() {
  if (isInstalled()) return;
  console.error('Installing packages (npm ci)...');
  // An npm that is packing, or installing globally, passes those options on to its scripts.
  const command = 'npm ci --include=dev --global=false --dry-run=false';
  const { status } = spawnSync(command, { cwd: ROOT, shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) throw new Error('"npm ci" failed: see its messages above.');
}
