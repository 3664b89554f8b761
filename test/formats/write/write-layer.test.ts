import fc from 'fast-check';
import Papa from 'papaparse';
import { buildLayers } from '../../reports/build-layers';
import { LAYER_SPECS } from '../../../src/reports/specs';
import { readLines } from '../../../src/formats/inputs/read-lines';
import { readPoints } from '../../../src/formats/inputs/read-points';
import { decimalWriter } from '../../../src/formats/write/cell-text';
import { csvCell } from '../../../src/formats/write/csv-cells';
import { esriFields } from '../../../src/formats/write/esri-features';
import { OUTPUT_FORMATS, writeLayer } from '../../../src/formats/write/write-layer';
import { at, drive, START_MS, steady } from '../../reports/drives';
import { describeWithGdal, gdalFolder } from '../../gdal';
import { textFile } from '../features/samples';

const FORMATS = Object.keys(OUTPUT_FORMATS);
const written = (layer, format) => [...writeLayer(layer, format)].join('');
const quiet = () => undefined;
const seeded = { seed: 1, numRuns: 60 };

describe('round trips', () => {
  const degrees = (most) => fc.integer({ min: -most * 1e7, max: most * 1e7 }).map((value) => value / 1e7);
  const vertex = fc.tuple(degrees(180), degrees(90));
  const row = fc.record({
    text: fc.oneof(
      fc.fullUnicodeString({ minLength: 1 }),
      fc.stringOf(fc.constantFrom(...'",;\r\n\t<>&]=- a1\\'), { minLength: 1 }),
    ),
    timeMs: fc.integer({ min: -1e12, max: 4e12 }),
    value: fc.oneof(
      fc.constant(NaN),
      fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0),
    ),
    place: vertex,
  });
  const rowsOfLayer = fc.array(row, { minLength: 1, maxLength: 5 });
  const fields = [
    { name: 'label', alias: 'Label', type: 'string' },
    { name: 'time_utc', alias: 'Time', type: 'date' },
    { name: 'value', alias: 'Value', type: 'double' },
  ];
  const layerOf = (rows) => ({
    spec: { id: 'stop_times', title: '', geometry: 'point', startTimeField: 'time_utc', fields },
    rowCount: rows.length,
    columns: [
      rows.map(({ text }) => text),
      Float64Array.from(rows, ({ timeMs }) => timeMs),
      Float64Array.from(rows, ({ value }) => value),
    ],
    geometry: {
      kind: 'point',
      lonDeg: Float64Array.from(rows, ({ place }) => place[0]),
      latDeg: Float64Array.from(rows, ({ place }) => place[1]),
    },
  });
  const readBack = async (rows, format) =>
    (await readPoints([textFile('a', written(layerOf(rows), format))], {}, quiet)).features;
  const iso = (timeMs) => new Date(timeMs).toISOString();

  it.each([
    ['geojson', iso],
    ['esrijson', (timeMs) => timeMs],
  ])('%s keeps every value', (format, timeOf) =>
    fc.assert(
      fc.asyncProperty(rowsOfLayer, async (rows) => {
        expect(await readBack(rows, format)).toMatchObject(
          rows.map(({ text, timeMs, value, place }) => ({
            lonDeg: place[0],
            latDeg: place[1],
            properties: { label: text, time_utc: timeOf(timeMs), value: Number.isNaN(value) ? null : value },
          })),
        );
      }),
      seeded,
    ),
  );

  it('gpx keeps every value that XML can hold', () =>
    fc.assert(
      fc.asyncProperty(rowsOfLayer, async (rows) => {
        const held = (text) =>
          [...text]
            .map((c) => ((c < ' ' && !'\t\r\n'.includes(c)) || c === '\ufffe' || c === '\uffff' ? '\ufffd' : c))
            .join('')
            .trim();
        expect(
          (await readBack(rows, 'gpx')).map(({ lonDeg, latDeg, properties: { label = '', time, value } }) => [
            lonDeg,
            latDeg,
            label,
            time,
            Number(value),
          ]),
        ).toEqual(rows.map(({ text, timeMs, value, place }) => [...place, held(text), iso(timeMs), value]));
      }),
      seeded,
    ));

  it('csv keeps every value, but for an apostrophe before a formula', () =>
    fc.assert(
      fc.property(rowsOfLayer, (rows) => {
        const { data } = Papa.parse(written(layerOf(rows), 'csv'), {
          header: true,
          skipEmptyLines: true,
          delimiter: ',',
          newline: '\n',
        });
        expect(data).toHaveLength(rows.length);
        rows.forEach(({ text, timeMs, value, place }, i) => {
          expect([text, `'${text}`]).toContain(data[i].label);
          expect(data[i].label).not.toMatch(/^\s*([=@]|[+-].*[a-df-z(])/s);
          expect([data[i].time_utc, parseFloat(data[i].value), Number(data[i].lon), Number(data[i].lat)]).toEqual([
            iso(timeMs),
            value,
            ...place,
          ]);
        });
      }),
      seeded,
    ));

  it.each(FORMATS)('%s keeps lines', (format) =>
    fc.assert(
      fc.asyncProperty(
        fc.array(fc.array(fc.array(vertex, { minLength: 2, maxLength: 4 }), { minLength: 1, maxLength: 3 }), {
          minLength: 1,
          maxLength: 3,
        }),
        async (lines) => {
          const paths = lines.map((parts) =>
            parts.map((part) => Float64Array.from(part.flatMap((place, m) => [...place, m]))),
          );
          const spec = { id: 'track_lines', title: '', geometry: 'polyline', hasM: true, fields: fields.slice(0, 1) };
          const layer = {
            spec,
            rowCount: lines.length,
            columns: [lines.map(() => 'x')],
            geometry: { kind: 'polyline', paths },
          };
          const { features } = await readLines([textFile('a', written(layer, format))], {}, quiet);
          expect(features.map(({ parts }) => parts.map((part) => [...part]))).toEqual(
            lines.map((parts) => parts.map((part) => part.flat())),
          );
        },
      ),
      { ...seeded, numRuns: 25 },
    ),
  );
});

