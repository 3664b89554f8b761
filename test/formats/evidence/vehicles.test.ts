import { failure, read, textFile } from '../tracks/reading';
import { csvOf, fleetFixes, isoOf, motionOf, PLAIN, START_MS, trueMotion } from './drive';
import { expectDrive, load, ONE, source, THREE, vehicle } from './expect-drive';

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
    ['in remarks', ids.map((id) => `# bus=${id}\n${rowsOf(id, true)}`).join('')],
    ['with totals', ids.map((id) => `Unit,${id},Driver,Day\n${rowsOf(id, true)}Total,,12\n`).join('')],
    ['as the first row of each', `time,lon,lat\n${ids.map((id) => `${id},,\n${rowsOf(id, false)}`).join('')}`],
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

  it('are not made of a logger’s messages, whose rows are kept', async () => {
    const lines = csvOf(ONE, PLAIN).split('\n').toSpliced(30, 0, 'No signal,,').toSpliced(50, 0, 'Engine off,,');
    const { trips } = await read(`Fleet report\n${lines.join('\n')}`);
    expect(trips.map(({ track }) => track.timeMs.length)).toEqual([82]);
  });

  it.each([
    ['heard every five minutes', THREE.map((fix) => ({ ...fix, timeMs: START_MS + 60 * (fix.timeMs - START_MS) }))],
    ['on one road, 12 s apart', [...ONE, ...ONE.map((fix) => ({ ...fix, vehicle: 'B', timeMs: fix.timeMs + 12_500 }))]],
  ])('are told apart without leaps: %s', (_, fixes) => expectDrive(csvOf(fixes, { q: vehicle, ...PLAIN }), fixes));

  const fixOf = ({ timeMs, lat, lon }) => ({ time: isoOf(timeMs), lat, lon });
  const fixesOf = (id) => THREE.filter((fix) => fix.vehicle === id).map(fixOf);
  it.each([
    ['keys', Object.fromEntries(ids.map((id) => [id, fixesOf(id)]))],
    ['holders of trips', { fleet: ids.map((id) => ({ id, trips: [{ points: fixesOf(id) }] })) }],
  ])('may be the %s in JSON', async (_, json) =>
    expect((await expectDrive(JSON.stringify(json), THREE)).trips.map(({ id }) => id)).toEqual(ids),
  );

  const polled = THREE.map((fix) => ({ ...fix, timeMs: START_MS + 5000 * fix.i }));
  const polls = ONE.map((_, i) => ({
    time: isoOf(START_MS + 5000 * i),
    vehicles: polled.filter((fix) => fix.i === i).map(({ vehicle: id, lat, lon }) => ({ id, lat, lon })),
  }));
  it.each([
    ['on each line of one file', polls.map((poll) => JSON.stringify(poll)).join('\n')],
    ['in each file’s envelope', polls.map((poll, i) => textFile(JSON.stringify(poll), `${i}.json`))],
    [
      'in each file’s name',
      polls.map(({ time, vehicles }) => textFile(JSON.stringify(vehicles), `vp_${time.replace(/[-:]/g, '')}.json`)),
    ],
  ])('go on from poll to poll, whose time is %s', async (_, input) => {
    const { trips } = await read(input);
    expect(motionOf(trips)).toEqual(trueMotion(polled));
  });

  it('get their own odometer from the column of a log that the track shares, beside a better-named one', async () => {
    const log = csvOf(THREE, { vin: (fix) => `WDB${fix.vehicle}`, w: vehicle, ...reading });
    const { trips } = await load({ track: source(csvOf(THREE, { vehicle, ...PLAIN })), odometer: source(log) });
    expect(trips.map(({ odometer }) => odometer.distanceM[0])).toEqual([40_000, 80_000, 120_000]);
  });

  const shuttle = ONE.map((fix) => ({ ...ONE[[0, 30, 60, 30][fix.i % 4]], timeMs: START_MS + 3e5 * fix.i, i: fix.i }));
  const twoSources = ONE.map((fix) => (fix.i % 3 ? fix : { ...fix, lat: Number((fix.lat + 0.002).toFixed(6)) }));
  it.each([
    ['the stops of a shuttle', shuttle, { place: (fix) => 'ABCB'[fix.i % 4] }],
    ['a phone’s two providers', twoSources, { provider: (fix) => (fix.i % 3 ? 'gps' : 'network') }],
  ])('are not %s', async (_, fixes, more) =>
    expect((await read(csvOf(fixes, { ...PLAIN, ...more }))).trips).toHaveLength(1),
  );

  it('are not the sheets of one drive, nor the row numbers of a file for each', async () => {
    await expectDrive([0, 40].map((at) => `Sheet: ${at}\n${csvOf(ONE.slice(at, at + 40), PLAIN)}`).join(''));
    const own = (id) => THREE.filter((fix) => fix.vehicle === id);
    await expectDrive(
      ids.map((id) => textFile(csvOf(own(id), { id: (fix) => fix.i, ...PLAIN }), `${id}.csv`)),
      THREE,
    );
  });
});
