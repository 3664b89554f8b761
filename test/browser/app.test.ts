import { source as axeSource } from 'axe-core';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Browser, Page } from 'playwright-core';
import { readDemoFolder } from '../../src/demo/folder';
import { startDemoServer, type DemoServer } from '../../src/demo/server';
import { build, DIST } from './host/built';
import { launchBrowser } from './host/chromium';
import { writeSampleFolder } from './host/sample-folder';
import { until } from './host/until';
import { openWatchedPage, type WatchedPage } from './host/watched-page';
import { PanelDriver } from './panel-driver';

jest.setTimeout(900_000);

let browser: Browser;
let sample: string;
let services: DemoServer;
let watched: WatchedPage;

beforeAll(async () => {
  await build('app');
  sample = await writeSampleFolder();
  browser = await launchBrowser();
});
afterEach(async () => {
  await watched.close().finally(() => services.close());
});
afterAll(async () => {
  await browser?.close();
  rmSync(sample, { recursive: true });
});

/** Serves the page under a path, with a config.json that keeps it on loopback. */
async function openApp(config: (server: DemoServer) => object, { secured = false, width = 860, query = '' } = {}) {
  const json = {};
  const folders = { '/tools/ommgps': join(DIST, 'app') };
  services = await startDemoServer({ ...(await readDemoFolder(sample)), secured, json, folders });
  json['/tools/ommgps/config.json'] = { version: 1, portalUrl: '/portal', basemap: 'none', ...config(services) };
  watched = await openWatchedPage(browser, { viewport: { width, height: 600 } });
  const { page } = watched;
  await page.goto(`${services.url}/tools/ommgps/${query}`);
  return { page, app: new PanelDriver(page, '#app') };
}

async function signInThrough(page: Page, click: () => Promise<void>) {
  const [popup] = await Promise.all([page.waitForEvent('popup'), click()]);
  await popup.locator('#sign-in').click({ noWaitAfter: true });
  await page.getByRole('button', { name: 'Sign out analyst' }).waitFor();
}

const driveFiles = () => ['drive.obs', 'drive.nav', 'odometer.csv'].map((name) => join(sample, name));
const mapButton = (page: Page, title: string) => page.locator(`.esri-expand [title="${title}"]`).first();

describe('the stand-alone page', () => {
  it('signs in by OAuth, opens a private web map, matches on its layers and saves to a new service', async () => {
    const { page, app } = await openApp(
      ({ webMapId, tilesUrl }) => ({ clientId: 'test-client', webMapId, layers: [{ url: tilesUrl }] }),
      { secured: true },
    );
    await signInThrough(page, () => page.getByRole('button', { name: 'OK' }).click());
    const exchange = services.calls.find(({ params }) => params.grant_type === 'authorization_code');
    expect(exchange?.params).toMatchObject({ client_id: 'test-client', code_verifier: expect.any(String) });

    await app.addFiles(driveFiles());
    await app.step('match');
    await app.choose('source-lines', 'route');
    await app.toggle('line-role', 'Known route');
    await app.match();
    // The terrain came from the elevation layer.
    expect(services.calls.some(({ path }) => path.includes('/TerrainTiles/ImageServer/tile/'))).toBe(true);

    await mapButton(page, 'Legend').click();
    await page
      .locator('.esri-legend')
      .getByText(/^Positions/)
      .first()
      .waitFor();
    await mapButton(page, 'Time slider (Europe/London)').click();
    await page.locator('.esri-time-slider').waitFor();

    await app.step('save');
    await app.type('service-name', 'Matched');
    await app.save();
    await app.get('save-done').waitFor();
    expect(services.features(services.layerUrl('Matched')).length).toBeGreaterThan(250);
  });

  it('stays signed in over a reload, until the analyst signs out', async () => {
    const { page, app } = await openApp(() => ({ clientId: 'test-client' }));
    await signInThrough(page, () => app.click('account'));
    await page.reload();
    await app.get('sample').waitFor();
    await Promise.all([page.waitForEvent('load'), page.getByRole('button', { name: 'Sign out analyst' }).click()]);
    await app.get('sample').waitFor();
    expect(await page.getByRole('button', { name: 'Sign in' }).count()).toBe(1);
  });

  it('opens what is pasted, says what it cannot open, and keeps a result when the map changes', async () => {
    const { page, app } = await openApp(() => ({ clientId: 'test-client' }));
    await app.addFiles(driveFiles());
    await app.click('open');
    await app.type('address', 'my map');
    await until(async () => expect(await app.textOf('app-problem')).toMatch(/neither an item nor a service/));
    await app.type('address', 'f'.repeat(32));
    await until(async () => expect(await app.textOf('app-problem')).toMatch(/Could not open f+: .*does not exist/));

    await app.type('address', `${services.layerUrl('route')}?token=secret`);
    await page.waitForURL((url) => url.searchParams.get('layer') === services.layerUrl('route'));
    await app.step('match');
    await until(async () => expect(await app.chosen('source-lines')).toMatch(/route/i));
    await app.match();

    await app.click('open');
    await app.type('address', `${services.portalUrl}/home/item.html?id=${services.webMapId}`);
    await page.waitForURL((url) => url.search === `?webmap=${services.webMapId}`);
    await until(async () => expect(await page.locator('.esri-view').count()).toBe(1));
    await mapButton(page, 'Layers').click();
    for (const title of [/^Positions/, /^stops/])
      await page.locator('.esri-layer-list').getByText(title).filter({ visible: true }).first().waitFor();
  });

  it('fits 320 px, in both themes, without serious accessibility findings', async () => {
    const layers = () => ({ title: 'Bus 76', layers: [{ url: '/arcgis/rest/services/route/FeatureServer/0' }] });
    const { page, app } = await openApp(layers, { width: 320, query: '?theme=dark' });
    await app.get('sample').waitFor();
    expect(await page.title()).toBe('Bus 76');
    await page.evaluate(axeSource);
    for (const theme of ['dark', 'light']) {
      await page.locator(`body.calcite-mode-${theme}`).waitFor();
      expect(await page.locator(`.calcite-mode-${theme === 'dark' ? 'light' : 'dark'}`).count()).toBe(0);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(320);
      await until(async () => {
        const { violations } = await page.evaluate(() => globalThis.axe.run({ resultTypes: ['violations'] }));
        const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
        expect(serious.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
      });
      await app.click('theme');
    }
  });

  it('names a mistake in config.json', async () => {
    const { app } = await openApp(() => ({ clientID: 'abc' }));
    expect(await app.textOf('app-problem')).toMatch(/config\.json: There is no key "clientID"/);
  });
});
