import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';

export interface Usage {
  wallS: number;
  /** Of all threads. */
  cpuS: number;
  /** Absent without GNU time. */
  peakMb?: number;
  stdout: string;
}

const hasGnuTime = spawnSync('time', ['-f', '%M', 'true']).status === 0;

const TURN_MS = 200;
let runCount = 0;

/** A whole process, in a bare environment: NODE_EXTRA_CA_CERTS alone can treble Node's start-up. */
function timed(command: string[], folder: string) {
  const peakFile = join(folder, `peak-${runCount++}.txt`);
  const words = hasGnuTime ? ['time', '-f', '%M', '-o', peakFile, ...command] : command;
  return {
    args: ['-c', 'TIMEFORMAT="%3R %3U %3S"; time "$@"', 'bash', ...words],
    options: { cwd: folder, env: { PATH: process.env.PATH, TMPDIR: folder } },
    usageOf(status: number, stdout: string, stderr: string): Usage {
      if (status !== 0) throw new Error(`${command.join(' ')} failed:\n${stderr}`);
      const [wallS, userS, systemS] = stderr.trim().split(/\s+/).slice(-3).map(Number);
      const peakMb = hasGnuTime ? Number(readFileSync(peakFile, 'utf8')) / 1024 : undefined;
      return { wallS, cpuS: userS + systemS, peakMb, stdout };
    },
  };
}

export function measureProcess(command: string[], folder: string): Usage {
  const { args, options, usageOf } = timed(command, folder);
  const { status, stdout, stderr } = spawnSync('bash', args, { ...options, encoding: 'utf8' });
  return usageOf(status, stdout, stderr);
}

export interface Rival {
  command: string[];
  /** Roughly how long it takes, against the others. */
  share: number;
}

function startHeld({ command, share }: Rival, folder: string) {
  const { args, options, usageOf } = timed(command, folder);
  const child = spawn('bash', args, { ...options, detached: true });
  const ended = Promise.all([once(child, 'exit'), text(child.stdout), text(child.stderr)]);
  const isOver = () => child.exitCode !== null || child.signalCode !== null;
  const signal = (name: NodeJS.Signals) => isOver() || process.kill(-child.pid, name);
  signal('SIGSTOP');
  let wallS = 0;
  return {
    isOver,
    signal,
    async takeTurn() {
      const startMs = performance.now();
      signal('SIGCONT');
      await Promise.race([ended, sleep(share * TURN_MS)]);
      signal('SIGSTOP');
      wallS += (performance.now() - startMs) / 1000;
    },
    usage: () => ended.then(([[status], stdout, stderr]) => ({ ...usageOf(status, stdout, stderr), wallS })),
  };
}

/**
 * A shared machine's speed changes by a third from second to second. So long runs take turns, each with the whole
 * machine while the others are held still, and all meet the same. The clock counts only a run's own turns.
 */
export async function measureInTurns(rivals: Rival[], folder: string): Promise<Usage[]> {
  const runs = rivals.map((rival) => startHeld(rival, folder));
  const killAll = () => runs.forEach((run) => run.signal('SIGKILL'));
  process.once('SIGINT', killAll);
  while (runs.some((run) => !run.isOver())) for (const run of runs) if (!run.isOver()) await run.takeTurn();
  process.off('SIGINT', killAll);
  return Promise.all(runs.map((run) => run.usage()));
}

/** The run with the median time. */
export function medianRun(runs: Usage[]): Usage {
  return runs.toSorted((a, b) => a.wallS - b.wallS)[runs.length >> 1];
}
