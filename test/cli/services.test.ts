import { readDemoFolder } from '../../src/demo/folder';
import { startDemoServer } from '../../src/demo/server';
import { distanceM } from '../../src/engine/geodesy/distance';
import { fleetText, routeText } from '../pipeline/made-up-fleet';
import { SHORT_SCENARIO, useWorkspace } from './run-cli';

const work = useWorkspace();
const MATCH = 'match --track bus.csv --route route.geojson';
let server;
let publicServer;
let signedIn;

beforeAll(async () => {
  work.write('short.json', SHORT_SCENARIO);
  work.write('bus.csv', fleetText([{ id: 'a', rows: 50 }]));
  work.write('route.geojson', routeText(900));
  await work.succeed('simulate short.json --out trip');
  const folder = await readDemoFolder(work.path('trip'));
  server = await startDemoServer({ layers: folder.layers, secured: true });
  publicServer = await startDemoServer({ terrain: folder.terrain });
  signedIn = { OMMGPS_TOKEN: server.issueToken() };
});
afterEach(() => server.faults.clear());
afterAll(() => Promise.all([server?.close(), publicServer?.close()]));

describe('the command line, against stand-in services', () => {
  it('reads roads and terrain, saves every layer, and shows its token to one site only', async () => {
    const drive = 'match --obs trip/drive.obs --nav trip/drive.nav --odometer trip/odometer.csv --lane-offset 5';
    await work.succeed(`${drive} --roads trip/roads.geojson --dtm trip/terrain.tif --out files.csv`);
    const line = `${drive} --roads ${server.layerUrl('roads')} --dtm ${publicServer.imageUrl} --out ${server.resultsUrl}`;
    const { stdout, stderr } = await work.succeed(line, [], signedIn);

    const rows = work.rows('files.csv').filter((row) => row.lon);
    const saved = new Map(
      server.features(server.targetUrl('positions')).map((one) => [one.attributes.time_utc, one.geometry]),
    );
    const apartM = rows.map((row) => {
      const { x, y } = saved.get(Date.parse(row.time_utc));
      return distanceM(x, y, Number(row.lon), Number(row.lat));
    });
    // The image service resamples the terrain, so the two runs differ a little.
    expect(apartM.reduce((sum, metres) => sum + metres) / rows.length).toBeLessThan(0.5);
    expect(server.features(server.targetUrl('trips'))).toHaveLength(1);
    expect(publicServer.calls.map(({ operation }) => operation)).toContain('exportImage');
    expect(publicServer.calls.filter(({ token }) => token)).toEqual([]);
    expect(stdout + stderr).not.toContain(signedIn.OMMGPS_TOKEN);
  });

  it('takes an error sent with HTTP 200 for an error', async () => {
    server.faults.add({ kind: 'error-body', operation: 'query', times: Infinity });
    work.write('kept.csv', 'earlier result');
    const { status, stderr } = await work.ommgps(
      `match --track trip/truth.csv --route ${server.layerUrl('route')} --out kept.csv`,
      [],
      signedIn,
    );
    expect([status, work.read('kept.csv')]).toEqual([1, 'earlier result']);
    expect(stderr).toContain(`error: ${server.layerUrl('route')}`);
  });

  it('finds out that it may not save before it reads the track', async () => {
    work.write('empty.csv', '');
    const { status, stderr } = await work.ommgps(
      `match --track empty.csv --method raw --out ${server.targetUrl('positions')}`,
    );
    expect(status).toBe(1);
    expect(stderr).toContain('OMMGPS_TOKEN');
  });

  it('keeps the result in a file when a save fails, and completes the save when run again', async () => {
    const line = `${MATCH} --out ${server.targetUrl('positions')}`;
    const savedRows = () =>
      server.features(server.targetUrl('positions')).filter(({ attributes }) => attributes.trip_id === 'a');
    server.faults.add({ kind: 'refuse-feature', skip: 7, times: Infinity });
    const { status, stderr } = await work.ommgps(line, [], signedIn);
    const [folder] = /ommgps-unsaved-\w+/.exec(stderr);
    expect([status, JSON.parse(work.read(`${folder}/positions.json`)).features.length]).toEqual([1, 50]);

    server.faults.clear();
    await work.succeed(line, [], signedIn);
    expect(savedRows()).toHaveLength(50);
  });

  it('publishes a new service, and reads a filtered track back from it', async () => {
    const { stdout } = await work.succeed(`${MATCH} --portal ${server.portalUrl} --new-service Buses`, [], signedIn);
    const [url] = /http\S+FeatureServer/.exec(stdout);
    await work.succeed(`match --track ${url}/0 --method raw --out back.csv --where`, ["note = 'a-3'"], signedIn);
    expect(work.rows('back.csv').map((row) => row.note)).toEqual(['a-3']);
  });
});
