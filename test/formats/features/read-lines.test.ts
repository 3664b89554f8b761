import { zipSync } from 'fflate';
import { linesFromEsriJson } from '../../../src/formats/readers/json/esri-json';
import { readLines } from '../../../src/formats/inputs/read-lines';
import {
  CAFE_ROW,
  collection,
  ESRI_LINES,
  feature,
  GPX,
  GTFS,
  HIGH_STREET,
  jsonFile,
  KML,
  partsOf,
  STOPS,
  STREETS,
  textFile,
  WKT_CSV,
} from './samples';

async function read(files, options = {}) {
  const notices = [];
  const { features } = await readLines([files].flat(), options, (notice) => notices.push(notice.code));
  return { features, parts: features.map(partsOf), notices };
}
const near = (values) => values.map((value) => expect.closeTo(value, 7));
const zipOf = (entries) => ({
  name: 'archive.zip',
  bytes: zipSync(Object.fromEntries(Object.entries(entries).map(([name, text]) => [name, textFile(name, text).bytes]))),
});

describe('GeoJSON', () => {
  it('keeps parts and attributes', async () => {
    const { features, parts, notices } = await read(jsonFile(STREETS, 'no-extension'));
    expect(parts).toEqual([[HIGH_STREET.flat()], CAFE_ROW.map((part) => part.flat())]);
    expect(features[1].properties).toEqual({ name: 'Café “Row” & Co', lanes: 1 });
    expect(notices).toEqual([]);
  });

  it.each([
    ['a feature', JSON.stringify(STREETS.features[0])],
    ['a bare geometry', JSON.stringify(STREETS.features[0].geometry, null, 2)],
    ['a list', JSON.stringify(STREETS.features)],
    ['one feature a line', STREETS.features.map((one) => JSON.stringify(one)).join('\r\n')],
    ['a text sequence', STREETS.features.map((one) => `\x1e${JSON.stringify(one)}\n`).join('')],
    [
      'a geometry collection',
      JSON.stringify({ type: 'GeometryCollection', geometries: [STREETS.features[0].geometry] }),
    ],
  ])('reads %s', async (_, text) => {
    expect((await read(textFile('a', text))).parts[0]).toEqual([HIGH_STREET.flat()]);
  });

  it('turns the feature’s id, booleans and lists into cells', async () => {
    const { features } = await read(
      jsonFile({ ...feature('LineString', HIGH_STREET, { oneway: true, refs: [1, 2] }), id: 'way/5' }),
    );
    expect(features[0].properties).toEqual({ id: 'way/5', oneway: 'true', refs: '[1,2]' });
  });

  it('reports what it leaves out, and never reads null as 0', async () => {
    const broken = feature('LineString', [
      [1, 2],
      [null, null],
      [3, 4],
    ]);
    const { parts, notices } = await read(jsonFile(collection(broken, feature(null), feature('LineString', [[1, 2]]))));
    expect(parts).toEqual([[[1, 2, 3, 4]]]);
    expect(notices).toEqual(['vertices-skipped', 'features-skipped']);
  });
});

describe('coordinate systems', () => {
  const projected = collection(
    feature('LineString', [
      [500000, 0],
      [500000, 110530.158802],
    ]),
  );
  const expected = [[near([3, 0, 3, 1])]];
  const named = (name) => ({ ...projected, crs: { type: 'name', properties: { name } } });

  it('follows the legacy crs member, ahead of the option', async () => {
    expect((await read(jsonFile(named('urn:ogc:def:crs:EPSG::32631')), { crs: 27700 })).parts).toEqual(expected);
  });

  it('takes the option when the file states nothing, or something impossible', async () => {
    for (const json of [projected, named('urn:ogc:def:crs:OGC:1.3:CRS84'), named('Local grid')]) {
      expect((await read(jsonFile(json), { crs: 'EPSG:32631' })).parts).toEqual(expected);
    }
  });

  it('leaves degrees alone when the option is meant for another input', async () => {
    expect((await read(jsonFile(STREETS), { crs: 2154 })).parts[0]).toEqual([HIGH_STREET.flat()]);
  });

  it('asks for the CRS of projected coordinates', async () => {
    await expect(read(jsonFile(projected))).rejects.toThrow(/500000.*not degrees.*--crs/);
  });

  it('names swapped axes', async () => {
    const swapped = feature('LineString', [
      [45.5, -122.6],
      [45.6, -122.7],
    ]);
    await expect(read(jsonFile(swapped))).rejects.toThrow(/swapped.*longitude first/);
  });

  it('wraps longitudes beyond 180°', async () => {
    expect(
      (
        await read(
          jsonFile(
            feature('LineString', [
              [179, -17],
              [181, -17],
            ]),
          ),
        )
      ).parts,
    ).toEqual([[[179, -17, -179, -17]]]);
  });
});

