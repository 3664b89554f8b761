import { buildLayers } from './build-layers';
import { TripTrace } from '../../src/reports/tracks/trip-trace';
import { columnOf, drive, inMetres, rowsOf, START_MS } from './drives';

const CORNER = [
  [0, 0],
  [100, 0],
  [100, 100],
];
const drawn = (layer) =>
  layer.geometry.paths.map((paths) => paths.map((path) => inMetres(path, layer.spec.hasM ? 3 : 2)));

it('splits the track by source, follows the corner between positions, and carries the measure as M', () => {
  const { track_lines: layer } = buildLayers([
    drive(CORNER, [
      [0, 0],
      [5, 50],
      [15, 150, 'odometer'],
      [20, 200],
    ]),
  ]);
  expect(drawn(layer)).toEqual([
    [
      [
        [0, 0, 0],
        [50, 0, 50],
      ],
    ],
    [
      [
        [50, 0, 50],
        [100, 0, 100],
        [100, 50, 150],
      ],
    ],
    [
      [
        [100, 50, 150],
        [100, 100, 200],
      ],
    ],
  ]);
  expect(rowsOf(layer)[1]).toMatchObject({
    source: 'odometer',
    start_utc: START_MS + 5000,
    duration_s: 10,
    length_m: expect.closeTo(100, 1),
    positions: 1,
  });
});

it('draws a detour through its positions, with M that never falls', () => {
  const { track_lines: layer, trips } = buildLayers([
    drive(CORNER, [
      [0, 0],
      [1, 10],
      [2, [10, 40], 'off_road'],
      [3, 20],
      [4, 30],
    ]),
  ]);
  expect(drawn(layer).slice(1)).toEqual([
    [
      [
        [10, 0, 10],
        [10, 40, 50],
      ],
    ],
    [
      [
        [10, 40, 50],
        [20, 0, 50],
        [30, 0, 50],
      ],
    ],
  ]);
  expect(drawn(trips)).toEqual([
    [
      [
        [0, 0],
        [10, 0],
        [10, 40],
        [20, 0],
        [30, 0],
      ],
    ],
  ]);
});

it('leaves a gap in the track where there is no position, but not in the trip’s line', () => {
  const { track_lines: layer, trips } = buildLayers([
    drive(CORNER, [
      [0, 0],
      [1, 10],
      [2, null, 'none'],
      [3, 30],
      [4, 40],
    ]),
  ]);
  expect(columnOf(layer, 'length_m').map(Math.round)).toEqual([10, 10]);
  expect(rowsOf(trips)).toMatchObject([
    { length_m: expect.closeTo(40, 1), duration_s: 4, positions: 5, gps_percent: 80, none_percent: 20 },
  ]);
});

it('does not join two pieces that the search could not connect', () => {
  const matched = drive(CORNER, [
    [0, 0],
    [1, 10],
    [2, 150],
    [3, 160],
  ]);
  const [line] = matched.result.lines;
  matched.result.lines = [
    { ...line, endRow: 2 },
    { ...line, firstRow: 2 },
  ];
  expect(drawn(buildLayers([matched]).trips)).toEqual([
    [
      [
        [0, 0],
        [10, 0],
      ],
      [
        [100, 50],
        [100, 60],
      ],
    ],
  ]);
});

it('keeps the time of a run that stands still, without a line of no length', () => {
  const { track_lines: layer } = buildLayers([
    drive(CORNER, [
      [0, 10],
      [9, 10],
    ]),
  ]);
  expect([drawn(layer), columnOf(layer, 'duration_s')]).toEqual([[[]], [9]]);
});

it('lists every road driven, those between positions too, with chosen fields', () => {
  const matched = drive(
    CORNER,
    [
      [0, 0],
      [20, 200],
    ],
    { roads: [50, 150, 200], properties: { Class: 'A' } },
  );
  const { path } = buildLayers([matched], { roadFields: ['class'] });
  expect(drawn(path)[1]).toEqual([
    [
      [50, 0],
      [100, 0],
      [100, 50],
    ],
  ]);
  expect(rowsOf(path)[1]).toEqual({
    trip_id: 'trip',
    road_id: 'road2',
    direction: 'backward',
    entry_utc: START_MS + 5000,
    exit_utc: START_MS + 15000,
    length_m: 100,
    sequence: 2,
    mean_speed_mps: 10,
    confidence: 0.95,
    class: 'A',
  });
});

it('measures a trip as it draws it, round a corner and off the road', () => {
  const { result } = drive(CORNER, [
    [0, 0],
    [5, 50],
    [6, 50.01],
    [15, 150],
    [18, 170, 'off_road'],
    [20, 200],
  ]);
  const trace = new TripTrace(result);
  expect(trace.lengthM()).toBeCloseTo(200, 0);
  expect(trace.lengthM()).toBe(trace.draw(0, result.positions.length, false).lengthM);
});
