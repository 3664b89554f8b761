import { interpolate } from '../../src/engine/search-sorted';
import { DRIVES, loadDrive, scoreRealDrive } from '../scoring/drives';
import { describeWithData } from '../shared-data';

// accuracy.test.ts has Berlin's pseudoranges.
const cases = DRIVES.filter(({ name, bars }) => bars && !/Berlin, RINEX|Whampoa.*roads|phase (140|280)/.test(name));

describeWithData('real drives with a reference track', () => {
  it.each(cases.map((inputs) => [inputs.name, inputs]))(
    '%s: smooth is within its bar, and its sigma is honest',
    async (_, inputs) => {
      const { meanM, withinTwoSigma } = scoreRealDrive(await loadDrive(inputs), {});
      expect(meanM).toBeLessThan(inputs.bars.smooth);
      expect(withinTwoSigma).toBeGreaterThan(0.85);
    },
  );

  it('precise fixes that are 5 s apart get the passes that weigh them rightly', async () => {
    const drive = await loadDrive(DRIVES.find(({ name }) => name === 'Kingston, fixes, route'));
    const { track: all, odometer } = drive.trip;
    const thinned = (values) => values.filter((_, row) => row % 5 === 0);
    const [timeMs, lonDeg, latDeg] = [all.timeMs, all.lonDeg, all.latDeg].map(thinned);
    const odometerM = timeMs.map((ms) => interpolate(odometer.timeMs, odometer.distanceM, ms));
    const trip = { id: 'thinned', track: { timeMs, lonDeg, latDeg, odometerM } };
    expect(scoreRealDrive({ ...drive, trip }, {}).meanM).toBeLessThan(2.05);
  });

  it('the paper’s method keeps up with Whampoa’s corners', async () => {
    const drive = await loadDrive(DRIVES.find(({ name }) => name === 'Whampoa, RINEX, route'));
    expect(scoreRealDrive(drive, { method: 'ommgps' }).meanM).toBeLessThan(6);
  });

  it.each(['Kingston, fixes, route', 'San Jose, route', 'Berlin, receiver’s fixes, route'])(
    '%s: smooth is no worse than the receiver without an odometer',
    async (name) => {
      const drive = await loadDrive(DRIVES.find((inputs) => inputs.name === name));
      const alone = { ...drive, trip: { ...drive.trip, odometer: undefined } };
      expect(scoreRealDrive(alone, {}).meanM).toBeLessThan(scoreRealDrive(alone, { method: 'raw' }).meanM);
    },
  );
});
