import { strToU8, zipSync } from 'fflate';
import { tripsFromPoints } from '../../../src/formats/inputs/read-trips';
import { failure, read, rounded, textFile } from './reading';

const START_MS = Date.UTC(2024, 2, 1, 10);
const at = (seconds) => new Date(START_MS + 1000 * seconds).toISOString();
const secondsOf = ({ track }) => Array.from(track.timeMs, (time: number) => (time - START_MS) / 1000);
const csv = (header, rows) => `${header}\n${rows.map((row) => row.join(',')).join('\n')}\n`;
const summary = (trips) => trips.map((trip) => [trip.id, [...trip.inputOrder]]);

describe('rows', () => {
  it('keeps, sorts and counts every kind of awkward row', async () => {
    const { trips, track, recognised } = await read(
      csv('time,lon,lat,valid,note', [
        [at(2), 13.2, 52.5, 'A', 'a'],
        [at(1), 13.1, 52.5, 'A', 'b'],
        ['oops', 13.9, 52.5, 'A', 'c'],
        [at(3), 0, 0, 'A', 'd'],
        [at(3), '', '', 'A', 'e'],
        [at(4), 13.4, 52.5, 'V', '007'],
      ]),
    );
    expect(secondsOf(trips[0])).toEqual([1, 2, 3, 3, 4, NaN]);
    expect([...track.lonDeg]).toEqual([13.1, 13.2, NaN, NaN, NaN, 13.9]);
    expect([...trips[0].inputOrder]).toEqual([1, 0, 3, 4, 5, 2]);
    expect(trips[0].attributes.columns[4]).toEqual(['b', 'a', 'd', 'e', '007', 'c']);
    expect(recognised.counts).toEqual({ noFix: 2, atZero: 1, noTime: 1, outOfOrder: 1, repeatedTime: 1 });
  });

  it('does not take a taxi’s status, or a flag that is never set, for no fix', async () => {
    expect([...(await read('lon,lat,status\n13.1,52.5,0\n13.2,52.5,1\n')).track.lonDeg]).toEqual([13.1, 13.2]);
    expect([...(await read('lon,lat,fix\n13.1,52.5,0\n13.2,52.5,0\n')).track.lonDeg]).toEqual([13.1, 13.2]);
    expect([...(await read('lon,lat,fix\n13.1,52.5,0\n13.2,52.5,1\n')).track.lonDeg]).toEqual([NaN, 13.2]);
  });

  it('refuses a header with no rows', async () => {
    await expect(read('time,lon,lat\n')).rejects.toMatchObject(failure('empty-input', /no rows/));
  });
});

describe('trips', () => {
  const fleet = csv('Bus,Trip No,time,lon,lat', [
    ['a', 1, at(0), 13.1, 52.5],
    ['b', 3, at(0), 13.2, 52.5],
    ['a', 1, at(9), 13.1, 52.5],
    ['a', 2, at(20), 13.1, 52.5],
    ['b', 3, at(9), 13.2, 52.5],
  ]);

  it('finds usual fields, and names a trip by its number', async () => {
    const { trips, recognised } = await read(fleet);
    expect(summary(trips)).toEqual([
      ['1', [0, 2]],
      ['3', [1, 4]],
      ['2', [3]],
    ]);
    expect(recognised.tripFields).toEqual(['Bus', 'Trip No']);
  });

  it('adds the vehicle where two share a trip number', async () => {
    expect((await read(fleet.replaceAll('b,3', 'b,1'))).trips.map(({ id }) => id)).toEqual(['a/1', 'b/1', 'a/2']);
  });

  it('obeys the user’s fields', async () => {
    expect(summary((await read(fleet, { tripFields: ['bus'] })).trips)).toEqual([
      ['a', [0, 2, 3]],
      ['b', [1, 4]],
    ]);
    expect(summary((await read(fleet, { tripFields: [] })).trips)).toEqual([['track', [0, 1, 2, 4, 3]]]);
    await expect(read(fleet, { tripFields: ['line'] })).rejects.toMatchObject(failure('missing-column', /"line"/));
  });

  it('cuts at a long gap, but not at an outage or within a named trip', async () => {
    const rows = [0, 900, 1800, 9000, 90_000].map((seconds) => ['x', at(seconds), 13.1, 52.5]);
    expect(summary((await read(csv('vehicle,time,lon,lat', rows))).trips)).toEqual([
      ['x#1', [0, 1, 2]],
      ['x#2', [3]],
      ['x#3', [4]],
    ]);
    expect(summary((await read(csv('trip,time,lon,lat', rows))).trips)).toEqual([
      ['x#1', [0, 1, 2, 3]],
      ['x#2', [4]],
    ]);
    expect((await read(csv('trip,time,lon,lat', rows), { tripGapS: 600 })).trips).toHaveLength(5);
    expect((await read(csv('vehicle,time,lon,lat', rows), { tripGapS: 0 })).trips).toHaveLength(1);
  });

  it('splits by a plain id only when it repeats, and warns of mixed vehicles', async () => {
    const rows = (id) => Array.from({ length: 12 }, (_, i) => [id(i), at(i), 13 + (i % 2), 52.5]);
    expect(
      (
        await read(
          csv(
            'id,time,lon,lat',
            rows((i) => i % 2),
          ),
        )
      ).trips,
    ).toHaveLength(2);
    const mixed = await read(
      csv(
        'id,time,lon,lat',
        rows((i) => i),
      ),
    );
    expect([mixed.trips.length, mixed.codes]).toEqual([1, ['impossible-speeds']]);
  });
});

