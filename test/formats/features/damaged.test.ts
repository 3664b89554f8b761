import fc from 'fast-check';
import { OmmgpsError } from '../../../src/engine/errors';
import { readLines } from '../../../src/formats/inputs/read-lines';
import { readPoints } from '../../../src/formats/inputs/read-points';
import { expectOnlyOurErrors } from '../damage';
import { ESRI_LINES, GPX, GTFS, jsonFile, KML, STREETS, textFile, WKT_CSV } from './samples';

const quiet = () => undefined;

/** Whatever is read must be a place on the Earth. */
async function readBoth(file) {
  const outcomes = await Promise.allSettled([readLines([file], {}, quiet), readPoints([file], {}, quiet)]);
  const failure = outcomes.find((outcome) => outcome.status === 'rejected' && !(outcome.reason instanceof OmmgpsError));
  if (failure) throw failure.reason;
  for (const part of outcomes[0].value?.features.flatMap(({ parts }) => parts) ?? []) {
    expect(part.length >= 4 && part.every((value, i) => Math.abs(value) <= (i % 2 === 0 ? 180 : 90))).toBe(true);
  }
}

it.each([
  ['GeoJSON', JSON.stringify(STREETS)],
  ['Esri JSON', JSON.stringify(ESRI_LINES)],
  ['GPX', GPX],
  ['KML', KML],
  ['WKT', WKT_CSV],
  ['GTFS shapes', GTFS['shapes.txt']],
  ['GTFS stops', GTFS['stops.txt']],
])('damaged %s gives a layer or our own error', (_, text) =>
  expectOnlyOurErrors(textFile('a', text).bytes, (bytes) => readBoth({ name: 'a', bytes })),
);

it('valid JSON of any shape gives a layer or our own error', () => {
  const keys =
    'type features geometry geometries coordinates properties crs name paths curvePaths a b c x y points attributes spatialReference wkid wkt layers featureSet transform scale translate';
  const leaf = fc.oneof(
    fc.integer({ min: -200, max: 200 }),
    fc.constantFrom(
      null,
      true,
      1e308,
      '',
      'Feature',
      'Point',
      'LineString',
      'MultiLineString',
      'MultiPoint',
      'GeometryCollection',
    ),
  );
  const { json } = fc.letrec((tie) => ({
    json: fc.dictionary(fc.constantFrom(...keys.split(' ')), tie('value'), { maxKeys: 8 }),
    value: fc.oneof({ maxDepth: 4 }, leaf, fc.array(tie('value'), { maxLength: 4 }), tie('json')),
  }));
  return fc.assert(
    fc.asyncProperty(json, (value) => readBoth(jsonFile(value))),
    { seed: 1, numRuns: 300 },
  );
});
