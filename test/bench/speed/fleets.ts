import { rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { dataPath } from '../../shared-data';
import { medianRun, type Usage } from './measure-process';
import { builtRelease, RELEASE } from './release';
import { ommgps, times, type Bench, type Row } from './row';
import { writeTrimetFleet } from './trimet-fleet';

const MILLION = 1_000_000;
/** This many make 2 GB. */
const MONTH_ROWS = 23 * MILLION;
/** A shared machine's speed changes from minute to minute, so rivals take turns, and the median of each counts. */
const TURNS = 3;
const FLEET_DAY_ROWS = 9000 * 86_400;

const grouped = (count: number) => count.toLocaleString('en');

interface Fleet {
  rows: number;
  bytes: number;
  match(threads: number, root?: string): Usage;
}

function withFleet<Result>(bench: Bench, fullRows: number, fileCount: number, use: (fleet: Fleet) => Result): Result {
  const rows = Math.round(fullRows * bench.scale);
  const paths = Array.from({ length: fileCount }, (_, file) => join(bench.folder, `fleet-${file}.csv`));
  writeTrimetFleet(paths, rows);
  function match(threads: number, root?: string) {
    const inputs = ['--route', dataPath('trimet/tm_routes.shp'), '--track', ...paths];
    const usage = ommgps(bench, `match --threads ${threads} --out matched.csv`, inputs, root);
    if (!usage.stdout.includes(`matched.csv: ${grouped(rows)} rows`))
      throw new Error(`Rows were lost:\n${usage.stdout}`);
    rmSync(join(bench.folder, 'matched.csv'));
    return usage;
  }
  const result = use({ rows, bytes: paths.reduce((sum, path) => sum + statSync(path).size, 0), match });
  for (const path of paths) rmSync(path);
  return result;
}

function inTurns(ours: () => Usage, peer: () => Usage, count = TURNS): { ours: Usage; peer: Usage } {
  const turns = Array.from({ length: count }, () => [ours(), peer()]);
  return { ours: medianRun(turns.map(([run]) => run)), peer: medianRun(turns.map(([, run]) => run)) };
}

const millions = new WeakMap<Bench, Usage>();

/** Several rows compare with this, which is measured once. */
function millionOnOneThread(bench: Bench): Usage {
  if (!millions.has(bench))
    millions.set(
      bench,
      withFleet(bench, MILLION, 1, ({ match }) => match(1)),
    );
  return millions.get(bench);
}

export function againstRelease(bench: Bench): Row[] {
  const release = builtRelease();
  const { rows, ours, peer } = withFleet(bench, MILLION, 1, ({ rows, match }) => ({
    rows,
    ...inTurns(
      () => match(1),
      () => match(1, release),
    ),
  }));
  millions.set(bench, ours);
  const dayHours = ((FLEET_DAY_ROWS / rows) * ours.cpuS) / 3600;
  bench.notes.push(
    `A day of 9,000 buses at 1 Hz, at ${grouped(Math.round(rows / ours.cpuS))} rows a CPU second: ${dayHours.toFixed(1)} CPU hours.`,
  );
  const ratio = peer.cpuS / ours.cpuS;
  const work = `${grouped(rows)} TriMet rows, one thread, CPU time against release ${RELEASE}`;
  return [{ work, ours, peer, result: times(ratio), bar: '3x', met: ratio >= 3 }];
}

export function memory(bench: Bench): Row[] {
  const ours = millionOnOneThread(bench);
  const peer = withFleet(bench, MILLION / 10, 1, ({ match }) => match(1));
  const work = `Peak memory of ${grouped(MILLION * bench.scale)} rows against that of a tenth`;
  if (ours.peakMb === undefined) return [{ work, result: 'skipped: no GNU time' }];
  const ratio = ours.peakMb / peer.peakMb;
  return [{ work, ours, peer, result: times(ratio), bar: 'at most 1.5x', met: ratio <= 1.5 }];
}

/** Each thread compiles the engine for itself, which only a long run pays for. */
export function threads(bench: Bench): Row[] {
  return [MILLION, 5 * MILLION].map((fullRows) =>
    withFleet(bench, fullRows, 1, ({ rows, match }) => {
      const { ours, peer } = inTurns(
        () => match(2),
        () => match(1),
        fullRows === MILLION ? TURNS : 1,
      );
      const ratio = peer.wallS / ours.wallS;
      const work = `${grouped(rows)} rows, two threads against one, by the clock`;
      return { work, ours, peer, result: times(ratio), bar: '1.6x', met: ratio >= 1.6 };
    }),
  );
}

/** On two threads, as it would be run. Time is linear if a row costs no more than in a million. */
export function month(bench: Bench, fileCount: number): Row[] {
  const million = millionOnOneThread(bench);
  return withFleet(bench, MONTH_ROWS, fileCount, ({ rows, bytes, match }) => {
    const ours = match(2);
    const growth = ours.cpuS / (MONTH_ROWS / MILLION) / million.cpuS;
    return [
      {
        work: `${grouped(rows)} rows, ${(bytes / 1e9).toFixed(2)} GB in ${fileCount === 1 ? 'one file' : `${fileCount} files`}, two threads`,
        ours,
        result: `${times(growth)} the CPU time a row`,
        bar: 'under 600 MB, linear',
        met: ours.peakMb === undefined ? undefined : ours.peakMb < 600 && growth <= 1.2,
      },
    ];
  });
}
