import { read } from '../tracks/reading';
import { csvOf, fleetFixes, isoOf, PLAIN, START_MS } from './drive';
import { expectDrive, load, ONE, source } from './expect-drive';

describe('odometers', () => {
  const fixes = fleetFixes({ outage: true });
  const counted = fixes.map(({ odometerM }) => odometerM);
  const stalling = (fix) => (Number.isNaN(fix.lon) ? fixes[51] : fix).odometerM;

  it.each(['odometer_2', 'q'])('are the one that goes on in an outage, under the name %s', async (name) => {
    const { track } = await expectDrive(
      csvOf(fixes, { ...PLAIN, odometer: stalling, [name]: (fix) => fix.odometerM }),
      fixes,
    );
    expect([...track.odometerM]).toEqual(counted);
  });

  it('are not a column that only adds up as the fixes do', async () => {
    const { track } = await expectDrive(csvOf(ONE, { ...PLAIN, along: (fix) => fix.odometerM }), ONE, {}, [
      'odometer-unused',
    ]);
    expect(track.odometerM).toBeUndefined();
  });

  it('may be a list of their own in JSON, at other times than the fixes', async () => {
    const gps = ONE.map((fix) => ({ time: isoOf(fix.timeMs), lon: fix.lon, lat: fix.lat }));
    const odometerMeters = Array.from({ length: 200 }, (_, i) => ({ time: isoOf(START_MS + 3000 * i), value: 30 * i }));
    const { track } = await expectDrive(JSON.stringify({ id: 7, gps, odometerMeters }));
    expect([...track.odometerM]).toEqual(ONE.map(({ timeMs }) => (timeMs - START_MS) / 100));
  });

  const whole = fleetFixes();
  const isLost = (fix) => fix.i >= 52 && fix.i < 60;
  const losing = (fix) =>
    fix.i < 52 ? fix.odometerM : Math.max(0, fix.odometerM - whole[60].odometerM) + whole[51].odometerM;
  it.each([
    [
      'repeats the last fix',
      whole.map((fix) => (isLost(fix) ? { ...fix, lon: whole[51].lon, lat: whole[51].lat } : fix)),
    ],
    ['has no rows', whole.filter((fix) => !isLost(fix))],
  ])('are the one that goes on in an outage that %s', async (_, rows) => {
    const { recognised } = await read(csvOf(rows, { ...PLAIN, odometer: losing, odometer_2: (fix) => fix.odometerM }));
    expect(recognised.columns.odometer).toBe('odometer_2');
  });

  const fixOf = (fix) => ({ time: isoOf(fix.timeMs), lon: fix.lon, lat: fix.lat });
  const gps = ONE.map(fixOf);
  const inKm = ONE.map((fix) => ({ time: isoOf(fix.timeMs), value: String(fix.odometerM / 1000) }));
  it.each([
    ['beside its unit', { series: { gps, odometer: { unit: 'km', values: inKm } } }],
    ['as pairs', { gps, odometer_m: ONE.map((fix) => [fix.timeMs, fix.odometerM]) }],
    ['as bare numbers', { gps, odometer_m: ONE.map((fix) => fix.odometerM) }],
    ['among named signals', { gps, signals: [{ name: 'odometer_km', data: inKm }] }],
    [
      'among each fix’s sensors',
      ONE.map((fix) => ({ ...fixOf(fix), io: [{ name: 'odometer', value: fix.odometerM, unit: 'm' }] })),
    ],
    ['in a cell of JSON text', ONE.map((fix) => ({ ...fixOf(fix), attributes: `{"odometer":${fix.odometerM}}` }))],
  ])('may be nested %s', async (_, json) => {
    const { track } = await expectDrive(JSON.stringify(json));
    expect([...track.odometerM].map(Math.round)).toEqual(ONE.map((fix) => fix.odometerM));
  });

  it('are the one that goes on, in a log of two', async () => {
    const log = csvOf(whole, { time: PLAIN.time, odometer_m: losing, ODOMETERMETERS: (fix) => fix.odometerM });
    const { trips } = await load({ track: source(csvOf(ONE, PLAIN)), odometer: source(log) });
    expect([...trips[0].odometer.distanceM]).toEqual(whole.map((fix) => fix.odometerM));
  });
});
