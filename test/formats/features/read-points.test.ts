import { pointsFromEsriJson } from '../../../src/formats/readers/json/esri-json';
import { readPoints } from '../../../src/formats/inputs/read-points';
import { collection, feature, GPX, GTFS, jsonFile, KML, STREETS, textFile } from './samples';

const read = async (...files) => (await readPoints(files, {}, () => undefined)).features;

it.each([
  ['GPX', GPX],
  ['KML', KML],
  ['CSV', 'name;Latitude;Longitude\nBridge;51,5;-0,12\n'],
  ['WKT', 'name,WKT\nBridge,POINT (-0.12 51.5)\n'],
  ['JSON records', '[{"name":"Bridge","lat":51.5,"lon":-0.12}]'],
  ['Esri JSON', JSON.stringify({ features: [{ attributes: { name: 'Bridge' }, geometry: { x: -0.12, y: 51.5 } }] })],
])('reads a stop from %s', async (_, text) => {
  expect(await read(textFile('stops', text))).toMatchObject([
    { lonDeg: -0.12, latDeg: 51.5, properties: { name: 'Bridge' } },
  ]);
});

it('keeps a feature without geometry, and splits a multipoint', async () => {
  const points = await read(
    jsonFile(
      collection(
        feature(null),
        feature('MultiPoint', [
          [1, 2],
          [3, 4],
        ]),
      ),
    ),
  );
  expect(points.map(({ lonDeg, latDeg }) => [lonDeg, latDeg])).toEqual([
    [NaN, NaN],
    [1, 2],
    [3, 4],
  ]);
});

it('reads Esri’s empty points as NaN', async () => {
  const features = [{ x: null }, { x: 'NaN', y: 'NaN' }, null].map((geometry) => ({ attributes: { n: 1 }, geometry }));
  const notify = jest.fn();
  const points = await pointsFromEsriJson({ spatialReference: { wkid: 102100 }, features }, 'layer', notify);
  expect(notify).not.toHaveBeenCalled();
  expect(points.features).toEqual(features.map(() => ({ lonDeg: NaN, latDeg: NaN, properties: { n: 1 } })));
});

it('ties a feed’s stops to the shapes that call there, and leaves out stations', async () => {
  const stops = await read(...Object.entries(GTFS).map(([name, text]) => textFile(name, text)));
  expect(stops.map(({ properties }) => [properties.stop_id, properties.shape_id])).toEqual([
    ['s1', 'out'],
    ['s2', 'out; back'],
  ]);
});

it('refuses lines', () => expect(read(jsonFile(STREETS))).rejects.toThrow(/holds lines/));
