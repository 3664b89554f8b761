import { REASON, SOURCE } from '../../src/engine/positions';
import { buildLayers } from './build-layers';
import { columnOf, drive, rowsOf, steady } from './drives';

/** GPS is 2 m off, and absent in a tunnel. */
function withGps(matched, inTunnel) {
  const { positions } = matched.result;
  positions.routeM.forEach((routeM, row) => {
    if (inTunnel(routeM)) [positions.source[row], positions.reason[row]] = [SOURCE.odometer, REASON.no_fix];
    else [positions.rawLonDeg[row], positions.offsetM[row]] = [13.4, 2];
  });
  return matched;
}
const qualityOf = (...trips) => buildLayers(trips).gps_quality;
const sum = (values) => values.reduce((a, b) => a + b);

it('pools both directions and both lanes, whatever their own measures', () => {
  const east = withGps(
    drive(
      [
        [0, -4],
        [300, -4],
      ],
      steady(300).map(([s, m]) => [s, Math.min(300, m + 5)]),
    ),
    (m) => m > 200,
  );
  const west = withGps(
    drive(
      [
        [295, 4],
        [5, 4],
      ],
      steady(290),
    ),
    (m) => m < 95,
  );
  expect(rowsOf(qualityOf(east, west))).toMatchObject([
    {
      trips: 2,
      positions: 20,
      fix_percent: 100,
      mean_offset_m: 2,
      main_reason: null,
      length_m: expect.closeTo(100, 0),
    },
    { trips: 2, positions: 20, used_percent: 100, max_offset_m: 2 },
    { trips: 2, positions: 21, fix_percent: 0, used_percent: 0, mean_offset_m: NaN, main_reason: 'no_fix' },
  ]);
});

it('covers a road once when trips overlap in part, and loses no position', () => {
  const layer = qualityOf(
    drive(
      [
        [330, 0],
        [760, 0],
      ],
      steady(430),
    ),
    drive(
      [
        [0, 0],
        [1000, 0],
      ],
      steady(1000),
    ),
  );
  expect(sum(columnOf(layer, 'positions'))).toBe(44 + 101);
  expect(Math.abs(sum(columnOf(layer, 'length_m')) - 1000)).toBeLessThan(15);
  expect(Math.max(...columnOf(layer, 'length_m'))).toBeLessThan(100.1);
});

it('never runs a stretch from one road into the next', () => {
  const layer = qualityOf(
    drive(
      [
        [0, 0],
        [150, 0],
      ],
      steady(150),
      { roads: [35, 150] },
    ),
  );
  expect(columnOf(layer, 'road_id')).toEqual(['road1', 'road2', 'road2']);
  expect(columnOf(layer, 'length_m')).toEqual([35, 57.5, 57.5].map((lengthM) => expect.closeTo(lengthM, 0)));
});
