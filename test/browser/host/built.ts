import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';

const ROOT = join(__dirname, '../../..');

/** Runs Node outside jest's sandbox, in which webpack and esbuild do not work. Resolves to what it printed. */
export async function runNode(...args: string[]): Promise<string> {
  const { stdout } = await promisify(execFile)(process.execPath, args, { cwd: ROOT, maxBuffer: 2 ** 26 });
  return stdout;
}

/** OMMGPS_DIST names a finished build, such as a release, to test as it is. */
export const DIST = process.env.OMMGPS_DIST ?? join(ROOT, 'dist');

/** Builds the targets whose sources have changed. */
export async function build(...targets: ('cli' | 'widget' | 'app')[]): Promise<void> {
  if (!process.env.OMMGPS_DIST) await runNode('scripts/build.mjs', ...targets);
}
