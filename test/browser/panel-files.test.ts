import { availableParallelism } from 'node:os';
import { unzipSync } from 'fflate';
import proj4 from 'proj4';
import { distanceM } from '../../src/engine/geodesy/distance';
import { sqliteTables } from '../../src/formats/readers/geopackage/sqlite-tables';
import { sampleFile } from '../formats/readers/files/files';
import { pollsAlong } from '../formats/readers/gtfs-realtime-polls';
import { describeWithGdal, gdalFolder } from '../gdal';
import { startTestHost, type TestHost } from './host/experience';
import type { WatchedPage } from './host/watched-page';
import { PanelDriver } from './panel-driver';
import { csvFile, linesFile, MARKUP, trackFile, trackRows, truthAt } from './panel-town';

jest.setTimeout(600_000);

let host: TestHost;
beforeAll(async () => {
  host = await startTestHost();
});
afterAll(() => host.close());

describe.each([
  { react: 18, dark: true },
  { react: 19, dark: false },
] as const)('the panel with files, at 320 px, under React $react (dark: $dark)', ({ react, dark }) => {
  let watched: WatchedPage;
  let panel: PanelDriver;
  beforeAll(async () => {
    watched = await host.open({ react, dark, map: false, widgetWidthPx: 320 });
    panel = new PanelDriver(watched.page);
  });
  afterAll(() => watched.close());
  beforeEach(async () => {
    await panel.step('data');
    if (await panel.get('start-over').isVisible()) await panel.click('start-over');
  });

  const isDisabled = (testId) => panel.get(testId).evaluate((element: HTMLButtonElement) => element.disabled);

  it('starts with nothing to match', async () => {
    expect(await panel.get('results').count()).toBe(0);
    await panel.expectUsable();
    await panel.step('match');
    expect(await isDisabled('match')).toBe(true);
    expect(await panel.textOf('blocked')).toMatch(/add a track/);
  });

  it('takes dropped files, says what they hold, and matches them by keyboard alone', async () => {
    const dataTransfer = await panel.page.evaluateHandle(
      (files) => {
        const transfer = new DataTransfer();
        for (const { name, bytes } of files) transfer.items.add(new File([bytes], name));
        return transfer;
      },
      [trackFile(), linesFile(), { name: 'readme.txt', bytes: 'Nothing to see.' }],
    );
    await panel.get('browse').dispatchEvent('drop', { dataTransfer });
    await panel.get('input-track').getByTestId('recognised').waitFor();
    await panel.idle();
    expect(await panel.facts('input-track')).toMatchObject({
      Contents: '200 rows in 2 trips',
      'With a fix': '160 of 200',
      Position: 'lon, lat',
      Odometer: 'odometer_m (m)',
      'Trips by': 'trip_id',
    });
    expect(await panel.get('role-readme.txt').isVisible()).toBe(true);
    await panel.expectUsable();

    const { keyboard } = panel.page;
    const hasFocus = (testId) => panel.get(testId).evaluate((element) => element.contains(document.activeElement));
    async function tabTo(testId) {
      for (let presses = 0; presses < 30 && !(await hasFocus(testId)); presses++) await keyboard.press('Tab');
      expect(await hasFocus(testId)).toBe(true);
    }
    await tabTo('next');
    await keyboard.press('Enter');
    await panel.root.locator('[data-testid=tab-match]:focus').waitFor();
    await tabTo('match');
    await keyboard.press('Enter');
    await panel.root.locator('[data-testid=tab-results]:focus').waitFor();
    await tabTo('timeline');
    await keyboard.press('End');
    expect(await panel.get('timeline').getAttribute('aria-valuetext')).toMatch(/^11:01:39 GMT\+1, GPS \+ odometer/);
    await keyboard.press('Home');
    for (let page = 0; page < 6; page++) await keyboard.press('PageUp');
    expect(await panel.get('timeline').getAttribute('aria-valuetext')).toMatch(/^11:00:30 GMT\+1, Odometer/);

    expect(await panel.facts('headline')).toMatchObject({ Positions: '200', 'Distance driven': '2.0 km' });
    expect(await panel.textOf('sources')).toMatch(/GPS \+ odometer 80% Odometer 20%/);
    await panel.unfold('reasons');
    expect(await panel.textOf('reasons')).toMatch(/No fix 40/);
    await panel.expectUsable();
  });

  it('asks about an ambiguous date, and applies corrections', async () => {
    const rows = trackRows(1).map(({ time, lon, lat, odometer_m }) => ({
      when: `01/02/2024 ${time.slice(11, 19)}`,
      lon,
      lat,
      counter: odometer_m / 1000,
    }));
    await panel.addFiles([csvFile('log.csv', rows), linesFile()]);
    expect(await panel.textOf('error')).toMatch(/A choice is needed.*Date order/);
    expect(await panel.textOf('error')).not.toContain('--');
    await panel.expectUsable();

    await panel.choose('read-dateOrder', 'Day, month, year (dmy)');
    await panel.choose('read-timeZone', 'Europe/Paris');
    await panel.choose('column-odometer', 'counter');
    await panel.choose('read-odometerUnit', 'km');
    await panel.idle();
    expect(await panel.facts('input-track')).toMatchObject({ 'Time zone': 'Europe/Paris', Odometer: 'counter (km)' });
    await panel.match();
    const positions = await panel.rowsOf('Positions');
    expect(positions[30]).toMatchObject({ time_utc: '2024-02-01T09:00:30.000Z', source: 'odometer' });
    expect(distanceM(Number(positions[30].lon), Number(positions[30].lat), ...truthAt(30))).toBeLessThan(5);
  });

  it('shows a few rows each way when two readings remain, and takes the answer', async () => {
    const rows = [0, 1, 2, 3, 4, 5].map((i) => `2024-03-01T10:00:0${i}Z,40.4168${i},-3.7038${i}`);
    await panel.addFiles([{ name: 'export.csv', bytes: ['when,a,b', ...rows].join('\n') }]);
    await panel.idle();
    expect(await panel.textOf('question')).toMatch(/3\.70380° S, 40\.41680° E.*40\.41680° N, 3\.70380° W/s);
    await panel.expectUsable();
    await panel.click('answer-1');
    await panel.idle();
    expect(await panel.facts('input-track')).toMatchObject({ Position: 'b, a' });
  });

  it('leads the results with a warning when no vehicle could have driven them', async () => {
    const rows = trackRows(1).map((_, i) => ({ time_ms: 10 * i, lon: truthAt(0)[0] + i / 1000, lat: truthAt(0)[1] }));
    await panel.addFiles([csvFile('log.csv', rows), linesFile()]);
    await panel.match();
    expect(await panel.textOf('impossible')).toMatch(/jump faster than any vehicle.*time_ms/s);
  });

  it('says why a file was not recognised, and leads from a failed match to the control that mends it', async () => {
    await panel.addFiles([{ name: 'empty.csv', bytes: '' }]);
    expect(await panel.textOf('refusal')).toMatch(/is empty/);

    const wkt = `LINESTRING (${[0, 60, 99].map((second) => proj4('EPSG:3857', truthAt(second)).join(' '))})`;
    await panel.addFiles([trackFile(1), csvFile('route.csv', [{ id: 1, wkt }])]);
    expect(await panel.tryMatch()).toMatch(/Set “Coordinate system”/);
    await panel.click('to-data');
    await panel.type('read-crs', '3857');
    await panel.match();
  });

  it('shows a new result from its top', async () => {
    await panel.addFiles([trackFile(6), linesFile()]);
    await panel.match();
    await panel.get('compare-section').scrollIntoViewIfNeeded();
    const topPx = async () => (await panel.get('headline').boundingBox())!.y;
    expect(await topPx()).toBeLessThan(0);
    await panel.match();
    expect(await topPx()).toBeGreaterThan(0);
  });

  it('explains a route in another place, and recovers', async () => {
    await panel.addFiles([trackFile(), linesFile('route.geojson', 3)]);
    expect(await panel.tryMatch()).toMatch(/do not fit together.*km apart.*Choose/);
    await panel.expectUsable();
    await panel.addFiles([linesFile()]);
    await panel.match();
  });

  it('lists a fleet’s trips, the one that failed first', async () => {
    const rows = trackRows(8).map((row) => (row.trip_id === 'bus-7' ? { ...row, lon: row.lon + 3 } : row));
    await panel.addFiles([csvFile('fleet.csv', rows), linesFile()]);
    await panel.match();
    const listed = () =>
      panel
        .get('trips')
        .locator('calcite-list-item')
        .evaluateAll((items: HTMLCalciteListItemElement[]) => items.map(({ value }) => value));
    expect(await panel.textOf('failures')).toMatch(/One trip could not be matched/);
    expect(await listed()).toEqual(['bus-7', 'bus-1', 'bus-2', 'bus-3', 'bus-4']);
    await panel.get('trips').locator('calcite-list-item').first().click();
    expect(await panel.textOf('trip')).toMatch(/km apart/);
    await panel.expectUsable();
    await panel.click('next-trips');
    expect(await listed()).toEqual(['bus-5', 'bus-6', 'bus-8']);
    await panel.type('find-trip', 'bus-3');
    await panel.get('trips').locator('calcite-list-item').click();
    expect(await panel.get('timeline').getAttribute('aria-valuetext')).toMatch(/^11:20:00/);
  });

  it('uses, saves and loads settings', async () => {
    await panel.addFiles([trackFile(1), linesFile()]);
    await panel.step('match');
    await panel.unfold('advanced');
    await panel.choose('setting-method', 'OMMGPS (original paper)');
    await panel.toggle('side', 'Right');
    await panel.type('setting-laneOffsetM', '3');
    await panel.click('group-paper');
    await panel.type('setting-maxBearingErrorDeg', '500');
    expect(await panel.tryMatch()).toMatch(/“Largest bearing error” \(under Advanced\) cannot be "500".*0 to 180/);
    await panel.type('setting-maxBearingErrorDeg', '45');
    await panel.expectUsable();

    const file = await panel.download('save-settings');
    expect(JSON.parse(file.bytes.toString()).settings).toEqual({
      method: 'ommgps',
      laneOffsetM: -3,
      maxBearingErrorDeg: 45,
    });
    await panel.click('reset-settings');
    expect(await panel.chosen('setting-method')).toMatch(/^Smooth/);
    await panel.addFiles([{ name: 'other.json', bytes: '{}' }], 'settings-file');
    expect(await panel.textOf('error')).toMatch(/not an OMMGPS settings file/);
    await panel.addFiles([file], 'settings-file');
    await panel.root.getByText('are in use').waitFor();
    await panel.click('group-paper');
    await panel.match();
    expect((await panel.rowsOf('Trips'))[0].method).toBe('ommgps');

    await panel.step('match');
    await panel.toggle('side', 'Left');
    expect(await panel.textOf('stale')).toMatch(/Match again/);
  });

  it('downloads every format', async () => {
    await panel.addFiles([trackFile(), linesFile()]);
    await panel.match();
    const rows = await panel.rowsOf('Positions');
    expect(rows).toHaveLength(200);
    expect(rows[0].remark).toBe(MARKUP);
    await panel.expectUsable();
    const textAs = async (format) => {
      await panel.choose('download-format', format);
      return (await panel.download()).bytes.toString();
    };
    const [lon, lat] = [Number(rows[0].lon), Number(rows[0].lat)];
    expect(JSON.parse(await textAs('GeoJSON')).features[0].geometry.coordinates.slice(0, 2)).toEqual([lon, lat]);
    expect(JSON.parse(await textAs('Esri JSON')).features[0].geometry).toMatchObject({ x: lon, y: lat });
    expect((await textAs('GPX')).match(/<trkpt /g)).toHaveLength(200);
    await panel.choose('download-layer', 'All, as a zip');
    expect(Object.keys(unzipSync((await panel.download()).bytes))).toEqual(
      expect.arrayContaining(['ommgps-positions.gpx', 'ommgps-trips.gpx']),
    );
    await panel.choose('download-format', 'GeoPackage');
    const { name, bytes } = await panel.download();
    const tables = sqliteTables({ name, bytes });
    expect([name, tables.get('positions').rowCount(), tables.get('trips').rowCount()]).toEqual(['ommgps.gpkg', 200, 2]);
  });

  it('cancels the sample, and runs it again', async () => {
    await panel.click('sample');
    await panel.click('cancel');
    expect(await panel.get('progress').count()).toBe(0);
    expect(await panel.get('results').count()).toBe(0);

    await panel.click('sample');
    await panel.get('results').waitFor();
    expect(await panel.textOf('simulated')).toMatch(/Simulated/);
    await panel.unfold('compare-section');
    const means = await panel
      .get('comparison')
      .evaluate((table: HTMLTableElement) =>
        [...table.tBodies[0].rows].map(({ cells }) => [cells[0].firstChild!.textContent, cells[1].textContent]),
      );
    expect(means.map(([method]) => method)).toEqual(['GPS alone', 'MMGPS', 'OMMGPS', 'Live', 'Smooth']);
    expect((await panel.facts('headline'))['Mean error at beacons']).toBe(`${means[4][1]} m`);
    expect(Number(means[4][1])).toBeLessThan(Number(means[0][1]) / 3);
    await panel.expectUsable();
    await panel.step('save');
    expect((await panel.download()).name).toBe('ommgps-simulated-positions.csv');

    await panel.addFiles([trackFile()]);
    await panel.step('data');
    await panel.get('simulated').waitFor({ state: 'detached' });
    expect(await panel.get('input-beacons').count()).toBe(0);
  });
});

