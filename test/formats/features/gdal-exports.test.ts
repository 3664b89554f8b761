import { zipSync } from 'fflate';
import { distanceM } from '../../../src/engine/geodesy/distance';
import { readLines } from '../../../src/formats/inputs/read-lines';
import { readPoints } from '../../../src/formats/inputs/read-points';
import { describeWithGdal, gdalFolder } from '../../gdal';
import { expectOnlyOurErrors } from '../damage';
import { CAFE_ROW, collection, feature, HIGH_STREET, partsOf, STOPS, STREETS } from './samples';

describeWithGdal('layers as GDAL exports them', () => {
  const gdal = gdalFolder();
  const quiet = () => undefined;
  let count = 0;
  function exported(json, extension, flags = '') {
    const stem = `layer${count++}.`;
    gdal.write('source.geojson', JSON.stringify(json));
    gdal.run(`ogr2ogr ${flags} ${stem}${extension} source.geojson`);
    return gdal.files(stem);
  }
  const without = (files, extension) => files.filter(({ name }) => !name.endsWith(extension));

  it.each([
    ['shp', '-lco ENCODING=UTF-8'],
    ['shp', '-lco ENCODING=CP1252 -dim XYZM -t_srs EPSG:3857'],
    ['shp', '-lco ENCODING=UTF-8 -dim XYM -t_srs EPSG:27700'],
    ['shp.zip', '-lco ENCODING=UTF-8 -dim XYZ -t_srs EPSG:32630'],
    ['geojson', '-t_srs EPSG:27700'],
    ['geojsons', '-f GeoJSONSeq'],
    ['csv', '-lco GEOMETRY=AS_WKT -lco CREATE_CSVT=YES -dim XYZ -t_srs EPSG:3035'],
    ['gpkg', '-dim XYZM -t_srs EPSG:27700'],
    ['gpkg', '-dim XYM -t_srs ESRI:54032'],
    ['kml', '-f KML'],
    ['gpx', '-nlt MULTILINESTRING -dsco GPX_USE_EXTENSIONS=YES'],
  ])('reads %s written with %s', async (extension, flags) => {
    const { features } = await readLines(exported(STREETS, extension, flags), {}, quiet);
    const expected = [HIGH_STREET, ...CAFE_ROW];
    const parts = features.flatMap(partsOf);
    expect(parts.map((part) => part.length / 2)).toEqual(expected.map((part) => part.length));
    const values = parts.flat();
    // GDAL may pick another published shift for a national datum.
    const toleranceM = flags.includes('27700') ? 3 : 0.001;
    expected
      .flat()
      .forEach(([lon, lat], i) =>
        expect(distanceM(lon, lat, values[2 * i], values[2 * i + 1])).toBeLessThan(toleranceM),
      );
    expect([features[1].properties.name, Number(features[1].properties.lanes)]).toEqual(['Café “Row” & Co', 1]);
  });

  it('reads points with Z and M, null shapes, dates and empty numbers', async () => {
    const json = collection(
      feature('Point', [1, 2], { day: '2020-02-29', size: 1.5 }),
      feature(null, null, { day: null, size: null }),
    );
    expect((await readPoints(exported(json, 'shp', '-dim XYZM'), {}, quiet)).features).toEqual([
      { lonDeg: 1, latDeg: 2, properties: { day: '2020-02-29', size: 1.5 } },
      { lonDeg: NaN, latDeg: NaN, properties: { day: null, size: null } },
    ]);
  });

  it('reads a shapefile that was edited in place, by its index', async () => {
    const stem = exported(STREETS, 'shp')[0].name.slice(0, -4);
    const longer = "UPDATE {} SET geometry = GeomFromText('LINESTRING (1 1, 2 2, 3 1, 4 2, 5 1, 6 2)') WHERE rowid = 0";
    gdal.run([
      'ogrinfo',
      `${stem}.shp`,
      '-oo',
      'AUTO_REPACK=NO',
      '-dialect',
      'sqlite',
      '-sql',
      longer.replace('{}', stem),
    ]);
    const files = gdal.files(`${stem}.`);
    const { features } = await readLines(files, {}, quiet);
    expect(features.map(({ parts }) => parts[0].length / 2)).toEqual([6, CAFE_ROW[0].length]);
    await expect(readLines(without(files, 'shx'), {}, quiet)).rejects.toThrow(/\.shx/);
  });

  describe('a shapefile’s parts', () => {
    let files;
    beforeAll(() => {
      files = exported(
        collection(feature('LineString', HIGH_STREET, { name: 'Улица' }), ...STREETS.features),
        'shp',
        '-lco ENCODING=CP1251 -t_srs EPSG:32630',
      );
    });
    const edited = (extension, edit) =>
      files.map((file) => (file.name.endsWith(extension) ? { ...file, bytes: edit(file.bytes.slice()) } : file));

    it('are paired in any letter case, inside a zip with other files', async () => {
      const entries = files.map(({ name, bytes }) => [
        `gis/${name.endsWith('shp') ? name : name.toUpperCase()}`,
        bytes,
      ]);
      const bytes = zipSync({
        ...Object.fromEntries(entries),
        'README.txt': new TextEncoder().encode('Roads of the town.\nUse freely.\n'),
      });
      expect((await readLines([{ name: 'a.zip', bytes }], {}, quiet)).features[0].properties.name).toBe('Улица');
    });

    it('may lack the .dbf, with a warning', async () => {
      const notify = jest.fn();
      expect((await readLines(without(files, 'dbf'), {}, notify)).features).toHaveLength(3);
      expect(notify).toHaveBeenCalledWith(expect.objectContaining({ code: 'no-attributes' }));
    });

    it('need a CRS without the .prj', () =>
      expect(readLines(without(files, 'prj'), {}, quiet)).rejects.toThrow(/--crs/));

    it('leave out a deleted row', async () => {
      const deleted = edited('dbf', (bytes) => bytes.fill(0x2a, bytes[8], bytes[8] + 1));
      expect((await readLines(deleted, {}, quiet)).features.map(({ properties }) => properties.lanes)).toEqual([2, 1]);
    });

    it.each(['shp', 'dbf'])('are refused when the .%s is cut', async (extension) => {
      const cut = edited(extension, (bytes) => bytes.subarray(0, bytes.length - 20));
      await expect(readLines(cut, {}, quiet)).rejects.toMatchObject({ code: 'truncated-input' });
    });

    it('must be of one export', async () => {
      const other = exported(STOPS, 'shp').find(({ name }) => name.endsWith('dbf'));
      await expect(
        readLines(
          edited('dbf', () => other.bytes),
          {},
          quiet,
        ),
      ).rejects.toThrow(/3 shapes but 2 rows/);
    });

    it.each(['shp', 'dbf', 'prj', 'cpg'])('give only our own errors when the .%s is damaged', (extension) => {
      const { bytes } = files.find(({ name }) => name.endsWith(extension));
      return expectOnlyOurErrors(bytes, (damaged) =>
        readLines(
          edited(extension, () => damaged),
          {},
          quiet,
        ),
      );
    });
  });

  it('refuses a polygon shapefile', async () => {
    const files = exported(feature('Polygon', [[...HIGH_STREET, HIGH_STREET[0]]]), 'shp');
    await expect(readLines(files, {}, quiet)).rejects.toThrow(/polygons/);
  });
});
