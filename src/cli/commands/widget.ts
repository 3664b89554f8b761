import { cpSync, existsSync, readdirSync, readFileSync, realpathSync, renameSync, rmSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import type { Command } from 'commander';
import { OmmgpsError } from '../../engine/errors';
import { msg } from '../../engine/message';
import { onPath } from '../file-error';
import { print } from '../terminal';

/** Experience Builder skips a widget whose folder is not named as in its manifest. */
const NAME = 'ommgps';

/** Only an earlier copy of the compiled widget is ours to replace. */
function isReplaceable(folder: string, compiled: string): boolean {
  const names = readdirSync(folder).filter((name) => !name.startsWith('.DS_'));
  if (names.length === 0) return true;
  if (!names.includes('manifest.json') || names.some((name) => !existsSync(join(compiled, name)))) return false;
  return new RegExp(`"name":\\s*"${NAME}"`).test(readFileSync(join(folder, 'manifest.json'), 'utf8'));
}

export async function widget(command: Command): Promise<void> {
  const compiled = join(__dirname, '../widgets', NAME);
  if (!existsSync(join(compiled, 'manifest.json'))) {
    throw new OmmgpsError('io', msg`The widget has not been built.`, msg`Run "npm run build" first.`, {
      file: compiled,
    });
  }
  const [folder] = command.args;
  const target = basename(resolve(folder)) === NAME ? folder : join(folder, NAME);
  onPath(target, () => {
    const existing = existsSync(target) ? realpathSync(target) : undefined;
    if (existing && !isReplaceable(existing, compiled)) {
      const problem = msg`This folder holds files that are not the OMMGPS widget’s.`;
      throw new OmmgpsError('io', problem, msg`Move them away, or choose another folder.`, { file: target });
    }
    const place = existing ?? resolve(target);
    const [draft, earlier] = ['new', 'old'].map((age) => join(dirname(place), `.${NAME}.${process.pid}.${age}`));
    try {
      cpSync(compiled, draft, { recursive: true });
      if (existing) renameSync(place, earlier);
      renameSync(draft, place);
      rmSync(earlier, { recursive: true, force: true });
    } finally {
      rmSync(draft, { recursive: true, force: true });
    }
  });
  print(`Copied the widget to ${target}.`);
  print(
    'Developer Edition: restart its client. Enterprise: serve the folder over HTTPS and register its manifest.json.',
  );
}
