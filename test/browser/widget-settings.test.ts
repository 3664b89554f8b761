import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { startDemoServer, type DemoServer } from '../../src/demo/server';
import { writeSettingsFile } from '../../src/formats/inputs/settings-file';
import { widgetFiles } from '../../webpack/widget-files';
import { startTestHost, type ExperienceOptions, type TestHost } from './host/experience';
import type { Host } from './host/page/main';
import { until } from './host/until';
import type { WatchedPage } from './host/watched-page';
import { PanelDriver } from './panel-driver';

/** The page's global, for functions that run there. */
declare const host: Host;

jest.setTimeout(900_000);

let testHost: TestHost;
let services: DemoServer;
let watched: WatchedPage;

beforeAll(async () => {
  const street = { parts: [Float64Array.of(0, 51.5, 0.01, 51.5)], properties: { name: 'High Street' } };
  const fix = { lonDeg: 0, latDeg: 51.5, properties: { logged: '2024-05-01T10:00:00Z', mileage: 12.5, bus: 'A' } };
  services = await startDemoServer({
    layers: { streets: { name: 'streets', features: [street] }, fleet: { name: 'fleet', features: [fix] } },
  });
  testHost = await startTestHost();
});
afterEach(() => watched.close());
afterAll(() => Promise.all([testHost?.close(), services.close()]));

async function openBuilder(options: ExperienceOptions) {
  watched = await testHost.open({ builder: true, viewport: { width: 900, height: 760 }, ...options });
  const { page } = watched;
  const saved = () => page.evaluate(() => host.appConfig().widgets.widget_1);
  return { page, saved, form: new PanelDriver(page, '.builder'), panel: new PanelDriver(page) };
}

describe('the widget’s settings page', () => {
  it('saves the map, layers, fields, targets and a settings file, and the panel follows', async () => {
    const { page, saved, form, panel } = await openBuilder({
      widgets: [{ useMapWidgetIds: [] }],
      layers: [
        { url: services.layerUrl('streets'), title: 'Streets' },
        { url: services.layerUrl('fleet'), title: 'Fleet' },
        { url: services.targetUrl('positions'), title: 'Matched' },
      ],
    });
    await page.getByLabel('Map widget').selectOption('Map');
    await form.choose('default-track', 'Fleet');
    await form.choose('default-lines', 'Streets');
    await form.choose('default-line-use', 'A known route');
    await form.choose('default-terrain', 'The map’s ground');

    await form.unfold('fields-section');
    await form.choose('time-field', 'logged');
    await form.choose('odometer-field', 'mileage');
    await form.choose('odometer-unit', 'mi');
    await form.choose('time-zone', 'Europe/London');

    await form.unfold('targets-section');
    await form.choose('target-positions', 'Matched');
    expect(await form.get('target-positions').locator('select option').allTextContents()).not.toContain('Fleet');

    await form.unfold('settings-section');
    const settings = { method: 'ommgps', laneOffsetM: 5, calibrationWindowS: 300 } as const;
    await form.addFiles([{ name: 'tuned.json', bytes: writeSettingsFile(settings) }], 'settings-file');
    await until(async () => expect((await saved()).config.settings).toEqual(settings));

    expect((await saved()).useMapWidgetIds).toEqual(['widget_map']);
    expect((await saved()).config).toEqual({
      version: 1,
      inputs: {
        track: { url: services.layerUrl('fleet'), title: 'Fleet' },
        route: { url: services.layerUrl('streets'), title: 'Streets' },
        terrain: 'ground',
      },
      trackOptions: { columns: { time: 'logged', odometer: 'mileage' }, odometerUnit: 'mi', timeZone: 'Europe/London' },
      settings,
      targets: { positions: { url: services.targetUrl('positions'), title: 'Matched' } },
      runSample: false,
    });
    await until(async () => expect(await panel.chosen('source-track')).toBe('Fleet'));
  });

  it('takes a layer by URL without its token, and refuses what is no layer, under React 18', async () => {
    const { page, saved, form } = await openBuilder({ react: 18, map: false });
    await form.choose('default-stops', 'Another layer, by URL…');
    await form.type('default-stops-url', services.resultsUrl);
    await page.getByText('Give a layer’s URL').waitFor();
    expect((await saved()).config.inputs).toEqual({});

    await form.type('default-stops-url', `${services.layerUrl('fleet')}?token=secret`);
    await until(async () =>
      expect((await saved()).config.inputs).toEqual({ stops: { url: services.layerUrl('fleet') } }),
    );
    await form.choose('default-stops', 'None');
    await until(async () => expect((await saved()).config.inputs).toEqual({}));

    await form.unfold('fields-section');
    await form.type('trip-fields', 'bus, block');
    await until(async () => expect((await saved()).config.trackOptions).toEqual({ tripFields: ['bus', 'block'] }));
  });

  it('leaves the configuration of a later version alone, and says why', async () => {
    const config = { version: 2, novelty: true };
    const { saved, form, panel } = await openBuilder({ map: false, widgets: [{ config }] });
    for (const { root } of [form, panel]) await root.getByText('The configuration has version 2').waitFor();
    expect((await saved()).config).toEqual(config);
  });

  it('follows the app’s language and theme, as the panel does', async () => {
    const translations = mkdtempSync(join(tmpdir(), 'ommgps-translations-'));
    writeFileSync(join(translations, 'de.json'), '{"step_data": "Daten", "setting.inputs": "Standardlayer"}');
    for (const [name, text] of Object.entries<string>(widgetFiles(translations))) {
      mkdirSync(dirname(join(testHost.widgetFolder, name)), { recursive: true });
      writeFileSync(join(testHost.widgetFolder, name), text);
    }
    rmSync(translations, { recursive: true });

    const { form, panel } = await openBuilder({ map: false, locale: 'de', dark: true });
    await form.root.getByText('Standardlayer').waitFor();
    await until(async () => expect(await panel.textOf('tab-data')).toBe('Daten'));
    expect(await panel.textOf('tab-save')).toBe('Save');
    const background = await panel.root.locator('.ommgps').evaluate((root) => getComputedStyle(root).backgroundColor);
    expect(Math.max(...background.match(/\d+/g)!.map(Number))).toBeLessThan(80);
  });
});
