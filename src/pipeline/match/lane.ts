import type { Notice } from '../../engine/notices';
import type { TripResult } from '../../engine/positions';
import type { Matcher, MatchSetup, MatchTask, Outcome } from '../workers';

/** One matcher, in this thread or another, and the batches that wait for it. */
export class Lane {
  /** Sent and not yet answered, in rows of a track. */
  queuedWork = 0;
  broken = false;
  private setup?: MatchSetup;
  private prepared: Promise<Outcome<Notice[]>> = Promise.resolve({ value: [] });
  private idle: Promise<unknown> = Promise.resolve();
  private readonly interrupts = new Set<(cause: unknown) => void>();

  constructor(
    private readonly matcher: Matcher,
    private readonly onPrepared: (setup: MatchSetup, notices: Notice[]) => void,
  ) {}

  /** Rejects when the lane breaks. A batch is sent at once, so that a worker never waits for its next. */
  async match(setup: MatchSetup, tasks: MatchTask[], work: number): Promise<Outcome<TripResult>[]> {
    if (setup !== this.setup) {
      this.setup = setup;
      this.prepared = this.idle.then(() => this.matcher.prepare(setup));
    }
    const answered = this.prepared.then((prepared) => {
      if (prepared.error) return tasks.map(() => prepared);
      this.onPrepared(setup, prepared.value);
      return this.matcher.match(tasks);
    });
    this.idle = answered.then(() => undefined).catch(() => undefined);
    let interrupt: (cause: unknown) => void = () => undefined;
    this.queuedWork += work;
    try {
      return await new Promise((resolve, reject) => {
        this.interrupts.add((interrupt = reject));
        answered.then(resolve, reject);
      });
    } finally {
      this.queuedWork -= work;
      this.interrupts.delete(interrupt);
    }
  }

  break(cause: unknown): void {
    this.broken = true;
    for (const interrupt of this.interrupts) interrupt(cause);
  }
}
