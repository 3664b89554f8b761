import { lonLatGrid } from '../../src/engine/terrain/terrain';
import { runJob } from '../../src/pipeline/run-job';
import { columnOf } from '../reports/drives';
import { beaconsText, drivenM, fleetJob, HEADER, isoAt, placeAt, source, tripRows } from './made-up-fleet';

const GOOD = { id: 'good', rows: 120 };
const FAR = { id: 'far', rows: 60, shiftM: 200_000 };

describe('runJob', () => {
  it('gives one row for each input row, in the input’s order, when trips are interleaved', async () => {
    const [a, b] = [tripRows({ id: 'a', rows: 80 }), tripRows({ id: 'b', rows: 80 }, 2)];
    const rows = a.flatMap((row, index) => [b[index], row]).reverse();
    const { layers } = await runJob({ ...fleetJob([GOOD]), track: source('t.csv', [HEADER, ...rows].join('\n')) });
    expect(columnOf(layers.positions, 'note')).toEqual(rows.map((row) => row.split(',').at(-1)));
  });

  it('reports a bad trip, keeps its rows and goes on', async () => {
    const { layers, failures, notices, summary } = await runJob(fleetJob([FAR, GOOD]));
    expect(failures).toMatchObject([{ tripId: 'far', error: { code: 'no-overlap' } }]);
    expect(notices).toContainEqual(expect.objectContaining({ level: 'warning', tripId: 'far' }));
    const sources = columnOf(layers.positions, 'source');
    expect(new Set(sources.slice(0, 60))).toEqual(new Set(['none']));
    expect(sources.slice(60)).not.toContain('none');
    expect(columnOf(layers.positions, 'note')[59]).toBe('far-59');
    expect(columnOf(layers.positions, 'raw_lon').every(Number.isFinite)).toBe(true);
    expect(summary.trips.map((trip) => [trip.tripId, trip.rows, Boolean(trip.error)])).toEqual([
      ['far', 60, true],
      ['good', 120, false],
    ]);
  });

  it('fails with the trips’ own error when every trip does', async () => {
    await expect(runJob(fleetJob([FAR, { ...FAR, id: 'other' }]))).rejects.toMatchObject({ code: 'no-overlap' });
  });

  it('sums up distance, odometer factor and beacon error', async () => {
    const job = { ...fleetJob([{ id: 'a', rows: 400 }]), beacons: source('b.csv', beaconsText([15, 100, 170])) };
    const { overall, trips, scoredAgainst } = (await runJob(job)).summary;
    expect(Math.abs(overall.distanceM / (drivenM(399) - drivenM(0)) - 1)).toBeLessThan(0.02);
    expect(Math.abs(trips[0].odometerFactor - 1 / 0.98)).toBeLessThan(0.015);
    expect([scoredAgainst, overall.score.all.count, overall.rawScore.all.count]).toEqual(['beacons', 3, 3]);
    expect(overall.score.all.meanM).toBeLessThan(5);
  });

  it('makes only the layers asked for', async () => {
    const { layers } = await runJob({ ...fleetJob([GOOD]), layers: ['trips', 'path'] });
    expect(Object.keys(layers)).toEqual(['trips', 'path']);
  });

  it('asks the host for terrain around the track', async () => {
    const terrain = jest.fn(async ([box]) => ({ grids: [lonLatGrid(box, 2, 2, new Float32Array(4).fill(77))] }));
    const { layers } = await runJob({ ...fleetJob([GOOD]), terrain: { kind: 'host' } }, { terrain });
    const [[[box]]] = terrain.mock.calls;
    const [lonDeg, latDeg] = placeAt(drivenM(119));
    expect(
      [box.eastDeg - lonDeg, box.northDeg - latDeg].every((marginDeg) => marginDeg > 0.003 && marginDeg < 0.02),
    ).toBe(true);
    expect(Math.abs(columnOf(layers.positions, 'height_m')[50] - 77)).toBeLessThan(3);
  });

  it.each([
    [{ route: undefined }, 'missing-input', /--route.*--roads/],
    [{ track: undefined }, 'missing-input', /--track/],
    [{ track: undefined, observations: source('a.obs', 'x') }, 'missing-input', /--nav/],
    [{ settings: { laneOffsetM: 500 } }, 'bad-setting', /--lane-offset/],
    [{ read: { track: { dateOrder: 'dym' } } }, 'bad-setting', /--date-order/],
  ])('refuses a job that makes no sense: %#', async (change, code, message) => {
    await expect(runJob({ ...fleetJob([GOOD]), ...change })).rejects.toMatchObject({
      code,
      message: expect.stringMatching(message),
    });
  });
});

