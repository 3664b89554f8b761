// What a real Experience Builder does to a widget: see "What has been tried" in docs/install.md.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { startDemoServer, type DemoServer } from '../../src/demo/server';
import { fleetSampleJob, runJob } from '../../src/pipeline';
import { LAYER_SPECS } from '../../src/reports/specs';
import { startTestHost, type ExperienceOptions, type TestHost } from './host/experience';
import type { Host } from './host/page/main';
import { until } from './host/until';
import type { WatchedPage } from './host/watched-page';
import { PanelDriver } from './panel-driver';
import { csvFile, LINES, linesFile, ROWS_A_TRIP, trackFile, trackPoints, trackRows } from './panel-town';

/** The page's global, for functions that run there. */
declare const host: Host;

jest.setTimeout(900_000);

/** The eight outputs as version 0.1.0 saved them in an app. */
const RELEASED = JSON.parse(readFileSync(join(__dirname, '../widget/outputs-version-1.json'), 'utf8'));
const POSITIONS = 'widget_1_output_positions';

let testHost: TestHost;
let server: DemoServer;
let watched: WatchedPage;

beforeAll(async () => {
  server = await startDemoServer({ layers: { lines: LINES, pings: trackPoints(1) } });
  testHost = await startTestHost();
});
afterAll(() => Promise.all([testHost?.close(), server.close()]));

async function open(options: ExperienceOptions) {
  watched = await testHost.open({ viewport: { width: 760, height: 560 }, ...options });
  return new PanelDriver(watched.page);
}
const inPage: WatchedPage['page']['evaluate'] = (...args) => watched.page.evaluate(...args);
const warnsOnLeaving = () => inPage(() => !dispatchEvent(new Event('beforeunload', { cancelable: true })));

/** Holds back the matching requests until `release` is called. */
async function holdBack(pattern: RegExp) {
  let [arrive, release] = [() => {}, () => {}];
  const arrived = new Promise<void>((resolve) => (arrive = resolve));
  const released = new Promise<void>((resolve) => (release = resolve));
  await watched.page.route(pattern, (route) => (arrive(), released.then(() => route.continue())));
  return { arrived, release };
}

describe('an app that was configured with the release', () => {
  const saved = { dataSources: RELEASED, widgets: [{ outputDataSources: Object.keys(RELEASED) }], map: false };
  afterEach(() => watched.close());

  it('keeps a match, a result and a save through remounts, and warns before the page closes on them', async () => {
    const config = {
      inputs: { route: { url: server.layerUrl('lines') } },
      targets: { positions: { url: server.targetUrl('positions') }, raw_fixes: { url: server.targetUrl('raw_fixes') } },
    };
    const panel = await open({ ...saved, react: 18, widgets: [{ ...saved.widgets[0], config }] });
    await panel.addFiles([trackFile(1)]);
    expect(await warnsOnLeaving()).toBe(false);
    await panel.step('match');
    const query = await holdBack(/\/lines\/.*\/query/);
    await panel.click('match');
    await query.arrived;
    await inPage(() => host.setLayout('medium'));
    expect(await panel.get('cancel').count()).toBe(1);
    await inPage(() => host.setLayout(null));
    query.release();
    await until(async () => expect(await warnsOnLeaving()).toBe(true));

    await inPage(() => host.setLayout('small'));
    await panel.get('results').waitFor();
    await panel.step('save');
    // The author chose them, and the analyst declines.
    await panel.click('save-raw-fixes');
    const edit = await holdBack(/applyEdits/);
    await panel.click('save');
    await edit.arrived;
    await inPage(() => host.setLayout('large'));
    edit.release();
    await panel.get('save-done').waitFor();
    expect(server.features(server.targetUrl('positions'))).toHaveLength(ROWS_A_TRIP);
    expect(server.features(server.targetUrl('raw_fixes'))).toEqual([]);
    expect(await warnsOnLeaving()).toBe(false);

    await until(async () => expect(await inPage((id) => host.readOutput(id), POSITIONS)).toHaveLength(ROWS_A_TRIP));
    expect((await inPage(() => host.appConfig())).dataSources).toEqual(RELEASED);
    await panel.step('data');
    expect(await panel.textOf('input-track')).toContain('100 rows in 1 trip');
  });

  it('gains today’s outputs and fields when its settings are opened, and keeps the author’s names', async () => {
    const dataSources = { ...RELEASED, [POSITIONS]: { ...RELEASED[POSITIONS], label: 'Our buses' } };
    await open({ ...saved, dataSources, builder: true });
    const config = await inPage(() => host.appConfig());
    expect(config.widgets.widget_1.outputDataSources).toEqual(
      Object.keys(LAYER_SPECS).map((id) => `widget_1_output_${id}`),
    );
    const { label, schema } = config.dataSources[POSITIONS];
    expect(label).toBe('Our buses');
    expect(Object.keys(schema.fields)).toEqual(['objectid', ...LAYER_SPECS.positions.fields.map(({ name }) => name)]);
    expect(schema.fields.lon.format).toEqual({ places: 8, digitSeparator: false });
  });
});

