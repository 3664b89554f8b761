import { mean } from '../mean';
import { describeWithRtklib, runRtklib, UNCHECKED } from '../rtklib';
import { OPEN_SKY, simulateTrip } from './trip';

describeWithRtklib('simulated RINEX, solved by RTKLIB', () => {
  it.each([
    ['London', {}, {}],
    [
      'Sydney, across the end of a GPS week',
      { lonDeg: 151.2, latDeg: -33.87 },
      { startTime: '2021-03-06T23:56:00Z', startSpreadS: 0 },
    ],
    [
      'Quito, without Doppler or strength',
      { lonDeg: -78.5, latDeg: -0.2 },
      { receiver: { reportsStrength: false, reportsDoppler: false } },
    ],
  ])('lands within 3 m of the truth under an open sky in %s', async (_, place, rest) => {
    const { files, truth } = await simulateTrip({ ...rest, town: { ...OPEN_SKY, ...place, routeLengthM: 2000 } });
    const { fixes } = runRtklib(files['drive.obs'], [files['drive.nav']]);
    expect(fixes).toHaveLength(truth.timeMs.length);
    expect(mean(fixes.map(truth.errorM))).toBeLessThan(1.5);
    expect(Math.max(...fixes.map(truth.errorM))).toBeLessThan(3);
  });

  it('is 35 to 75 m out on each of four default trips, which have over 15,000 positions', async () => {
    let positions = 0;
    for (const seed of [1, 77, 2024, 987654321]) {
      const { files, truth } = await simulateTrip({}, seed);
      const errorM = mean(runRtklib(files['drive.obs'], [files['drive.nav']], UNCHECKED).fixes.map(truth.errorM));
      expect(errorM).toBeGreaterThan(35);
      expect(errorM).toBeLessThan(75);
      positions += truth.timeMs.length;
    }
    expect(positions).toBeGreaterThan(15_000);
  });
});
