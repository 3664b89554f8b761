import { execFileSync, spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { unpack } from '../../src/formats/containers/unpack';
import { detectFile } from '../../src/formats/inputs/detect';
import { readDetections } from '../../src/formats/inputs/read-detections';
import { readOdometer } from '../../src/formats/inputs/read-odometer';
import { interpolate } from '../../src/engine/search-sorted';
import { iso, read, rounded } from '../formats/tracks/reading';
import { dataFile, dataPath, describeWithData } from '../shared-data';

const ignore = () => undefined;

describeWithData('tracks as published', () => {
  // File, rows of each trip, rows without a fix, and the first fix's time, longitude and latitude.
  it.each([
    ['user-files/nmea/nmea', [154], 0, '2004-08-07T03:29:08.379Z', -(88 + 7.3033 / 60), 42 + 31.8291 / 60],
    ['user-files/nmea/nmea_utf16_dos', [154], 0, '2004-08-07T03:29:08.379Z', -(88 + 7.3033 / 60), 42 + 31.8291 / 60],
    ['user-files/nmea/backfilldate.nmea', [500], 0, '2019-03-08T23:56:00.000Z', 17 + 10.477 / 60, 50 + 13.476 / 60],
    ['user-files/kml/google_ext.kml', [451], 0, '2014-05-25T18:30:59.000Z', -97.8586, 30.244696],
    ['user-files/kml/opentracks.kml', [4], 2, '2021-03-02T09:30:41.890Z', 8.970803, 48.503537],
    ['user-files/gpx/around-visnjan-with-car.gpx', [104], 0, '2020-12-18T06:15:50.000Z', 13.71421, 45.273519],
    ['user-files/gpx/graphhopper-test1.gpx', [264], 0, '1970-01-01T00:00:00.000Z', 12.338217, 51.377719],
    ['user-files/gpx/korita-zbevnica.gpx', [358, 176, 337], 0, null, 14.144491, 45.3806],
    ['user-files/gpx/track-with-empty-segment.gpx', [9], 0, '2013-07-06T17:26:26.000Z', 6.0819695, 50.7772126],
    ['user-files/csv/mappymatch-sample_trace_1.csv', [1053], 0, null, -104.919294, 39.655193],
    ['user-files/csv/mtk_logger.csv', [2, 813, 2], 14, '2008-01-27T14:14:35.000Z', 11.967281, 57.70724],
    ['user-files/csv/trimble-geo7x-Trace_Z5_L93.csv', [2133], 0, '2016-08-25T08:00:33.000Z', 2.910112, 48.882234],
    ['seattle/gps_data.txt', [7531], 0, '2009-01-17T20:27:37.000Z', -122.107083, 47.667483],
    ['wmata/3T/avl_3T_3757.csv', [38], 0, '2016-04-28T14:50:32.000Z', -77.15652, 38.89034],
    ['wmata/S2/avl_S2_2113.csv', [72], 0, '2016-04-29T08:23:52.000Z', -77.03645, 38.95778],
    ['kubicka/00000000.track.gz', [2503], 0, '1970-01-01T00:00:01.000Z', 54.963486, 56.251545],
    ['berlin/rtklib-fixes.csv', [1360], 0, '2016-06-06T11:10:24.700Z', 13.374367, 52.504611],
    ['open-sky/0759.pos', [115], 0, '2005-04-01T23:59:47.000Z', 139.613828, 35.160875],
  ])('%s', async (path, lengths, noFix, time, lonDeg, latDeg) => {
    const { trips, recognised } = await read(dataFile(path));
    expect([trips.map(({ track }) => track.timeMs.length), recognised.counts.noFix]).toEqual([lengths, noFix]);
    const { track } = trips.find((trip) => trip.track.lonDeg.some(Number.isFinite));
    const row = track.lonDeg.findIndex(Number.isFinite);
    expect(iso(track.timeMs)[row]).toBe(time);
    expect([track.lonDeg[row], track.latDeg[row]]).toEqual([expect.closeTo(lonDeg, 5), expect.closeTo(latDeg, 5)]);
    expect((await detectFile(dataFile(path))).role).toBe('track');
  });

  it('splits TriMet’s files into the trips that trips.csv lists, with their odometers', async () => {
    const listed = new TextDecoder()
      .decode(dataFile('trimet/trips.csv').bytes)
      .trim()
      .split('\n')
      .slice(1)
      .map((line) => line.split(','));
    const files = [...new Set(listed.map(([file]) => file))].map((file) => dataFile(`trimet/${file}`));
    const { trips } = await read(files, { timeZone: 'America/Los_Angeles' });
    for (const [, id, fixes, missing, , kilometres] of listed) {
      const { lonDeg, odometerM } = trips.find((trip) => trip.id === id).track;
      expect([lonDeg.filter(Number.isFinite).length, lonDeg.filter(Number.isNaN).length]).toEqual([
        Number(fixes) - Number(missing),
        Number(missing),
      ]);
      expect((odometerM.at(-1) - odometerM[0]) / 1000).toBeCloseTo(Number(kilometres), 1);
    }
    // 33,160 s into 12 December, eight hours behind UTC.
    expect(iso(trips[0].track.timeMs)[trips[0].inputOrder.indexOf(0)]).toBe('2022-12-12T17:12:40.000Z');
  });

  it('places the Trimble’s Lambert-93 columns on its own longitudes and latitudes', async () => {
    const file = dataFile('user-files/csv/trimble-geo7x-Trace_Z5_L93.csv');
    const [{ track }, projected] = [await read(file), await read(file, { crs: 2154, columns: { lon: 'X', lat: 'Y' } })];
    expect(
      Math.max(
        ...track.latDeg.map((lat, i) =>
          Math.hypot(lat - projected.track.latDeg[i], track.lonDeg[i] - projected.track.lonDeg[i]),
        ),
      ),
    ).toBeLessThan(1e-6);
  });

  it('reads the units in the MTK logger’s cells', async () => {
    const { trips } = await read(dataFile('user-files/csv/mtk_logger.csv'));
    const row = trips[1].attributes.columns[0].indexOf('99');
    expect(
      rounded(
        ['heightM', 'speedMps', 'satellites'].map((name) => trips[1].track[name][row]),
        3,
      ),
    ).toEqual([35.753, 1.73, 9]);
  });

  it('adds up Berlin’s wheel speed to its odometer', async () => {
    const [wheel, plain] = await Promise.all(
      ['wheel-speed', 'odometer'].map(
        async (name) => (await readOdometer([dataFile(`berlin/${name}.csv`)], {}, ignore)).log,
      ),
    );
    const differencesM = plain.distanceM.map((distanceM, i) =>
      Math.abs(distanceM - interpolate(wheel.timeMs, wheel.distanceM, plain.timeMs[i])),
    );
    expect(differencesM).toHaveLength(286);
    expect(Math.max(...differencesM)).toBeLessThan(0.1);
  });

  it('reads Berlin’s beacons', async () => {
    const beacons = await readDetections([dataFile('berlin/beacons.csv')], {}, ignore);
    expect(beacons).toHaveLength(13);
    expect(beacons[0]).toEqual({
      id: 'B01',
      timeMs: Date.parse('2016-06-06T11:10:45.300Z'),
      lonDeg: 13.37343051,
      latDeg: 52.50518096,
    });
  });

  it('tells every RINEX file’s kind', async () => {
    for (const folder of ['rinex/georinex', 'rinex/nav-solutions']) {
      for (const name of readdirSync(dataPath(folder)).filter((each) => !each.startsWith('LICENSE'))) {
        const { role } = await detectFile({ ...dataFile(`${folder}/${name}`), name: 'file' });
        expect([name, role]).toEqual([name, /_MN\.|\dn(\.gz)?$|nav3/.test(name) ? 'navigation' : 'observations']);
      }
    }
  });

  it.each([
    ['trimet/tm_routes.shp', 'lines'],
    ['trimet/tm_routes.dbf', 'unknown'],
    ['trimet/stops.geojson', 'points'],
    ['wmata/3T/shapes.txt', 'lines'],
    ['wmata/3T/trips.txt', 'unknown'],
    ['user-files/csv/trimble-geo7x-roads-Route_Ready_Z5_L93.csv', 'lines'],
    ['berlin/terrain.tif', 'terrain'],
    ['berlin/wheel-speed.csv', 'odometer'],
    ['berlin/beacons.csv', 'detections'],
  ])('tells that %s is %s', async (path, role) => {
    expect((await detectFile({ ...dataFile(path), name: 'file' })).role).toBe(role);
  });

  const hasCompress = spawnSync('compress', ['-V']).error === undefined;
  if (!hasCompress) process.stderr.write('SKIPPED the test against compress: it is not installed\n');
  (hasCompress ? it : it.skip).each(['-b12', '-b16'])('undoes compress %s', (width) => {
    const bytes = execFileSync('compress', ['-c', width, dataPath('berlin/drive.obs')], { maxBuffer: 2 ** 24 });
    expect(Buffer.compare(unpack([{ name: 'a', bytes }])[0].bytes, dataFile('berlin/drive.obs').bytes)).toBe(0);
  });
});
