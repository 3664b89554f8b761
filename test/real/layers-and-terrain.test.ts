import { readLines } from '../../src/formats/inputs/read-lines';
import { readPoints } from '../../src/formats/inputs/read-points';
import { runJob } from '../../src/pipeline/run-job';
import { rowsOf } from '../reports/drives';
import { openTerrain, placesOfPixels } from '../formats/terrain/grids';
import { describeWithGdal, gdalFolder } from '../gdal';
import { dataFile, dataPath, describeWithData } from '../shared-data';

const quiet = () => undefined;
const TRIMET_ROUTES = ['shp', 'shx', 'dbf', 'prj'].map((extension) => `trimet/tm_routes.${extension}`);
const TRIMBLE_ROADS = 'user-files/csv/trimble-geo7x-roads-Route_Ready_Z5_L93.csv';

describeWithData('published layers and terrain', () => {
  it('reads all 2,134 features of a shapefile that was edited in place', async () => {
    const files = ['shp', 'shx', 'dbf', 'prj'].map((extension) =>
      dataFile(`cases/layers/edited-in-place/r.${extension}`),
    );
    expect((await readLines(files, {}, quiet)).features).toHaveLength(2134);
  });

  it('warns of a feature set that the server cut off', async () => {
    const notify = jest.fn();
    await readLines([dataFile('cases/layers/exceeded-transfer-limit.json')], {}, notify);
    expect(notify.mock.calls).toMatchObject([[{ level: 'warning', code: 'features-cut-off' }]]);
  });

  describeWithGdal('published files against GDAL', () => {
    const gdal = gdalFolder();

    it.each([
      ['user-files/dtm/eudem-N2000000E3000000.TIF', 42, 42],
      ['user-files/dtm/olinda_dem_utm25s.tif', 111, 111],
      ['user-files/dtm/spdatalarge-dem.tif', 117, 117],
      ['user-files/dtm/terra-elev.tif', 95, 90],
      ['berlin/terrain.tif', 54, 36],
    ])('%s has GDAL’s heights and holes', async (path, columns, rows) => {
      const pixels = Array.from({ length: 200 }, (_, i) => [((i * 13) % columns) + 0.5, ((i * 29) % rows) + 0.5]);
      const values = gdal.run(
        ['gdallocationinfo', '-valonly', dataPath(path)],
        pixels.map((pixel) => `${pixel.map(Math.floor).join(' ')}\n`).join(''),
      );
      const expectedM = values
        .trim()
        .split('\n')
        .map((value) => (Number(value) < -1000 ? NaN : Number(value)));
      const { heightAt } = await openTerrain([dataFile(path)]);
      const heightsM = placesOfPixels(gdal, dataPath(path), pixels).map((place) => heightAt(...place));
      expect(expectedM.filter((heightM) => heightM > 0).length).toBeGreaterThan(20);
      expect(heightsM.map(Number.isNaN)).toEqual(expectedM.map(Number.isNaN));
      // EU-DEM's cells of 25 km differ by up to 1,000 m, so a thousandth of a cell is a metre.
      const toleranceM = path.includes('eudem') ? 2 : 0.05;
      expect(Math.max(...heightsM.map((heightM, i) => Math.abs(heightM - expectedM[i]) || 0))).toBeLessThan(toleranceM);
    });

    it.each([
      [TRIMET_ROUTES, {}, []],
      [[TRIMBLE_ROADS], { crs: 2154 }, ['-s_srs', 'EPSG:2154', '-t_srs', 'EPSG:4326']],
    ])('%s has GDAL’s vertices', async (paths, options, flags) => {
      gdal.run([
        'ogr2ogr',
        '-overwrite',
        ...flags,
        '-lco',
        'COORDINATE_PRECISION=9',
        `${paths.length}.geojson`,
        dataPath(paths[0]),
      ]);
      const expected = JSON.parse(new TextDecoder().decode(gdal.files(`${paths.length}.`)[0].bytes)).features;
      const { features } = await readLines(paths.map(dataFile), options, quiet);
      expect(expected).toMatchObject(features.map(({ properties }) => ({ properties })));
      const [ours, theirs] = [
        features.flatMap(({ parts }) => parts.flatMap((part) => [...part])),
        expected.flatMap(({ geometry }) => geometry.coordinates.flat(2)),
      ];
      expect(ours.length).toBe(theirs.length);
      expect(ours.every((value, i) => Math.abs(value - theirs[i]) < 1e-8)).toBe(true);
    });
  });

  it('asks for the CRS of roads that state none', () =>
    expect(readLines([dataFile(TRIMBLE_ROADS)], {}, quiet)).rejects.toThrow(/--crs/));

  it('reads WMATA’s shapes with their route names, and its stops', async () => {
    const feed = ['shapes', 'trips', 'routes', 'stops'].map((name) => dataFile(`wmata/S2/${name}.txt`));
    const { features } = await readLines(feed, {}, quiet);
    expect(features).toHaveLength(11);
    expect(features[0].properties).toMatchObject({ shape_id: 'S2:01', route_long_name: 'SIXTEENTH STREET' });
    expect([...features[0].parts[0].subarray(0, 2)]).toEqual([-77.030029, 38.993275]);
    expect((await readPoints(feed, {}, quiet)).features[0]).toMatchObject({ lonDeg: -77.036528, latDeg: 38.946268 });
  });

  describe('stop times of a TriMet bus', () => {
    const source = (...paths) => ({ kind: 'files', files: paths.map(dataFile) });
    const published = JSON.parse(new TextDecoder().decode(dataFile('trimet/stops.geojson').bytes));
    const inOrder = published.features
      .map(({ properties }) => properties)
      .filter(({ rte, dir }) => rte === 76 && dir === 0)
      .sort((a, b) => a.stop_seq - b.stop_seq)
      .map(({ stop_id }) => String(stop_id));

    async function callsWith(stops) {
      const job = {
        track: source('trimet/bc_veh2914_12DEC2022.csv'),
        route: source(...TRIMET_ROUTES),
        stops,
        layers: ['stop_times'],
      };
      return rowsOf((await runJob(job)).layers.stop_times).filter(({ trip_id }) => trip_id === '217909031');
    }

    it('are those of its own route and direction, in order', async () => {
      const calls = await callsWith(source('trimet/stops.geojson'));
      const ids = calls.map(({ stop_id }) => stop_id);
      expect(ids).toEqual(inOrder.filter((id) => ids.includes(id)));
      expect(ids.length).toBeGreaterThanOrEqual(inOrder.length - 2);
      expect(calls.slice(1).filter((call, i) => call.arrival_utc < calls[i].departure_utc)).toEqual([]);
    });

    it('are nearly the same from the stops’ places alone', async () => {
      const features = published.features.map(
        ({
          properties: { stop_id },
          geometry: {
            coordinates: [lonDeg, latDeg],
          },
        }) => ({ lonDeg, latDeg, properties: { stop_id } }),
      );
      const ids = (await callsWith({ kind: 'points', points: { name: 'stops', features } })).map(
        ({ stop_id }) => stop_id,
      );
      const right = ids.filter((id) => inOrder.includes(id)).length;
      expect(right / inOrder.length).toBeGreaterThan(0.9);
      expect(right / ids.length).toBeGreaterThan(0.9);
    });
  });
});
