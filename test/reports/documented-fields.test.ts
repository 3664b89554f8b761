import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { LAYER_SPECS } from '../../src/reports/specs';

const sections = readFileSync(resolve(__dirname, '../../docs/outputs.md'), 'utf8').split(/^## /m);

it.each(Object.values(LAYER_SPECS))(
  'docs/outputs.md lists the fields of $title as the code has them',
  ({ title, fields }) => {
    const section = sections.find((text) => text.startsWith(`${title}\n`));
    const rows = [...section.matchAll(/^\| `(\w+)` +\| (\w+) +\| (.*?) +\|$/gm)].map((row) => row.slice(1));
    expect(rows).toEqual(fields.map(({ name, type, help }) => [name, type, help]));
  },
);