describe('beside a map, a Table and a Chart', () => {
  let panel: PanelDriver;
  const mapSource = () =>
    until(async () => {
      const id = (await inPage(() => host.dataSourceIds())).find((one) => one.includes('_map_positions'));
      expect(await inPage((one) => host.readOutput(one), POSITIONS)).not.toBeNull();
      expect(await inPage(() => host.view.map.layers.some(({ title }) => title === 'Positions'))).toBe(true);
      return id!;
    });
  const selectedIn = (id: string) => inPage((one) => host.selectedIn(one), id);
  const isOn = (testId: string) => panel.get(testId).evaluate((control: HTMLCalciteSwitchElement) => control.checked);

  beforeAll(async () => {
    const layers = ['lines', 'pings'].map((id) => ({ url: server.layerUrl(id), id, title: id }));
    panel = await open({ builder: true, layers, viewport: { width: 900, height: 560 } });
  });
  afterAll(() => watched.close());

  it('gives Chart a layer before the first match', async () => {
    await inPage((id) => host.addConsumer(id), POSITIONS);
    await until(async () => expect(await inPage((id) => host.hasLayer(id), POSITIONS)).toBe(true));
    expect(await inPage((id) => host.readOutput(id), POSITIONS)).toBeNull();
  });

  it('does not cut an input to the feature whose pop-up is open', async () => {
    await panel.choose('source-track', 'pings');
    await inPage(() => host.openPopup('pings', 5));
    expect(await isOn('selection-track')).toBe(false);
    await panel.step('match');
    await panel.toggle('line-role', 'Known route');
    await inPage(() => host.openPopup('lines', 2));
    await until(async () => expect(await isOn('selection-lines')).toBe(false));
    await inPage(() => host.select('lines', [1]));
    await until(async () => expect(await isOn('selection-lines')).toBe(true));
    await inPage(() => host.view.closePopup());
  });

  it('reads a layer with the parameters and the key that the map gives it', async () => {
    const own = { customParameters: { tenant: 'north' }, gdbVersion: 'ann.draft', apiKey: server.issueToken() };
    await inPage((given) => void Object.assign(host.view.map.findLayerById('pings'), given), own);
    await panel.step('data');
    await panel.choose('source-track', 'pings');
    server.calls.length = 0;
    await inPage(() => host.select('pings', [1, 2, 3]));
    const { params } = await until(
      () =>
        server.calls.filter((call) => call.params.objectIds === '1,2,3').at(0) ??
        Promise.reject(new Error('Not read yet.')),
    );
    expect(params).toMatchObject({ tenant: 'north', gdbVersion: 'ann.draft', token: own.apiKey });
  });

  it('leaves the map’s clicks alone once its panel is closed', async () => {
    await panel.step('match');
    await panel.toggle('line-role', 'Known route');
    await panel.click('pick');
    await watched.page.locator('.ommgps-picking').waitFor();
    await inPage(() => host.setState('widget_1', 'CLOSED'));
    await until(async () => expect(await watched.page.locator('.ommgps-picking').count()).toBe(0));
    await inPage(() => host.setState('widget_1', 'OPENED'));
  });

  it('lets Table export every digit and second, under a heading that names no zone', async () => {
    await panel.step('data');
    const rows = trackRows(1).map((row) => ({ ...row, fuel: 12345.678901 }));
    await panel.addFiles([csvFile('track.csv', rows), linesFile()]);
    await panel.match();
    const onMap = await mapSource();
    const { attributes } = (await inPage((id) => host.readOutput(id), POSITIONS))[7];
    const expected = {
      Time: '01/02/2024, 10:00:07',
      Longitude: String(attributes.lon),
      Latitude: String(attributes.lat),
    };
    expect((await inPage((id) => host.exportTable(id), POSITIONS))[7]).toMatchObject(expected);
    expect((await inPage((id) => host.exportTable(id), onMap))[7]).toMatchObject({ ...expected, fuel: '12345.678901' });
  });

  it('passes a selection from Table to the map and back', async () => {
    const onMap = await mapSource();
    await inPage((id) => host.selectIn(id, [3, 4]), POSITIONS);
    await until(async () => expect(await selectedIn(onMap)).toEqual([3, 4]));
    await inPage((id) => host.selectIn(id, [9]), onMap);
    await until(async () => expect(await selectedIn(POSITIONS)).toEqual([9]));
    await inPage((id) => host.selectIn(id, []), onMap);
    await until(async () => expect(await selectedIn(POSITIONS)).toEqual([]));
  });

  it('forgets the selection at a new match', async () => {
    await inPage((id) => host.selectIn(id, [3]), POSITIONS);
    await panel.match();
    await until(async () => expect(await selectedIn(POSITIONS)).toEqual([]));
    expect(await selectedIn(await mapSource())).toEqual([]);
  });

  it('puts the same layers back after a remount, and leaves the map where it was', async () => {
    const layerIds = () => inPage(() => host.view.map.layers.map(({ id }) => id).toArray());
    const before = await until(async () => {
      expect(await inPage(() => host.view.map.layers.length)).toBe(
        2 + (await panel.root.locator('[data-testid^=show-]').count()),
      );
      return layerIds();
    });
    await inPage(() => host.view.goTo({ scale: 777 }, { animate: false }).then(() => host.setLayout('medium')));
    await until(async () => expect(await layerIds()).toEqual(before));
    expect(await inPage(() => host.view.scale)).toBeCloseTo(777);
  });
});

