import { distanceM } from '../../src/engine/geodesy/distance';
import { matchTrip } from '../../src/engine/match';
import { SOURCE } from '../../src/engine/positions';
import {
  berlinDrive,
  cutEpochs,
  guideFrom,
  hideMostFixes,
  score,
  scoreDrive,
  trackFrom,
  trimetTrip,
  withoutSignalColumn,
} from '../accuracy';
import { dataFile, describeWithData } from '../shared-data';

describeWithData('accuracy on the Berlin drive', () => {
  let drive;
  beforeAll(async () => (drive = await berlinDrive()));

  it.each([
    ['smooth', 'G', 2.5, 5.5],
    ['smooth', 'GR', 2.5, 5.5],
    ['live', 'G', 3.5, 8],
    ['live', 'GR', 3.5, 7],
  ])('%s from pseudoranges (%s) is within %s m, and its sigma is honest', (method, systems, meanM, p95M) => {
    const result = scoreDrive(drive, { method, systems });
    expect(result.meanM).toBeLessThan(meanM);
    expect(result.p95M).toBeLessThan(p95M);
    expect(result.withinTwoSigma).toBeGreaterThan(0.85);
    expect(result.withinTwoSigma).toBeLessThan(0.99);
    expect(result).toMatchObject({ offRoadRows: 0, unplacedRows: 0 });
  });

  it.each(['G', 'GR'])('ommgps (%s) gives a position every second, within the paper’s 8.8 m', (systems) => {
    const result = matchTrip({ id: '1', ...drive }, drive.context, { method: 'ommgps', systems });
    const { timeMs } = result.positions;
    expect(Array.from(timeMs, (ms) => ms - timeMs[0])).toEqual(Array.from({ length: 284 }, (_, i) => 1000 * i));
    expect(score(result, drive.truth).unplacedRows).toBe(0);
    expect(score(result, drive.truth).meanM).toBeLessThan(8.8);
  });

  it.each(['rtklib-fixes.csv', 'receiver-fixes.csv'])('smooth from %s is within 4 m', async (name) => {
    const result = scoreDrive(drive, {}, { track: await trackFrom(dataFile(`berlin/${name}`)) });
    expect(result.meanM).toBeLessThan(4);
    expect(result.p95M).toBeLessThan(9);
    expect(result.offRoadRows).toBe(0);
  });

  it('does not rely on the drive starting where the route does', () => {
    const { gpsTimeS } = drive.gnss.observations;
    const gnss = cutEpochs(
      drive.gnss,
      gpsTimeS.findIndex((timeS) => timeS >= gpsTimeS[0] + 60),
    );
    expect(scoreDrive(drive, { systems: 'G' }, { gnss }).meanM).toBeLessThan(3);
  });

  it('does not depend on the level at which a receiver reports strength, and does without it', () => {
    const { observations } = drive.gnss;
    const weaker = {
      ...drive.gnss,
      observations: { ...observations, strengthDbHz: observations.strengthDbHz.map((dbHz) => dbHz - 12) },
    };
    expect(scoreDrive(drive, {}, { gnss: weaker }).meanM).toBeCloseTo(scoreDrive(drive, {}).meanM, 2);
    expect(scoreDrive(drive, {}, { gnss: withoutSignalColumn(drive.gnss, 'strengthDbHz') }).meanM).toBeLessThan(3.5);
  });

  it('finds an odometer log that was kept in GPS time', () => {
    const odometer = { ...drive.odometer, timeMs: drive.odometer.timeMs.map((ms) => ms + 17_000) };
    const result = matchTrip({ id: '1', gnss: drive.gnss, odometer }, drive.context);
    expect(Math.abs(result.odometerClockOffsetS - 17)).toBeLessThan(0.5);
    expect(score(result, drive.truth).meanM).toBeLessThan(3);
  });

  it('live gives the same answers when later epochs are cut off', () => {
    const run = (gnss, odometer) => matchTrip({ id: '1', gnss, odometer }, drive.context, { method: 'live' }).positions;
    const whole = run(drive.gnss, drive.odometer);
    const early = run(cutEpochs(drive.gnss, 0, 600), drive.odometer);
    const read = drive.odometer.timeMs.filter((ms) => ms <= early.timeMs.at(-1)).length;
    const both = run(cutEpochs(drive.gnss, 0, 600), {
      timeMs: drive.odometer.timeMs.slice(0, read),
      distanceM: drive.odometer.distanceM.slice(0, read),
    });
    expect(both.length).toBeGreaterThan(100);
    for (const name of ['lonDeg', 'latDeg', 'sigmaM', 'source', 'odometerFactor', 'rawLonDeg', 'speedMps']) {
      expect(both[name]).toEqual(whole[name].slice(0, both.length));
    }
  });
});

describeWithData('TriMet buses', () => {
  const matchOn = async (route, track, settings = {}) =>
    matchTrip({ id: '1', track }, { guide: await guideFrom(dataFile(`trimet/${route}.geojson`)) }, settings);

  it('bridges five-minute outages to within 7.5 m, where the bus kept to its line', async () => {
    const whole = await trimetTrip('bc_veh2914_12DEC2022', '217909031');
    const { source } = (await matchOn('route-76-0', whole)).positions;
    const { track, hidden } = hideMostFixes(whole, 0);
    // The trip ends with a turn off the line, which nothing but the hidden fixes could show.
    const leaves = source.indexOf(SOURCE.off_road, source.length - 30);
    expect(leaves).toBeGreaterThan(0);
    const result = score(await matchOn('route-76-0', track), whole, (row) => hidden(row) && row < leaves);
    expect(result.meanM).toBeLessThan(7.5);
    expect(result.withinTwoSigma).toBeGreaterThan(0.85);
  });

  it('keeps a bus with a lost receiver on its route, within what its odometer allows', async () => {
    const track = await trimetTrip('bc_veh2914_12DEC2022', '217909208');
    for (const given of [track, { ...track, hdop: undefined }]) {
      const { lonDeg, latDeg, routeM } = (await matchOn('route-76-0', given)).positions;
      expect(routeM.every(Number.isFinite)).toBe(true);
      expect(routeM.at(-1) - routeM[0]).toBeGreaterThan(19_000);
      for (let i = 1; i < routeM.length; i++) {
        const allowedM = 1.1 * (track.odometerM[i] - track.odometerM[i - 1]) + 8;
        expect(distanceM(lonDeg[i - 1], latDeg[i - 1], lonDeg[i], latDeg[i])).toBeLessThan(allowedM);
      }
    }
  });

  it.each(['222736156', '222736338'])(
    'marks the layover that ends trip %s off_road, and little else',
    async (tripId) => {
      const track = await trimetTrip('bc_veh3319_19DEC2022', tripId);
      const { source, offsetM } = (await matchOn('route-9-1', track)).positions;
      expect(new Set(source.slice(-10))).toEqual(new Set([SOURCE.off_road]));
      expect(offsetM.at(-1)).toBe(0);
      expect(source.slice(20, 300).filter((code) => code === SOURCE.off_road).length).toBeLessThan(15);
    },
  );
});
