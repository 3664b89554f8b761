import fc from 'fast-check';
import Papa from 'papaparse';
import { isPlain, splitPlain } from '../../../src/formats/table/plain-records';

it('splits whatever it calls plain as Papa Parse does', () => {
  const pieces = fc.array(
    fc.constantFrom('"', '""', '"a"', '" 1"', 'b', 'bbb', 'é', '€', '🚌', ' ', ',', ',', ';', '\n'),
    { minLength: 1 },
  );
  fc.assert(
    fc.property(pieces, fc.constantFrom(',', ';'), (parts, delimiter) => {
      const text = parts.join('');
      fc.pre(isPlain(text, delimiter));
      const data = [];
      splitPlain(text, delimiter, { addRecord: (cells) => data.push([...cells]) });
      expect(Papa.parse(text, { delimiter, newline: '\n' })).toMatchObject({ data, errors: [] });
    }),
    { seed: 1, numRuns: 2000 },
  );
});

it.each([
  ['"a",1,""\n"b c",2,', true],
  ['"a,b",1', false],
  ['"a\nb",1', false],
  ['"a ""b""",1', false],
  ['5" nail,1', false],
])('%j is plain: %s, also below thousands of cells', (text, expected) => {
  expect([isPlain(text, ','), isPlain('"x",1\n'.repeat(3000) + text, ',')]).toEqual([expected, expected]);
});
