import fc from 'fast-check';
import { RecordStore } from '../../src/pipeline/spill/record-store';

it('gives each bucket back in order, whatever was read into its memory before', () => {
  const record = fc.record({
    bucket: fc.nat(3),
    order: fc.nat(20),
    bytes: fc.uint8Array({ maxLength: 600, size: 'max' }),
  });
  const step = fc.tuple(fc.array(record), fc.uniqueArray(fc.nat(4)));
  fc.assert(
    fc.property(fc.array(step), (steps) => {
      const [store, added] = [new RecordStore(), []];
      for (const [records, buckets] of steps) {
        for (const { bucket, order, bytes } of records) store.add(bucket, order, bytes);
        added.push(...records);
        const { bytes, starts, ends } = store.read(buckets);
        const expected = buckets
          .flatMap((number) => added.filter(({ bucket }) => bucket === number))
          .sort((a, b) => a.order - b.order);
        expect(Array.from(starts, (start, i) => bytes.subarray(start, ends[i]).join())).toEqual(
          expected.map((each) => each.bytes.join()),
        );
      }
      store.close();
    }),
    { seed: 1, numRuns: 40 },
  );
});

it.each([3, 3000, 6000])('keeps the records of buckets that take %i turns between two reads', (turns) => {
  const store = new RecordStore();
  for (const round of [0, 1]) {
    for (let i = round * turns; i < (round + 1) * turns; i++) store.add(i % 3, i, Uint8Array.of(i % 251));
    const { bytes, starts, order } = store.read([1]);
    const expected = Array.from({ length: ((round + 1) * turns) / 3 }, (_, k) => 3 * k + 1);
    expect([...order]).toEqual(expected);
    expect(Array.from(starts, (start) => bytes[start])).toEqual(expected.map((i) => i % 251));
  }
  store.close();
});

it('takes the buckets below a number from disk and from memory alike, and keeps the rest', () => {
  const store = new RecordStore();
  const add = (orders) => orders.forEach((order) => store.add(Math.floor(order / 10), order, Uint8Array.of(order)));
  const take = (end) => Array.from(store.takeBelow(end), ({ bytes, starts }) => Array.from(starts, (at) => bytes[at]));
  add([21, 2, 35]);
  store.read([]);
  add([30, 1, 22, 15, 31, 3]);
  expect(take(2)).toEqual([[1, 2, 3], [15]]);
  add([20]);
  expect(take(9)).toEqual([
    [20, 21, 22],
    [30, 31, 35],
  ]);
  expect(store.bucketNumbers).toEqual([]);
  store.close();
});
