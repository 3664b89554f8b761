import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

export interface Usage {
  wallS: number;
  /** Of all threads. */
  cpuS: number;
  /** Absent without GNU time. */
  peakMb?: number;
  stdout: string;
}

const hasGnuTime = spawnSync('time', ['-f', '%M', 'true']).status === 0;

/** Runs a whole process, in a bare environment: NODE_EXTRA_CA_CERTS alone can treble Node's start-up. */
export function measureProcess(command: string[], folder: string): Usage {
  const peakFile = join(folder, 'peak.txt');
  const timed = hasGnuTime ? ['time', '-f', '%M', '-o', peakFile, ...command] : command;
  const script = 'TIMEFORMAT="%3R %3U %3S"; time "$@"';
  const options = {
    cwd: folder,
    env: { PATH: process.env.PATH, TMPDIR: folder },
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  } as const;
  const { status, stdout, stderr } = spawnSync('bash', ['-c', script, 'bash', ...timed], options);
  if (status !== 0) throw new Error(`${command.join(' ')} failed:\n${stderr}`);
  const [wallS, userS, systemS] = stderr.trim().split(/\s+/).slice(-3).map(Number);
  const peakMb = hasGnuTime ? Number(readFileSync(peakFile, 'utf8')) / 1024 : undefined;
  return { wallS, cpuS: userS + systemS, peakMb, stdout };
}

/** The run with the median time. */
export function medianRun(runs: Usage[]): Usage {
  return runs.toSorted((a, b) => a.wallS - b.wallS)[runs.length >> 1];
}