describeWithGdal('the panel with other offices’ formats', () => {
  const gdal = gdalFolder();

  it('takes a geodatabase’s folder as one file, offers its layers, and reads polls, Parquet and OpenStreetMap', async () => {
    gdal.write('lines.geojson', linesFile().bytes);
    gdal.run('ogr2ogr -f OpenFileGDB -nln Streets -t_srs EPSG:31370 town.gdb lines.geojson');
    gdal.run('ogr2ogr -update -nln Tramway -limit 1 town.gdb lines.geojson');
    const watched = await host.open({ map: false, widgetWidthPx: 360 });
    const panel = new PanelDriver(watched.page);
    await panel.addFiles([...gdal.filesIn('town.gdb'), ...pollsAlong(truthAt, 100)]);
    expect((await panel.facts('input-track')).Contents).toBe('100 rows in 1 trip');
    await panel.unfold('input-roads');
    expect(await panel.get('input-roads').locator('li [data-testid^=role-]').count()).toBe(1);
    expect((await panel.facts('input-roads')).Contents).toBe('2 lines');
    await panel.get('input-roads').getByTestId('correct').click();
    await panel.choose('read-layer', 'Tramway');
    await panel.idle();
    expect((await panel.facts('input-roads')).Contents).toBe('1 line');
    await panel.match();
    expect(await panel.rowsOf('Positions')).toHaveLength(100);
    await panel.choose('download-format', 'GeoPackage');

    await panel.step('data');
    await panel.click('start-over');
    await panel.addFiles([sampleFile('sorted.osm.pbf')]);
    await panel.unfold('input-roads');
    expect((await panel.facts('input-roads')).Contents).toBe('5 lines');
    await panel.addFiles([sampleFile('fixes-zstd.parquet')]);
    expect((await panel.facts('input-track')).Contents).toBe('40 rows in 2 trips');
    await watched.close();
  });
});

