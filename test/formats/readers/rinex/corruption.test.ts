import fc from 'fast-check';
import { OmmgpsError } from '../../../../src/engine/errors';
import { readNavigation, readObservations } from '../../../../src/formats/readers/rinex/read';
import { readGnss, simulateTrip, solve } from '../../../simulator/trip';
import { fileOf, NAVIGATION_4, RECORDINGS } from './samples';

const ignore = () => undefined;
const place = fc.double({ min: 0, max: 1, noNaN: true });
const byte = fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('0123456789 \n.-&>DEG')));
/** Overwritten bytes, then a stretch that is lost or doubled. */
const damage = fc.record({
  bytes: fc.array(fc.tuple(fc.nat(1e6), byte), { maxLength: 8 }),
  from: place,
  to: place,
  splice: fc.boolean(),
});

function damaged({ name, bytes }, harm) {
  const copy = bytes.slice();
  for (const [at, value] of harm.bytes) copy[at % copy.length] = value;
  const parts = [copy.subarray(0, harm.from * copy.length), copy.subarray(harm.to * copy.length)];
  return { name, bytes: harm.splice ? new Uint8Array(Buffer.concat(parts)) : copy };
}

/** The result, or undefined when the input was refused with our own error. */
function unlessRefused(work) {
  try {
    return work();
  } catch (error) {
    if (error instanceof OmmgpsError) return undefined;
    throw error;
  }
}

describe.each(Object.entries(RECORDINGS))('%s', (_, recording) => {
  const file = fileOf(recording);

  it('once corrupted, is refused or gives well-formed observations', () => {
    const isSound = (harm) => {
      const read = unlessRefused(() => readObservations([damaged(file, harm)], ignore));
      if (!read) return;
      expect(read.first.at(-1)).toBe(read.satellite.length);
      expect(read.gpsTimeS.every((timeS, i) => timeS > (read.gpsTimeS[i - 1] ?? -Infinity))).toBe(true);
      expect(read.pseudorangeM.every((rangeM) => rangeM > 0)).toBe(true);
    };
    fc.assert(fc.property(damage, isSound), { seed: 1, numRuns: 250 });
  });

  it('cut at any byte, never gives a wrong range', () => {
    const whole = [...readObservations([file], ignore).pseudorangeM];
    for (let length = 0; length < file.bytes.length; length++) {
      const read = unlessRefused(() =>
        readObservations([{ name: 'cut', bytes: file.bytes.subarray(0, length) }], ignore),
      );
      if (read) expect([...read.pseudorangeM]).toEqual(whole.slice(0, read.pseudorangeM.length));
    }
  });
});

it('RINEX 4 navigation data, cut at any byte, never gives a wrong orbit', () => {
  const file = fileOf(NAVIGATION_4);
  const whole = readNavigation([file], ignore).ephemerides;
  for (let length = 0; length < file.bytes.length; length++) {
    const read = unlessRefused(() => readNavigation([{ name: 'cut', bytes: file.bytes.subarray(0, length) }], ignore));
    if (read) expect(read.ephemerides).toEqual(whole.slice(0, read.ephemerides.length));
  }
});

it('corrupted files never break the solver: each epoch has either a fix or a reason', async () => {
  const { files } = await simulateTrip({ town: { routeLengthM: 500 }, receiver: { intervalS: 20 } });
  const navigation = fc.constantFrom(files['drive.nav'], fileOf(NAVIGATION_4));
  const isSound = (observationHarm, navigationFile, navigationHarm) => {
    const solved = unlessRefused(() =>
      solve(readGnss(damaged(files['drive.obs'], observationHarm), damaged(navigationFile, navigationHarm))),
    );
    if (!solved) return;
    expect(
      solved.fixes.reason.every((reason, row) => (reason === 0) === Number.isFinite(solved.fixes.lonDeg[row])),
    ).toBe(true);
    expect(solved.ranges.rangeM.every(Number.isFinite)).toBe(true);
  };
  fc.assert(fc.property(damage, navigation, damage, isSound), { seed: 1, numRuns: 100 });
});
