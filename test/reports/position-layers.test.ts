import { POSITION_FIELDS } from '../../src/reports/fields/fields';
import { buildLayers } from './build-layers';
import { writeLayer } from '../../src/formats/write/write-layer';
import { columnOf, drive } from './drives';

const ROAD = [
  [0, 0],
  [100, 0],
];

/** `trackRows` has -1 for a position that the method added. */
function tripOf(tripId, trackRows, inputOrder, columns = {}, properties = {}) {
  const { result } = drive(
    ROAD,
    trackRows.map((_, i) => [i, i]),
    { tripId, properties },
  );
  result.positions.trackRow.set(trackRows);
  const attributes = { names: Object.keys(columns), columns: Object.values(columns) };
  return { trip: { attributes, inputOrder: inputOrder && Uint32Array.from(inputOrder) }, result };
}
const positionsOf = (trips, roadFields?) => buildLayers(trips, { layers: ['positions'], roadFields }).positions;
const labels = (layer) => columnOf(layer, 'trip_id').map((trip, row) => trip + columnOf(layer, 'route_m')[row]);
const added = (layer) => layer.spec.fields.slice(POSITION_FIELDS.length);

it('puts rows back in the input’s order across trips, with added rows beside their neighbours', () => {
  const layer = positionsOf([
    tripOf('a', [-1, 0, -1, 1], [3, 0], { note: ['a-first', 'a-second'] }),
    tripOf('rinex', [-1, -1], undefined),
    tripOf('b', [0, 1], [1, 2], { note: ['b-first', 'b-second'] }),
  ]);
  expect(labels(layer)).toEqual(['a3', 'b0', 'b1', 'a0', 'a1', 'a2', 'rinex0', 'rinex1']);
  expect(columnOf(layer, 'note')).toEqual(['a-second', 'b-first', 'b-second', null, 'a-first', null, null, null]);
});

it('keeps trips whole when every position is on a regular clock', () => {
  expect(labels(positionsOf([tripOf('a', [-1, -1], [1, 3]), tripOf('b', [-1, -1], [0, 2])]))).toEqual([
    'b0',
    'b1',
    'a0',
    'a1',
  ]);
});

it('joins the columns of different files by name', () => {
  const layer = positionsOf([
    tripOf('a', [0], [0], { x: ['1'], y: ['p'] }),
    tripOf('b', [0], [1], { z: ['q'], x: ['2'] }),
  ]);
  expect(['x', 'y', 'z'].map((name) => columnOf(layer, name))).toEqual([
    [1, 2],
    ['p', null],
    [null, 'q'],
  ]);
});

it('renames a clashing column without taking another’s name', () => {
  const columns = { LON: ['a'], input_lon: ['b'], name: ['c'], Name: ['d'] };
  const layer = positionsOf(
    [tripOf('a', [0], [0], columns, { NAME: 'High Street', source: 'survey', lanes: 2 })],
    ['name', 'source', 'lanes'],
  );
  expect(added(layer).map(({ name }) => [name, columnOf(layer, name)[0]])).toEqual([
    ['road_name', 'High Street'],
    ['road_source', 'survey'],
    ['lanes', 2],
    ['input_LON_2', 'a'],
    ['input_lon', 'b'],
    ['name', 'c'],
    ['input_Name', 'd'],
  ]);
});

it('makes plain numbers numeric, but never codes, and CSV keeps the spelling of both', () => {
  const columns = {
    hdop: ['1.50', null],
    line: ['007', '12'],
    code: ['12E3', '1'],
    serial: ['12345678901234567', '1'],
  };
  const layer = positionsOf([tripOf('a', [0, 1], [0, 1], columns)]);
  expect(added(layer).map(({ type }) => type)).toEqual(['double', 'string', 'string', 'string']);
  expect(columnOf(layer, 'hdop')).toEqual([1.5, NaN]);
  expect([...writeLayer(layer, 'csv')].join('')).toContain(',1.50,007,12E3,12345678901234567\n');
});

it('lists a raw fix only where there is one', () => {
  const trip = tripOf('a', [0, 1, 2], [0, 1, 2]);
  trip.result.positions.rawLonDeg.set([1, NaN, 3]);
  const { raw_fixes: layer } = buildLayers([trip]);
  expect([layer.rowCount, ...layer.geometry.lonDeg]).toEqual([2, 1, 3]);
});

it('makes every layer, empty, from no trips', () => {
  const layers = buildLayers([], { stops: { name: 's', features: [] }, beacons: [] });
  expect(Object.values(layers).map(({ rowCount }) => rowCount)).toEqual(Array(8).fill(0));
});
