import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';

export const ROOT = join(__dirname, '../../..');

/** Runs Node outside jest's sandbox, in which webpack and esbuild do not work. Resolves to what it printed. */
export async function runNode(...args: string[]): Promise<string> {
  const { stdout } = await promisify(execFile)(process.execPath, args, { cwd: ROOT, maxBuffer: 2 ** 26 });
  return stdout;
}

/** Builds the targets whose sources have changed. */
export async function build(...targets: ('cli' | 'widget' | 'app')[]): Promise<void> {
  await runNode('scripts/build.mjs', ...targets);
}
