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
