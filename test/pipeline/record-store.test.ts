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
