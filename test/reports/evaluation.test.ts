import { emptyPositions } from '../../src/engine/positions';
import { hideFixes } from '../../src/reports/evaluation/hide-fixes';
import { scoreErrors } from '../../src/reports/evaluation/statistics';
import { sweep } from '../../src/reports/evaluation/sweep';
import { formatShare } from '../../src/reports/evaluation/text-table';

describe('scoreErrors', () => {
  it('agrees with the textbook on 1 to 13, and keeps 12 of 13 for 95%', () => {
    const { all, best95 } = scoreErrors([13, 1, NaN, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12]);
    // The sample variance of 1..n is n (n + 1) / 12.
    expect(all).toEqual({ count: 13, meanM: 7, deviationM: Math.sqrt((13 * 14) / 12), rangeM: 12, minM: 1, maxM: 13 });
    expect(best95).toEqual({ count: 12, meanM: 6.5, deviationM: Math.sqrt(13), rangeM: 11, minM: 1, maxM: 12 });
  });

  it('copes with one error and with none', () => {
    expect(scoreErrors([4]).best95).toMatchObject({ count: 1, meanM: 4, deviationM: 0 });
    expect(scoreErrors([NaN])).toBeUndefined();
  });
});

it('never rounds a share to none or to all', () => {
  expect([0, 1, 500, 999, 1000].map((part) => formatShare(part, 1000))).toEqual(['0%', '<1%', '50%', '>99%', '100%']);
});

describe('hideFixes', () => {
  const whole = emptyPositions(25);
  whole.timeMs = whole.timeMs.map((_, row) => 1000 * row);
  [whole.rawLonDeg, whole.rawLatDeg, whole.offsetM].forEach((values) => values.fill(1));
  whole.offsetM[8] = 40;
  const hiding = { hideS: 3, everyS: 10 };
  const blankRows = (values) => [...values.keys()].filter((row) => Number.isNaN(values[row]));

  it('hides all that the receiver says, keeps the odometer, and scores good fixes only', () => {
    const ones = () => new Float64Array(25).fill(1);
    const track = { timeMs: whole.timeMs, lonDeg: ones(), latDeg: ones(), speedMps: ones(), odometerM: ones() };
    const { trip, checks } = hideFixes({ id: 'a', track }, whole, hiding);
    expect([trip.track.lonDeg, trip.track.speedMps].map(blankRows)).toEqual(Array(2).fill([7, 8, 9, 17, 18, 19]));
    expect([trip.track.odometerM, track.lonDeg].map(blankRows)).toEqual([[], []]);
    expect(checks.map((check) => check.timeMs / 1000)).toEqual([7, 9, 17, 18, 19]);
  });

  it('leaves alone an outage that no fix would end', () => {
    const track = { timeMs: whole.timeMs, lonDeg: whole.rawLonDeg, latDeg: whole.rawLatDeg };
    expect(blankRows(hideFixes({ id: 'a', track }, whole, { hideS: 3, everyS: 13 }).trip.track.lonDeg)).toEqual([
      10, 11, 12,
    ]);
  });
});

describe('sweep', () => {
  const start = {
    maxLineDistanceM: 10,
    maxDistanceErrorM: 2,
    maxBearingErrorDeg: 10,
    maxResidualM: 5,
    calibrationWindowS: 600,
    calibrationDecay: 0.997,
  };
  const search = (cost) => sweep(start, async (candidates) => candidates.map(cost));

  it('comes back to a setting whose best value depends on a later one', async () => {
    const cost = (s) => 1 + (s.maxResidualM === 1 ? Math.abs(Math.log(s.maxLineDistanceM / 25)) : 5);
    expect((await search(cost)).best).toEqual({ ...start, maxResidualM: 1, maxLineDistanceM: 25 });
  });

  it('does not chase gains that may be luck', async () => {
    expect((await search((s) => (s.maxResidualM === 1 ? 9.9 : 10))).best).toEqual(start);
  });
});