describe('Esri JSON', () => {
  it('projects paths and drops M', async () => {
    const { features, parts } = await read(jsonFile(ESRI_LINES));
    expect(parts).toEqual([[near([0, 0, 1, 1])]]);
    expect(features[0].properties).toEqual({ OBJECTID: 7 });
  });

  it('reads a feature collection', async () => {
    expect((await read(jsonFile({ layers: [{ featureSet: ESRI_LINES }] }))).parts).toEqual([[near([0, 0, 1, 1])]]);
  });

  it('undoes quantisation', async () => {
    const transform = { originPosition: 'upperLeft', scale: [0.1, 0.1], translate: [10, 50] };
    const { parts } = await read(
      jsonFile({
        transform,
        features: [
          {
            geometry: {
              paths: [
                [
                  [1, 2],
                  [3, -1],
                ],
              ],
            },
          },
        ],
      }),
    );
    expect(parts).toEqual([[near([10.1, 49.8, 10.4, 49.9])]]);
  });

  it.each([
    [
      'an arc through a point',
      {
        c: [
          [-1, 0],
          [0, 1],
        ],
      },
      1,
    ],
    ['a clockwise arc about a centre', { a: [[-1, 0], [0, 0], 0, 1] }, -1],
    ['an ellipse', { a: [[-1, 0], [0, 0], 0, 0, 0, 1, 0.5] }, 0.5],
    [
      'a Bézier curve',
      {
        b: [
          [-1, 0],
          [1, 1],
          [-1, 1],
        ],
      },
      0.75,
    ],
  ])('follows %s', async (_, curve, apex) => {
    const [[part]] = (await read(jsonFile({ curvePaths: [[[1, 0], curve]] }))).parts;
    const middle = part.length / 2 - 1;
    expect([...part.slice(middle, middle + 2), ...part.slice(-2)]).toEqual(near([0, apex, -1, 0]));
  });

  it('takes an empty page from a service, but not an empty file', async () => {
    const empty = { ...ESRI_LINES, features: [] };
    expect((await linesFromEsriJson(empty)).features).toEqual([]);
    await expect(read(jsonFile(empty))).rejects.toMatchObject({ code: 'empty-input' });
  });

  it('recognises a saved error', async () => {
    await expect(read(jsonFile({ error: { code: 499, message: 'Token Required' } }))).rejects.toThrow(/Token Required/);
  });
});

describe('GPX, KML and tables', () => {
  it('reads tracks and routes from GPX', async () => {
    const { features, parts } = await read(textFile('a', GPX));
    expect(parts).toEqual([[[6, 5, 8, 7]], [[2, 1, 2.2, 1.5, 4, 3]]]);
    expect(features.map(({ properties }) => properties.name)).toEqual(['Driven', 'Planned']);
  });

  it('reads a KMZ, passing over its icons', async () => {
    const { features, parts } = await read(
      zipOf({ 'doc.kml': KML, 'files/icon.png': '\x89PNG\r\n\x1a\n\0\0\0\rIHDR' }),
    );
    expect(parts).toEqual([
      [
        [1, 2, 3, 4],
        [5, 6, 7, 8],
      ],
    ]);
    expect(features[0].properties).toEqual({ name: 'Line 9', dir: '0' });
  });

  it('reads WKT in any case, with Z, M or an SRID', async () => {
    const { features, parts } = await read(textFile('a.csv', WKT_CSV));
    expect(parts).toEqual([
      [[1, 2, 3, 4]],
      [
        [5, 6, 7, 8],
        [9, 10, 11, 12],
      ],
      [[1, 2, 3, 4]],
    ]);
    expect(features[0].properties).toEqual({ id: '1' });
  });

  it('names the line of WKT that is cut off', async () => {
    await expect(read(textFile('a.csv', `${WKT_CSV}4,"LINESTRING (1 2, 3"\n`))).rejects.toMatchObject({
      code: 'bad-value',
      line: 5,
    });
  });

  it('joins a table of points into a line, and says so', async () => {
    const { parts, notices } = await read(textFile('a.csv', 'lat,lon\n51.5,-0.12\n51.6,-0.13\n'));
    expect(parts).toEqual([[[-0.12, 51.5, -0.13, 51.6]]]);
    expect(notices).toContain('rows-joined');
  });
});

