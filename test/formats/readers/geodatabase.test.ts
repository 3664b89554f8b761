import { zipSync } from 'fflate';
import { distanceM } from '../../../src/engine/geodesy/distance';
import { readLines } from '../../../src/formats/inputs/read-lines';
import { readPoints } from '../../../src/formats/inputs/read-points';
import { unpack } from '../../../src/formats/containers/unpack';
import { reader } from '../../../src/formats/readers/geodatabase/geodatabase';
import { sortFiles } from '../../../src/pipeline/load/sort-files';
import { describeWithGdal, gdalFolder } from '../../gdal';
import { dataFile, dataPath, describeWithData } from '../../shared-data';
import { expectOnlyOurErrorsInLittleMemory } from '../damage';
import { failure, iso, read } from '../tracks/reading';

const quiet = () => undefined;

/** The layer in its own coordinates, in the terms of GeoJSON. */
async function ours(files, layer) {
  const file = files.find(({ name }) => name.endsWith('a00000001.gdbtable'));
  const [{ features }] = await reader.layers({ file, beside: files, options: { layer }, notify: quiet }, 'lines');
  return features.map(({ properties, lines, points }) => ({
    properties,
    parts: [...lines, points].map((xy) => [...xy]).filter(({ length }) => length > 0),
  }));
}

function expectSame(features, theirs, keyName = 'OBJECTID') {
  expect(features.length).toBe(theirs.length);
  theirs.forEach(({ id, properties, geometry }, i) => {
    const near = (value) => (typeof value === 'number' ? expect.closeTo(value, 6) : value);
    // GDAL writes a time that has no zone with or without one, by its version.
    const plain = (value) => (typeof value === 'string' ? value.replace(/(?<=T[\d:.]+)(Z|\+00:00)$/, '') : near(value));
    const paths = {
      Point: [[geometry?.coordinates]],
      MultiPoint: [geometry?.coordinates],
      MultiLineString: geometry?.coordinates,
    };
    expect(features[i]).toMatchObject({
      properties: {
        [keyName]: id,
        ...Object.fromEntries(Object.entries(properties).map(([name, value]) => [name, plain(value)])),
      },
      parts: (paths[geometry?.type] ?? []).map((path) => path.flatMap(([x, y]) => [near(x), near(y)])),
    });
  });
}

