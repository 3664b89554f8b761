import { buildLayers } from './build-layers';
import { drivingSideAt } from '../../src/reports/stops/driving-side';
import { at, drive, rowsOf, START_MS, steady } from './drives';

const EASTWARD = [
  [0, 0],
  [1000, 0],
];
const THERE_AND_BACK = [
  [0, 0],
  [1000, 0],
  [0, 0],
];
const stop = (id, eastM, northM, properties = {}) => ({
  ...at(eastM, northM),
  properties: { stop_id: id, ...properties },
});

function calls(matched, features, options = {}) {
  const rows = rowsOf(buildLayers([matched], { stops: { name: 'stops', features }, ...options }).stop_times);
  const seconds = (timeMs) => Math.round((timeMs - START_MS) / 100) / 10;
  return rows.map((row) => ({ ...row, arrivalS: seconds(row.arrival_utc), departureS: seconds(row.departure_utc) }));
}
const ids = (...args) =>
  calls(...args)
    .map((call) => call.stop_id)
    .join(' ');

describe('times', () => {
  it('gives arrival, departure and dwell at a halt, and the time of passing elsewhere, in driving order', () => {
    const stops = [stop('passed', 705, -6), stop('served', 300, -6, { stop_name: 'Market' })];
    expect(calls(drive(EASTWARD, steady(1000, { 290: 20 })), stops)).toMatchObject([
      {
        stop_name: 'Market',
        sequence: 1,
        arrivalS: 29,
        departureS: 49,
        dwell_s: 20,
        stop_offset_m: expect.closeTo(-6, 1),
      },
      { stop_id: 'passed', sequence: 2, arrivalS: 90.5, departureS: 90.5, dwell_s: 0 },
    ]);
  });

  it('does not count a wait at the lights just after the stop', () => {
    expect(calls(drive(EASTWARD, steady(1000, { 300: 10, 320: 40 })), [stop('a', 300, -6)])).toMatchObject([
      { dwell_s: 10 },
    ]);
  });

  it('counts a halt between two close stops once', () => {
    const found = calls(drive(EASTWARD, steady(1000, { 300: 10 })), [stop('a', 295, -6), stop('b', 315, -6)]);
    expect(found.map((call) => call.dwell_s)).toEqual([10, 0]);
  });

  it('finds a halt that the logger slept through', () => {
    // At 1 m/s², 50 m takes 10 s each way.
    const matched = drive(EASTWARD, [
      [0, 0],
      [5, 50],
      [45, 150],
      [50, 200],
    ]);
    expect(calls(matched, [stop('a', 100, -6)])).toMatchObject([{ arrivalS: 15, departureS: 35, gap_s: 40 }]);
  });

  it('invents no halt in a slow, steady, sparse drive', () => {
    const matched = drive(
      EASTWARD,
      [0, 1, 2, 3].map((i) => [30 * i, 60 * i]),
    );
    expect(calls(matched, [stop('a', 90, -6)])).toMatchObject([{ arrivalS: 45, dwell_s: 0 }]);
  });
});

describe('stops with no route fields', () => {
  const pairs = [200, 500, 800].flatMap((eastM, i) => [stop(`south${i}`, eastM, -7), stop(`north${i}`, eastM + 10, 7)]);

  it('are served from the kerb side alone, and that is said', () => {
    const notify = jest.fn();
    expect(ids(drive(THERE_AND_BACK, steady(2000)), pairs, { notify })).toBe(
      'south0 south1 south2 north2 north1 north0',
    );
    expect(notify.mock.calls).toMatchObject([[{ level: 'assumption', code: 'stop-side' }]]);
  });

  it('follow the setting', () => {
    expect(ids(drive(EASTWARD, steady(1000)), pairs, { settings: { stopSide: 'left' } })).toBe('north0 north1 north2');
    expect(calls(drive(EASTWARD, steady(1000)), pairs, { settings: { stopSide: 'both' } })).toHaveLength(6);
  });

  it('count on the far side only if the vehicle halts at them', () => {
    const north = pairs.filter((_, i) => i % 2 === 1);
    const notify = jest.fn();
    expect(ids(drive(EASTWARD, steady(1000, { 210: 9, 810: 9 })), north)).toBe('north0 north1 north2');
    expect(ids(drive(EASTWARD, steady(1000)), north, { notify })).toBe('');
    expect(notify).toHaveBeenCalledWith(expect.objectContaining({ code: 'no-stops-served' }));
  });

  it('leave out those in side streets and beyond the trip, and list a repeated one once', () => {
    const stops = [stop('side', 300, -35), stop('a', 500, -6), stop('a', 500, -6), stop('beyond', 1040, -6)];
    expect(ids(drive(EASTWARD, steady(1000)), stops)).toBe('a');
  });
});

