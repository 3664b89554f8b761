import { COLUMNS, positionNearest, sourceRuns, traceOf, tripSeries } from '../../src/panel/results/positioning/series';

function layerOf(rows) {
  const fields = Object.keys(rows[0]).map((name) => ({ name }));
  return { spec: { fields }, rowCount: rows.length, columns: fields.map(({ name }) => rows.map((row) => row[name])) };
}

describe('a trip’s series', () => {
  it('puts its own rows in time order, and spaces them by time', () => {
    const rows = [
      ['a', 100],
      ['b', 5],
      ['a', 0],
      ['a', NaN],
      ['a', 10],
    ].map(([trip_id, time_utc]) => ({ trip_id, time_utc }));
    const series = tripSeries(layerOf(rows), 'a');
    expect(series.rows).toEqual([2, 4, 0]);
    expect([...series.x]).toEqual([0, 0.1, 1]);
    expect([-1, 0.06, 0.5, 0.6, 2].map((at) => positionNearest(series, at))).toEqual([0, 1, 1, 2, 2]);
  });

  it('keeps row order without times', () => {
    const series = tripSeries(layerOf([0, 1, 2].map(() => ({ trip_id: 'a', time_utc: NaN }))), 'a');
    expect([series.timed, ...series.x]).toEqual([false, 0, 0.5, 1]);
  });

  it('is drawn in a fixed number of columns, without losing a spike or bridging a gap', () => {
    const rows = Array.from({ length: 90_001 }, (_, i) => ({
      trip_id: 'a',
      time_utc: i,
      source: i >= 30_000 && i < 45_000 ? 'odometer' : 'fused',
      sigma_m: i === 777 ? 80 : i > 60_000 && i < 70_000 ? NaN : 2,
    }));
    const series = tripSeries(layerOf(rows), 'a');
    expect(sourceRuns(series)).toEqual([
      { source: 'fused', from: 0, to: COLUMNS / 3 },
      { source: 'odometer', from: COLUMNS / 3, to: COLUMNS / 2 },
      { source: 'fused', from: COLUMNS / 2, to: COLUMNS },
    ]);
    const { high, path } = traceOf(series, series.numbers('sigma_m'), 1, true)!;
    expect(high).toBe(80);
    expect(path.match(/M/g)).toHaveLength(2);
    expect(path.match(/V/g)!.length).toBeLessThanOrEqual(COLUMNS);
  });
});
