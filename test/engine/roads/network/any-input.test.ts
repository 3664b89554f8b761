import fc from 'fast-check';
import { matchTrip } from '../../../../src/engine/match';
import { SOURCE } from '../../../../src/engine/positions';
import { prepareGuide } from '../../../../src/engine/roads/guide';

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

function trackOf(epochs, timed, hasOdometer) {
  let [timeS, odometerM] = [0, 0];
  return {
    timeMs: Float64Array.from(epochs, ({ stepS }) => (timed ? 1000 * (timeS += stepS) : NaN)),
    lonDeg: Float64Array.from(epochs, ({ fix }) => fix[0]),
    latDeg: Float64Array.from(epochs, ({ fix }) => fix[1]),
    odometerM: hasOdometer
      ? Float64Array.from(epochs, ({ stepM }) => (stepM >= 0 ? (odometerM += stepM) : NaN))
      : undefined,
  };
}

function expectSound({ positions, path, lines }) {
  const placed = Array.from(positions.source, (source) => source !== SOURCE.none);
  for (const name of ['lonDeg', 'latDeg', 'sigmaM'])
    expect(Array.from(positions[name], Number.isFinite)).toEqual(placed);
  expect(Array.from(positions.confidence, (confidence) => confidence >= 0 && confidence <= 1)).toEqual(placed);
  expect(path.every(({ startRouteM, endRouteM }) => endRouteM >= startRouteM)).toBe(true);
  const limits = [0, ...lines.flatMap(({ firstRow, endRow }) => [firstRow, endRow]), positions.length];
  expect(limits).toEqual(limits.toSorted((a, b) => a - b));
  expect(lines.every(({ lonDeg, routeM }) => lonDeg.every(Number.isFinite) && routeM.every(Number.isFinite))).toBe(
    true,
  );
}

it('any lines and any track give a sound result', () => {
  const parts = [
    fc.array(feature, { maxLength: 10 }),
    fc.array(epoch, { maxLength: 15 }).filter((epochs) => epochs.some(({ fix }) => fix[0] >= 0)),
    fc.constantFrom('route', 'roads', 'both'),
    fc.constantFrom('smooth', 'live'),
    fc.boolean(),
    fc.boolean(),
  ] as const;
  const property = fc.property(...parts, (features, epochs, role, method, timed, hasOdometer) => {
    const settings = { method, levelField: features.length > 5 ? 'z' : '' };
    const lines = { name: 'random', features: [...features, MAIN_STREET] };
    const context =
      role === 'both'
        ? {
            guide: prepareGuide({ name: 'route', features: [MAIN_STREET] }, 'route'),
            roads: prepareGuide(lines, 'roads', settings),
          }
        : { guide: prepareGuide(lines, role, settings) };
    expectSound(matchTrip({ id: '1', track: trackOf(epochs, timed, hasOdometer) }, context, settings));
  });
  fc.assert(property, { seed: 5, numRuns: Number(process.env.FUZZ_RUNS ?? 300) });
});
