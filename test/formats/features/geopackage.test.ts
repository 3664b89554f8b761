import { distanceM } from '../../../src/engine/geodesy/distance';
import { detectFile } from '../../../src/formats/inputs/detect';
import { readLines } from '../../../src/formats/inputs/read-lines';
import { readPoints } from '../../../src/formats/inputs/read-points';
import { describeWithGdal, gdalFolder } from '../../gdal';
import { expectOnlyOurErrors } from '../damage';
import { failure, iso, read } from '../tracks/reading';
import { collection, feature, HIGH_STREET, partsOf, STOPS, STREETS } from './samples';

describeWithGdal('GeoPackages as GDAL writes them', () => {
  const gdal = gdalFolder();
  const quiet = () => undefined;
  const file = (name) => gdal.files(`${name}.gpkg`)[0];
  const sql = (name, statement) => gdal.run(['ogrinfo', `${name}.gpkg`, '-sql', statement]);
  function add(name, layer, source, flags = '') {
    const [path, text] = typeof source === 'string' ? ['in.csv', source] : ['in.geojson', JSON.stringify(source)];
    gdal.write(path, text);
    gdal.run(`ogr2ogr ${file(name) ? '-update' : ''} -nln ${layer} ${flags} ${name}.gpkg ${path}`);
    return file(name);
  }

  it('reads every row and value of a table that spans many pages', async () => {
    const wavy = (length) => Array.from({ length }, (_, i) => [i / 1024, (i % 7) / 64]);
    // The lengths pass each size at which a row starts to run on to further pages.
    const rows = Array.from({ length: 600 }, (_, i) =>
      feature('LineString', wavy(2 + i), {
        'name, "é" (1)': `Straße ${i}`,
        n: (-3) ** (i % 34),
        x: i % 3 ? i / 8 : null,
      }),
    );
    const { features } = await readLines([add('long', 'roads', collection(...rows))], {}, quiet);
    expect(features.map(({ properties }) => properties)).toEqual(
      rows.map(({ properties }, i) => ({ fid: i + 1, ...properties })),
    );
    expect(features.map(partsOf).join()).toBe(rows.map(({ geometry }) => geometry.coordinates).join());
  });

  it('follows edits: a deleted row, an added column, a negative id and a long integer', async () => {
    add('edited', 'roads', STREETS, '-lco SPATIAL_INDEX=NO');
    sql('edited', 'INSERT INTO roads (fid, geom, lanes) SELECT -7, geom, 9007199254740993 FROM roads WHERE fid = 1');
    sql('edited', 'DELETE FROM roads WHERE fid = 2');
    sql(
      'edited',
      "ALTER TABLE roads ADD COLUMN oneway TEXT(3) CHECK (CAST(oneway AS TEXT) IN ('no', 'yes')) DEFAULT 'no'",
    );
    expect((await readLines([file('edited')], {}, quiet)).features.map(({ properties }) => properties)).toEqual([
      { fid: -7, name: null, lanes: '9007199254740993', oneway: 'no' },
      { fid: 1, name: 'High Street', lanes: 2, oneway: 'no' },
    ]);
  });

  it('turns arcs into chords', async () => {
    const curved = 'id,WKT\n1,"MULTICURVE(COMPOUNDCURVE((-0.02 0,-0.01 0),CIRCULARSTRING(-0.01 0,0 0.01,0.01 0)))"\n';
    const [part] = partsOf((await readLines([add('curved', 'roads', curved)], {}, quiet)).features[0]);
    expect([...part.slice(0, 4), ...part.slice(-2)]).toEqual([-0.02, 0, -0.01, 0, 0.01, 0]);
    expect(part.length).toBeGreaterThan(100);
    for (let i = 2; i < part.length; i += 2) {
      expect(Math.hypot(part[i], part[i + 1])).toBeCloseTo(0.01, 9);
      expect(part[i + 1]).toBeGreaterThan(-1e-9);
    }
  });

  describe('with several layers', () => {
    const fixes = HIGH_STREET.map((at, i) => feature('Point', at, { time: `2024-03-01T10:00:0${i}Z` }));
    let town;
    beforeAll(() => {
      add('town', 'rivers', collection(...Array(9).fill(feature('LineString', HIGH_STREET))));
      add('town', 'streets', STREETS);
      add('town', 'b7', collection(...fixes), '-t_srs EPSG:32630 -dim XYZ');
      town = add('town', 'shelters', STOPS);
    });

    it('takes the one that suits each input, and says so', async () => {
      const notify = jest.fn();
      expect((await readLines([town], {}, notify)).features).toHaveLength(2);
      expect(notify.mock.calls).toMatchObject([[{ message: expect.stringMatching(/streets, and not rivers/) }]]);
      expect((await readPoints([town], {}, quiet)).features[0].properties.name).toBe('Bridge');
      const { track } = await read(town);
      expect(iso(track.timeMs)[2]).toBe('2024-03-01T10:00:02.000Z');
      expect(distanceM(track.lonDeg[2], track.latDeg[2], ...HIGH_STREET[2])).toBeLessThan(0.001);
    });

    it('takes the one that the user names', async () => {
      expect((await readLines([town], { layer: 'Rivers' }, quiet)).features).toHaveLength(9);
      await expect(readLines([town], { layer: 'x' }, quiet)).rejects.toMatchObject(
        failure('bad-setting', /rivers, b7/),
      );
    });

    it('is given a role', async () => {
      expect(await detectFile(town)).toEqual({ format: 'GeoPackage', role: 'track' });
      expect((await detectFile(add('stops', 'stops', STOPS))).role).toBe('points');
      expect((await detectFile(add('stops', 'streets', STREETS))).role).toBe('lines');
    });

    it('warns while another program has it open', async () => {
      expect((await read({ ...town, bytes: town.bytes.slice().fill(2, 18, 20) })).codes).toContain('file-in-use');
    });

    it('is refused when cut', () =>
      expect(read({ ...town, bytes: town.bytes.subarray(0, -1) })).rejects.toMatchObject(failure('truncated-input')));
  });

  it('gives only our own errors when damaged', () => {
    // Small pages and no index leave little of the file where damage is harmless.
    const flags = '--config OGR_SQLITE_PRAGMA page_size=512 -dsco ADD_GPKG_OGR_CONTENTS=NO -lco SPATIAL_INDEX=NO';
    const { bytes } = add('small', 'roads', STREETS, flags);
    return expectOnlyOurErrors(bytes, (damaged) => readLines([{ name: 'a', bytes: damaged }], {}, quiet));
  });
});
