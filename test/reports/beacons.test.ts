import { beaconErrors } from '../../src/reports/beacons/beacons';
import { buildLayers } from './build-layers';
import { at, drive, rowsOf, START_MS, steady } from './drives';

const STRAIGHT = [
  [0, 0],
  [200, 0],
];
const detection = (seconds, eastM, northM, more = {}) => ({
  id: 'b',
  timeMs: START_MS + 1000 * seconds,
  ...at(eastM, northM),
  ...more,
});
const metres = (value) => expect.closeTo(value, 1);

it('measures from the interpolated estimate to the beacon’s foot', () => {
  const { result } = drive(STRAIGHT, steady(200));
  result.positions.rawLonDeg.fill(at(50, 20).lonDeg);
  result.positions.rawLatDeg.fill(at(50, 20).latDeg);
  expect(beaconErrors(result, [detection(5.3, 50, 4)])).toMatchObject([
    { errorM: metres(3), alongErrorM: metres(3), beaconDistanceM: metres(5), rawErrorM: metres(20), source: 'gps' },
  ]);
});

it('takes the pass that the vehicle was on, where a route comes by twice', () => {
  const { result } = drive(
    [
      [0, 0],
      [200, 0],
      [200, 10],
      [0, 10],
    ],
    steady(410),
  );
  expect(beaconErrors(result, [detection(5, 50, -3), detection(36, 50, -3)]).map(({ errorM }) => errorM)).toEqual([
    metres(0),
    metres(0),
  ]);
});

it('does not hide an error at the end of the line', () => {
  const { result } = drive(STRAIGHT, steady(200));
  expect(beaconErrors(result, [detection(20, 212, 4)])).toMatchObject([
    { errorM: metres(12), alongErrorM: metres(-12) },
  ]);
});

it('uses the beacon itself where no line is near', () => {
  const { result } = drive(STRAIGHT, steady(200));
  expect(beaconErrors(result, [detection(5, 50, 300)])).toMatchObject([{ errorM: metres(300), alongErrorM: NaN }]);
});

it('gives no error across a row without a position', () => {
  const { result } = drive(STRAIGHT, [
    [0, 0],
    [1, 10],
    [2, null, 'none'],
    [3, 30],
  ]);
  expect(beaconErrors(result, [detection(1, 10, 0), detection(1.2, 12, 0)])).toMatchObject([
    { errorM: metres(0) },
    { errorM: NaN, source: 'none' },
  ]);
});

it('gives a detection to the trip it names, or else to the nearest vehicle, and reports the rest', () => {
  const trips = [
    drive(
      [
        [0, 900],
        [200, 900],
      ],
      steady(200),
      { tripId: 'far' },
    ),
    drive(STRAIGHT, steady(200), { tripId: 'near' }),
  ];
  const notify = jest.fn();
  const beacons = [detection(5, 50, 0), detection(6, 60, 0, { tripId: 'far' }), detection(99, 0, 0)];
  const rows = rowsOf(buildLayers(trips, { beacons, notify }).beacon_errors);
  expect(rows.map((row) => [row.trip_id, Math.round(row.error_m)])).toEqual([
    ['near', 0],
    ['far', 900],
  ]);
  expect(notify.mock.calls[0][0].message).toMatch(/^1 of 3/);
});
