import fc from 'fast-check';
import { OmmgpsError } from '../../src/engine/errors';

/** The sample cut short, with a piece cut out or repeated, or with a few bytes changed. */
function damaged(sample: Uint8Array) {
  const place = fc.nat(sample.length - 1);
  const byte = fc.oneof(
    fc.nat(255),
    place.map((at) => sample[at]),
  );
  return fc.oneof(
    place.map((end) => sample.slice(0, end)),
    fc
      .tuple(place, place)
      .map(([end, start]) => Uint8Array.from([...sample.subarray(0, end), ...sample.subarray(start)])),
    ...[place, fc.nat(Math.min(sample.length - 1, 300))].map((where) =>
      fc.array(fc.tuple(where, byte), { minLength: 1, maxLength: 4 }).map((changes) => {
        const bytes = sample.slice();
        for (const [at, value] of changes) bytes[at] = value;
        return bytes;
      }),
    ),
  );
}

/** FUZZ_RUNS asks for a longer search than CI has time for. */
export function expectOnlyOurErrors(sample: Uint8Array, read: (bytes: Uint8Array) => Promise<unknown>) {
  const property = fc.asyncProperty(damaged(sample), async (bytes) => {
    try {
      await read(bytes);
    } catch (error) {
      if (!(error instanceof OmmgpsError)) throw error;
    }
  });
  return fc.assert(property, { seed: 1, numRuns: Number(process.env.FUZZ_RUNS ?? 80), endOnFailure: true });
}

/** The same for a binary format, whose counts and lengths could make a reader ask for far more memory than it has bytes. */
export function expectOnlyOurErrorsInLittleMemory(sample: Uint8Array, read: (bytes: Uint8Array) => Promise<unknown>) {
  const used = () => process.memoryUsage().arrayBuffers + process.memoryUsage().heapUsed;
  return expectOnlyOurErrors(sample, async (bytes) => {
    const before = used();
    await read(bytes).finally(() => expect(used() - before).toBeLessThan(100e6));
  });
}