describe('many files', () => {
  const file = (name, header, key, ...seconds) =>
    textFile(
      csv(
        `${header},time,lon,lat`,
        seconds.map((s) => [key, at(s), 13.1, 52.5]),
      ),
      name,
    );

  it('joins a vehicle’s files that follow each other, and numbers rows through all of them', async () => {
    const { trips } = await read([
      file('late.csv', 'bus,note', 'a,n', 20, 30),
      file('other.csv', 'bus', 'b', 0),
      file('early.csv', 'bus', 'a', 0, 10),
    ]);
    expect(summary(trips)).toEqual([
      ['b', [2]],
      ['a', [3, 4, 0, 1]],
    ]);
    expect(trips[1].attributes.columns[trips[1].attributes.names.indexOf('note')]).toEqual([null, null, 'n', 'n']);
  });

  it('keeps apart files that overlap, or that nothing links', async () => {
    expect(
      (await read([file('a.csv', 'trip', 1, 0, 10), file('b.csv', 'trip', 1, 5, 15)])).trips.map(({ id }) => id),
    ).toEqual(['1#1', '1#2']);
    expect((await read([file('a.csv', 'note', 1, 0), file('b.csv', 'note', 1, 5)])).trips.map(({ id }) => id)).toEqual([
      'a',
      'b',
    ]);
  });

  it('passes over a GTFS feed among tracks, and reads its shapes as trips when given alone', async () => {
    const shapes = textFile('shape_id,shape_pt_lat,shape_pt_lon\na,52.5,13.1\nb,52.5,13.2\n', 'shapes.txt');
    expect((await read([shapes, file('avl.csv', 'bus', 7, 0)])).trips.map(({ id }) => id)).toEqual(['7']);
    expect((await read(shapes)).trips.map(({ id }) => id)).toEqual(['a', 'b']);
  });

  it('reports a bad file and goes on, but stops to ask what an option can settle', async () => {
    const bytes = zipSync({ 'a.csv': file('', 'note', 1, 0).bytes, 'read me.txt': strToU8('Exported by the depot.') });
    const { trips, notices } = await read([{ name: 'day.zip', bytes }, textFile('', 'empty.csv')]);
    expect(trips).toHaveLength(1);
    expect(notices.map(({ code, file }) => [code, file])).toEqual([
      ['file-skipped', 'day.zip/read me.txt'],
      ['file-skipped', 'empty.csv'],
    ]);
    await expect(
      read([file('a.csv', 'note', 1, 0), textFile('time,lon,lat\n1/2/2024 10:00:00,13.1,52.5')]),
    ).rejects.toMatchObject(failure('ambiguous'));
  });
});

describe('other columns', () => {
  // North at about 10 m/s, with a little noise.
  const drive = (header, cell) =>
    csv(
      `time,lon,lat,${header}`,
      Array.from({ length: 30 }, (_, i) => [at(i), 13.1, 52.5 + (10 * i + (i % 3) * 0.2) / 111_276, cell(i)]),
    );

  it.each([
    ['Speed (km/h)', 36],
    ['speed_mph', 22.369],
    ['SPEED', '19.438 kn'],
    ['speed', 36],
    ['speed', 22.369],
    ['speed', 10],
  ])('reads %s of %s as a speed, and not as an odometer', async (header, cell) => {
    const { track } = await read(drive(header, () => cell));
    expect(track.speedMps[0]).toBeCloseTo(10, 3);
    expect(track.odometerM).toBeUndefined();
  });

  it('leaves out a speed that fits no unit, a route’s direction and an ellipsoidal height', async () => {
    const { track } = await read(drive('speed,direction,ellipsoidal_height_m', () => '70,1,80'));
    expect(Object.keys(track)).toEqual(['timeMs', 'lonDeg', 'latDeg']);
  });

  it.each([
    ['odometer_m', (i) => 500 + 10 * i, [500, 510, 520]],
    ['Odometer (km)', (i) => 0.5 + i / 100, [500, 510, 520]],
    ['Kilometerstand', (i) => 0.5 + i / 100, [500, 510, 520]],
    ['odo_ft', (i) => (10 * i) / 0.3048, [0, 10, 20]],
    ['odometer_delta_m', () => 10, [0, 10, 20]],
    ['wheel_speed_kmh', () => 36, [0, 10, 20]],
    ['distance_km', (i) => i / 100, [0, 10, 20]],
  ])('reads %s as an odometer', async (header, cell, expected) => {
    expect(rounded((await read(drive(header, cell))).track.odometerM).slice(0, 3)).toEqual(expected);
  });

  it.each([
    ['distance', (i) => 10 * i + (i % 3) * 0.2, /worked out from the fixes/],
    ['distance', (i) => 10 + (i % 2), /may be any distance/],
    ['odometer_km', (i) => Math.floor(i / 10) / 10, /too coarse/],
  ])('does not use %s when it is no help, unless told to', async (header, cell, reason) => {
    const { track, notices } = await read(drive(header, cell));
    expect([track.odometerM, notices[0].message]).toEqual([undefined, expect.stringMatching(reason)]);
    expect((await read(drive(header, cell), { columns: { odometer: header } })).track.odometerM).toHaveLength(30);
  });
});

it('reads a point layer, with its dates in milliseconds and a row without geometry', async () => {
  const features = [13.1, NaN, 13.3].map((lonDeg, i) => ({
    lonDeg,
    latDeg: lonDeg ? 52.5 : NaN,
    properties: {
      OBJECTID: i,
      EditDate: START_MS + 1e9 + i,
      logged: 1,
      location_timestamp: START_MS + 1000 * i,
      vehicle_id: 7,
    },
  }));
  const { trips } = await tripsFromPoints({ name: 'AVL', features }, {}, () => undefined);
  expect([trips[0].id, secondsOf(trips[0]), [...trips[0].track.lonDeg]]).toEqual(['7', [0, 1, 2], [13.1, NaN, 13.3]]);
});
