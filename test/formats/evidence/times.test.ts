import { utcToGpsS } from '../../../src/engine/geodesy/time';
import { iso, read, textFile } from '../tracks/reading';
import { csvOf, fleetFixes, isoOf, motionOf, PLACE, PLAIN, START_MS, trueMotion, wallOf } from './drive';
import { expectDrive, load, ONE, source } from './expect-drive';

describe('times', () => {
  it.each([
    ['polled', (fix) => Math.ceil(fix.timeMs / 7000) * 7000],
    ['sent in batches', (fix) => START_MS + 61_000 * Math.ceil((fix.i + 1) / 12)],
    ['rounded to five minutes', (fix) => Math.floor(fix.timeMs / 3e5) * 3e5],
    ['delayed on the way', (fix) => fix.timeMs + 1000 * ((fix.i * 3) % 7)],
  ])('are the fix’s own, beside better-named ones that were %s', async (_, other) => {
    const { recognised } = await expectDrive(
      csvOf(ONE, { gps_time: (fix) => isoOf(other(fix)), c7: PLAIN.time, ...PLACE }),
    );
    expect(recognised.passedOver.map(({ options }) => options.columns.time)).toEqual(['gps_time']);
  });

  it('are said to be the polls’ when only the fixes’ ages make the vehicle steady', async () => {
    const ageS = (fix) => (fix.i * 3) % 4;
    const withAge = (time) => csvOf(ONE, { time, secsSinceReport: ageS, ...PLACE });
    const { notices } = await read(withAge((fix) => isoOf(fix.timeMs + 1000 * ageS(fix))));
    expect(notices).toMatchObject([{ code: 'fix-age', message: expect.stringContaining('secsSinceReport') }]);
    await expectDrive(withAge(PLAIN.time));
  });

  it('take their zone from a poll time that has one', () =>
    expectDrive(
      csvOf(ONE, {
        polled: (fix) => isoOf(Math.ceil(fix.timeMs / 2e4) * 2e4),
        time: (fix) => wallOf(fix.timeMs, 2),
        ...PLACE,
      }),
    ));

  const EPOCHS = [
    ['GPS', (fix) => utcToGpsS(fix.timeMs)],
    ['Apple', (fix) => fix.timeMs / 1000 - 978_307_200],
    ['FIT', (fix) => fix.timeMs / 1000 - 631_065_600],
  ] as const;

  it.each(EPOCHS)('count from the %s epoch if the log or a date says so', async (_, time) => {
    await expectDrive(csvOf(ONE, { service_date: () => '2023-06-15', time, ...PLACE }));
    const log = csvOf(ONE, { time: PLAIN.time, odometer_m: (fix) => fix.odometerM });
    const { trips, told } = await load({ track: source(csvOf(ONE, { time, ...PLACE })), odometer: source(log) });
    expect([motionOf(trips), told]).toEqual([trueMotion(ONE), []]);
  });

  it.each(EPOCHS)('are never silently taken as from 1970 when they are from the %s epoch', async (_, time) => {
    const { notices } = await read(csvOf(ONE, { time, ...PLACE }));
    expect(notices).toMatchObject([{ code: 'time-epoch', message: expect.stringContaining('--time-unit') }]);
  });

  it.each([
    ['MATLAB', 719_529],
    ['Julian', 2_440_587.5],
  ])('may be %s dates', (_, day) =>
    expectDrive(csvOf(ONE, { time_utc: (fix) => (day + fix.timeMs / 864e5).toFixed(9), ...PLACE })),
  );

  it.each([
    ['', 'Time (Eastern Time)', -4],
    ['', 'Date/Time (PT)', -7],
    ['', 'Time [UTC − 07:00]', -7],
    ['', 'Time (CET/CEST)', 2],
    ['', 'Heure (heure de Paris)', 2],
    ['', 'time_eastern', -4],
    ['UTC offset,-7\n', 'Time', -7],
    ['Time zone: (GMT+01:00) Amsterdam; Berlin\n', 'Time', 2],
    ['Pacific Haulage (Central)\nTime zone: UTC\n', 'Time', 0],
    ['From 6/15/2023 12:00 AM to 6/15/2023 11:59 PM PDT\n', 'Time', -7],
    ['All times in UTC+05:30\n', 'Time', 5.5],
    ['Time zone:,(UTC-08:00) Pacific Time (US & Canada)\n', 'Time', -7],
    ['Printed 2023-06-20 09:00:00 EDT\nTimezone: Europe/Madrid\n', 'Time', 2],
  ])('are in the zone of %j %s', (title, name, offsetH) =>
    expectDrive(title + csvOf(ONE, { [name]: (fix) => wallOf(fix.timeMs, offsetH), ...PLACE })),
  );

  describe('past midnight', () => {
    const late = fleetFixes({ startMs: Date.UTC(2023, 5, 15, 23, 57) });
    const clock = (fix) => wallOf(fix.timeMs).slice(11);

    it.each([
      ['in order', late],
      ['newest first', late.toReversed()],
    ])('stay with a date that does not turn: %s', (_, fixes) =>
      expectDrive(csvOf(fixes, { date: () => '2023-06-15', time_utc: clock, ...PLACE }), late),
    );

    it('follow a service date that does turn', () =>
      expectDrive(
        csvOf(late, { service_date: (fix) => wallOf(fix.timeMs).slice(0, 10), time_utc: clock, ...PLACE }),
        late,
      ));
  });

  it.each([
    ['into', Date.UTC(2023, 9, 29, 0, 57)],
    ['out of', Date.UTC(2023, 9, 29, 1, 57)],
  ])('run %s the hour that repeats, in either order of rows', async (_, startMs) => {
    const fixes = fleetFixes({ startMs });
    const time = (fix) => wallOf(fix.timeMs, fix.timeMs < Date.UTC(2023, 9, 29, 1) ? 2 : 1);
    for (const rows of [fixes, fixes.toReversed()])
      await expectDrive(csvOf(rows, { time, ...PLACE }), fixes, { timeZone: 'Europe/Madrid' }, ['repeated-hour']);
  });

  it('are given up when they are too coarse to help', async () => {
    const { track, notices } = await read(
      csvOf(ONE, { time: (fix) => isoOf(fix.timeMs - (fix.timeMs % 3e5)), ...PLACE }),
    );
    expect([track.timeMs.every(Number.isNaN), [...track.lonDeg]]).toEqual([true, ONE.map(({ lon }) => lon)]);
    expect(notices.filter(({ level }) => level === 'warning')).toMatchObject([{ code: 'coarse-times' }]);
  });

  it('are not all made minutes and seconds by one odd cell', async () => {
    const { track } = await read('time,lon,lat\n15:15,1.1,50\n15:16,1.101,50\n48:00,1.102,50\n');
    expect(iso(track.timeMs)).toEqual(['1970-01-01T15:15:00.000Z', '1970-01-01T15:16:00.000Z', null]);
  });

  it('have the order of day and month that another file of the input shows', async () => {
    const day = (date) =>
      textFile(`time,lon,lat\n${date} 10:00:00,1.1,50\n${date} 10:00:09,1.101,50\n`, date.slice(0, 2));
    const { track } = await read([day('03/04/2024'), day('13/04/2024')]);
    expect(iso(track.timeMs)[0]).toBe('2024-04-03T10:00:00.000Z');
  });

  const local = (offsetH) => (fix) => wallOf(fix.timeMs, offsetH);

  it('are in the zone of a note below the table, or of a JSON envelope', async () => {
    await expectDrive(`${csvOf(ONE, { time: local(-7), ...PLACE })}\nAll times in UTC-07:00\n`);
    const points = ONE.map((fix) => ({ time: local(2)(fix), lat: fix.lat, lon: fix.lon }));
    await expectDrive(JSON.stringify({ timezone: 'Europe/Madrid', points }));
  });

  it('warn of a winter’s zone in summer, and take the user’s instead', async () => {
    await expectDrive(csvOf(ONE, { 'Time (CET)': local(1), ...PLACE }), ONE, {}, ['winter-zone']);
    await expectDrive(csvOf(ONE, { 'Time (CET)': local(2), ...PLACE }), ONE, { timeZone: 'Europe/Berlin' });
  });

  it('take their date from the poll, across midnight', () => {
    const late = fleetFixes({ startMs: Date.UTC(2023, 5, 15, 23, 57) });
    const timestamp = (fix) => isoOf(Math.ceil(fix.timeMs / 3e4) * 3e4);
    return expectDrive(csvOf(late, { timestamp, fix_time: (fix) => wallOf(fix.timeMs).slice(11), ...PLACE }), late);
  });

  it.each([
    ['', 'seconds since 2000-01-01', (fix) => fix.timeMs / 1000 - 946_684_800],
    ['Log of 2023-06-15\n\n', 'gps_ms', (fix) => 1000 * utcToGpsS(fix.timeMs)],
    ['', 'dn_utc', (fix) => (719_529 + fix.timeMs / 864e5).toFixed(9)],
  ])('count as %j %s says', (title, name, time) => expectDrive(title + csvOf(ONE, { [name]: time, ...PLACE })));

  const [first, last] = [ONE[0], ONE.at(-1)];
  const feed = Object.entries({
    agency: 'agency_name,agency_timezone\nEMT,Europe/Madrid',
    routes: 'route_id,route_type\nr,3',
    trips: 'route_id,service_id,trip_id\nr,s,t1',
    calendar_dates: 'service_id,date,exception_type\ns,20230615,1',
    stops: `stop_id,stop_lat,stop_lon\na,${first.lat},${first.lon}\nb,${last.lat},${last.lon}`,
    stop_times:
      'trip_id,arrival_time,departure_time,stop_id,stop_sequence\nt1,17:21:00,17:21:00,a,1\nt1,17:28:00,17:28:00,b,2',
  }).map(([name, text]) => textFile(`${text}\n`, `feed/${name}.txt`));

  it.each([
    ['its zone', { time: local(2), ...PLACE }],
    ['UTC', { time: local(0), ...PLACE }],
    ['the GPS epoch', { time: (fix) => utcToGpsS(fix.timeMs), ...PLACE }],
    ['latitude first', { time: PLAIN.time, a: PLACE.lat, b: PLACE.lon }],
  ])('are settled by the timetable: %s', async (_, columns) => {
    const track = source(csvOf(ONE, { trip_id: () => 't1', ...columns }));
    const { trips, told } = await load({ track, gtfs: source(...feed), route: undefined });
    expect([motionOf(trips), told.filter((code) => /^(time|axis)-/.test(code))]).toEqual([trueMotion(ONE), []]);
  });

  it('take the title’s date when they have none', () =>
    expectDrive(
      `Date: 15/06/2023\n${csvOf(ONE, { time_utc: (fix) => wallOf(fix.timeMs).slice(11), ...PLACE })}`,
      ONE,
      {},
      ['no-date'],
    ));
});
