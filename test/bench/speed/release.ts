import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './row';

export const RELEASE = '64642ee';

/** Builds the release's command line from git, with its own packages, unless that was done before. Gives its folder. */
export function builtRelease(): string {
  const folder = join(ROOT, '.cache', `release-${RELEASE}`);
  const stamp = join(folder, 'built');
  if (existsSync(stamp)) return folder;
  console.error(`Building release ${RELEASE}...`);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  const run = (program: string, args: string[], cwd = folder) =>
    execFileSync(program, args, { cwd, stdio: ['ignore', 2, 2] });
  run('git', ['archive', '--output', join(folder, 'source.tar'), RELEASE, '.', ':!test'], ROOT);
  run('tar', ['-xf', 'source.tar']);
  run('npm', ['install', '--prefix', folder, '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund']);
  run(process.execPath, ['scripts/build.mjs', 'cli']);
  writeFileSync(stamp, '');
  return folder;
}
