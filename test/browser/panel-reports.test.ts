import { distanceM } from '../../src/engine/geodesy/distance';
import { startTestHost, type TestHost } from './host/experience';
import { until } from './host/until';
import type { WatchedPage } from './host/watched-page';
import { PanelDriver } from './panel-driver';
import { csvFile, feedFile, linesFile, place, trackFile, trackRows, truthAt } from './panel-town';

jest.setTimeout(600_000);

let host: TestHost;
let watched: WatchedPage;
let panel: PanelDriver;
beforeAll(async () => {
  host = await startTestHost();
  watched = await host.open({ dark: true, widgetWidthPx: 360, viewport: { width: 700, height: 600 } });
  panel = new PanelDriver(watched.page);
});
afterAll(() => watched.close().finally(() => host.close()));

const inPage = (script: string) => panel.page.evaluate(script) as Promise<never>;
/** The features that the map draws of each visible layer, by the value of a field. */
const drawn = (field: string) =>
  inPage(`Promise.all(host.view.allLayerViews.toArray().filter(({ layer }) => layer.visible && layer.type === 'feature').map(async ({ layer, filter }) => {
    const { features } = await layer.queryFeatures({ objectIds: filter?.objectIds?.slice(), where: '1=1', outFields: ['*'] });
    return [layer.title, features.map(({ attributes }) => attributes.${field})];
  })).then(Object.fromEntries)`);

describe('a track with its timetable', () => {
  it('opens on the share on time, which a filter changes together with the map', async () => {
    await panel.addFiles([feedFile(), trackFile(4)]);
    await panel.match();
    expect(await panel.facts('service-figures')).toMatchObject({ 'On time': '50%', Observed: '100%' });
    await panel.choose('filter-route_id', 'Route A');
    expect((await panel.facts('service-figures'))['On time']).toBe('67%');
    const routeA = ['id-A', 'id-A', 'id-A'];
    await until(async () => expect(await drawn('route_id')).toEqual({ Trips: routeA, 'Stop performance': routeA }));
  });

  it('goes from the slowest segment to the map, in either system of units', async () => {
    const first = panel.get('ranking-speeds').locator('li button').first();
    expect(await first.innerText()).toMatch(/3[56]\.\d km\/h/);
    await panel.toggle('units', 'Miles');
    expect(await first.innerText()).toMatch(/22\.\d mph/);
    await first.click();
    await until(async () => expect(await drawn('period')).toEqual({ 'Segment speeds': ['all_day', 'all_day'] }));
    await panel.page
      .locator('.ommgps-popup')
      .getByText(/22\.\d mph/)
      .first()
      .waitFor();
    await panel.page.getByText('Route A · To Station · All day').waitFor();
    await panel.toggle('units', 'Kilometres');
  });

  it('reads the time-space diagram by keyboard, in local time, and rings the stop', async () => {
    await panel.get('diagram').locator('canvas').waitFor();
    for (const key of ['Right', 'Right', 'Down', 'Down']) await panel.get('diagram').press(`Arrow${key}`);
    expect(await panel.textOf('diagram-readout')).toMatch(/^Market 11:20:\d\d GMT\+1 · [67] min.* late · Trip bus-3$/);
    const ring = await inPage(
      '(({ longitude, latitude }) => [longitude, latitude])(host.view.graphics.at(0).geometry)',
    );
    expect(distanceM(...ring, ...truthAt(50))).toBeLessThan(5);
    await panel.expectUsable();
  });

  it('leads from an error to the setting that it names', async () => {
    await panel.step('match');
    await panel.unfold('advanced');
    await panel.click('group-reports');
    await panel.type('setting-periods', 'all night');
    await panel.click('group-reports');
    expect(await panel.tryMatch()).toContain('Set “Periods of the day” (under Advanced) to names and hours');
    await panel.step('data');
    await panel.click('seek-periods');
    await panel.root.locator('[data-testid=setting-periods]:focus-within').waitFor();
  });
});

it('matches to a route and streets together, and tells which streets were missed', async () => {
  await panel.step('data');
  await panel.click('start-over');
  await panel.addFiles([trackFile(2), linesFile('route.geojson'), linesFile('streets.geojson')]);
  await panel.match();
  expect([await panel.chosen('source-lines'), await panel.chosen('source-streets')]).toEqual([
    'route.geojson',
    'streets.geojson',
  ]);
  expect(await panel.textOf('ranking-streets')).toContain('Back Lane');
});

it('marks a drive between two roads as doubtful, and steps to it alone', async () => {
  const between = (second: number) => place(5 * second, -12.5);
  const rows = trackRows(2).map(({ trip_id, time, lon, lat }, row) =>
    row < 100 ? { trip_id, time, lon, lat } : { trip_id, time, lon: between(row - 100)[0], lat: between(0)[1] },
  );
  await panel.step('data');
  await panel.click('start-over');
  await panel.addFiles([csvFile('track.csv', rows), linesFile('streets.geojson')]);
  await panel.match();
  await panel.unfold('doubts');
  await panel.click('next-doubt');
  await until(async () => expect(await panel.facts('doubts')).toMatchObject({ Trip: 'bus-2' }));
  const tripsDrawn = async () => [...new Set((await drawn('trip_id'))['Positions'])];
  await until(async () => expect(await tripsDrawn()).toEqual(['bus-2']));
  expect(
    await inPage(`host.view.map.layers.some((layer) => layer.graphics?.at(0).symbol.color.toHex() === '#e7298a')`),
  ).toBe(true);
  await panel.click('all-trips');
  await until(async () => expect(await tripsDrawn()).toEqual(['bus-1', 'bus-2']));
});

it('opens on the simulated fleet, and keeps nothing of it or its town for one’s own files', async () => {
  const config = { version: 1, runSample: 'fleet', inputs: { terrain: { url: 'http://127.0.0.1/town/ImageServer' } } };
  const { page, close } = await host.open({ map: false, widgets: [{ config }] });
  const own = new PanelDriver(page);
  expect(await own.textOf('extent')).toMatch(/^\d+ trips · May 13, 2025, 06:/);
  expect(await own.textOf('ranking-stops')).toContain('Route 1');
  expect(await own.get('diagram-line').locator('calcite-option').count()).toBe(4);
  await own.addFiles([trackFile(1)]);
  expect(await own.get('simulated').count()).toBe(0);
  await own.step('match');
  expect([await own.chosen('source-lines'), await own.chosen('source-terrain')]).toEqual([
    expect.stringMatching(/^(None|Choose)/),
    'None',
  ]);
  await close();
});
