import { distanceM } from '../../../src/engine/geodesy/distance';
import { crsCode, fromWgs84, loadProjection, toWgs84 } from '../../../src/formats/crs/crs';
import { describeWithGdal, gdalFolder } from '../../gdal';

it.each([
  [2154, 2154],
  [' 2154 ', 2154],
  ['epsg:2154', 2154],
  ['EPSG 2154', 2154],
  ['ESRI:102100', 102100],
  ['urn:ogc:def:crs:EPSG::27700', 27700],
  ['urn:ogc:def:crs:EPSG:6.6:27700', 27700],
  ['http://www.opengis.net/def/crs/EPSG/0/3857', 3857],
  ['+init=epsg:2154', 2154],
  ['urn:ogc:def:crs:OGC:1.3:CRS84', 4326],
  ['WGS 84', 4326],
  ['+proj=utm +zone=33 +datum=WGS84', undefined],
])('finds the code in %j', (crs, code) => expect(crsCode(crs)).toBe(code));

it.each([999999, 'Lambert', '+proj=nonsense', 'PROJCS["cut', 'LOCAL_CS["Site grid"]', 4978, 4807])(
  'refuses %j, naming the file',
  (crs) =>
    expect(toWgs84(crs, 'roads.shp')).rejects.toMatchObject({
      name: 'OmmgpsError',
      code: 'unsupported',
      file: 'roads.shp',
    }),
);

it('gives NaN for a point without an image', async () => {
  expect((await toWgs84(32633))(NaN, 0)).toEqual([NaN, NaN]);
  expect((await fromWgs84(3857))(0, 90)[1]).not.toBe(Infinity);
});

it.each([
  ['+proj=tmerc +lon_0=9 +ellps=bessel', /not known/],
  [26710, /15 m/],
  [23030, /15 m/],
  [3148, /may not suit this area/],
  [9866, /may not suit this area/],
])('warns of the datum of %s', async (crs, message) => {
  const notify = jest.fn();
  await toWgs84(crs, 'a', notify);
  expect(notify.mock.calls).toMatchObject([[{ level: 'warning', message: expect.stringMatching(message) }]]);
});

it.each([2154, 2056, 2913, 7856, 25833, 27700, 28992, 31370, 31468])(
  'has no doubt about the datum of %s',
  async (code) => {
    const notify = jest.fn();
    await toWgs84(code, 'a', notify);
    expect(notify).not.toHaveBeenCalled();
  },
);

describeWithGdal('coordinate systems against GDAL', () => {
  const gdal = gdalFolder();

  // Older datums have several published shifts and grids, a few metres apart. With no shift they are 50 to 400 m out.
  it.each([
    ['Web Mercator', 'ESRI:102100', 13.4, 52.5, 0.001],
    ['Lambert-93', 'EPSG:2154', 2.35, 48.85, 0.001],
    ['Oregon North, in feet', 'EPSG:2913', -122.68, 45.52, 1.5],
    ['Long Island, in US feet', 'ESRI:102718', -73.98, 40.75, 1.5],
    ['MGA2020, newer than the first table', 'EPSG:7856', 151.2, -33.87, 0.01],
    ['Gauss-Krüger, northing first', 'EPSG:31468', 11.58, 48.14, 3],
    ['the British grid', 'EPSG:27700', -0.12, 51.5, 3],
    ['the Dutch grid', 'EPSG:28992', 4.9, 52.37, 1],
    ['the Belgian grid', 'EPSG:31370', 4.35, 50.85, 1],
    ['the Swiss grid', 'EPSG:2056', 8.54, 47.37, 1],
    ['the Austrian grid, from Ferro', 'EPSG:31253', 16.37, 48.2, 2],
    ['the Czech grid', 'EPSG:5514', 14.42, 50.08, 12],
    ['the South African grid, westward', 'EPSG:2048', 18.42, -33.92, 0.01],
    ['the New Zealand Map Grid', 'EPSG:27200', 174.78, -41.29, 5],
    ['the Israeli grid', 'EPSG:2039', 34.78, 32.08, 12],
    ['the Kuwaiti grid', 'EPSG:31901', 47.98, 29.37, 1],
    ['the Cypriot grid', 'EPSG:6312', 33.37, 35.17, 1],
    ['UTM on NAD27', 'EPSG:26710', -122.68, 45.52, 15],
  ])('places %s by its code and by its .prj', async (_, code, lonDeg, latDeg, toleranceM) => {
    const [x, y] = gdal
      .run(`gdaltransform -s_srs EPSG:4326 -t_srs ${code}`, `${lonDeg} ${latDeg}\n`)
      .split(' ')
      .map(Number);
    for (const crs of [code, gdal.run(`gdalsrsinfo --single-line -o wkt_esri ${code}`)]) {
      const projection = await loadProjection(crs);
      expect(distanceM(...projection.toWgs84(x, y), lonDeg, latDeg)).toBeLessThan(toleranceM);
      expect(projection.fromWgs84(...projection.toWgs84(x, y))).toEqual([expect.closeTo(x, 1), expect.closeTo(y, 1)]);
    }
  });

  it.each(['wkt1', 'wkt2'])('understands %s', async (form) => {
    const transform = await toWgs84(gdal.run(`gdalsrsinfo -o ${form} EPSG:27700`));
    expect(distanceM(...transform(530000, 180000), ...(await toWgs84(27700))(530000, 180000))).toBeLessThan(0.1);
  });
});
