import { startDemoServer, type DemoServer } from '../../src/demo/server';
import { distanceM } from '../../src/engine/geodesy/distance';
import { startTestHost, type TestHost } from './host/experience';
import { until } from './host/until';
import type { WatchedPage } from './host/watched-page';
import { PanelDriver } from './panel-driver';
import {
  heightAt,
  LINES,
  MARKUP,
  northOf,
  place,
  START_MS,
  terrain,
  trackFile,
  trackPoints,
  truthAt,
} from './panel-town';

jest.setTimeout(600_000);

let host: TestHost;
let services: DemoServer;
beforeAll(async () => {
  services = await startDemoServer({ layers: { lines: LINES, pings: trackPoints(3) }, terrain: terrain() });
  host = await startTestHost();
});
afterAll(() => Promise.all([host.close(), services.close()]));

describe.each([18, 19] as const)('the panel beside a map, under React %d', (react) => {
  // Reading layers does not depend on React, and is slow, so it is tried under one version.
  const once = react === 19 ? it : () => undefined;
  let watched: WatchedPage;
  let panel: PanelDriver;
  beforeAll(async () => {
    const layers = [
      { url: services.layerUrl('lines'), id: 'lines', title: 'Bus lines' },
      { url: services.layerUrl('pings'), id: 'pings', title: 'Pings', definitionExpression: "trip_id <> 'bus-3'" },
      { url: services.layerUrl('pings').replace('FeatureServer/0', 'MapServer'), id: 'image', visible: false },
    ];
    // A small map is much quicker to draw without a graphics card.
    watched = await host.open({ react, layers, viewport: { width: 800, height: 600 } });
    panel = new PanelDriver(watched.page);
    // One of the two runs stands for an SDK whose layers take nothing but real graphics.
    if (react === 18)
      await watched.page.evaluate(`(async (FeatureLayer) => {
      const layer = await new FeatureLayer({ source: [], objectIdField: 'id', geometryType: 'point', spatialReference: { wkid: 4326 } }).load();
      const source = Object.getPrototypeOf(layer.source);
      const { applyEdits } = source;
      source.applyEdits = function (edits) {
        if (!edits.addFeatures[0].declaredClass) throw new TypeError('Not a graphic');
        return applyEdits.call(this, edits);
      };
    })(arcgisModules['layers/FeatureLayer'].default)`);
  });
  afterAll(() => watched.close());
  beforeEach(async () => {
    await panel.step('data');
    if (await panel.get('start-over').isVisible()) await panel.click('start-over');
  });

  const inPage = (script: string) => panel.page.evaluate(script) as Promise<never>;
  const layerTitled = (title: string) => `host.view.map.allLayers.find((layer) => layer.title === '${title}')`;
  const expectContents = (text) => until(async () => expect((await panel.facts('input-track')).Contents).toBe(text));
  async function clickMap([longitude, latitude]: number[]) {
    await inPage(
      `host.view.goTo({ center: [${longitude}, ${latitude}], scale: 1500 }, { animate: false }).then(() => 0)`,
    );
    await panel.page.waitForFunction('host.view.stationary && !host.view.updating');
    await panel.page.locator('.esri-view-surface').click();
  }

  it('honours a point layer’s filters and selection', async () => {
    await panel.choose('source-track', 'Pings');
    await expectContents('160 rows in 2 trips');
    const filterView = (filter) =>
      inPage(`host.view.whenLayerView(${layerTitled('Pings')}).then((view) => { view.filter = ${filter}; })`);
    await filterView(`{ where: "trip_id = 'bus-2'" }`);
    await expectContents('80 rows in 1 trip');
    await filterView('null');

    await inPage(`host.select('pings', ${JSON.stringify(Array.from({ length: 50 }, (_, i) => i + 1))})`);
    await expectContents('50 rows in 1 trip');
    await panel.match();
    expect(await panel.facts('headline')).toMatchObject({ Positions: '50' });
    await panel.step('data');
    await panel.click('selection-track');
    await expectContents('160 rows in 2 trips');
    await inPage(`host.select('pings', [])`);
  });

  once('honours the selection in a part of a map image', async () => {
    await panel.choose('source-track', 'pings');
    await inPage(`host.select('image-0', ${JSON.stringify(Array.from({ length: 30 }, (_, i) => i + 1))})`);
    await expectContents('30 rows in 1 trip');
    await inPage(`host.select('image-0', [])`);
  });

  once('follows the selected line, the line picked on the map, or the whole network', async () => {
    async function northOfFirstLeg() {
      await panel.match();
      return northOf((await panel.rowsOf('Positions'))[10].lat);
    }
    await panel.addFiles([trackFile(1)]);
    await panel.step('match');
    await until(async () => expect(await panel.chosen('source-lines')).toBe('Bus lines'));
    await inPage(`host.select('lines', [2])`);
    expect(Math.abs(await northOfFirstLeg())).toBeLessThan(4);

    await panel.step('match');
    await panel.toggle('line-role', 'Known route');
    await panel.get('selection-lines').waitFor();
    await panel.match();
    expect(await panel.rowsOf('Roads driven')).toHaveLength(1);
    expect(await northOfFirstLeg()).toBeLessThan(-15);

    await inPage(`host.select('lines', [])`);
    await panel.step('match');
    await panel.click('pick');
    await clickMap(place(300, -25));
    await panel.get('selection-lines').waitFor();
    expect(await northOfFirstLeg()).toBeLessThan(-15);
  });

  once('takes heights from an image service, an elevation layer and the ground', async () => {
    await inPage(
      `host.view.map.ground.layers.add(new arcgisModules['layers/ElevationLayer'].default({ url: '${services.tilesUrl}', title: 'Lidar' })), 0`,
    );
    await panel.addFiles([trackFile(1)]);
    for (const source of ['A service, by URL…', 'Lidar', 'The map’s ground']) {
      await panel.step('match');
      await panel.choose('source-terrain', source);
      if (source.includes('URL')) await panel.type('address-terrain', services.imageUrl);
      await panel.match();
      const rows = await panel.rowsOf('Positions');
      expect(Math.max(...rows.map((row) => Math.abs(Number(row.height_m) - heightAt(row.lat))))).toBeLessThan(2.5);
      expect(Number(rows[99].height_m) - Number(rows[0].height_m)).toBeCloseTo(390 / 20, 0);
    }
    await inPage('host.view.map.ground.layers.removeAll(), 0');
  });

  it('draws styled, time-enabled layers that are linked to the timeline', async () => {
    await panel.addFiles([trackFile()]);
    await panel.match();
    // Layers reach the map one by one, and this is the topmost.
    await panel.page.waitForFunction(`Boolean(${layerTitled('Positions')})`);
    const drawn = await inPage(`(async (layer) => ({
      count: await layer.queryFeatureCount(),
      legend: layer.renderer.uniqueValueInfos.map(({ label }) => label),
      alias: layer.getField('sigma_m').alias,
      westDeg: layer.fullExtent.xmin,
      startMs: layer.timeInfo.fullTimeExtent.start.getTime(),
    }))(${layerTitled('Positions')})`);
    expect(drawn).toEqual({
      count: 200,
      legend: ['GPS + odometer', 'Odometer'],
      alias: 'Uncertainty (m)',
      westDeg: expect.closeTo(truthAt(0)[0], 3),
      startMs: START_MS,
    });

    expect(
      await inPage(
        `${layerTitled('Track by source')}.queryFeatures({ where: '1=1', returnGeometry: true, returnM: true }).then(({ features }) => features[0].geometry.hasM)`,
      ),
    ).toBe(true);

    await panel.choose('theme', 'Positions');
    await panel.get('timeline').press('End');
    await until(async () => {
      const marker = await inPage(
        '(({ longitude, latitude }) => [longitude, latitude])(host.view.graphics.at(0).geometry)',
      );
      expect(distanceM(...marker, ...truthAt(99))).toBeLessThan(5);
    });

    await clickMap(
      await inPage(
        `${layerTitled('Positions')}.queryFeatures({ objectIds: [31], returnGeometry: true }).then(({ features: [{ geometry }] }) => [geometry.x, geometry.y])`,
      ),
    );
    await panel.root.locator('[aria-valuetext*="0:30 GMT+1, Odometer"]').waitFor();
    const popup = await inPage(`(async (layer) => {
      const { features: [graphic] } = await layer.queryFeatures({ objectIds: [31], outFields: ['*'] });
      const table = layer.popupTemplate.content({ graphic });
      return { markup: table.querySelectorAll('b, img').length, rows: [...table.rows].map(({ cells }) => [...cells].map((cell) => cell.textContent)) };
    })(${layerTitled('Positions')})`);
    expect(popup).toEqual({
      markup: 0,
      rows: expect.arrayContaining([
        ['remark', MARKUP],
        ['Why GPS was not used', 'No fix'],
      ]),
    });

    await panel.unfold('layers');
    await panel.click('show-gps_quality');
    await panel.page.waitForFunction(`${layerTitled('GPS quality by road')}.visible`);
    await panel.expectUsable();
    await inPage(`host.view.map.remove(${layerTitled('Trips')}), 0`);
    await panel.step('data');
    await panel.click('start-over');
    await panel.page.waitForFunction('host.view.map.layers.length === 3 && host.view.graphics.length === 0');
  });

  once('reads layers whose data is in the browser', async () => {
    await inPage(`Promise.all(['Pings', 'Bus lines'].map(async (title) => {
      const served = host.view.map.allLayers.find((layer) => layer.title === title);
      const { features, fields, geometryType } = await served.queryFeatures({ where: '1=1', outFields: ['*'], returnGeometry: true, outSpatialReference: { wkid: 3857 } });
      const Layer = arcgisModules['layers/FeatureLayer'].default;
      host.view.map.add(new Layer({ title: 'Local ' + title, source: features, fields: served.fields, geometryType, objectIdField: served.objectIdField, definitionExpression: title === 'Pings' ? "trip_id = 'bus-1'" : null }));
    }))`);
    await panel.choose('source-track', 'Local Pings');
    await panel.step('match');
    await panel.choose('source-lines', 'Local Bus lines');
    await panel.match();
    const rows = await panel.rowsOf('Positions');
    expect(rows).toHaveLength(80);
    expect(distanceM(Number(rows[10].lon), Number(rows[10].lat), ...truthAt(10))).toBeLessThan(5);
  });
});
