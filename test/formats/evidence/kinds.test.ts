import { utcToGpsS } from '../../../src/engine/geodesy/time';
import { resolveSettings } from '../../../src/engine/settings/table';
import { tripsOfTables } from '../../../src/formats/inputs/read-tables';
import { readRows } from '../../../src/formats/inputs/read-rows';
import { loadJob } from '../../../src/pipeline/load/load-job';
import { failure, iso, read, textFile } from '../tracks/reading';
import { csvOf, fleetFixes, isoOf, motionOf, PLACE, PLAIN, START_MS, trueMotion, wallOf } from './drive';

const ONE = fleetFixes();
const THREE = fleetFixes({ vehicles: 3 });
const vehicle = (fix) => fix.vehicle;
const guessesIn = (notices) => notices.filter(({ level }) => level !== 'info').map(({ code }) => code);

/** The drive is read exactly, and with no more said than `told`. */
async function expectDrive(input, fixes = ONE, options = {}, told = []) {
  const result = await read(input, options);
  expect(motionOf(result.trips)).toEqual(trueMotion(fixes));
  expect(guessesIn(result.notices)).toEqual(told);
  return result;
}

const source = (...files) => ({
  kind: 'files' as const,
  files: files.map((file) => (file.name ? file : textFile(file))),
});
const ROUTE = source(textFile('{"type":"LineString","coordinates":[[-3.71,40.41],[-3.69,40.42]]}', 'route.json'));

async function load(job) {
  const notices = [];
  const { trips } = await loadJob({ route: ROUTE, ...job }, resolveSettings({}), {}, (notice) => notices.push(notice));
  return { trips, told: guessesIn(notices) };
}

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
});

describe('vehicles', () => {
  it('may be in any column, beside stops that also end the leaps', () =>
    expectDrive(
      csvOf(THREE, { stop: (fix) => fix.vehicle + (fix.i >> 3), operator: () => 'EMT', q: vehicle, ...PLAIN }),
      THREE,
    ));

  it('are each their own trip in a single poll', async () => {
    const poll = fleetFixes({ vehicles: 12, count: 1 });
    expect((await read(csvOf(poll, { public_code: vehicle, ...PLAIN }))).trips.map(({ id }) => id)).toEqual(
      poll.map(vehicle),
    );
  });

  const rowsOf = (id, hasHeader) =>
    csvOf(
      THREE.filter((fix) => fix.vehicle === id),
      PLAIN,
      hasHeader,
    );
  const ids = ['K17', 'K21', 'K25'];
  it.each([
    ['with a header each', ids.map((id) => `Object:,${id}\nPeriod:,June\n${rowsOf(id, true)}\n`).join('')],
    ['under one header', `time,lon,lat\n${ids.map((id) => `Vehicle: ${id}\n${rowsOf(id, false)}`).join('')}`],
    ['with no label', ids.map((id) => `${id}\n${rowsOf(id, true)}`).join('')],
  ])('may be in the titles of blocks %s', async (_, text) =>
    expect((await expectDrive(text, THREE)).trips.map(({ id }) => id)).toEqual(ids),
  );

  it.each(['vehicle_id', 'q'])('go on from one poll’s file to the next, under the name %s', (name) => {
    const polls = ONE.map((_, i) =>
      textFile(
        csvOf(
          THREE.filter((fix) => fix.i === i),
          { [name]: vehicle, ...PLAIN },
        ),
        `${i}.csv`,
      ),
    );
    return expectDrive(polls, THREE);
  });

  const reading = { time: PLAIN.time, odometer_m: (fix) => fix.odometerM };
  it.each([
    ['named', [csvOf(THREE, { bus: vehicle, ...reading })]],
    ['unnamed', [csvOf(THREE, { q: (fix) => fix.vehicle.toLowerCase(), ...reading })]],
    [
      'in the files’ names',
      ids.map((id) =>
        textFile(
          csvOf(
            THREE.filter((fix) => fix.vehicle === id),
            reading,
          ),
          `${id}.csv`,
        ),
      ),
    ],
  ])('each get their own odometer from a fleet’s log: %s', async (_, files) => {
    const { trips } = await load({ track: source(csvOf(THREE, { vehicle, ...PLAIN })), odometer: source(...files) });
    expect(trips.map(({ odometer }) => [odometer.distanceM[0], odometer.distanceM.length])).toEqual(
      [40_000, 80_000, 120_000].map((first) => [first, 80]),
    );
  });

  it('must be the same in the log and the track', () =>
    expect(
      load({ track: source(csvOf(ONE, PLAIN)), odometer: source(csvOf(THREE, { bus: vehicle, ...reading })) }),
    ).rejects.toMatchObject(failure('ambiguous', /3 vehicles/)));
});

