import { DRAWN_MAPS } from './drawn-maps';
import { generateDrive } from './drive';
import { matchDrive, scoreRows, Tally } from './score';

// A slice of the blunder matrix, on drawn maps. test/bench/matrix.ts prints the whole, and dumps any seed with --drawn.
describe('sixty simulated drives', () => {
  const tally = new Tally();
  const failing: number[] = [];
  beforeAll(async () => {
    for (let seed = 1; seed <= 60; seed++) {
      const drive = await generateDrive(seed, DRAWN_MAPS);
      const rows = scoreRows(drive, matchDrive(drive));
      tally.add(rows);
      // A few of the sparsest fixes can be wrong alike, with nothing to show it.
      if (new Tally().add(rows).blunders > 5) failing.push(seed);
    }
  });

  it('are seldom far out and sure of themselves', () => {
    expect(failing).toEqual([]);
    expect(tally.blunderShare).toBeLessThan(0.001);
  });

  it('do not escape that by saying nothing', () => {
    expect(tally.unplaced / tally.rows).toBeLessThan(0.005);
    expect(tally.meanErrorM).toBeLessThan(15);
    expect(tally.calibration.sureShare).toBeGreaterThan(0.5);
  });

  it('are on the true path wherever their confidence is 0.99', () => {
    expect(tally.calibration.rightWhenSure).toBeGreaterThan(0.99);
  });
});