describe('a separate odometer log', () => {
  const withoutOdometer = { track: { columns: { odometer: '' } } };
  const logOf = (startsS) => {
    const rows = startsS.flatMap((startS, trip) =>
      Array.from({ length: 120 }, (_, s) => `${isoAt(startS + s)},${5000 * trip + drivenM(s)}`),
    );
    return source('odometer.csv', ['time,odometer_m', ...rows].join('\n'));
  };

  it('serves each trip of one vehicle', async () => {
    const job = fleetJob([GOOD, { id: 'later', rows: 120, startS: 7200 }]);
    const { summary } = await runJob({ ...job, odometer: logOf([0, 7200]), read: withoutOdometer });
    expect(summary.trips.map((trip) => [trip.rows, Math.abs(trip.odometerFactor - 1) < 0.02])).toEqual([
      [120, true],
      [120, true],
    ]);
  });

  it.each([
    ['time', (s) => isoAt(s).slice(11, 19)],
    // Tuesday, 08:00 UTC, and GPS time is 18 s ahead.
    ['gps_tow', (s) => (2 * 24 + 8) * 3600 + 18 + s],
  ])('takes its date from the trip when its %s column has none', async (column, timeAt) => {
    const rows = Array.from({ length: 120 }, (_, s) => `${timeAt(s)},${drivenM(s)}`);
    const odometer = source('odometer.csv', [`${column},odometer_m`, ...rows].join('\n'));
    const { summary, notices } = await runJob({ ...fleetJob([GOOD]), odometer, read: withoutOdometer });
    expect(Math.abs(summary.trips[0].odometerClockOffsetS)).toBeLessThan(1);
    expect(notices.map(({ code }) => code)).toContain('date-from-trip');
  });

  it('serves each trip when its clock is a given hour ahead, without a warning', async () => {
    const job = { ...fleetJob([GOOD, { id: 'later', rows: 120, startS: 7200 }]), read: withoutOdometer };
    const settings = { odometerClockOffsetS: 3600 };
    const { summary, notices } = await runJob({ ...job, odometer: logOf([3600, 10_800]), settings });
    expect(summary.trips.map((trip) => Math.abs(trip.odometerFactor - 1) < 0.02)).toEqual([true, true]);
    expect(notices.filter(({ level }) => level === 'warning')).toEqual([]);
  });

  it('is refused for two vehicles at once', async () => {
    const job = fleetJob(['a', 'b'].map((id) => ({ id, rows: 700 })));
    await expect(runJob({ ...job, odometer: logOf([0]) })).rejects.toThrow(/a and b run at the same time/);
  });
});

describe('several jobs', () => {
  const drive = (name, timesS) => ({ ...fleetJob([GOOD]), name, beacons: source('b.csv', beaconsText(timesS)) });

  it('keeps drives of the same hour apart, each with its own beacons', async () => {
    const { layers } = await runJob([drive('mon', [15]), drive('tue', [20, 100])]);
    expect(columnOf(layers.positions, 'trip_id')).toEqual([...Array(120).fill('mon'), ...Array(120).fill('tue')]);
    expect(columnOf(layers.beacon_errors, 'trip_id')).toEqual(['mon', 'tue', 'tue']);
  });

  it('goes on past a drive that cannot be read', async () => {
    const { failures, summary } = await runJob([
      { ...drive('mon', [15]), track: source('t.csv', '') },
      drive('tue', [15]),
    ]);
    expect(failures).toMatchObject([{ tripId: 'mon', error: { code: 'empty-input', file: 't.csv' } }]);
    expect(summary.trips.map((trip) => trip.tripId)).toEqual(['tue']);
  });
});
