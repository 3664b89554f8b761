import { distanceM } from '../../../src/engine/geodesy/distance';
import { crsCode, fromWgs84, loadProjection, toWgs84 } from '../../../src/formats/crs/crs';
import { describeWithGdal, gdalFolder } from '../../gdal';
import { dataFile, describeWithData } from '../../shared-data';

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
  ['+proj=tmerc +lon_0=9 +ellps=bessel', 9, 50, /not known/],
  [26710, -122.68, 45.52, /about 7 m out\. The exact shift needs a grid file/],
  [2019, -79.38, 43.65, /not known.* needs a grid file/],
  [26331, 3.38, 6.52, /about 15 m out\. For full/],
  [27700, -3.7, 40.4, /may not suit this area/],
])('warns once of the datum of %s', async (crs, lonDeg, latDeg, message) => {
  const notify = jest.fn();
  const projection = await loadProjection(crs, 'a', notify);
  projection.toWgs84(...projection.fromWgs84(lonDeg, latDeg));
  expect(notify.mock.calls).toMatchObject([[{ level: 'warning', message: expect.stringMatching(message) }]]);
});

it.each([
  [2154, 2.35, 48.85],
  [2056, 8.54, 47.37],
  [2913, -122.68, 45.52],
  [7415, 4.9, 52.37],
  [27700, -0.12, 51.5],
  [31370, 4.35, 50.85],
  [31468, 11.58, 48.14],
])('has no doubt about the datum of %s', async (code, lonDeg, latDeg) => {
  const notify = jest.fn();
  (await fromWgs84(code, 'a', notify))(lonDeg, latDeg);
  expect(notify).not.toHaveBeenCalled();
});

describeWithData('the places that GDAL projected', () => {
  it('are all within 5 m, by code and by Esri’s WKT', async () => {
    const places = JSON.parse(new TextDecoder().decode(dataFile('cases/layers/crs-points.json').bytes));
    const misses = [];
    for (const { code, esri, x, y, lon, lat } of places) {
      for (const crs of [code, esri]) {
        if (!(distanceM(...(await toWgs84(crs))(x, y), lon, lat) < 5)) misses.push(crs);
      }
    }
    expect([places.length, misses]).toEqual([95, []]);
  });
});

describeWithGdal('coordinate systems against GDAL', () => {
  const gdal = gdalFolder();

  // Older datums have several published shifts and grids, a few metres apart. With no shift they are 50 to 400 m out.
  it.each([
    ['Web Mercator', 'ESRI:102100', 13.4, 52.5, 0.001],
    ['Lambert-93', 'EPSG:2154', 2.35, 48.85, 0.001],
    ['Oregon North, in feet', 'EPSG:2913', -122.68, 45.52, 1.5],
    ['Long Island, in US feet', 'ESRI:102718', -73.98, 40.75, 1.5],
    ['MGA2020', 'EPSG:7856', 151.2, -33.87, 0.01],
    ['Gauss-Krüger, northing first', 'EPSG:31468', 11.58, 48.14, 3],
    ['the British grid', 'EPSG:27700', -0.12, 51.5, 3],
    ['the Dutch grid', 'EPSG:28992', 4.9, 52.37, 1],
    ['the Belgian grid', 'EPSG:31370', 4.35, 50.85, 1],
    ['the Swiss grid', 'EPSG:2056', 8.54, 47.37, 1],
    ['the Austrian grid, from Ferro', 'EPSG:31253', 16.37, 48.2, 2],
    ['the Czech grid', 'EPSG:5514', 14.42, 50.08, 1],
    ['the South African grid, westward', 'EPSG:2048', 18.42, -33.92, 0.01],
    ['the New Zealand Map Grid', 'EPSG:27200', 174.78, -41.29, 5],
    ['the Israeli grid', 'EPSG:2039', 34.78, 32.08, 1],
    ['the Kuwaiti grid', 'EPSG:31901', 47.98, 29.37, 1],
    ['the Cypriot grid', 'EPSG:6312', 33.37, 35.17, 1],
    ['UTM on NAD27', 'EPSG:26710', -122.68, 45.52, 15],
    ['the Czech grid, in Slovakia', 'EPSG:5514', 21.26, 48.72, 1],
    ['the Romanian grid', 'EPSG:3844', 26.1, 44.43, 1],
    ['a Korean belt, whose shift turns about a pivot', 'EPSG:5174', 126.98, 37.57, 1],
    ['ED50 in Turkey', 'EPSG:2320', 28.98, 41.01, 1],
    ['the Moroccan grid, in grads', 'EPSG:26191', -7.6, 33.57, 1],
    ['the Malayan skew grid', 'EPSG:3375', 101.69, 3.14, 1],
    ['the Arctic', 'EPSG:3413', -51.72, 64.18, 0.01],
    ['a county in Minnesota', 'ESRI:103734', -93.27, 44.98, 1.5],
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

  it.each(['wkt1', 'wkt2', 'projjson'])('understands %s', async (form) => {
    const transform = await toWgs84(gdal.run(`gdalsrsinfo -o ${form} EPSG:27700`));
    expect(distanceM(...transform(530000, 180000), ...(await toWgs84(27700))(530000, 180000))).toBeLessThan(0.1);
  });
});
