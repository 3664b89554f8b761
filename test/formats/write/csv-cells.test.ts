import fc from 'fast-check';
import { ByteWriter, viewOf } from '../../../src/formats/write/byte-writer';
import { decimalWriter } from '../../../src/formats/write/cell-text';
import { BLOCK_ROWS, csvCell } from '../../../src/formats/write/csv-cells';
import { writeDecimal, writeTime } from '../../../src/formats/write/number-bytes';
import { FIRST_MS, LAST_MS } from '../../../src/formats/write/values';
import { writeLayer } from '../../../src/formats/write/write-layer';

function spelt(write, ...values) {
  const out = new ByteWriter();
  write(out, ...values);
  return new TextDecoder().decode(out.written);
}

it('spells a decimal as the plain way does', () => {
  const halves = fc.integer().map((count) => count / 2000);
  const edges = fc.constantFrom(0.49999999999999994, -0.5, -0, 9999.99995, 10_000, 1e8, 2 ** 31 - 1, 1.00000001);
  fc.assert(
    fc.property(
      fc.oneof(halves, edges, fc.double({ min: -1e6, max: 1e6, noNaN: true })),
      fc.nat(9),
      (value, decimals) => {
        const rounded = Math.round(value * 10 ** decimals) / 10 ** decimals;
        fc.pre(Math.abs(rounded) * 10 ** decimals < 1e15);
        expect(spelt(writeDecimal, value, decimals)).toBe(decimalWriter(decimals)(rounded));
      },
    ),
    { seed: 1, numRuns: 3000 },
  );
  expect([2 ** 31, 2 ** 52 + 1, -1e300].map((value) => spelt(writeDecimal, value, 0))).toEqual([
    '2147483648',
    '4503599627370497',
    '-1e+300',
  ]);
});

it('spells a time as Date does', () =>
  fc.assert(
    fc.property(
      fc.integer({ min: FIRST_MS, max: LAST_MS }),
      (timeMs) => spelt(writeTime, timeMs) === new Date(timeMs).toISOString(),
    ),
    { seed: 1, numRuns: 1000 },
  ));

it('copies any range of bytes, as it grows', () =>
  fc.assert(
    fc.property(fc.uint8Array({ maxLength: 1500, size: 'max' }), fc.nat(9), (bytes, start) => {
      fc.pre(start < bytes.length);
      const out = new ByteWriter();
      for (let turn = 0; turn < 3; turn++) out.copy(viewOf(bytes.subarray(1)), start, bytes.length - 1);
      expect([...out.written]).toEqual([0, 1, 2].flatMap(() => [...bytes.subarray(start + 1)]));
    }),
    { seed: 1 },
  ));

it('writes runs of equal cells, across blocks, as it writes each alone', () => {
  const text = fc.oneof(
    fc.fullUnicodeString({ maxLength: 40, size: 'max' }),
    fc.stringOf(fc.constantFrom(...'",\n=- 1\x7f😀')),
  );
  const number = fc.constantFrom(NaN, Infinity, 0, -1.25, 1e21, -1.2345678901234567e-6);
  const run = fc.tuple(fc.oneof(text, number, fc.constant(null)), number, fc.integer({ min: 1, max: BLOCK_ROWS / 2 }));
  const fields = ['string', 'double', 'string'].map((type, c) => ({ name: `c${c}`, alias: '', type }));
  const plain = (cell) => (typeof cell === 'number' && !Number.isFinite(cell) ? '' : csvCell(cell));
  fc.assert(
    fc.property(fc.array(run, { maxLength: 12 }), (runs) => {
      const rows = runs.flatMap(([cell, value, count]) => new Array(count).fill([cell, value]));
      const cells = rows.map(([cell]) => cell);
      const columns = [cells, Float64Array.from(rows, ([, value]) => value), cells.toReversed()];
      const layer = {
        spec: { id: 'positions', geometry: 'point', fields },
        rowCount: rows.length,
        columns,
        geometry: {},
      };
      const lines = rows.map((_, row) => `${columns.map((column) => plain(column[row])).join()}\n`);
      expect([...writeLayer(layer, 'csv')].join('')).toBe(`c0,c1,c2\n${lines.join('')}`);
    }),
    { seed: 1 },
  );
});
