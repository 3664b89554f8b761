import { matchTrip } from '../../../src/engine/match';
import { estimateScale } from '../../../src/engine/odometer/scale';
import { mendReadings, sampleReadings } from '../../../src/engine/odometer/series';
import { drive, guideOf, START_MS, ZIGZAG } from '../made-up-drive';

const repeated = (count: number, pointsOf: (i: number) => number[][]) =>
  Array.from({ length: count }, (_, i) => pointsOf(i)).flat();

// prettier-ignore
const WAYS = {
  'up and down short streets': repeated(14, (i) => [[100 * i, 0], [100 * i, 150], [100 * i + 50, 150], [100 * i + 50, 0]]),
  'diagonally through a grid': repeated(30, (i) => [[90 * i, 90 * i], [90 * i + 90, 90 * i]]),
  'round and round one block': repeated(9, () => [[0, 0], [160, 0], [160, 120], [0, 120]]),
  'in and out of dead ends': repeated(16, (i) => [[120 * i, 0], [120 * i, 110], [120 * i, 0]]),
};

function scaleOf(points: number[][], unitM: number, options = {}) {
  const { timeMs, lonDeg, latDeg, odometerM } = drive(points, { factor: unitM, ...options }).track;
  const timeS = timeMs.map((ms) => (ms - START_MS) / 1000);
  return estimateScale({ timeS, distanceM: odometerM }, { timeS, lonDeg, latDeg }, Infinity, 0);
}

describe.each(Object.entries(WAYS))('the odometer’s unit, driving %s', (_, points) => {
  it.each([
    [1, 3],
    [1, 15],
    [5, 30],
    [15, 3],
  ])('stays metres, with a fix every %s s that is %s m out', (intervalS, noiseM) => {
    for (const seed of [1, 2, 3]) expect(scaleOf(points, 1, { intervalS, noiseM, seed })).toBe(1);
  });

  it.each([0.01, 0.3048, 1000, 1609.344])('is found to be %s m', (unitM) => {
    expect(scaleOf(points, unitM, { noiseM: 2 })).toBe(unitM);
  });

  it('is found when it is a tick of no usual length', () => {
    expect(scaleOf(points, 0.65, { noiseM: 2 }) / 0.65).toBeCloseTo(1, 1);
  });
});

it('finds feet from a fix every two minutes, on an open road', () => {
  const road = repeated(12, (i) => [[5000 * i, 1500 * (i % 2)]]);
  expect(scaleOf(road, 0.3048, { intervalS: 120 })).toBe(0.3048);
});

describe.each(['smooth', 'live'] as const)('a stated unit, by %s', (method) => {
  const codesOf = (factor: number) => {
    const trip = { id: '', track: drive(ZIGZAG, { factor }).track, odometerUnitStated: true };
    return matchTrip(trip, { guide: guideOf(ZIGZAG) }, { method }).notices.map(({ code }) => code);
  };

  it('is obeyed, with a warning only where GPS contradicts it', () => {
    expect(codesOf(0.3048)).not.toContain('odometer-scale');
    expect(codesOf(0.3048)).toContain('odometer-unit-doubted');
    expect(codesOf(1.01)).not.toContain('odometer-unit-doubted');
  });
});

it('does not carry on a step between two readings of the same time', () => {
  const readings = mendReadings({ timeS: Float64Array.of(0, 1, 1), distanceM: Float64Array.of(0, 5, 10) }, 1);
  const { run, varianceM2 } = sampleReadings(readings, Float64Array.of(1, 2), false);
  expect([...run, ...varianceM2]).toEqual([0, -1, 0, 0]);
});
