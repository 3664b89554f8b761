import Papa from 'papaparse';
import { formatComparison } from '../../src/formats/write/comparison-file';
import { compareJob } from '../../src/pipeline/evaluate/compare';
import { runJob } from '../../src/pipeline/run-job';
import { tuneJob } from '../../src/pipeline/evaluate/tune';
import { beaconsText, drivenM, fleetJob, isoAt, placeAt, source } from './made-up-fleet';

const byMethod = (card) => Object.fromEntries(card.methods.map((score) => [score.method, score]));
const truthOf = (rows) =>
  source(
    'truth.csv',
    ['time,lon,lat', ...Array.from({ length: rows }, (_, s) => `${isoAt(s)},${placeAt(drivenM(s))}`)].join('\n'),
  );

describe('compareJob', () => {
  // Fixes 3 m east of the truth, and beacons 8 m north of it, at times when the vehicle drives east.
  const job = {
    ...fleetJob([{ id: '=a', rows: 200, noiseM: 0, shiftM: 3 }]),
    beacons: source('b.csv', beaconsText([15, 25, 100], 8)),
  };

  it('scores every method, GPS alone too, at the beacons’ feet on the line', async () => {
    const { basis, overall } = await compareJob(job);
    expect([basis, overall.methods.map(({ method }) => method)]).toEqual([
      'beacons',
      ['raw', 'mmgps', 'ommgps', 'live', 'smooth'],
    ]);
    expect(byMethod(overall).raw.score.all.meanM).toBeCloseTo(3, 1);
    expect(byMethod(overall).smooth.score).toEqual((await runJob(job)).summary.overall.score);
  });

  it('takes a reference track as it is, and pools the trips', async () => {
    const trips = [
      { id: 'a', rows: 150, noiseM: 0, shiftM: 2 },
      { id: 'b', rows: 50, noiseM: 0, shiftM: 6 },
    ];
    const { overall } = await compareJob({ ...fleetJob(trips), reference: truthOf(150) }, {}, { methods: ['raw'] });
    expect(overall.methods[0].checks).toBe(200);
    expect(overall.methods[0].score.all.meanM).toBeCloseTo((150 * 2 + 50 * 6) / 200, 1);
  });

  it('hides good fixes when there is no reference', async () => {
    const progress = jest.fn();
    const { basis, overall } = await compareJob(fleetJob([{ id: 'a', rows: 400 }]), { progress });
    const { raw, smooth } = byMethod(overall);
    expect([basis, smooth.checks, smooth.score.all.count]).toEqual(['hidden-fixes', 120, 120]);
    expect(smooth.score.all.meanM).toBeLessThan(8);
    // GPS alone never saw those fixes, yet its sources are those of the whole trip.
    expect(raw.score?.all.meanM ?? Infinity).toBeGreaterThan(20);
    expect(raw.tally.sources.gps).toBe(400);
    expect(progress).toHaveBeenLastCalledWith({ stage: 'matching', done: 10, total: 10 });
  });

  it('leaves ommgps out without an odometer', async () => {
    const { overall } = await compareJob({ ...job, read: { track: { columns: { odometer: '' } } } });
    expect(Object.keys(byMethod(overall))).toEqual(['raw', 'mmgps', 'live', 'smooth']);
  });

  it('says so when the beacons are of another day', async () => {
    const beacons = source('b.csv', beaconsText([15]).replace('05-14', '05-15'));
    await expect(compareJob({ ...job, beacons })).rejects.toThrow(/2024-05-15.*2024-05-14.*same day/);
  });

  it('gives the same figures as text, CSV and JSON, each labelled when simulated', async () => {
    const comparison = await compareJob({ ...job, simulated: true });
    const [text, csv, json] = ['text', 'csv', 'json'].map((format) => formatComparison(comparison, format));
    expect(text).toMatch(/^SIMULATED/);
    expect(text).toMatch(/=a +raw +3\/3 +\| +3\.0 /);
    const rows = Papa.parse(csv, { header: true, skipEmptyLines: true }).data;
    expect(rows).toHaveLength(10);
    expect(rows[0]).toMatchObject({ trip_id: "'=a", method: 'raw', data: 'simulated', scored: '3', source_gps: '200' });
    expect(JSON.parse(json)).toMatchObject({ version: 1, simulated: true });
    expect(JSON.parse(json).overall.methods[0].score.all.meanM).toBe(Number(rows[5].mean_m));
  });
});

describe('tuneJob', () => {
  const trips = (...ids) => ({ ...fleetJob(ids.map((id) => ({ id, rows: 300, noiseM: 1 }))), reference: truthOf(300) });
  // With no fix accepted, the odometer alone traces a line whose corners are rounded far too much.
  const tooStrict = { maxDistanceErrorM: 0.01, cornerRoundingM: 12 };

  it('mends a bad gate on some trips, and shows the gain on the others', async () => {
    const { best, training, heldOut } = await tuneJob({ ...trips('a', 'b', 'c'), settings: tooStrict });
    expect([training.tripIds, heldOut.tripIds]).toEqual([['a', 'c'], ['b']]);
    expect(best.maxDistanceErrorM).toBeGreaterThan(0.2);
    expect(heldOut.after.score.all.meanM).toBeLessThan((heldOut.before.score?.all.meanM ?? Infinity) / 2);
  });

  it('is not swayed by the held-out trips', async () => {
    const tuneBeside = (noiseM) => {
      const job = {
        ...fleetJob([
          { id: 'x', rows: 150, noiseM },
          { id: 'y', rows: 150 },
        ]),
        reference: truthOf(150),
      };
      return tuneJob({ ...job, settings: tooStrict }, {}, { train: ['y'] });
    };
    const [calm, wild] = [await tuneBeside(0.1), await tuneBeside(8)];
    expect(wild.best).toEqual(calm.best);
    expect(wild.heldOut.after.score).not.toEqual(calm.heldOut.after.score);
  });

  it('needs a trip to hold out', async () => {
    await expect(tuneJob(trips('a'))).rejects.toThrow(/only 1 trip/);
    await expect(tuneJob(trips('a', 'b'), {}, { train: ['z'] })).rejects.toThrow(/no trip "z"/);
  });
});
