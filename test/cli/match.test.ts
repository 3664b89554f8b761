import { lstatSync, readFileSync, symlinkSync } from 'node:fs';
import { LAYER_SPECS } from '../../src/reports/specs';
import { beaconsText, fleetText, placeAt, routeText } from '../pipeline/made-up-fleet';
import { useWorkspace } from './run-cli';

const work = useWorkspace();
const MATCH = 'match --track bus.csv --route route.geojson';
const FIELDS =
  'trip_id,time_utc,lon,lat,height_m,source,reason,road_id,route_m,speed_mps,heading_deg,sigma_m,' +
  'raw_lon,raw_lat,offset_m,satellites,pdop,cdop,odometer_factor';

beforeAll(() => {
  work.write('bus.csv', fleetText([{ id: 'a', rows: 100 }]));
  work.write('route.geojson', routeText(3000));
});

describe('ommgps match', () => {
  it('writes the agreed fields, the summary to standard output, and other layers by their extension', async () => {
    const { stdout } = await work.succeed(
      `${MATCH} --out new/m.csv --path-out path.geojson --fixes-out fixes.json --lines-out lines.gpx`,
    );
    expect(work.read('new/m.csv').startsWith(`${FIELDS},`)).toBe(true);
    expect(work.rows('new/m.csv').map((row) => row.note)).toEqual(Array.from({ length: 100 }, (_, s) => `a-${s}`));
    expect(work.list('new')).toEqual(['m.csv']);
    expect(stdout).toMatch(/^Matched 1 trip with smooth: 100 rows/);
    expect(JSON.parse(work.read('path.geojson')).features[0].properties.road_id).toBe('A');
    expect(JSON.parse(work.read('fixes.json')).geometryType).toBe('esriGeometryPoint');
    expect(work.read('lines.gpx')).toContain('<trkpt');
  });

  it('writes every layer to one GeoPackage, and replaces none that holds other layers', async () => {
    const { stdout } = await work.succeed(`${MATCH} --out run.gpkg --trips-out run.gpkg --path-out path.gpkg`);
    expect(stdout).toMatch(/Wrote run.gpkg: \d+ rows in \d+ layers\.\nWrote path.gpkg: 1 row\./);
    expect((await work.succeed('inspect --track run.gpkg --layer positions')).stdout).toMatch(/100 rows in 1 trip/);
    await work.succeed(`${MATCH} --out run.gpkg`);

    const theirs = Buffer.from(
      readFileSync(work.path('path.gpkg')).toString('latin1').replaceAll('path', 'bike'),
      'latin1',
    );
    theirs.writeUInt32BE(3_040_001, 96);
    work.write('city.gpkg', theirs);
    expect((await work.ommgps(`${MATCH} --out city.gpkg`)).stderr).toMatch(/other layers would be lost: bike/);
    expect(readFileSync(work.path('city.gpkg')).equals(theirs)).toBe(true);
  });

  it('reads a folder of tracks, goes on past a bad trip, and fills a folder with every layer', async () => {
    work.write('fleet/1.csv', fleetText([{ id: 'a', rows: 100 }]));
    work.write('fleet/day 2/2.csv', fleetText([{ id: 'lost', rows: 30, shiftM: 90_000 }]));
    work.write('fleet/.DS_Store', 'clutter');
    work.write('beacons.csv', beaconsText([15]));
    work.write('stops.csv', `stop_id,lon,lat\nS,${placeAt(400)}\n`);
    const { stdout, stderr } = await work.succeed(
      'match --track fleet --route route.geojson --beacons beacons.csv --stops stops.csv --out all/',
    );
    expect(work.list('all')).toEqual(
      Object.keys(LAYER_SPECS)
        .map((id) => `${id}.csv`)
        .sort(),
    );
    expect(work.rows('all/positions.csv')).toHaveLength(130);
    expect(stdout).toMatch(/Matched 1 of 2 trips[^]*lost +NOT MATCHED/);
    expect(stderr).toMatch(/^warning: trip .*lost: Not matched/m);
  });

  it('lets flags override a settings file, and aims reading options at one input', async () => {
    work.write(
      'saved.json',
      JSON.stringify({ format: 'ommgps-settings', version: 1, settings: { method: 'raw', intervalS: 50 } }),
    );
    const options = '--time-zone +02:00 --time-zone beacons:UTC --column lon=a --column lat=b --trip bus,run';
    work.write('odd.csv', 'bus,run,time,b,a\n7,1,2024-05-14 10:00:00,45,10\n7,1,2024-05-14 10:00:20,45,10.002\n');
    work.write('odd-beacons.csv', 'beacon_id,time,lon,lat\nB,2024-05-14 08:00:10,10.001,45\n');
    const { stdout } = await work.succeed(
      `match --track odd.csv --beacons odd-beacons.csv --settings saved.json --interval 10 ${options} --out odd-out.csv`,
    );
    expect(work.rows('odd-out.csv').map((row) => [row.time_utc.slice(11), Number(row.lon)])).toEqual([
      ['08:00:00.000Z', 10],
      ['08:00:10.000Z', 10.001],
      ['08:00:20.000Z', 10.002],
    ]);
    expect(work.rows('odd-out.csv')[0].trip_id).toMatch(/^7\W1$/);
    expect(stdout).toMatch(/with raw[^]*beacons: +mean 0\.0 m/);
  });

  it('gives the same bytes on worker threads as on one', async () => {
    // Enough rows for two threads to start. The paper's method is the quickest that needs the route.
    work.write('big.csv', fleetText(Array.from({ length: 400 }, (_, trip) => ({ id: `t${trip}`, rows: 301 }))));
    work.write(
      'count-threads.cjs',
      "if (!require('worker_threads').isMainThread) require('fs').appendFileSync('threads.log', 'x');",
    );
    for (const threads of [1, 2]) {
      const line = `match --track big.csv --route route.geojson --method ommgps --interval 20 --threads ${threads} --out big-${threads}.csv`;
      const { stderr } = await work.succeed(line, [], { NODE_OPTIONS: '--require ./count-threads.cjs' });
      expect(stderr).not.toContain('worker');
    }
    // The main thread is one of the two.
    expect(work.read('threads.log')).toBe('x');
    expect(work.read('big-2.csv') === work.read('big-1.csv')).toBe(true);
  });

  it('writes through a link, and never over an input, whatever it is called', async () => {
    work.write('earlier.csv', 'earlier');
    symlinkSync('earlier.csv', work.path('latest.csv'));
    symlinkSync('bus.csv', work.path('alias.csv'));
    await work.succeed(`${MATCH} --out latest.csv`);
    expect([lstatSync(work.path('latest.csv')).isSymbolicLink(), work.rows('earlier.csv').length]).toEqual([true, 100]);

    const before = work.read('bus.csv');
    const { status, stderr } = await work.ommgps(`${MATCH} --out alias.csv`);
    expect([status, work.read('bus.csv')]).toEqual([1, before]);
    expect(stderr).toContain('This file is an input');
  });

  it.each([
    ['--out m.shp', 1, /m\.shp: .*\.csv, \.geojson/],
    ['--out bus.csv/m.csv', 1, /is a file, where a folder should be/],
    ['--out m.csv --path-out ./m.csv', 1, /same name/],
    ['--out m.csv --stops-out s.csv', 1, /Add --stops/],
    ['--out m.csv --dtm nowhere.tif', 1, /nowhere\.tif: There is no such file/],
    ['--out m.csv --lane-offset 5m', 2, /plain number/],
    ['--out m.csv --metod raw', 2, /Did you mean --method/],
    ['--threads 1', 1, /Add --out/],
  ])('refuses %s before it reads the track', async (flags, status, message) => {
    work.write('empty.csv', '');
    const outcome = await work.ommgps(`match --track empty.csv --route route.geojson ${flags}`);
    expect(outcome).toEqual({ status, stdout: '', stderr: expect.stringMatching(message) });
  });
});
