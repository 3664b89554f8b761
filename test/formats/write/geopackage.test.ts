import { spawnSync } from 'node:child_process';
import Papa from 'papaparse';
import { readPoints } from '../../../src/formats/inputs/read-points';
import { geoPackageParts } from '../../../src/formats/write/geopackage/geopackage';
import { writeLayer } from '../../../src/formats/write/write-layer';
import { describeWithGdal, gdalFolder } from '../../gdal';

const field = (name, type, decimals?) => ({ name, alias: name, type, decimals });
const series = (count, valueAt) => Float64Array.from({ length: count }, (_, row) => valueAt(row));
const INTEGERS = [0, 1, -1, 127, 128, -128, -129, 32_768, -8_388_609, 2 ** 31 - 1, NaN];
/** Enough for three levels of pages, and of the spatial index. */
const ROWS = 9000;

const positions = {
  spec: {
    id: 'positions',
    title: 'Positions',
    geometry: 'point',
    fields: [
      field('time_utc', 'date'),
      field('speed_mps', 'double', 2),
      field('count', 'integer'),
      field('wide', 'double'),
      field('Say "when"', 'string'),
      field('FID', 'string'),
    ],
  },
  rowCount: ROWS,
  columns: [
    series(ROWS, (row) => (row === 3 ? NaN : Date.UTC(2024, 2, 1) + 1001 * row)),
    series(ROWS, (row) => row / 7 - 5),
    series(ROWS, (row) => INTEGERS[row % INTEGERS.length]),
    series(ROWS, (row) => (-7.5) ** (row % 20) * 2 ** (row % 20)),
    // Some are about as long as a page, and some are many pages long.
    Array.from({ length: ROWS }, (_, row) =>
      row === 2 ? null : 'Café 東京,'.repeat(row < 40 ? 290 + row : row === 50 ? 5000 : 6),
    ),
    Array.from({ length: ROWS }, (_, row) => `00${row}`),
  ],
  geometry: {
    kind: 'point',
    lonDeg: series(ROWS, (row) => (row === 1 ? NaN : -0.5 + row / 9001)),
    latDeg: series(ROWS, (row) => 51 + row / 1e5),
  },
};
const lines = (id, hasM, paths) => ({
  spec: { id, title: id, geometry: 'polyline', hasM, fields: [field('geom', 'integer')] },
  rowCount: paths.length,
  columns: [series(paths.length, (row) => row)],
  geometry: { kind: 'polyline', paths: paths.map((row) => row.map((path) => Float64Array.from(path))) },
});
const path = lines('path', true, [
  [
    [1, 2, 0, 3, 4, 10.5],
    [5, 6, 20, 7, 8, 30],
  ],
  [],
]);
const bytes = Buffer.concat(
  geoPackageParts([positions, path, lines('trips', false, [[[1, 2, 3, 4]]]), lines('coverage', false, [])]),
);

it('is read back by our own reader', async () => {
  const { features } = await readPoints([{ name: 'a', bytes }], { layer: 'positions' }, () => undefined);
  expect([features.length, features[50].properties['Say "when"'].length]).toEqual([ROWS, 40_000]);
});

describeWithGdal('a GeoPackage that we wrote', () => {
  const gdal = gdalFolder();
  beforeAll(() => gdal.write('out.gpkg', bytes));
  const sql = (query) => gdal.run(['ogrinfo', '-q', 'out.gpkg', '-sql', query]);
  const expectSound = () => {
    const checks =
      "SELECT (SELECT group_concat(integrity_check) FROM pragma_integrity_check) || rtreecheck('rtree_positions_geom') || rtreecheck('rtree_path_geom_2') AS said";
    expect(sql(checks)).toMatch(/said \(String\) = okokok/);
  };

  it('passes SQLite’s checks of the file and of its spatial indexes', expectSound);

  const hasValidator = spawnSync('/usr/bin/python3', ['-c', 'import osgeo_utils']).status === 0;
  (hasValidator ? it : it.skip)('passes GDAL’s validator', () =>
    expect(gdal.run('/usr/bin/python3 -m osgeo_utils.samples.validate_gpkg --extra --warning-as-error out.gpkg')).toBe(
      '',
    ),
  );

  it('has the values of the CSV, with their types', () => {
    gdal.run('ogr2ogr out.geojson out.gpkg positions');
    const { features } = JSON.parse(Buffer.from(gdal.files('out.geojson')[0].bytes).toString());
    const csv = Papa.parse([...writeLayer(positions, 'csv')].join(''), { header: true, skipEmptyLines: true }).data;
    const number = (text) => (text === '' ? null : Number(text));
    expect(
      features.map(({ properties: p }) =>
        [p.time_utc && Date.parse(p.time_utc), p.speed_mps, p.count, p.wide, p['Say "when"'], p.FID].join(),
      ),
    ).toEqual(
      csv.map((row) =>
        [
          row.time_utc && Date.parse(row.time_utc),
          ...[row.speed_mps, row.count, row.wide].map(number),
          row['Say "when"'],
          row.FID,
        ].join(),
      ),
    );
    expect([features[1].geometry, features[2].geometry.coordinates]).toEqual([
      null,
      [-0.4997778, 51.00002].map((deg) => expect.closeTo(deg, 7)),
    ]);
    expect(gdal.run('ogrinfo -so out.gpkg positions')).toMatch(
      /EPSG",4326[^]*time_utc: DateTime[^]*speed_mps: Real[^]*count: Integer /,
    );
  });

  it('has lines with their M values, and finds features by place', () => {
    expect(gdal.run('ogrinfo -q out.gpkg path trips coverage')).toMatch(
      /MULTILINESTRING M \(\(1 2 0,3 4 10.5\),\(5 6 20,7 8 30\)\)[^]*MULTILINESTRING \(\(1 2,3 4\)\)[^]*coverage/,
    );
    expect(gdal.run('ogrinfo -q -spat -1 51.049995 1 51.050095 out.gpkg positions').match(/POINT/g)).toHaveLength(10);
  });

  it('stays sound when a GIS edits it', () => {
    sql('DELETE FROM positions WHERE fid_2 % 3 = 0');
    gdal.run('ogr2ogr -append -nln positions -limit 99 out.gpkg out.geojson');
    expectSound();
  });
});
