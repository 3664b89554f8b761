import { matchTrip } from '../../src/engine/match';
import { METHODS } from '../../src/engine/positions';
import { prepareGuide } from '../../src/engine/roads/guide';
import { dirtyDoubles, inWorkspace } from '../../src/engine/workspace';
import { asciiMap, blind } from './roads/network/ascii-map';

const map = asciiMap(
  `
  A-----B-----C-----D
        |     |
        E-----F`,
  { scale: 3 },
);
const LINES = {
  'one line': () => prepareGuide(map.lines('ABEFCD'), 'route', { laneOffsetM: 3 }),
  'a layer of routes': () => prepareGuide(map.lines('AB CD BEFC', 'ABCD'), 'route'),
  roads: () => prepareGuide(map.lines('ABCD', 'BEFC'), 'roads'),
};
const tripOf = (way: string, seed: number) => ({
  id: way,
  track: blind(map.drive(way, { intervalS: 2, noiseM: 4, odometer: true, seed }), 20, 30),
});

/** The first round makes the memory large enough, and the second fills it. */
function soil(value: number) {
  for (let round = 0; round < 2; round++) inWorkspace(() => dirtyDoubles(500_000).fill(value));
}

describe.each(Object.entries(LINES))('a trip on %s', (_, guideOf) => {
  it.each(METHODS)('is placed by %s the same whatever came before it, and stays so', (method) => {
    const settings = { method, laneOffsetM: 3 };
    soil(0);
    const alone = matchTrip(tripOf('ABEFCD', 1), { guide: guideOf() }, settings);
    const copy = JSON.stringify(alone);

    const guide = guideOf();
    for (const way of ['BEFC', 'ABEFCD', 'DCBA']) matchTrip(tripOf(way, 2), { guide }, settings);
    soil(1234.5678);
    expect(JSON.stringify(matchTrip(tripOf('ABEFCD', 1), { guide }, settings))).toBe(copy);
    expect(JSON.stringify(alone)).toBe(copy);
  });
});

it('gives fresh memory outside a trip, also after one that failed', () => {
  soil(7);
  expect(() =>
    inWorkspace(() => {
      throw new Error('failed');
    }),
  ).toThrow('failed');
  expect([...dirtyDoubles(3)]).toEqual([0, 0, 0]);
});
