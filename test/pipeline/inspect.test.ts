import { gzipSync, zipSync } from 'fflate';
import { inspectJob, jobFromFiles, sortFiles } from '../../src/pipeline/load/inspect';
import { beaconsText, fleetJob, fleetText, routeText, source, START_MS, textFile } from './made-up-fleet';

const track = textFile('log.dat', fleetText([{ id: 'a', rows: 20 }]));
const route = textFile('route.geojson', routeText(900));
const roles = async (files) => (await sortFiles(files)).map(({ file, role }) => `${file.name}: ${role}`);

describe('sortFiles', () => {
  it('goes by content, and by name only where content cannot tell', async () => {
    const files = [track, { ...track, name: 'truth.csv' }, route, { ...route, name: 'streets.csv' }];
    const others = [
      textFile('x.txt', beaconsText([1, 2])),
      textFile('notes.txt', 'Hello'),
      { name: 'cut.gz', bytes: gzipSync(track.bytes).subarray(0, 12) },
    ];
    expect(await roles([...files, ...others])).toEqual([
      'log.dat: track',
      'truth.csv: reference',
      'route.geojson: route',
      'streets.csv: roads',
      'x.txt: beacons',
      'notes.txt: unknown',
      'cut.gz: unknown',
    ]);
    expect(Object.keys(jobFromFiles(await sortFiles(files)))).not.toContain('roads');
  });

  it('opens an archive only when its files serve different ends', async () => {
    const zip = (name, ...files) => ({
      name,
      bytes: zipSync(Object.fromEntries(files.map((file) => [file.name, file.bytes]))),
    });
    expect(await roles([zip('mixed.zip', track, route), zip('fleet.zip', track, { ...track, name: 'b.csv' })])).toEqual(
      ['mixed.zip/log.dat: track', 'mixed.zip/route.geojson: route', 'fleet.zip: track'],
    );
  });
});

describe('inspectJob', () => {
  it('describes each input, and reports a bad one in its place', async () => {
    const job = { ...fleetJob([{ id: 'a', rows: 20 }]), stops: source('stops.csv', '') };
    const { inputs, trips, bounds, area } = await inspectJob(job);
    expect(inputs).toMatchObject([
      { role: 'track', description: '20 rows in 1 trip', recognised: [{ columns: { odometer: 'odometer_m' } }] },
      { role: 'route', description: '1 line', fields: ['id', 'name'] },
      { role: 'stops', error: { code: 'empty-input' } },
    ]);
    expect(trips).toEqual([
      { tripId: 'a', rows: 20, fixes: 20, startMs: START_MS, endMs: START_MS + 19_000, hasOdometer: true },
    ]);
    expect(area[0].westDeg).toBeLessThan(bounds.westDeg);
  });

  it('shows no token', async () => {
    const request = async () => ({ status: 200, body: { error: { code: 498, message: 'Invalid token' } } });
    const inspection = await inspectJob(
      { route: { kind: 'service', url: 'http://127.0.0.1/FeatureServer/0?token=SECRET' } },
      { request },
    );
    expect(inspection.inputs[0].error.code).toBe('auth');
    expect(JSON.stringify(inspection)).not.toContain('SECRET');
  });
});
