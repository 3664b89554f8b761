import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { readDemoFolder } from '../../src/demo/folder';
import { startDemoServer, type DemoServer } from '../../src/demo/server';
import { LAYER_SPECS } from '../../src/reports/specs';
import { dataPath, describeWithData } from '../shared-data';
import { build, DIST, runNode } from './host/built';
import { startTestHost, type ExperienceOptions, type TestHost } from './host/experience';
import type { Host } from './host/page/main';
import { writeSampleFolder } from './host/sample-folder';
import { until } from './host/until';
import type { WatchedPage } from './host/watched-page';
import { PanelDriver } from './panel-driver';

/** The page's global, for functions that run there. */
declare const host: Host;

jest.setTimeout(900_000);

let testHost: TestHost;
let sample: string;
let services: DemoServer | undefined;
let watched: WatchedPage | undefined;

beforeAll(async () => {
  await build('cli');
  sample = await writeSampleFolder();
  testHost = await startTestHost();
});
afterEach(async () => {
  const [page, server] = [watched, services];
  watched = services = undefined;
  await page?.close().finally(() => server?.close());
});
afterAll(async () => {
  await testHost?.close();
  rmSync(sample, { recursive: true });
});

async function serveFolder(folder: string, moreLayers = {}) {
  const { layers, terrain } = await readDemoFolder(folder);
  return (services = await startDemoServer({ layers: { ...layers, ...moreLayers }, terrain }));
}

// Small, since the map is drawn without a graphics card.
const viewport = { width: 760, height: 560 };
const open = async (options: ExperienceOptions) => (watched = await testHost.open({ viewport, ...options })).page;
const mapLayers = (page): Promise<string[]> => page.evaluate(() => host.view.map.layers.map((l) => l.title).toArray());
const readOutput = (page, id: string) => page.evaluate((outputId) => host.readOutput(outputId), id);

/** From RINEX to a feature layer, with route and terrain picked from the map. */
async function expectSameAsCommandLine(folder: string, navigation: string, react: 18 | 19) {
  const server = await serveFolder(folder);
  const [obs, nav, odometer] = ['drive.obs', navigation, 'odometer.csv'].map((name) => join(folder, name));
  const page = await open({
    react,
    layers: [
      { url: server.layerUrl('route'), title: 'Bus line' },
      { url: server.imageUrl, title: 'Heights', visible: false },
    ],
    widgets: [{ config: { version: 1, targets: { positions: { url: server.targetUrl('positions') } } } }],
  });
  expect(await page.evaluate(() => host.reactVersion)).toMatch(new RegExp(`^${react}\\.`));
  const panel = new PanelDriver(page);
  await panel.addFiles([obs, nav, odometer]);
  await panel.step('match');
  await panel.choose('source-lines', 'Bus line');
  await panel.toggle('line-role', 'Known route');
  await panel.choose('source-terrain', 'Heights');
  await panel.match();
  expect(server.calls.map(({ operation }) => operation)).toContain('exportImage');

  const drawn = await until(() =>
    page.evaluate(async () => {
      const layerView = host.view.allLayerViews.find(({ layer }) => layer.title.startsWith('Positions'));
      if (host.view.updating) throw new Error('The map is still drawing.');
      return (await layerView.queryFeatureCount({ geometry: host.view.extent })) as number;
    }),
  );
  await panel.save();
  await panel.get('save-done').waitFor();

  const out = join(sample, 'positions.esri.json');
  const inputs = ['--obs', obs, '--nav', nav, '--odometer', odometer];
  const sources = ['--route', server.layerUrl('route'), '--dtm', server.imageUrl];
  await runNode(join(DIST, 'cli/index.js'), 'match', ...inputs, ...sources, '--out', out);
  const names = LAYER_SPECS.positions.fields.map(({ name }) => name);
  const rows = (features) =>
    features
      .map(({ attributes, geometry }) => [geometry?.x, geometry?.y, ...names.map((name) => attributes[name])])
      .sort((a, b) => a[2 + names.indexOf('time_utc')] - b[2 + names.indexOf('time_utc')]);
  const expected = rows(JSON.parse(readFileSync(out, 'utf8')).features);
  expect(expected.length).toBeGreaterThan(250);
  expect(rows(server.features(server.targetUrl('positions')))).toEqual(expected);
  expect(drawn).toBe(expected.filter(([x]) => x !== undefined).length);
}

describeWithData('the compiled widget on the Berlin drive', () => {
  it('draws and saves what the command line writes, under React 19', () =>
    expectSameAsCommandLine(dataPath('berlin'), 'brdc1580.16n', 19));
});