describeWithGdal('a file geodatabase that GDAL wrote', () => {
  const gdal = gdalFolder();
  const theirs = (layer) =>
    JSON.parse(gdal.run(`ogr2ogr -f GeoJSON -preserve_fid /vsistdout/ city.gdb ${layer}`)).features;
  let files;

  beforeAll(() => {
    const add = (name, types, rows, flags) => {
      gdal.write(`${name}.csv`, rows.join('\n'));
      gdal.write(`${name}.csvt`, types);
      gdal.run(
        `ogr2ogr -f OpenFileGDB ${name === 'Streets' ? '' : '-update'} -oo KEEP_GEOM_COLUMNS=NO ${flags} city.gdb ${name}.csv`,
      );
    };
    add(
      'Streets',
      'WKT,String,Integer(Int16),Integer,Real(Float32),Real,DateTime',
      [
        'WKT,Straße,level,count,width,slope,opened',
        '"MULTILINESTRING ZM ((652000 6862000 -3 0,652100.5 6861900 9 7),(651000 6861000 1 8,650000 6863000 2 9))",Café “Row” 東京,-2,-2000000000,7.3,-0.125,1999-07-20 20:17:40',
        ',,,,,,',
        '"LINESTRING ZM (652000 6862000 0 0,652001 6862001 0 0)",deleted,1,1,1,1,2024-01-01 00:00:00',
        `"LINESTRING ZM (652000 6862000 0 0,652002 6862002 0 0)",${'long '.repeat(99)},0,0,0,0,2024-02-29 23:59:59`,
      ],
      '-a_srs EPSG:2154+5720 -nlt MULTILINESTRINGZM',
    );
    gdal.run(['ogrinfo', 'city.gdb', '-sql', 'DELETE FROM Streets WHERE OBJECTID = 3']);
    // Object ids far apart leave blocks out of the index.
    add(
      'BusStops',
      'WKT,Integer,String',
      ['WKT,OBJECTID,name', 'POINT Z (-70.6 -33.9 5),7,Ñuñoa', 'POINT Z (-70.5 -33.8 5),500000,B'],
      '-a_srs EPSG:4326 -nlt POINTZ -lco CONFIGURATION_KEYWORD=TEXT_UTF16',
    );
    add(
      'Signs',
      'WKT,String',
      ['WKT,name', '"MULTIPOINT M (1 2 3,-4 -5 6)",pair'],
      '-a_srs EPSG:4326 -nlt MULTIPOINTM',
    );
    const fixes = [0, 1, 2].map((s) => `POINT (2.35 48.85${s}),2024-03-01 10:00:${s}0`);
    add('Log', 'WKT,DateTime', ['WKT,time', ...fixes], '-a_srs EPSG:4326 -nlt POINT');
    add(
      'Bends',
      'WKT,String',
      ['WKT,name', '"COMPOUNDCURVE ZM ((0 -50 1 1,0 0 1 2),CIRCULARSTRING (0 0 1 2,100 100 1 3,200 0 1 4))",bend'],
      '-a_srs EPSG:3857 -nlt MULTICURVEZM',
    );
    add('Pings', 'DateTime,Real,Real', ['time,lon,lat', '2024-03-01 10:00:00,2.35,48.85'], '-nlt NONE');
    files = gdal.filesIn('city.gdb');
  });

  it.each(['Streets', 'BusStops', 'Signs', 'Log'])('has the values that GDAL reads in %s', async (layer) =>
    expectSame(await ours(files, layer), theirs(layer)),
  );

  it('reads a plain table as a track', async () =>
    expect([...(await read(files, { layer: 'pings' })).track.latDeg]).toEqual([48.85]));

  it('turns a true curve into short chords', async () => {
    const [xy] = (await ours(files, 'Bends'))[0].parts;
    expect(xy.length).toBeGreaterThan(100);
    expect([...xy.slice(0, 4), ...xy.slice(-2)]).toEqual(
      [0, -50, 0, 0, 200, 0].map((value) => expect.closeTo(value, 3)),
    );
    for (let i = 4; i < xy.length - 2; i += 2)
      expect([Math.hypot(xy[i] - 100, xy[i + 1]), xy[i + 1] > 0]).toEqual([expect.closeTo(100, 2), true]);
  });

  it('chooses the layer for each input, from a folder or a zip', async () => {
    const zip = { name: 'city.zip', bytes: zipSync(Object.fromEntries(files.map(({ name, bytes }) => [name, bytes]))) };
    const [lonDeg, latDeg] = gdal
      .run('gdaltransform -s_srs EPSG:2154 -t_srs EPSG:4326', '652000 6862000\n')
      .split(' ')
      .map(Number);
    for (const given of [files, [zip]]) {
      const notify = jest.fn();
      const [line] = (await readLines(given, {}, notify)).features[0].parts;
      expect(distanceM(line[0], line[1], lonDeg, latDeg)).toBeLessThan(0.001);
      expect(notify.mock.calls[0][0].message).toMatch(/Read the layer Streets, and not Bends/);
      expect((await readPoints(given, {}, quiet)).features[0].properties.name).toBe('Ñuñoa');
      expect(iso((await read(given, { timeZone: 'Europe/Paris' })).track.timeMs)[2]).toBe('2024-03-01T09:00:20.000Z');
      expect(new Set((await sortFiles(given)).map(({ role }) => role)).size).toBe(1);
    }
    await expect(readLines(files, { layer: 'Rails' }, quiet)).rejects.toMatchObject(
      failure('bad-setting', /Streets, Log, BusStops/),
    );
  });

  it('names a missing part, a cut and a compressed layer', async () => {
    const streets = (changed) => readLines(changed, { layer: 'Streets' }, quiet);
    const isTable = ({ name }) => name.endsWith('09.gdbtable');
    await expect(streets(files.filter((file) => !isTable(file)))).rejects.toMatchObject(
      failure('missing-input', /a00000009.gdbtable/),
    );
    const cut = files.map((file) => (isTable(file) ? { ...file, bytes: file.bytes.slice(0, -5) } : file));
    await expect(streets(cut)).rejects.toMatchObject(failure('bad-value', /damaged or cut/));
    const compressed = files.map((file) => (isTable(file) ? { ...file, name: `${file.name}.cdf` } : file));
    await expect(streets(compressed)).rejects.toMatchObject(failure('unsupported', /Streets.*Uncompress/));
  });

  it.each([
    ['01.gdbtable', 'Streets'],
    ['09.gdbtable', 'Streets'],
    ['0a.gdbtablx', 'BusStops'],
    ['0d.gdbtable', 'Bends'],
  ])('gives features or our own error when %s is damaged', (ending, layer) => {
    const part = files.find(({ name }) => name.endsWith(ending));
    return expectOnlyOurErrorsInLittleMemory(part.bytes, (bytes) =>
      ours(
        files.map((file) => (file === part ? { ...file, bytes } : file)),
        layer,
      ),
    );
  });
});

describeWithData('a file geodatabase that ArcGIS wrote', () =>
  describeWithGdal('beside GDAL', () => {
    const gdal = gdalFolder();
    const path = 'cases/reading/format-geodatabase/TransitToyNetwork.gdb.zip';

    it('gives its streets as the roads', async () => {
      expect((await readLines([dataFile(path)], {}, quiet)).features).toHaveLength(8);
      expect((await sortFiles([dataFile(path)])).map(({ role }) => role)).toEqual(['roads']);
    });

    // ALL_LAYERS=1 compares every layer but the network's own, which takes a run of GDAL each.
    const listed = () =>
      [...gdal.run(['ogrinfo', '-q', dataPath(path)]).matchAll(/(?:Layer|\d+): (\w+)/g)]
        .map(([, name]) => name)
        .filter((name) => !/^ND?_\d/.test(name));
    it.each(process.env.ALL_LAYERS ? listed() : ['Streets', 'Stops', 'Calendars'])(
      'has the same values in %s',
      async (layer) => {
        const json = gdal.run(['ogr2ogr', '-f', 'GeoJSON', '-preserve_fid', '/vsistdout/', dataPath(path), layer]);
        const features = await ours(unpack([dataFile(path)]), layer);
        expectSame(
          features,
          JSON.parse(json).features,
          Object.keys(features[0]?.properties ?? {}).find((name) => /^(objectid|oid)$/i.test(name)),
        );
      },
    );
  }),
);
