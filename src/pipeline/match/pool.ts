import { joined, msg } from '../../engine/message';
import { notice, type Notice, type Notify } from '../../engine/notices';
import type { TripResult } from '../../engine/positions';
import { heedCancel, throwIfCancelled } from '../cancel';
import type { JobHost } from '../job';
import { workOf, type RunSize } from '../run-size';
import type { MatchSetup, MatchTask, Outcome } from '../workers';
import { Lane } from './lane';
import { createMatcher } from './matcher';

/** A worker has to load the engine, prepare the roads and warm up, so it needs this much work to pay its way. */
const ROWS_PER_WORKER = 60_000;
/** Short trips travel together, to save messages. */
const ROWS_PER_BATCH = 5_000;
/** Enough to keep a worker busy while this thread reads the next part of a file. */
const BATCHES_PER_WORKER = 4;

export interface PoolTask extends MatchTask {
  setup: MatchSetup;
}

type Stream<Item> = Iterable<Item> | AsyncIterable<Item>;

async function* inBatches<Task extends PoolTask>(tasks: Stream<Task>, leastRows: number): AsyncGenerator<Task[]> {
  let batch: Task[] = [];
  let rows = 0;
  for await (const task of tasks) {
    if (batch.length > 0 && (batch[0].setup !== task.setup || rows >= leastRows)) {
      yield batch;
      [batch, rows] = [[], 0];
    }
    batch.push(task);
    rows += workOf(task.trip);
  }
  if (batch.length > 0) yield batch;
}

/** Matches trips on the host's workers when that pays, and otherwise in this thread. */
export class MatcherPool {
  private readonly workers: { lane: Lane; stop(): void }[] = [];
  private readonly announced = new WeakSet<MatchSetup>();
  private readonly local: Lane;

  constructor(
    readonly host: JobHost,
    private readonly notify: Notify,
  ) {
    this.local = new Lane(createMatcher(), this.announce);
    host.signal?.addEventListener('abort', this.close);
  }

  /** Each task with its outcome, in the tasks' order. Only a few batches are taken ahead. */
  async *match<Task extends PoolTask>(tasks: Stream<Task>, size: RunSize): AsyncGenerator<[Task, Outcome<TripResult>]> {
    this.startWorkers(Math.min(size.trips, Math.floor(size.work / ROWS_PER_WORKER)));
    const pending: Promise<[Task, Outcome<TripResult>][]>[] = [];
    for await (const batch of inBatches(tasks, this.workers.length > 0 ? ROWS_PER_BATCH : 0)) {
      await heedCancel(this.host.signal);
      const matched = this.matchBatch(batch);
      // A rejection is met when the batch's turn comes.
      matched.catch(() => undefined);
      pending.push(matched);
      while (pending.length > BATCHES_PER_WORKER * this.workers.length) yield* (await pending.shift()) ?? [];
    }
    while (pending.length > 0) yield* (await pending.shift()) ?? [];
  }

  readonly close = (): void => {
    this.host.signal?.removeEventListener('abort', this.close);
    for (const { lane, stop } of this.workers.splice(0)) {
      lane.break(undefined);
      stop();
    }
  };

  private readonly announce = (setup: MatchSetup, notices: Notice[]): void => {
    if (!this.announced.has(setup)) notices.forEach((one) => this.notify(one));
    this.announced.add(setup);
  };

  private startWorkers(useful: number): void {
    const { workers } = this.host;
    const wanted = Math.min(workers?.count ?? 0, useful);
    if (!workers || wanted < 2) return;
    try {
      while (this.workers.length < wanted) {
        const { matcher, stop } = workers.start((cause) => lane.break(cause));
        const lane: Lane = new Lane(matcher, this.announce);
        this.workers.push({ lane, stop });
      }
    } catch (cause) {
      this.reportCrash(cause);
    }
  }

  private async matchBatch<Task extends PoolTask>(batch: Task[]): Promise<[Task, Outcome<TripResult>][]> {
    // The input's own columns are the bulk of a trip, and a matcher has no use for them.
    const tasks = batch.map(({ trip, route, settings }) => ({
      trip: { ...trip, attributes: undefined, inputOrder: undefined, service: undefined, route: undefined },
      route,
      settings,
    }));
    for (;;) {
      const lanes = this.workers.map(({ lane }) => lane).filter(({ broken }) => !broken);
      const lane = lanes.sort((a, b) => a.queued - b.queued)[0] ?? this.local;
      try {
        return (await lane.match(batch[0].setup, tasks)).map((outcome, index) => [batch[index], outcome]);
      } catch (cause) {
        throwIfCancelled(this.host.signal);
        if (lane === this.local || this.workers.length === 0) throw cause;
        lane.break(cause);
        this.reportCrash(cause);
      }
    }
  }

  private reportCrash(cause: unknown): void {
    const failure =
      cause instanceof Error ? msg`A worker thread failed (${cause.message}).` : msg`A worker thread failed.`;
    this.notify(
      notice('info', 'worker-failed', joined([failure, msg`Its trips are matched without it, which takes longer.`])),
    );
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