describe('the compiled widget on a simulated drive', () => {
  it('draws and saves what the command line writes, under React 18', () =>
    expectSameAsCommandLine(sample, 'drive.nav', 18));

  it('keeps two instances apart, fills their outputs, and frees what a removed one held', async () => {
    const [from, to] = JSON.parse(readFileSync(join(sample, 'route.geojson'), 'utf8')).features[0].geometry.coordinates;
    const features = Array.from({ length: 60 }, (_, s) => ({
      lonDeg: from[0] + ((to[0] - from[0]) * s) / 60,
      latDeg: from[1] + ((to[1] - from[1]) * s) / 60,
      properties: { time: new Date(1.7e12 + s * 1000).toISOString() },
    }));
    const server = await serveFolder(sample, { fixes: { name: 'fixes', features } });
    const inputs = { route: { url: server.layerUrl('route') }, stops: { url: server.layerUrl('stops') } };
    const page = await open({
      builder: true,
      viewport: { width: 1280, height: 560 },
      layers: [{ url: server.layerUrl('fixes'), id: 'fixes', title: 'Fixes' }],
      widgets: [
        { config: { version: 1, inputs } },
        { config: { version: 1, inputs: { ...inputs, track: { url: server.layerUrl('fixes') } } } },
      ],
    });
    const [first, second] = ['#widget_1', '#widget_2'].map((root) => new PanelDriver(page, root));
    const { widgets, dataSources } = await page.evaluate(() => host.appConfig());
    const outputIds = widgets.widget_1.outputDataSources;
    expect(outputIds).toEqual(Object.keys(LAYER_SPECS).map((id) => `widget_1_output_${id}`));
    expect(await readOutput(page, outputIds[0])).toBeNull();

    await first.addFiles(['drive.obs', 'drive.nav', 'odometer.csv', 'beacons.csv'].map((name) => join(sample, name)));
    await first.match();
    // A layer without rows is neither drawn nor offered.
    const switches = await first.root.locator('[data-testid^=show-]').all();
    const drawn = await Promise.all(switches.map((one) => one.getAttribute('data-testid')));
    expect(drawn.length).toBeGreaterThanOrEqual(8);
    for (const id of drawn.map((testId) => testId!.replace('show-', 'widget_1_output_'))) {
      const features = await until(async () => (await readOutput(page, id)).map(({ attributes }) => attributes));
      expect(Object.keys(features[0]).sort()).toEqual(Object.keys(dataSources[id].schema.fields).sort());
    }
    const positions = await readOutput(page, outputIds[0]);
    const [{ attributes: trip }] = await readOutput(page, 'widget_1_output_trips');
    expect(positions).toHaveLength(trip.positions);
    expect([positions[0], positions.at(-1)].map(({ attributes }) => attributes.time_utc)).toEqual([
      trip.start_utc,
      trip.end_utc,
    ]);
    expect(positions[9].geometry).toMatchObject({ x: positions[9].attributes.lon, y: positions[9].attributes.lat });
    // The marks on doubtful stretches are in no list of layers.
    const listed = () => page.evaluate(() => host.view.map.layers.filter(({ listMode }) => listMode !== 'hide').length);
    await until(async () => expect(await listed()).toBe(1 + drawn.length));
    expect(await second.get('results').count()).toBe(0);

    // The second instance matches what is selected in the app.
    await page.evaluate(() =>
      host.select(
        'fixes',
        Array.from({ length: 40 }, (_, index) => index + 11),
      ),
    );
    await second.get('selection-track').waitFor();
    await second.idle();
    await second.match();
    const countOfTop = (title: string) =>
      host.view.map.layers
        .toArray()
        .findLast((l) => l.title === title)
        .queryFeatureCount();
    await until(async () => expect(await page.evaluate(countOfTop, 'Positions')).toBe(40));
    expect(await readOutput(page, outputIds[0])).toHaveLength(positions.length);

    // The Maps SDK has workers of its own.
    const ours = await until(async () => {
      const workers = page.workers();
      const names = await Promise.all(workers.map((worker) => worker.evaluate(() => self.name)));
      const named = workers.filter((_, index) => names[index] === 'ommgps');
      expect(named).toHaveLength(2);
      return named;
    });
    const ourWorkers = () => page.workers().filter((worker) => ours.includes(worker));
    await page.evaluate(() => host.removeWidget('widget_1'));
    await until(async () => {
      expect(ourWorkers()).toHaveLength(1);
      expect(await readOutput(page, outputIds[0])).toBeNull();
      expect((await mapLayers(page)).filter((title) => title.startsWith('Positions'))).toHaveLength(1);
    });
    expect(await page.evaluate(countOfTop, 'Positions')).toBe(40);

    await page.evaluate(() => host.removeWidget('widget_2'));
    await until(async () => {
      expect(ourWorkers()).toEqual([]);
      expect(await mapLayers(page)).toEqual(['Fixes']);
      expect(await page.evaluate(() => host.dataSourceIds().filter((id) => id.includes('_map_')))).toEqual([]);
      // Those of the host itself, for two widgets and a settings page.
      expect(await page.evaluate(() => host.subscriberCount())).toBe(3);
    });
  });

  it('copies a long layer to its output only for a widget that reads it, and withdraws it on starting over', async () => {
    const page = await open({ react: 18, map: false, builder: true });
    const rows = Array.from({ length: 2500 }, (_, s) => `${new Date(1.7e12 + s * 1000).toISOString()},${s / 1e4},51.5`);
    const panel = new PanelDriver(page);
    await panel.addFiles([{ name: 'long.csv', bytes: ['time,lon,lat', ...rows].join('\n') }]);
    await panel.match();
    await until(async () => expect(await readOutput(page, 'widget_1_output_trips')).toHaveLength(1));
    expect(await page.evaluate(() => host.dataSourceIds())).not.toContain('widget_1_output_positions');

    await page.evaluate(() => host.addConsumer('widget_1_output_positions'));
    const ids = await until(async () =>
      (await readOutput(page, 'widget_1_output_positions')).map(({ attributes }) => attributes.objectid),
    );
    expect(ids).toEqual(rows.map((_, row) => row + 1));

    await panel.step('data');
    await panel.click('start-over');
    await until(async () => expect(await readOutput(page, 'widget_1_output_positions')).toBeNull());
  });
});
