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
/** Short trips travel together, which saves messages and keeps each stage's code in the processor's cache. */
const ROWS_PER_BATCH = 3_000;
/** Enough to keep a worker busy while this thread reads a part of a file, or matches a batch itself. */
const AHEAD = { rows: 30_000, batches: 2 };

export interface PoolTask extends MatchTask {
  setup: MatchSetup;
}

type Stream<Item> = Iterable<Item> | AsyncIterable<Item>;

interface Batch<Task> {
  tasks: Task[];
  /** In rows of a track. */
  work: number;
}

async function* inBatches<Task extends PoolTask>(tasks: Stream<Task>): AsyncGenerator<Batch<Task>> {
  let batch: Batch<Task> = { tasks: [], work: 0 };
  for await (const task of tasks) {
    if (batch.tasks.length > 0 && (batch.tasks[0].setup !== task.setup || batch.work >= ROWS_PER_BATCH)) {
      yield batch;
      batch = { tasks: [], work: 0 };
    }
    batch.tasks.push(task);
    batch.work += workOf(task.trip);
  }
  if (batch.tasks.length > 0) yield batch;
}

/** A batch that is being matched. */
class Pending<Task> {
  isDone = false;

  constructor(
    readonly outcomes: Promise<[Task, Outcome<TripResult>][]>,
    readonly work: number,
  ) {
    // A rejection is met when the batch's turn comes.
    const finish = (): boolean => (this.isDone = true);
    outcomes.then(finish, finish);
  }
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

  /** Each task with its outcome, in the tasks' order. Only so much is taken ahead. */
  async *match<Task extends PoolTask>(tasks: Stream<Task>, size: RunSize): AsyncGenerator<[Task, Outcome<TripResult>]> {
    this.startWorkers(Math.min(size.trips, Math.floor(size.work / ROWS_PER_WORKER)));
    const hearAnswers = this.workers.length > 0 ? this.host.workers?.hearAnswers : undefined;
    const pending: Pending<Task>[] = [];
    let [unsentWork, pendingWork] = [size.work, 0];
    for await (const batch of inBatches(tasks)) {
      await heedCancel(this.host.signal);
      await hearAnswers?.();
      const aheadWork = Math.max(AHEAD.rows, AHEAD.batches * batch.work);
      const enoughWork = hearAnswers ? Math.min(aheadWork, Math.max(batch.work, unsentWork)) : Infinity;
      pending.push(new Pending(this.matchBatch(batch, enoughWork), batch.work));
      unsentWork -= batch.work;
      pendingWork += batch.work;
      // What this thread has matched waits for the workers' earlier batches.
      const mostWork = aheadWork * (this.workers.length + (hearAnswers ? 3 : 0));
      while (pending.length > 0 && (pending[0].isDone || pendingWork >= mostWork)) {
        const [first] = pending.splice(0, 1);
        pendingWork -= first.work;
        yield* await first.outcomes;
      }
    }
    for (let first; (first = pending.shift());) yield* await first.outcomes;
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
      while (this.workers.length < (workers.hearAnswers ? wanted - 1 : wanted)) {
        const { matcher, stop } = workers.start((cause) => lane.break(cause));
        const lane: Lane = new Lane(matcher, this.announce);
        this.workers.push({ lane, stop });
      }
    } catch (cause) {
      this.reportCrash(cause);
    }
  }

  /** In this thread, if every worker has `enoughWork` waiting. */
  private async matchBatch<Task extends PoolTask>(
    { tasks: batch, work }: Batch<Task>,
    enoughWork: number,
  ): Promise<[Task, Outcome<TripResult>][]> {
    // The input's own columns are the bulk of a trip, and a matcher has no use for them.
    const tasks = batch.map(({ trip, route, settings }) => ({
      trip: { ...trip, attributes: undefined, inputOrder: undefined, service: undefined, route: undefined },
      route,
      settings,
    }));
    for (;;) {
      const lanes = this.workers.map(({ lane }) => lane).filter((lane) => !lane.broken && lane.queuedWork < enoughWork);
      const lane = lanes.sort((a, b) => a.queuedWork - b.queuedWork)[0] ?? this.local;
      try {
        return (await lane.match(batch[0].setup, tasks, work)).map((outcome, index) => [batch[index], outcome]);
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