it('says when it joins the layers of an archive', async () => {
  const { features, notices } = await read(zipOf({ 'roads.json': JSON.stringify(STREETS), 'rails.csv': WKT_CSV }));
  expect([features.length, notices]).toEqual([5, ['layers-joined']]);
});

describe('GTFS', () => {
  it('does not claim a table of WKT that has a feed’s column names', async () => {
    const { parts } = await read(textFile('routes.txt', 'route_id,route_type,wkt\n1,3,"LINESTRING (1 2,3 4)"\n'));
    expect(parts).toEqual([[[1, 2, 3, 4]]]);
  });

  it('orders shapes by sequence and names their routes', async () => {
    const { features, parts, notices } = await read(zipOf(GTFS));
    expect(parts[0]).toEqual([[-0.12, 51.5, -0.119, 51.501, -0.118, 51.502]]);
    expect(features.map(({ properties }) => properties)).toMatchObject([
      { shape_id: 'out', route_id: 'r1', route_short_name: '07', route_long_name: 'Bridge, Market', direction_id: '0' },
      { shape_id: 'back', direction_id: '1' },
    ]);
    expect(notices).toEqual([]);
  });

  it('joins files that have blanks after their commas', async () => {
    const { features } = await read(zipOf({ ...GTFS, 'trips.txt': GTFS['trips.txt'].replaceAll(',', ', ') }));
    expect(features[0].properties).toMatchObject({ route_short_name: '07', direction_id: '0' });
  });

  it('reads shapes alone, under any name', async () => {
    expect(
      (await read(textFile('x.csv', GTFS['shapes.txt'].replace('shape_id', 'Shape ID')))).features[1].properties,
    ).toEqual({ shape_id: 'back' });
  });

  it('says when a feed has no shapes', async () => {
    await expect(read(zipOf({ 'stops.txt': GTFS['stops.txt'], 'trips.txt': GTFS['trips.txt'] }))).rejects.toThrow(
      /no shapes.txt/,
    );
  });
});

it.each([
  ['polygons', jsonFile(feature('Polygon', [[...HIGH_STREET, HIGH_STREET[0]]])), /polygons.*Polygon To Line/],
  ['Esri rings', jsonFile({ features: [{ attributes: {}, geometry: { rings: [HIGH_STREET] } }] }), /polygons/],
  ['points', jsonFile(STOPS), /holds points.*Points To Line/],
  ['TopoJSON', jsonFile({ type: 'Topology', arcs: [] }), /TopoJSON/],
  ['other XML', textFile('a.xml', '<html/>'), /looks like XML \(html\)\. Give .*GeoPackage/],
  ['a table without geometry', textFile('a.csv', 'id,name\n1,High Street\n2,Low Street\n'), /no column of WKT/],
  ['a lone .dbf', textFile('roads.dbf', 'x'), /give the \.shp/],
  ['an empty file', textFile('a.geojson', ''), /empty/],
  ['a cut file', textFile('a.geojson', JSON.stringify(STREETS).slice(0, 150)), /ends before/],
])('refuses %s', (_, file, message) => expect(read(file)).rejects.toThrow(message));

it.each([
  [
    'PostGIS, with Z and a CRS',
    '01020000A0E610000002000000' +
      '000000000000F03F00000000000000400000000000002240' +
      '000000000000084000000000000010400000000000002240',
  ],
  [
    'big-endian WKB as bytes',
    '\\x000000000200000002' + '3ff0000000000000400000000000000040080000000000004010000000000000',
  ],
  ['GeoJSON', '"{""coordinates"": [[1, 2], [3, 4]], ""type"": ""LineString""}"'],
  ['a list of vertices', '"[[1.0,2.0],[3.0,4.0]]"'],
])('reads a cell of %s', async (_, cell) => {
  const file = textFile('a.csv', `id;geo_point;shape\n7;3.0, 2.0;${cell}\n`);
  const { features } = await readLines([file], {}, () => undefined);
  expect(features.map(partsOf)).toEqual([[[1, 2, 3, 4]]]);
});