describe('the five reports', () => {
  afterAll(() => watched.close());

  it('reach Table with every row and field', async () => {
    const { layers } = await runJob(await fleetSampleJob());
    const panel = await open({ builder: true, map: false, widgets: [{ config: { version: 1, runSample: 'fleet' } }] });
    await panel.get('results').waitFor();
    for (const id of ['stop_performance', 'segment_speeds', 'halts', 'coverage', 'deviations'] as const) {
      const { spec, rowCount, columns } = layers[id]!;
      const rows = await until(async () => {
        const features = await inPage((output) => host.readOutput(output), `widget_1_output_${id}`);
        return features.map(({ attributes }) => attributes);
      });
      const numbers = spec.fields.flatMap(({ name, type }, c) => (type === 'integer' ? [[name, c] as const] : []));
      expect([id, rows.length]).toEqual([id, Math.max(1, rowCount)]);
      expect(Object.keys(rows[0]).sort()).toEqual(['objectid', ...spec.fields.map(({ name }) => name)].sort());
      for (const [name, c] of numbers) expect(rows.map((row) => row[name] ?? NaN)).toEqual([...columns[c]]);
    }
  });
});

describe('in a Widget Controller’s panel, in the dark theme', () => {
  let panel: PanelDriver;
  // The panel is 360 px square, with a title bar.
  beforeAll(
    async () =>
      (panel = await open({ map: false, dark: true, widgetWidthPx: 360, viewport: { width: 400, height: 315 } })),
  );
  afterAll(() => watched.close());

  it('shows both ways to begin without scrolling', async () => {
    await panel.idle();
    for (const testId of ['browse', 'sample']) {
      const isInSight = await panel.get(testId).evaluate((button) => {
        const { x, width, bottom } = button.getBoundingClientRect();
        return document.elementFromPoint(x + width / 2, bottom - 1) === button;
      });
      expect([testId, isInSight]).toEqual([testId, true]);
    }
  });

  it('keeps a hovered outline button legible', () => panel.expectUsable('sample'));
});