it.each([
  ['=1+1', "'=1+1"],
  ['@SUM(A1)', "'@SUM(A1)"],
  ['-1+cmd|x', "'-1+cmd|x"],
  ['+A1', "'+A1"],
  [' =A1', "' =A1"],
  ['-12.5', '-12.5'],
  ['-1,5', '"-1,5"'],
  ['-1.2e-3', '-1.2e-3'],
  ['-', '-'],
  ['a;=1', '"a;=1"'],
])('writes the CSV cell %j as %j', (value, cell) => expect(csvCell(value)).toBe(cell));

it('writes decimals that read back as the rounded value', () =>
  fc.assert(
    fc.property(fc.integer({ min: -1e14, max: 1e14 }), fc.nat(8), fc.nat(13), (digits, decimals, dropped) => {
      const value = Math.trunc(digits / 10 ** dropped) / 10 ** decimals + 0;
      const text = decimalWriter(decimals)(value);
      expect([Number(text), /^-?\d+(\.\d*[1-9])?$/.test(text)]).toEqual([value, true]);
    }),
    { seed: 1, numRuns: 500 },
  ));

describe('field names for ArcGIS', () => {
  it('are ours unchanged', () => {
    for (const spec of Object.values(LAYER_SPECS)) {
      expect(esriFields(spec).map(({ name }) => name)).toEqual(spec.fields.map(({ name }) => name.toLowerCase()));
    }
  });

  it('are mended, and stay distinct', () => {
    const names = [
      'Speed (km/h)',
      'speed_km_h',
      'Durée',
      '2nd',
      'OBJECTID',
      'time',
      '速度',
      '方向',
      `${'x'.repeat(30)}a`,
      `${'x'.repeat(30)}b`,
    ];
    const fields = esriFields({ fields: names.map((name) => ({ name, alias: name, type: 'double' })) });
    expect(fields.map(({ name }) => name)).toEqual([
      'Speed_km_h_2',
      'speed_km_h',
      'Duree',
      'field_2nd',
      'OBJECTID_',
      'time_',
      'field_',
      'field__2',
      'x'.repeat(30),
      `${'x'.repeat(28)}_2`,
    ]);
    expect(fields.map(({ alias }) => alias)).toEqual(names);
  });
});

describeWithGdal('GDAL opens what we write', () => {
  const gdal = gdalFolder();
  const steps = [...steady(300, { 100: 5 }), [40, null, 'none'], [41, 310, 'odometer'], [42, 320, 'odometer']];
  const matched = drive(
    [
      [0, 0],
      [200, 0],
      [200, 200],
    ],
    steps,
    { tripId: 'Bus <9> & "Co"' },
  );
  const layers = buildLayers([matched], {
    stops: { name: 'stops', features: [{ ...at(100, -5), properties: {} }] },
    beacons: [{ id: 'b', timeMs: START_MS + 500, ...at(5, 3) }],
  });

  /** The features as GDAL understands them. */
  function opened(id, format, flags = []) {
    const name = id + OUTPUT_FORMATS[format].extension;
    gdal.write(name, written(layers[id], format));
    return gdal
      .run(['ogrinfo', '-q', '-ro', name, ...flags])
      .split('OGRFeature')
      .slice(1);
  }

  it.each([
    [
      'csv',
      ['-al', '-oo', 'X_POSSIBLE_NAMES=lon', '-oo', 'Y_POSSIBLE_NAMES=lat'],
      /time_utc \(String\) = 2024-05-01T08:00:00.000Z/,
    ],
    ['geojson', ['-al'], /time_utc \(DateTime\) = 2024\/05\/01 08:00:00\+00/],
    ['esrijson', ['-al'], /time_utc \(\w+\) = (1714550400000|2024\/05\/01 08:00:00)/],
    ['gpx', ['track_points'], /time \(DateTime\) = 2024\/05\/01 08:00:00\+00/],
  ])('positions as %s', (format, flags, time) => {
    const features = opened('positions', format, flags);
    expect(features).toHaveLength(steps.length - (format === 'gpx' ? 1 : 0));
    expect(features[0]).toMatch(time);
    expect(features[0]).toContain('POINT (13.4 52.5)');
  });

  it.each([
    ['csv', ['-al'], 'MULTILINESTRING M ((13.4 52.5 0,'],
    ['geojson', ['-al'], 'LINESTRING (13.4 52.5,'],
    ['esrijson', ['-al'], 'LINESTRING M (13.4 52.5 0,'],
    ['gpx', ['tracks'], 'MULTILINESTRING ((13.4 52.5,'],
  ])('track lines as %s', (format, flags, geometry) => {
    const features = opened('track_lines', format, flags);
    expect(features).toHaveLength(2);
    expect(features[0]).toContain(geometry);
    expect(features[0]).toContain('= Bus <9> & "Co"');
  });

  it.each(['trips', 'path', 'gps_quality', 'stop_times', 'beacon_errors'])('%s as Esri JSON', (id) => {
    expect(opened(id, 'esrijson', ['-al']).filter((feature) => /POINT|LINESTRING/.test(feature))).toHaveLength(
      layers[id].rowCount,
    );
  });
});
