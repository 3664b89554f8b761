import { distanceM } from '../../src/engine/geodesy/distance';
import { COAST } from '../../src/engine/search/model';
import { Transition } from '../../src/engine/search/transition';
import { asciiMap, blind, match } from './roads/network/ascii-map';

const map = asciiMap(
  `
  A---------B---------C---------D---------G
            |         |
            E---------F`,
  { scale: 4 },
);

function counting(work: () => ReturnType<typeof match>) {
  const spy = jest.spyOn(Transition.prototype, 'extend');
  try {
    return { ...work(), fullSteps: spy.mock.calls.length };
  } finally {
    spy.mockRestore();
  }
}

describe.each([true, false])('a search that coasts, with an odometer: %s', (odometer) => {
  const drive = (way: string) => map.drive(way, { intervalS: 5, noiseM: 3, odometer });
  it.each([
    ['a plain drive', () => drive('ABCDG')],
    ['a stop', () => drive('ABC.DG')],
    ['a detour', () => drive('ABEFCDG')],
    ['a U-turn', () => drive('ABCDCBA')],
    ['an outage', () => blind(drive('ABCDG'), 20, 40)],
  ])('places %s as the full search does, in fewer full steps', (_, trackOf) => {
    const run = () => counting(() => match(map.lines('ABCDG'), trackOf(), {}, 'route'));
    const unmerged = jest.replaceProperty(COAST, 'foreseenSigmas', 0);
    const coasted = run();
    unmerged.restore();
    const never = jest.replaceProperty(COAST, 'poorestSigmaM', 0);
    const full = run();
    never.restore();

    expect(coasted.fullSteps).toBeLessThan(0.6 * full.fullSteps);
    expect(coasted.sources).toEqual(full.sources);
    const [a, b] = [coasted.positions, full.positions];
    for (let row = 0; row < a.length; row++) {
      expect(distanceM(a.lonDeg[row], a.latDeg[row], b.lonDeg[row], b.latDeg[row])).toBeLessThan(0.5);
      expect(Math.abs(a.confidence[row] - b.confidence[row])).toBeLessThan(0.02);
    }
  });
});

it.each(['ABCDG', 'ABC.DG', 'ABEFCDG'])(
  'takes the steps that an odometer foresees as one, and places %s within a third of the noise',
  (way) => {
    const track = map.drive(way, { intervalS: 5, noiseM: 3, odometer: true });
    const [merged, each] = [COAST.foreseenSigmas, 0].map((sigmas) => {
      const [setting, spy] = [
        jest.replaceProperty(COAST, 'foreseenSigmas', sigmas),
        jest.spyOn(Transition.prototype, 'coast'),
      ];
      const result = { ...match(map.lines('ABCDG'), track, {}, 'route'), coasts: spy.mock.calls.length };
      setting.restore();
      spy.mockRestore();
      return result;
    });
    expect(merged.coasts).toBeLessThan(0.6 * each.coasts);
    expect(merged.sources).toEqual(each.sources);
    const [a, b] = [merged.positions, each.positions];
    for (let row = 0; row < a.length; row++)
      expect(distanceM(a.lonDeg[row], a.latDeg[row], b.lonDeg[row], b.latDeg[row])).toBeLessThan(1);
  },
);
