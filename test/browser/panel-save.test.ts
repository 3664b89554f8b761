import { startDemoServer, type DemoServer } from '../../src/demo/server';
import { LAYER_SPECS } from '../../src/reports/specs';
import { layerDefinition } from '../../src/services/layer-definition';
import { startTestHost, type TestHost } from './host/experience';
import type { WatchedPage } from './host/watched-page';
import { PanelDriver } from './panel-driver';
import { heightAt, LINES, terrain, trackFile, trackRows } from './panel-town';

jest.setTimeout(600_000);

const TRIPS = 6;

let host: TestHost;
beforeAll(async () => {
  host = await startTestHost();
});
afterAll(() => host.close());

describe.each([18, 19] as const)('the panel against failing services, under React %d', (react) => {
  let services: DemoServer;
  let watched: WatchedPage;
  let panel: PanelDriver;
  beforeAll(async () => {
    services = await startDemoServer({ layers: { lines: LINES }, terrain: terrain() });
    const inputs = { route: { url: services.layerUrl('lines') }, terrain: { url: services.imageUrl } };
    const targets = {
      positions: { url: services.targetUrl('positions') },
      trips: { url: services.targetUrl('trips') },
    };
    watched = await host.open({ react, map: false, widgetWidthPx: 320, widgets: [{ config: { inputs, targets } }] });
    panel = new PanelDriver(watched.page);
    await panel.addFiles([trackFile(TRIPS)]);
    await panel.match();
  });
  afterAll(async () => {
    await services.close();
    await watched.close();
  });
  afterEach(() => services.faults.clear());

  const expected = trackRows(TRIPS)
    .map(({ trip_id, time }) => `${trip_id} ${Date.parse(time)}`)
    .sort();
  const stored = (url) =>
    services
      .features(url)
      .map(({ attributes }) => `${attributes.trip_id} ${attributes.time_utc}`)
      .sort();
  let targets = 0;
  async function chooseEmptyTarget(definition = layerDefinition(LAYER_SPECS.positions, 0)) {
    const url = `${services.addService(`Target${++targets}`, [definition])}/0`;
    await panel.step('save');
    await panel.choose('save-target', 'A service, by URL…');
    await panel.type('save-address', url);
    return url;
  }

  it('saves to the app’s layers, and replaces a trip that is saved again', async () => {
    const url = services.targetUrl('positions');
    await panel.save();
    expect(await panel.textOf('save-done')).toMatch(/606 features are in place/);
    expect(stored(url)).toEqual(expected);
    const before = services.features(url)[10].attributes.lat;

    await panel.step('match');
    await panel.unfold('advanced');
    await panel.toggle('side', 'Left');
    await panel.match();
    await panel.save();
    expect(await panel.textOf('save-report')).toMatch(/Positions 600 600 0/);
    expect(stored(url)).toEqual(expected);
    expect(services.features(url).map(({ attributes }) => attributes.lat)).not.toContain(before);
  });

  it('stores each feature once through a 429, a 500 and a timeout after the edit', async () => {
    const url = await chooseEmptyTarget();
    services.faults.add({ kind: 'rate-limit', operation: 'applyEdits' });
    services.faults.add({ kind: 'server-error', operation: 'applyEdits', skip: 1 });
    services.faults.add({ kind: 'timeout-after-edit', skip: 1 });
    await panel.save();
    expect(services.faults.pending).toEqual([]);
    expect(await panel.get('save-done').count()).toBe(1);
    expect(stored(url)).toEqual(expected);
  });

  it('names the feature that was refused, still downloads, and resumes', async () => {
    const url = await chooseEmptyTarget();
    services.faults.add({ kind: 'refuse-feature', skip: 7, times: Infinity });
    await panel.save();
    expect(await panel.textOf('save-partial')).toMatch(/One feature is not saved/);
    expect(await panel.root.locator('calcite-tab').last().innerText()).toMatch(/Trip bus-1: row 8 is missing/);
    expect(stored(url)).toEqual(expected.filter((_, row) => row !== 7));
    await panel.expectUsable();
    expect(await panel.rowsOf('Positions')).toHaveLength(600);

    services.faults.clear();
    expect(await panel.textOf('save')).toBe('Save what is missing');
    await panel.save();
    expect(await panel.textOf('save-done')).toMatch(/599 were there already/);
    expect(stored(url)).toEqual(expected);
  });

  it('stops a save whose request hangs, and resumes it without duplicates', async () => {
    const url = await chooseEmptyTarget();
    services.faults.add({ kind: 'hang-after-edit', skip: 1 });
    await panel.click('save');
    while (services.faults.pending.length > 0) await panel.page.waitForTimeout(50);
    await panel.click('stop-save');
    expect(await panel.textOf('save-partial')).toMatch(/features are not saved/);
    await panel.save();
    expect(stored(url)).toEqual(expected);
  });

  it('says what is missing when a token expires', async () => {
    const url = await chooseEmptyTarget();
    const token = services.issueToken();
    await panel.type('save-address', `${url}?token=${token}`);
    services.faults.add({ kind: 'expired-token', operation: 'applyEdits', skip: 1, times: Infinity });
    await panel.save();
    const missing = expected.length - stored(url).length;
    expect(await panel.textOf('save-partial')).toContain(`${missing} features are not saved`);
    expect(await panel.root.innerText()).not.toContain(token);
    services.faults.clear();
    await panel.save();
    expect(stored(url)).toEqual(expected);
  });

  it('checks the fields first, and offers to leave out a column that does not fit', async () => {
    const definition = layerDefinition(LAYER_SPECS.positions, 0);
    const url = await chooseEmptyTarget({
      ...definition,
      fields: [...definition.fields, { name: 'remark', type: 'esriFieldTypeInteger' }],
    });
    await panel.save();
    expect(await panel.textOf('error')).toMatch(/cannot hold remark/);
    expect(stored(url)).toEqual([]);
    await panel.click('skip-columns');
    await panel.get('save-done').waitFor();
    expect(stored(url)).toEqual(expected);
  });

  it('creates a hosted service once, however often it saves', async () => {
    // Left to itself, the SDK would look for the token service under https.
    const portal = {
      server: services.portalUrl,
      tokenServiceUrl: `${services.portalUrl}/sharing/rest/generateToken`,
      hasPortal: true,
    };
    const credential = {
      server: `${services.portalUrl}/sharing/rest`,
      token: services.issueToken(),
      userId: 'analyst',
    };
    await panel.page.evaluate(`arcgisModules.config.default.portalUrl = '${services.portalUrl}';
      arcgisModules['identity/IdentityManager'].default.registerServers([${JSON.stringify(portal)}]);
      arcgisModules['identity/IdentityManager'].default.registerToken(${JSON.stringify(credential)})`);
    await panel.step('save');
    await panel.choose('save-target', 'A new hosted feature service');
    await panel.type('service-name', 'Bus trips');
    await panel.save();
    expect(await panel.textOf('save-done')).toMatch(/in place/);
    const rawFixes = () => services.features(`${services.url}/arcgis/rest/services/Bus_trips/FeatureServer/1`);
    expect(rawFixes()).toEqual([]);
    await panel.click('save-raw-fixes');
    await panel.save();
    expect(await panel.textOf('save-done')).toMatch(/there already/);
    expect(rawFixes()).toHaveLength(80 * TRIPS);
    expect(stored(`${services.url}/arcgis/rest/services/Bus_trips/FeatureServer/0`)).toEqual(expected);
    expect(services.calls.filter(({ operation }) => operation === 'createService')).toHaveLength(1);
  });

  it('reads on past an empty page, and explains an error that is labelled as a TIFF', async () => {
    services.faults.add({ kind: 'error-as-tiff', times: Infinity });
    expect(await panel.tryMatch()).toMatch(/A service failed.*Terrain\/ImageServer/);
    expect(await panel.rowsOf('Positions')).toHaveLength(600);

    services.faults.clear();
    services.faults.add({ kind: 'empty-page' });
    await panel.match();
    expect(services.faults.pending).toEqual([]);
    const last = (await panel.rowsOf('Positions'))[99];
    expect(Math.abs(Number(last.height_m) - heightAt(last.lat))).toBeLessThan(2.5);
  });
});
