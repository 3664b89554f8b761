import { OmmgpsError } from '../../engine/errors';
import type { Notify } from '../../engine/notices';
import type { TripResult } from '../../engine/positions';
import type { Trip } from '../../engine/trip';
import type { JobHost } from '../job';
import { createMatcher, type Matcher, type MatchSetup, type MatchTask, type Outcome } from './matcher';

/** Work is counted in track rows. An epoch of pseudoranges costs about this many. */
const ROWS_PER_GNSS_EPOCH = 10;
/** A worker has to load the engine, prepare the roads and warm up, so it needs this much work to pay its way. */
const ROWS_PER_WORKER = 60_000;
/** Short trips travel together, to save messages. */
const ROWS_PER_BATCH = 5_000;
const BREATH_MS = 100;

interface PoolTask extends MatchTask {
  setup: MatchSetup;
}

interface Batch {
  setup: MatchSetup;
  first: number;
  tasks: MatchTask[];
  rows: number;
}

interface Lane {
  matcher: Matcher;
  /** Present for a worker. */
  stop?: () => void;
  /** Rejects the call in progress. */
  interrupt?: (cause: unknown) => void;
  crashed?: boolean;
  prepared?: MatchSetup;
}

function rowsOf(trip: Trip): number {
  return trip.track?.timeMs.length ?? ROWS_PER_GNSS_EPOCH * (trip.gnss?.observations.gpsTimeS.length ?? 0);
}

function toBatches(tasks: PoolTask[]): Batch[] {
  const batches: Batch[] = [];
  tasks.forEach(({ setup, ...task }, index) => {
    let batch = batches.at(-1);
    if (!batch || batch.setup !== setup || batch.rows >= ROWS_PER_BATCH) {
      batch = { setup, first: index, tasks: [], rows: 0 };
      batches.push(batch);
    }
    batch.tasks.push(task);
    batch.rows += rowsOf(task.trip);
  });
  return batches;
}

export function throwIfCancelled(signal?: AbortSignal): void {
  if (signal?.aborted) throw new OmmgpsError('cancelled', 'The run was cancelled.', 'Nothing was saved.');
}

/** Matches trips on the host's workers when that pays, and otherwise in this thread. Outcomes keep the tasks' order. */
export class MatcherPool {
  private readonly lanes: Lane[] = [];
  private readonly local: Lane = { matcher: createMatcher() };
  private readonly announced = new Set<MatchSetup>();
  private breathedMs = Date.now();

  constructor(
    private readonly host: JobHost,
    private readonly notify: Notify,
  ) {
    host.signal?.addEventListener('abort', this.close);
  }

  async match(tasks: PoolTask[], progress = this.host.progress): Promise<Outcome<TripResult>[]> {
    const queue = toBatches(tasks);
    const outcomes = new Array<Outcome<TripResult>>(tasks.length);
    let done = 0;
    const drain = async (lane: Lane): Promise<void> => {
      for (let batch; !lane.crashed && (batch = queue.shift());) {
        const results = await this.attempt(lane, batch);
        if (!results) return void queue.unshift(batch);
        for (const [index, outcome] of results.entries()) outcomes[batch.first + index] = outcome;
        done += results.length;
        progress?.({ stage: 'matching', done, total: tasks.length });
      }
    };
    progress?.({ stage: 'matching', done, total: tasks.length });
    this.startWorkers(queue);
    await Promise.all(this.lanes.map(drain));
    // All of it for a small job, and otherwise whatever a crashed worker left.
    await drain(this.local);
    return outcomes;
  }

  readonly close = (): void => {
    this.host.signal?.removeEventListener('abort', this.close);
    for (const lane of this.lanes.splice(0)) {
      lane.interrupt?.(undefined);
      lane.stop?.();
    }
  };

  private startWorkers(batches: Batch[]): void {
    const { workers } = this.host;
    const rows = batches.reduce((sum, batch) => sum + batch.rows, 0);
    const wanted = Math.min(workers?.count ?? 0, batches.length, Math.floor(rows / ROWS_PER_WORKER));
    if (!workers || wanted < 2) return;
    try {
      while (this.lanes.length < wanted) {
        const lane: Lane = {
          ...workers.start((cause) => {
            lane.crashed = true;
            lane.interrupt?.(cause);
          }),
        };
        this.lanes.push(lane);
      }
    } catch (cause) {
      this.reportCrash(cause);
    }
  }

  /** Undefined when the lane's worker died. */
  private async attempt(lane: Lane, batch: Batch): Promise<Outcome<TripResult>[] | undefined> {
    if (lane === this.local) await this.breathe();
    throwIfCancelled(this.host.signal);
    if (lane === this.local) return this.run(lane, batch);
    try {
      return await new Promise((resolve, reject) => {
        lane.interrupt = reject;
        this.run(lane, batch).then(resolve, reject);
      });
    } catch (cause) {
      throwIfCancelled(this.host.signal);
      lane.crashed = true;
      this.reportCrash(cause);
      return undefined;
    }
  }

  private async run(lane: Lane, { setup, tasks }: Batch): Promise<Outcome<TripResult>[]> {
    if (lane.prepared !== setup) {
      const prepared = await lane.matcher.prepare(setup);
      if (prepared.error) return tasks.map(() => prepared);
      lane.prepared = setup;
      if (!this.announced.has(setup)) prepared.value.forEach((notice) => this.notify(notice));
      this.announced.add(setup);
    }
    return lane.matcher.match(tasks);
  }

  /** Lets the thread's other events in now and then, or a cancellation could never arrive. */
  private async breathe(): Promise<void> {
    if (!this.host.signal || Date.now() - this.breathedMs < BREATH_MS) return;
    await new Promise((resolve) => setTimeout(resolve));
    this.breathedMs = Date.now();
  }

  private reportCrash(cause: unknown): void {
    const detail = cause instanceof Error ? ` (${cause.message})` : '';
    const message = `A worker thread failed${detail}. Its trips are matched without it, which takes longer.`;
    this.notify({ level: 'info', code: 'worker-failed', message });
  }
}

export async function withPool<Result>(
  host: JobHost,
  notify: Notify,
  work: (pool: MatcherPool) => Promise<Result>,
): Promise<Result> {
  const pool = new MatcherPool(host, notify);
  try {
    return await work(pool);
  } finally {
    pool.close();
  }
}
