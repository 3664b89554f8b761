import { rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { dataPath } from '../../shared-data';
import { measureInTurns, type Usage } from './measure-process';
import { builtRelease, RELEASE } from './release';
import { ommgps, times, type Bench, type Row } from './row';
import { writeTrimetFleet } from './trimet-fleet';

const MILLION = 1_000_000;
/** This many make 2 GB. */
const MONTH_ROWS = 23 * MILLION;
const FLEET_DAY_ROWS = 9000 * 86_400;

const grouped = (count: number) => count.toLocaleString('en');

interface Entrant {
  threads: number;
  /** Roughly how long it takes, against the others. */
  share: number;
  /** Of another checkout. */
  root?: string;
}

const ONE_THREAD = { threads: 1, share: 1 };
const TWO_THREADS = { threads: 2, share: 0.65 };

/** Writes a fleet, and has each entrant match it. */
async function race(bench: Bench, fullRows: number, fileCount: number, entrants: Entrant[]) {
  const rows = Math.round(fullRows * bench.scale);
  const paths = Array.from({ length: fileCount }, (_, file) => join(bench.folder, `fleet-${file}.csv`));
  writeTrimetFleet(paths, rows);
  const bytes = paths.reduce((sum, path) => sum + statSync(path).size, 0);
  const inputs = ['--route', dataPath('trimet/tm_routes.shp'), '--track', ...paths];
  const rivals = entrants.map(({ threads, share, root }, i) => ({
    command: ommgps(`match --threads ${threads} --out matched-${i}.csv`, inputs, root),
    share,
  }));
  const usages = await measureInTurns(rivals, bench.folder);
  usages.forEach(({ stdout }, i) => {
    if (!stdout.includes(`.csv: ${grouped(rows)} rows`)) throw new Error(`Rows were lost:\n${stdout}`);
    rmSync(join(bench.folder, `matched-${i}.csv`));
  });
  for (const path of paths) rmSync(path);
  return { rows, bytes, usages };
}

const millions = new WeakMap<Bench, Usage>();

/** Several rows compare with this, which is measured once. */
async function millionOnOneThread(bench: Bench): Promise<Usage> {
  if (!millions.has(bench)) millions.set(bench, (await race(bench, MILLION, 1, [ONE_THREAD])).usages[0]);
  return millions.get(bench);
}

export async function againstRelease(bench: Bench): Promise<Row[]> {
  const { rows, usages } = await race(bench, MILLION, 1, [ONE_THREAD, { threads: 1, share: 3, root: builtRelease() }]);
  const [ours, peer] = usages;
  millions.set(bench, ours);
  const dayHours = ((FLEET_DAY_ROWS / rows) * ours.cpuS) / 3600;
  bench.notes.push(
    `A day of 9,000 buses at 1 Hz, at ${grouped(Math.round(rows / ours.cpuS))} rows a CPU second: ${dayHours.toFixed(1)} CPU hours.`,
  );
  const ratio = peer.cpuS / ours.cpuS;
  const work = `${grouped(rows)} TriMet rows, one thread, CPU time against release ${RELEASE}`;
  return [{ work, ours, peer, result: times(ratio), bar: '3x', met: ratio >= 3 }];
}

export async function memory(bench: Bench): Promise<Row[]> {
  const ours = await millionOnOneThread(bench);
  const [peer] = (await race(bench, MILLION / 10, 1, [ONE_THREAD])).usages;
  const work = `Peak memory of ${grouped(MILLION * bench.scale)} rows against that of a tenth`;
  if (ours.peakMb === undefined) return [{ work, result: 'skipped: no GNU time' }];
  const ratio = ours.peakMb / peer.peakMb;
  return [{ work, ours, peer, result: times(ratio), bar: 'at most 1.5x', met: ratio <= 1.5 }];
}

function threadsRow(rows: number, [ours, peer]: Usage[]): Row {
  const ratio = peer.wallS / ours.wallS;
  const work = `${grouped(rows)} rows, two threads against one, by the clock`;
  return { work, ours, peer, result: times(ratio), bar: '1.6x', met: ratio >= 1.6 };
}

/** Each thread compiles the engine for itself, which only a long run pays for. `month` gives the longest. */
export async function threads(bench: Bench): Promise<Row[]> {
  const found = [];
  for (const fullRows of [MILLION, 5 * MILLION]) {
    const { rows, usages } = await race(bench, fullRows, 1, [TWO_THREADS, ONE_THREAD]);
    found.push(threadsRow(rows, usages));
  }
  return found;
}

/** On two threads, as it would be run. Time is linear if a row costs no more than in a million. */
export async function month(bench: Bench, fileCount: number): Promise<Row[]> {
  const million = await millionOnOneThread(bench);
  const entrants = fileCount === 1 ? [TWO_THREADS, ONE_THREAD] : [TWO_THREADS];
  const { rows, bytes, usages } = await race(bench, MONTH_ROWS, fileCount, entrants);
  const [ours] = usages;
  const growth = ours.cpuS / (MONTH_ROWS / MILLION) / million.cpuS;
  const whole = {
    work: `${grouped(rows)} rows, ${(bytes / 1e9).toFixed(2)} GB in ${fileCount === 1 ? 'one file' : `${fileCount} files`}, two threads`,
    ours,
    result: `${times(growth)} the CPU time a row`,
    bar: 'under 600 MB, linear',
    met: ours.peakMb === undefined ? undefined : ours.peakMb < 600 && growth <= 1.2,
  };
  return usages.length > 1 ? [whole, threadsRow(rows, usages)] : [whole];
}