describe('stops with a route, a direction and an order', () => {
  // Drawn on the centre-line, so that the side tells nothing.
  const pattern = (name, properties, places) =>
    places.map((eastM, i) => stop(`${name}${i}`, eastM, 0, { ...properties, stop_seq: i }));
  const places = [100, 250, 400, 550, 700, 850];
  const [out, back] = [
    pattern('out', { rte: 9, dir: 0 }, places),
    pattern('back', { rte: 9, dir: 1 }, places.toReversed()),
  ];
  const names = (stops) => stops.map(({ properties }) => properties.stop_id).join(' ');

  it('are taken from the direction whose order the trip follows, whatever its line says', () => {
    expect(ids(drive(EASTWARD, steady(1000), { properties: { rte: 9, dir: 1 } }), [...back, ...out])).toBe(names(out));
  });

  it('change direction within a trip', () => {
    expect(ids(drive(THERE_AND_BACK, steady(2000)), [...back, ...out])).toBe(names([...out, ...back]));
  });

  it('leave out a route that shares part of the way', () => {
    expect(ids(drive(EASTWARD, steady(1000)), [...pattern('other', { rte: 4, dir: 0 }, [300, 350, 450]), ...out])).toBe(
      names(out),
    );
  });

  it('keep to the route that the line names, although another has more stops', () => {
    const express = pattern('express', { rte: 99, dir: 0 }, [100, 850]);
    expect(ids(drive(EASTWARD, steady(1000), { properties: { RTE: '99' } }), [...out, ...express])).toBe(
      names(express),
    );
  });

  it('do not count when the line names a route that only meets theirs', () => {
    expect(ids(drive(EASTWARD, steady(1000), { properties: { rte: 62 } }), out.slice(0, 2))).toBe('');
  });

  it('come again on each lap of a loop', () => {
    const lap = [
      [1000, 0],
      [1000, 200],
      [0, 200],
      [0, 0],
    ];
    expect(ids(drive([[0, 0], ...lap, ...lap], steady(4800)), out)).toBe(names([...out, ...out]));
  });

  it('come again on each lap of a loop with few stops', () => {
    const lap = [
      [1000, 0],
      [1000, 200],
      [0, 200],
      [0, 0],
    ];
    const two = out.slice(0, 2);
    expect(ids(drive([[0, 0], ...lap, ...lap], steady(4800)), two)).toBe(names([...two, ...two]));
  });
});

it.each([
  [
    'left',
    'London -0.12 51.5, Dover 1.31 51.13, Dublin -6.26 53.35, Tokyo 139.7 35.7, Fukuoka 130.4 33.6, Sydney 151.2 -33.9, Delhi 77.2 28.6, Nairobi 36.8 -1.3, Singapore 103.8 1.3, Bangkok 100.5 13.7',
  ],
  [
    'right',
    'Calais 1.85 50.95, Cherbourg -1.62 49.63, Portland -122.7 45.5, Busan 129.1 35.2, Shenzhen 114.06 22.55, Kigali 30.06 -1.95, Manila 121 14.6, Yangon 96.2 16.8',
  ],
])('knows that traffic keeps %s in %s', (side, cities) => {
  const wrong = cities.split(', ').filter((city) => drivingSideAt(...city.split(' ').slice(1).map(Number)) !== side);
  expect(wrong).toEqual([]);
});
