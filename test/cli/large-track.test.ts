import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { progressText } from '../../src/cli/terminal';
import { isoAt } from '../pipeline/made-up-fleet';
import { CLI, run, useWorkspace } from './run-cli';

const work = useWorkspace();
const ROWS = 7000;
const GROUPED_ROWS = 45_000;
const MATCH = 'match --method raw --track fleet.csv --out out/m.csv';
const temporary = () => ({ TMPDIR: work.path('tmp') });
const leftBehind = () => [work.list('out'), work.read('out/m.csv'), work.list('tmp')];
const UNTOUCHED = [['m.csv'], 'earlier', []];

beforeAll(() => {
  // Long notes make 14 MB of few rows, which is too large to be read whole and quick to match.
  const rows = Array.from({ length: ROWS }, (_, row) =>
    [
      `v${row % 20}`,
      isoAt(row),
      (10 + (row % 20) / 100).toFixed(5),
      (50 + row / 1e5).toFixed(5),
      `n${row}`.padEnd(2000, 'x'),
    ].join(),
  );
  work.write('fleet.csv', ['vehicle_id,time,lon,lat,note', ...rows].join('\n'));
  // Each vehicle's rows together, and enough of them to be written while the rest are matched.
  const grouped = Array.from({ length: GROUPED_ROWS }, (_, row) =>
    [`v${row >> 10}`, isoAt(row), 10.5, (50 + row / 1e5).toFixed(5), `n${row}`.padEnd(300, 'x')].join(),
  );
  work.write('grouped.csv', ['vehicle_id,time,lon,lat,note', ...grouped].join('\n'));
  work.write('more.csv', `vehicle_id,time,lon,lat,extra\nw,${isoAt(0)},10.5,50.5,e\nw,${isoAt(1)},10.5,50.5001,e\n`);
  mkdirSync(work.path('tmp'));
});
beforeEach(() => work.write('out/m.csv', 'earlier'));

describe('a track too large to be read whole', () => {
  it('keeps the order of its interleaved rows, is found in a list of files, and leaves nothing behind', async () => {
    await work.succeed('match fleet.csv --method raw --out out/m.csv', [], temporary());
    const numbers = work.read('out/m.csv').match(/(?<=,n)\d+/g);
    expect(numbers.map(Number)).toEqual([...Array(ROWS).keys()]);
    expect([work.list('out'), work.list('tmp')]).toEqual([['m.csv'], []]);
  });

  it.each([
    ['', 25],
    [' more.csv', 26],
  ])('writes whole rows in order while it matches grouped.csv%s', async (more, columnCount) => {
    await work.succeed(MATCH.replace('fleet.csv', `grouped.csv${more}`), [], temporary());
    const lines = work.read('out/m.csv').trimEnd().split('\n');
    expect([...new Set(lines.map((line) => line.split(',').length))]).toEqual([columnCount]);
    const numbers = lines.slice(1, GROUPED_ROWS + 1).map((line) => Number(/,n(\d+)/.exec(line)[1]));
    expect(numbers).toEqual([...Array(GROUPED_ROWS).keys()]);
    expect([work.list('out'), work.list('tmp')]).toEqual([['m.csv'], []]);
  });

  it.each([
    ['writing', 'fleet.csv'],
    ['matching', 'grouped.csv'],
  ])('leaves the earlier output alone when it is stopped while %s', async (_, track) => {
    const more = ['--fixes-out', 'out/fixes.geojson', '--format', 'geojson'];
    const child = spawn(process.execPath, [CLI, ...MATCH.replace('fleet.csv', track).split(' '), ...more], {
      cwd: work.path(),
      env: temporary(),
      stdio: 'ignore',
    });
    const exit = once(child, 'exit');
    // It is held still between looks, so that it cannot write everything unseen.
    while (child.exitCode === null && work.list('out').length === 1) {
      child.kill('SIGCONT');
      await sleep(2);
      child.kill('SIGSTOP');
    }
    child.kill('SIGINT');
    child.kill('SIGCONT');
    expect(await exit).toEqual([null, 'SIGINT']);
    expect(leftBehind()).toEqual(UNTOUCHED);
  });

  it('removes the draft that a killed run left, and no other', async () => {
    const ended = spawn(process.execPath, ['--version']);
    await once(ended, 'exit');
    const kept = [`.m.csv.${process.pid}.tmp`, `.other.csv.${ended.pid}.tmp`];
    for (const name of [...kept, `.m.csv.${ended.pid}.tmp`]) work.write(`killed/${name}`, 'draft');
    await work.succeed('match --method raw --track more.csv --out killed/m.csv');
    expect(work.list('killed')).toEqual([...kept, 'm.csv']);
  });

  // A limit on the size of a file stands in for a full disk.
  it.each([
    ['temporary files', 'fleet.csv', /tmp: A temporary file cannot be used.*TMPDIR/],
    ['the output', 'small.csv', /m\.csv: The disk takes no file as large/],
  ])('says so when there is no room for %s', async (_, track, message) => {
    work.write('small.csv', work.read('fleet.csv').split('\n', 1000).join('\n'));
    const line = MATCH.replace('fleet.csv', track).split(' ');
    const options = { cwd: work.path(), env: { PATH: process.env.PATH, ...temporary() } };
    const { status, stderr } = await run(
      'bash',
      ['-c', 'ulimit -f 1000; exec "$@"', 'bash', process.execPath, CLI, ...line],
      options,
    );
    expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
    expect(leftBehind()).toEqual(UNTOUCHED);
  });
});

it('ends well when nobody reads what it prints', async () => {
  const child = spawn(process.execPath, [CLI, 'inspect', '--track', 'more.csv'], { cwd: work.path() });
  child.stdout.destroy();
  child.stderr.destroy();
  expect(await once(child, 'exit')).toEqual([0, null]);
});

it('shows rows and the time left', () => {
  const progress = {
    stage: 'matching',
    done: 3,
    total: 9,
    rows: { done: 1200, total: 21e6 },
    remainingS: 5500,
  } as const;
  expect(progressText(progress)).toBe('Matching: 1,200 of 21,000,000 rows, about 1 h 32 min left...');
});
