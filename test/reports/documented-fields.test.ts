import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { SOURCES } from '../../src/engine/positions';
import { LAYER_SPECS } from '../../src/reports/specs';

const page = readFileSync(resolve(__dirname, '../../docs/outputs.md'), 'utf8');

it.each(Object.values(LAYER_SPECS))(
  'docs/outputs.md lists the fields of $id as the code has them',
  ({ id, fields }) => {
    const listed = new RegExp(String.raw`^- \*\*${id}\*\* .*?: (.*)\.$`, 'm').exec(page)[1];
    expect(listed).toBe(fields.map(({ name }) => `\`${name}\``).join(', '));
  },
);

it('docs/outputs.md explains every source', () => {
  expect(SOURCES.filter((source) => !page.includes(`\`${source}\``))).toEqual([]);
});