describe('the panel’s threads', () => {
  async function openPanel(trips: number, script = '0') {
    const watched = await host.open({ map: false });
    await watched.page.evaluate(script);
    const panel = new PanelDriver(watched.page);
    await panel.addFiles([trackFile(trips), linesFile()]);
    await panel.step('match');
    return { ...watched, panel };
  }

  it('end on Cancel, share out a fleet, and give the same result where workers are forbidden', async () => {
    const free = await openPanel(1250);
    const [busy] = free.page.workers();
    await free.panel.click('match');
    await Promise.all([new Promise((resolve) => busy.once('close', resolve)), free.panel.click('cancel')]);
    expect(await free.panel.get('results').count()).toBe(0);

    const names: Promise<string>[] = [];
    // One that ends before it has answered is ours, since the Maps SDK keeps its own.
    free.page.on('worker', (worker) => names.push(worker.evaluate<string>('self.name').catch(() => 'ommgps')));
    await free.panel.click('match');
    await free.panel.get('results').waitFor();
    const ours = (await Promise.all(names)).filter((name) => name === 'ommgps');
    expect(ours).toHaveLength(availableParallelism() > 1 ? 3 : 1);
    expect(await free.panel.textOf('notes')).not.toMatch(/worker/i);
    const fleet = await free.panel.rowsOf('Trips');
    await free.close();

    const policy = `{ httpEquiv: 'Content-Security-Policy', content: "worker-src 'none'" }`;
    const strict = await openPanel(3, `document.head.append(Object.assign(document.createElement('meta'), ${policy}))`);
    await strict.panel.click('match');
    await strict.panel.get('results').waitFor();
    expect(await strict.panel.rowsOf('Trips')).toEqual(fleet.slice(0, 3));
    expect(strict.page.workers()).toEqual([]);
    expect(strict.problems.splice(0).filter((problem) => !problem.includes('worker-src'))).toEqual([]);
    await strict.close();
  });
});
