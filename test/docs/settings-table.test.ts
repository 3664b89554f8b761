import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createProgram } from '../../src/cli/program';
import type { SettingSpec } from '../../src/engine/settings/spec';
import { SETTINGS } from '../../src/engine/settings/table';
import { READ_OPTIONS } from '../../src/formats/read-options';
import { PAGES, textOf } from './pages';

const PAGE = join(__dirname, '../../docs/command-line.md');
const TABLE = /(?<=<!-- settings -->\n\n)[^]*?(?=\n\n<!-- \/settings -->)/;

function defaultOf(spec: SettingSpec) {
  if (spec.kind !== 'number') return String(spec.default ?? '');
  return `${spec.default ?? ''} (${spec.min}…${spec.max}${spec.unit ? ` ${spec.unit}` : ''})`.trim();
}

const ROWS = Object.entries<SettingSpec>(SETTINGS).map(([name, spec]) => [
  `\`--${spec.flag}\``,
  `\`${name}\``,
  defaultOf(spec),
  spec.help,
]);

it('the settings table in the docs is the code’s (UPDATE_DOCS=1 rewrites it)', () => {
  if (process.env.UPDATE_DOCS) {
    const rows = [['Flag', 'Name', 'Default (range)', 'Meaning'], Array(4).fill('---'), ...ROWS];
    writeFileSync(
      PAGE,
      readFileSync(PAGE, 'utf8').replace(TABLE, () => rows.map((row) => `| ${row.join(' | ')} |`).join('\n')),
    );
  }
  const lines = TABLE.exec(readFileSync(PAGE, 'utf8'))[0].split('\n').slice(2);
  expect(
    lines.map((line) =>
      line
        .split('|')
        .slice(1, -1)
        .map((cell) => cell.trim()),
    ),
  ).toEqual(ROWS);
});

it('every flag of every command is in the docs', () => {
  const text = PAGES.map(textOf).join('\n');
  const flags = createProgram().commands.flatMap((command) =>
    command.options.map((option) => option.long.replace('--no-', '--')),
  );
  expect(flags).toContain(`--${READ_OPTIONS.crs.flag}`);
  expect(flags.filter((flag) => !new RegExp(`${flag}(?![\\w-])`).test(text))).toEqual([]);
});
