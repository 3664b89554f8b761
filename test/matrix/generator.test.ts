import { isBlunder } from '../scoring/blunder';
import { cellOf, labelsOf } from './cells';
import { DRAWN_MAPS } from './drawn-maps';
import { generateDrive } from './drive';
import { VEHICLES } from './vehicles';

const seedsOf = (count: number, ...words: string[]) =>
  Array.from({ length: 4320 }, (_, seed) => seed)
    .filter((seed) => words.every((word) => labelsOf(cellOf(seed)).includes(word)))
    .slice(0, count);

describe('the matrix’s drives', () => {
  it('take every cell once in 4,320 seeds', () => {
    expect(new Set(seedsOf(Infinity).map((seed) => labelsOf(cellOf(seed)).join())).size).toBe(4320);
  });

  it.each(Object.keys(VEHICLES))('keep a %s within its limits, and beside its streets', async (name) => {
    const { truth, course } = await generateDrive(seedsOf(1, name, '1s', 'none', 'both')[0], DRAWN_MAPS);
    const { brakingMps2, motorwayMps } = VEHICLES[name];
    const most = (valueOf) => Math.max(...truth.slice(1).map((now, row) => valueOf(now, truth[row])));
    expect(truth.at(-1).drivenM).toBeGreaterThan(500);
    // Speed is constant over each metre, which shows at a crawl.
    expect(most((now, before) => Math.abs(now.speedMps - before.speedMps))).toBeLessThan(brakingMps2 + 1);
    expect(most((now, before) => Math.hypot(now.x - before.x, now.y - before.y))).toBeLessThan(1.2 * motorwayMps);
    const offLineM = ({ x, y, metre }) => Math.hypot(x - course.lineX[metre | 0], y - course.lineY[metre | 0]);
    expect(most(offLineM)).toBeLessThan(15);
  });

  it('have the noise that their cell names', async () => {
    const drives = await Promise.all(seedsOf(5, '5s', '10m', 'none').map((seed) => generateDrive(seed, DRAWN_MAPS)));
    const squaresM2 = drives.flatMap(({ track, truth, course }) =>
      truth.map(({ x }, row) => (course.plane.toXy(track.lonDeg[row], track.latDeg[row])[0] - x) ** 2),
    );
    const sigmaM = Math.sqrt(squaresM2.reduce((sum, each) => sum + each) / squaresM2.length);
    expect(Math.abs(sigmaM - 10)).toBeLessThan(1.5);
  });

  it('count as a blunder only what is both far out and sure of itself', () => {
    expect([isBlunder(60, 10), isBlunder(60, NaN), isBlunder(60, 13), isBlunder(45, 1)]).toEqual([
      true,
      true,
      false,
      false,
    ]);
  });
});
