import { setTimeout as sleep } from 'node:timers/promises';
import { resolveSettings } from '../../src/engine/settings/table';
import { createMatcher } from '../../src/pipeline/match/matcher';
import { matchTrips } from '../../src/pipeline/match/match-trips';
import { withPool } from '../../src/pipeline/match/pool';

const job = { setup: { needsGeoid: false, settings: resolveSettings({ method: 'raw' }) } };

function tasksOf(trips, rows) {
  const timeMs = Float64Array.from({ length: rows }, (_, row) => 1e12 + 1000 * row);
  const lonDeg = timeMs.map((_, row) => row * 1e-4);
  return Array.from({ length: trips }, (_, trip) => ({
    job,
    trip: { id: `t${trip}`, track: { timeMs, lonDeg, latDeg: new Float64Array(rows).fill(trip + 1) } },
  }));
}

/** Stand-ins for threads. `behave` may replace what the n-th worker does with a batch. */
function fakeWorkers(behave = () => undefined) {
  const started = [];
  const start = (onCrash) => {
    const [index, real] = [started.length, createMatcher()];
    const match = jest.fn((tasks) => behave(index, onCrash) ?? sleep(1).then(() => real.match(tasks)));
    started.push({ matcher: { prepare: real.prepare, match }, stop: jest.fn() });
    return started[index];
  };
  return { count: 4, start, started };
}

const BIG = tasksOf(13, 10_000);
const never = () => new Promise(() => undefined);
const run = (tasks, host, notify = () => undefined) => withPool(host, notify, (pool) => matchTrips(tasks, pool));
const idsAndLatitudes = (outcomes) => outcomes.map(({ result }) => [result.tripId, result.positions.latDeg[9]]);
const EXPECTED = BIG.map((_, trip) => [`t${trip}`, trip + 1]);

describe('the matcher pool', () => {
  it('starts no worker for a small job', async () => {
    const workers = fakeWorkers();
    expect(await run(tasksOf(20, 100), { workers })).toHaveLength(20);
    expect(workers.started).toHaveLength(0);
  });

  it('shares a big job out, keeps its order, counts progress and stops its workers', async () => {
    const [workers, progress] = [fakeWorkers(), jest.fn()];
    expect(idsAndLatitudes(await run(BIG, { workers, progress }))).toEqual(EXPECTED);
    expect(
      workers.started.map(({ matcher, stop }) => [matcher.match.mock.calls.length > 0, stop.mock.calls.length]),
    ).toEqual([
      [true, 1],
      [true, 1],
    ]);
    expect(progress).toHaveBeenLastCalledWith(
      expect.objectContaining({ stage: 'matching', done: 13, total: 13, rows: { done: 130_000, total: 130_000 } }),
    );
  });

  it.each([
    ['many short trips', BIG, 3],
    ['two long ones', tasksOf(2, 70_000), 1],
  ])('lets the calling thread match what a busy worker has no need of: %s', async (_, tasks, sentCount) => {
    let [turns, release] = [0, undefined];
    const released = new Promise((resolve) => (release = resolve));
    const real = createMatcher();
    const match = jest.fn((batch) => released.then(() => real.match(batch)));
    const start = jest.fn(() => ({ matcher: { prepare: real.prepare, match }, stop: () => undefined }));
    let sentWhileBusy;
    const hearAnswers = async () => {
      await sleep(1);
      if (++turns !== Math.min(8, tasks.length)) return;
      sentWhileBusy = match.mock.calls.length;
      setTimeout(release);
    };
    const matches = await run(tasks, { workers: { count: 2, start, hearAnswers } });
    expect(idsAndLatitudes(matches)).toEqual(EXPECTED.slice(0, tasks.length));
    expect([start.mock.calls.length, sentWhileBusy]).toEqual([1, sentCount]);
    expect(match.mock.calls.length).toBeLessThan(tasks.length);
  });

  it('finishes the work of workers that die', async () => {
    const notify = jest.fn();
    const workers = fakeWorkers((_, onCrash) => {
      setTimeout(() => onCrash(new Error('out of memory')));
      return never();
    });
    expect(idsAndLatitudes(await run(BIG, { workers }, notify))).toEqual(EXPECTED);
    expect(notify.mock.calls[0][0].message).toContain('out of memory');
  });

  it('works where no worker may start', async () => {
    const start = () => {
      throw new Error('forbidden');
    };
    expect(idsAndLatitudes(await run(BIG, { workers: { count: 2, start } }))).toEqual(EXPECTED);
  });

  it('stops busy workers when cancelled', async () => {
    const cancel = new AbortController();
    const workers = fakeWorkers(() => {
      setTimeout(() => cancel.abort());
      return never();
    });
    await expect(run(BIG, { workers, signal: cancel.signal })).rejects.toMatchObject({ code: 'cancelled' });
    expect(workers.started.map(({ stop }) => stop.mock.calls.length)).toEqual([1, 1]);
  });
});
