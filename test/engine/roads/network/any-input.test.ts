import fc from 'fast-check';
import { planRoute, prepareGuide } from '../../../../src/engine/roads/guide';
import { resolveSettings } from '../../../../src/engine/settings/table';

// A coarse lattice with tiny shifts, so that shared vertices, overlaps, near misses and crossings are all common.
const degrees = fc
  .tuple(fc.integer({ min: 0, max: 4 }), fc.constantFrom(0, 0, 0, 2e-7, 1e-5, 1e-4))
  .map(([cell, shift]) => 0.001 * cell + shift);
const point = fc.tuple(degrees, degrees);
const feature = fc.record({
  parts: fc.array(
    fc.array(point, { maxLength: 5 }).map((points) => Float64Array.from(points.flat())),
    { maxLength: 2 },
  ),
  properties: fc.record({ oneway: fc.constantFrom(0, 1, -1), z: fc.constantFrom(0, 0, 1) }),
});
const epoch = fc.record({
  fix: fc.option(point, { nil: [NaN, NaN] }),
  stepS: fc.constantFrom(0, 1, 10, 600),
  stepM: fc.constantFrom(0, 30, 150, 3000, NaN),
});
const MAIN_STREET = { parts: [Float64Array.of(0, 0.002, 0.004, 0.002)], properties: {} };

function inputOf(epochs, timed, hasOdometer) {
  let [timeS, odometerM] = [0, 0];
  return {
    timed,
    timeS: Float64Array.from(epochs, ({ stepS }) => (timeS += stepS)),
    lonDeg: Float64Array.from(epochs, ({ fix }) => fix[0]),
    latDeg: Float64Array.from(epochs, ({ fix }) => fix[1]),
    odometerM: hasOdometer
      ? Float64Array.from(epochs, ({ stepM }) => (stepM >= 0 ? (odometerM += stepM) : NaN))
      : undefined,
  };
}

function expectSoundPiece({ firstEpoch, endEpoch, line, hintVertex }) {
  const lastVertex = line.lonLatDeg.length / 2 - 1;
  expect(line.lonLatDeg.every(Number.isFinite)).toBe(true);
  expect([0, ...line.legs.map((leg) => leg.lastVertex)]).toEqual([
    ...line.legs.map((leg) => leg.firstVertex),
    lastVertex,
  ]);
  expect(line.legs.every((leg) => leg.lastVertex > leg.firstVertex)).toBe(true);
  if (!hintVertex) return;
  const hints = [...hintVertex].filter((hint) => !Number.isNaN(hint));
  expect(hintVertex).toHaveLength(endEpoch - firstEpoch);
  expect(hints.length).toBeGreaterThan(0);
  expect([0, ...hints, lastVertex]).toEqual([0, ...hints, lastVertex].sort((a, b) => a - b));
}

it('any lines and any track give a sound plan', () => {
  const role = fc.constantFrom<'route' | 'roads'>('route', 'roads');
  const parts = [
    fc.array(feature, { maxLength: 10 }),
    fc.array(epoch, { maxLength: 15 }),
    role,
    fc.boolean(),
    fc.boolean(),
  ] as const;
  const property = fc.property(...parts, (features, epochs, role, timed, hasOdometer) => {
    const guide = prepareGuide({ name: 'random', features: [...features, MAIN_STREET] }, role, {
      levelField: features.length > 5 ? 'z' : '',
    });
    const { pieces } = planRoute(guide, inputOf(epochs, timed, hasOdometer), resolveSettings(), () => undefined);
    const limits = [0, ...pieces.flatMap(({ firstEpoch, endEpoch }) => [firstEpoch, endEpoch]), epochs.length];
    expect(limits).toEqual(limits.toSorted((a, b) => a - b));
    pieces.forEach(expectSoundPiece);
  });
  fc.assert(property, { seed: 5, numRuns: Number(process.env.FUZZ_RUNS ?? 150) });
});
