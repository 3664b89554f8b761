import { describeWithGdal, gdalFolder } from '../../gdal';
import { expectOnlyOurErrors } from '../damage';
import { asciiGrid, openTerrain, placesOfPixels } from './grids';

// Wider than one block. The surface is bilinear, so interpolation must give it exactly anywhere.
const FRAME = { west: 530000, north: 180000, size: 10, columns: 300, rows: 20 };
const surface = (column, row) => 50 + column + 7 * row + column * row;
const PIXELS = [
  [0.5, 0.5],
  [17.25, 3.75],
  [255.9, 16.2],
  [256.1, 15.8],
  [299.5, 19.5],
];
const HOLE = [100.5, 10.5];

describeWithGdal('GeoTIFFs as GDAL writes them', () => {
  const gdal = gdalFolder();
  const placesByCrs = new Map();
  let count = 0;
  gdal.write(
    'source.asc',
    asciiGrid(FRAME, (column, row) => (column === 100 && row === 10 ? 7777 : surface(column, row))),
  );

  function translate(flags, crs = 'EPSG:32630', source = 'source.asc') {
    const stem = `made${count++}.`;
    gdal.run(['gdal_translate', '-q', '-a_srs', crs, ...flags.split(' ').filter(Boolean), source, `${stem}tif`]);
    return gdal.files(stem);
  }

  /** The slope is up to 300 a pixel, so the usual tolerance is a few centimetres on the ground. */
  async function expectSurface(files, { key = 'usual', convert = (value) => value, tolerance = 0.7 } = {}) {
    if (!placesByCrs.has(key))
      placesByCrs.set(
        key,
        placesOfPixels(gdal, files.find(({ name }) => name.endsWith('tif')).name, [...PIXELS, HOLE]),
      );
    const { heightAt, notices } = await openTerrain(files);
    const heights = placesByCrs.get(key).map((place) => heightAt(...place));
    PIXELS.forEach(([x, y], i) =>
      expect(Math.abs(heights[i] - convert(surface(x - 0.5, y - 0.5)))).toBeLessThan(tolerance),
    );
    expect(heights.at(-1)).toBeNaN();
    return notices;
  }
  const co = (options) =>
    options
      .split(' ')
      .map((option) => `-co ${option}`)
      .join(' ');

  it('takes its place, CRS, scale and no-data value from an .aux.xml', async () => {
    await expectSurface(translate(''));
    const files = translate('--config GDAL_PAM_ENABLED YES -co PROFILE=BASELINE -a_scale 0.5 -a_offset 3');
    expect(files.map(({ name }) => name.replace(/^\w+/, ''))).toEqual(['.tif', '.tif.aux.xml']);
    await expectSurface(files, { convert: (value) => 0.5 * value + 3 });
  });

  it.each([
    ['Float32', 'COMPRESS=NONE'],
    ['Int16', 'COMPRESS=LZW PREDICTOR=2'],
    ['UInt16', 'COMPRESS=DEFLATE PREDICTOR=2 ENDIANNESS=BIG TILED=YES BLOCKXSIZE=16 BLOCKYSIZE=16'],
    ['Float32', 'COMPRESS=DEFLATE PREDICTOR=3 BLOCKYSIZE=7'],
    ['Float32', 'COMPRESS=LZW PREDICTOR=2 TILED=YES'],
    ['Float64', 'COMPRESS=ZSTD PREDICTOR=3 BIGTIFF=YES'],
    ['Float64', 'COMPRESS=LZW PREDICTOR=2'],
    ['Float32', 'COMPRESS=PACKBITS ENDIANNESS=BIG'],
    ['Float32', 'COMPRESS=LERC TILED=YES'],
    ['Int32', 'COMPRESS=LERC_DEFLATE'],
    ['Int16', 'COMPRESS=LERC_ZSTD'],
    ['UInt16', 'NBITS=13'],
  ])('reads %s with %s', (type, options) => expectSurface(translate(`-ot ${type} ${co(options)}`)));

  it.each([
    '-mo AREA_OR_POINT=Point',
    '-of COG -co BLOCKSIZE=128',
    '-b 1 -b mask -co INTERLEAVE=PIXEL -co COMPRESS=LZW -co PREDICTOR=2',
    '-b 1 -b mask -co INTERLEAVE=BAND -co COMPRESS=DEFLATE',
    '-co GEOTIFF_KEYS_FLAVOR=ESRI_PE',
  ])('reads a file made with %s', (flags) => expectSurface(translate(flags)));

  it.each([
    ['EPSG:3857', 0.7],
    ['EPSG:3035', 0.7],
    ['+proj=aea +lat_0=23 +lon_0=-96 +lat_1=29.5 +lat_2=45.5 +datum=WGS84', 0.7],
    ['+proj=tmerc +lon_0=9 +k=0.9999 +x_0=400000 +ellps=bessel +towgs84=598.1,73.7,418.2', 0.7],
    ['+proj=merc +lat_ts=40 +datum=WGS84', 0.7],
    ['+proj=stere +lat_0=90 +lat_ts=70 +lon_0=-45 +datum=WGS84', 0.7],
    ['+proj=somerc +lat_0=46.9 +lon_0=7.4 +datum=WGS84', 0.7],
    // GDAL may pick another published shift for a national datum; with none at all, no pixel would be found.
    ['EPSG:27700', 90],
  ])('places a raster in %s', (crs, tolerance) => expectSurface(translate('', crs), { key: crs, tolerance }));

  it('reads a raster in degrees that runs south to north', () =>
    expectSurface(translate('-a_ullr 13 52 13.3 52.02', 'EPSG:4326'), { key: 'degrees' }));

  it.each(['EPSG:2913', '+proj=lcc +lat_0=43 +lon_0=-120 +lat_1=46 +lat_2=44 +x_0=100000 +datum=WGS84 +units=ft'])(
    'assumes feet for heights in %s, and says so',
    async (crs) =>
      expect(await expectSurface(translate('', crs), { key: crs, convert: (feet) => feet * 0.3048 })).toEqual([
        'terrain-unit',
      ]),
  );

  it('takes the unit of height from a vertical CRS', async () => {
    expect(await expectSurface(translate('', 'EPSG:32630+6360'), { convert: (feet) => (feet * 1200) / 3937 })).toEqual(
      [],
    );
  });

  it('applies scale and offset', () =>
    expectSurface(translate('-a_scale 0.1 -a_offset -20'), { convert: (value) => value / 10 - 20 }));

  it('places a plain TIFF by its world file', async () => {
    const files = translate(co('PROFILE=BASELINE TFW=YES'));
    const [place] = placesOfPixels(gdal, translate('')[0].name, [[10.5, 2.5]]);
    expect((await openTerrain(files, { crs: 32630 })).heightAt(...place)).toBeCloseTo(surface(10, 2), 1);
  });

  it('keeps holes that LERC masks or a sparse file leaves out', async () => {
    gdal.run('gdalwarp -q -ot Float32 -dstnodata nan source.asc nan.tif');
    await expectSurface(translate(co('COMPRESS=LERC'), undefined, 'nan.tif'));
    const padded = translate(`-srcwin -64 0 364 20 ${co('SPARSE_OK=YES TILED=YES BLOCKXSIZE=32')}`);
    await expectSurface(padded);
    const [place] = placesOfPixels(gdal, padded[0].name, [[5, 5]]);
    expect((await openTerrain(padded)).heightAt(...place)).toBeNaN();
  });

  it('decodes only the tiles under the area', async () => {
    const [{ name, bytes }] = translate(`-outsize 1200 20 ${co('TILED=YES BLOCKYSIZE=32')}`);
    const cut = [{ name, bytes: bytes.subarray(0, bytes.length - 1000) }];
    const [[lon, lat]] = placesOfPixels(gdal, name, [[2, 0.5]]);
    const { heightAt } = await openTerrain(cut, {}, [{ westDeg: lon, southDeg: lat, eastDeg: lon, northDeg: lat }]);
    expect(heightAt(lon, lat)).toBeCloseTo(50, 0);
    await expect(openTerrain(cut)).rejects.toMatchObject({ code: 'truncated-input' });
  });

  it.each([
    ['-ot Byte -b 1 -b 1 -b 1', /colour picture/],
    ['-co PROFILE=BASELINE', /where on the Earth/],
    ['-co COMPRESS=LZMA', /compression/],
  ])('refuses a file made with %s', (flags, message) => expect(openTerrain(translate(flags))).rejects.toThrow(message));

  it('warns of what may be a hillshade', async () => {
    expect((await openTerrain(translate('-ot Byte'))).notices).toContain('terrain-8-bit');
  });

  it.each(['NONE', 'LZW', 'DEFLATE', 'ZSTD', 'LERC', 'PACKBITS'])(
    'gives only our own errors for a damaged file with compression %s',
    (compression) => {
      const [{ bytes }] = translate(`-srcwin 0 0 12 12 -co COMPRESS=${compression}`);
      return expectOnlyOurErrors(bytes, (damaged) => openTerrain([{ name: 'a.tif', bytes: damaged }]));
    },
  );
});