describe('positions', () => {
  const { time, lon, lat } = PLAIN;

  it.each([
    ['latitude first, with no header', csvOf(ONE, { time, lat, lon }, false)],
    ['under each other’s names', csvOf(ONE, { time, lon: lat, lat: lon })],
    ['without their sign', csvOf(ONE, { time, lon: (fix) => -fix.lon, lat })],
    ['longitude first in one cell', csvOf(ONE, { time, place: (fix) => `${fix.lon} ${fix.lat}` })],
  ])('are put on the route when they are %s', async (_, text) =>
    expect(motionOf((await load({ track: source(text) })).trips)).toEqual(trueMotion(ONE)),
  );

  it('are kept out of the sea, among zeros', async () => {
    const { track, notices } = await read('1,-33.44891,-70.66931\n2,0,0\n3,0,0\n4,0,0\n5,-33.44881,-70.66921\n');
    expect([[...track.latDeg], notices.some(({ code }) => code === 'axis-order')]).toEqual([
      [-33.44891, NaN, NaN, NaN, -33.44881],
      false,
    ]);
  });

  it('are asked about when nothing tells, with rows each way and answers that work', async () => {
    const text = csvOf(ONE, { time, a: lat, b: lon });
    const error = await read(text).catch((thrown) => thrown);
    expect(error).toMatchObject(failure('ambiguous', /lon=a and lat=b.*lon=b and lat=a/));
    expect(error.answers.map(({ rows }) => [rows.length, rows[0].latDeg])).toEqual([
      [3, ONE[0].lon],
      [3, ONE[0].lat],
    ]);
    await expectDrive(text, ONE, error.answers[1].options);
  });

  it.each([
    ['ruled', '------------------------ ---------- ------------ ---------\n'],
    ['not ruled', ''],
  ])('may be in fixed widths, %s', async (_, rule) => {
    const line = (a, b, c, d) => `${a.padEnd(24)} ${b.padEnd(10)} ${String(c).padEnd(12)} ${d}\n`;
    const rows = ONE.map((fix) => line(wallOf(fix.timeMs), fix.i % 2 ? 'Gran Via' : '', fix.lat, fix.lon));
    await expectDrive(
      `${line('Time UTC', 'Street', 'Latitude', 'Longitude')}${rule}${rows.join('')}\n(80 rows affected)\n`,
    );
  });

  it('have no side in a suffix that both share', () => expectDrive(csvOf(ONE, { time, lat_s: lat, lon_s: lon })));

  it.each([
    ['an accelerometer’s', () => 0.12, undefined],
    ['a map’s', () => 440_291.5, 9.8],
  ])('take z for a height only if it is not %s', async (_, x, heightM) =>
    expect((await read(csvOf(ONE, { ...PLAIN, x, y: x, z: () => 9.8 }))).track.heightM?.[0]).toBe(heightM),
  );
});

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
});

it.each([
  [/several vehicles/, csvOf(THREE, PLAIN), {}],
  [
    /times in t are probably misread/,
    csvOf(ONE, { t: (fix) => (fix.timeMs - START_MS) / 1000, ...PLACE }),
    { timeUnit: 'ms' },
  ],
  [/snail/, csvOf(ONE, { t: (fix) => fix.timeMs - START_MS, ...PLACE }), { timeUnit: 's' }],
  [/probably not in km/, csvOf(ONE, { ...PLAIN, odometer_km: (fix) => fix.odometerM }), {}],
])('warns of what no vehicle could have driven: %s', async (cause, text, options) => {
  const warnings = (await read(text, options)).notices.filter(({ code }) => code === 'impossible-speeds');
  expect(warnings).toMatchObject([{ level: 'warning', message: expect.stringMatching(cause) }]);
});

it('reads two rows of a fleet as it read a sample, from plain data', async () => {
  const columns = {
    time: (fix) => isoOf(fix.timeMs - (fix.timeMs % 3.6e6)),
    c: (fix) => fix.timeMs / 1000 - 978_307_200,
    q: vehicle,
    ...PLACE,
    odometer: (fix) => fix.odometerM / 1000,
  };
  const quiet = () => undefined;
  const readPart = async (fixes, settled?) =>
    tripsOfTables([await readRows(textFile(csvOf(fixes, columns)), {}, quiet)], {}, quiet, { settled });
  const { settled } = await readPart(THREE);
  const part = THREE.filter((fix) => fix.vehicle === 'K21').slice(4, 6);
  const { trips } = await readPart(part, JSON.parse(JSON.stringify(settled)));
  expect([trips[0].id, motionOf(trips)]).toEqual(['K21', trueMotion(part)]);
  expect([trips[0].track.odometerM[1], trips[0].odometerUnitStated]).toEqual([
    expect.closeTo(part[1].odometerM, 6),
    undefined,
  ]);
});
