import { detectFile } from '../../../src/formats/inputs/detect';
import { readLines } from '../../../src/formats/inputs/read-lines';
import { readRows } from '../../../src/formats/inputs/read-rows';
import { rowProperties } from '../../../src/formats/table/table';
import { dataFile, describeWithData } from '../../shared-data';
import { expectOnlyOurErrorsInLittleMemory } from '../damage';
import { failure, iso, read, rounded } from '../tracks/reading';
import { sampleFile } from './files/files';

const quiet = () => undefined;

it.each(['snappy', 'plain', 'zstd', 'gzip', 'lz4_raw'])('reads the types that DuckDB wrote with %s', async (codec) => {
  const rows = await readRows(sampleFile(`fixes-${codec}.parquet`), {}, quiet);
  expect([rows.rowCount, rowProperties(rows, 1).speed]).toEqual([40, null]);
  expect(rowProperties(rows, 2)).toEqual({
    vehicle_id: 'bus 0',
    message_id: '9007199254740995',
    time: '2024-03-01T10:00:01.250Z',
    depot_time: '2024-03-01T11:00:00',
    service_day: '2024-03-01',
    'position.latitude': 52.5,
    'position.longitude': expect.closeTo(-13.3999, 9),
    speed: 6.8,
    fare: 1002,
    doors: 'false',
    flags: '[2,7]',
  });
});

it('reads a table as a track, with the column that its folder names', async () => {
  const file = sampleFile('fixes-snappy.parquet', 'fleet/depot=North%20Yard/part-0');
  expect(await detectFile(file)).toEqual({ role: 'track', format: 'Parquet' });
  const { trips, track } = await read([file, { name: 'fleet/_SUCCESS', bytes: new Uint8Array() }]);
  expect(trips.map(({ id }) => id)).toEqual(['bus 0', 'bus 1']);
  expect([iso(track.timeMs)[19], track.latDeg[19]]).toEqual(['2024-03-01T10:00:19.250Z', 52.5]);
  expect(trips[0].attributes.columns[trips[0].attributes.names.indexOf('depot')][0]).toBe('North Yard');
});

it.each(['wkb', 'geoarrow', 'own-crs', 'native'])('reads the lines that GDAL wrote as %s', async (form) => {
  const file = sampleFile(`lines-${form}.parquet`);
  expect(await detectFile(file)).toEqual({ role: 'lines', format: 'GeoParquet' });
  const { features } = await readLines([file], {}, quiet);
  expect(features.map(({ properties }) => properties)).toEqual([{ name: 'Café Row' }, { name: null }]);
  expect(features.map(({ parts }) => parts.map((part) => rounded(part).join()))).toEqual([
    ['2.35,48.85,2.36,48.85', '2.37,48.85,2.37,48.86'],
    ['2.3,48.8,2.31,48.81'],
  ]);
});

it('names a compression that it does not read, and notices a cut', async () => {
  await expect(read(sampleFile('fixes-brotli.parquet'))).rejects.toMatchObject(
    failure('unsupported', /BROTLI.*Snappy/),
  );
  const cut = { name: 'a', bytes: sampleFile('fixes-snappy.parquet').bytes.slice(0, -20) };
  await expect(read(cut)).rejects.toMatchObject(failure('bad-value', /damaged or cut/));
});

it.each(['fixes-plain', 'fixes-snappy', 'fixes-zstd', 'fixes-lz4_raw', 'lines-wkb', 'lines-geoarrow'])(
  'gives rows or our own error for a damaged %s',
  (name) =>
    expectOnlyOurErrorsInLittleMemory(sampleFile(`${name}.parquet`).bytes, (bytes) =>
      readRows({ name, bytes }, {}, quiet),
    ),
);

describeWithData('Overture’s roads', () => {
  it('are read with their nested fields', async () => {
    const { features } = await readLines([dataFile('cases/reading/format-geoparquet/input.parquet')], {}, quiet);
    expect(features).toHaveLength(400);
    expect(JSON.parse(features[0].properties.connector_ids).length).toBeGreaterThan(1);
  });
});
