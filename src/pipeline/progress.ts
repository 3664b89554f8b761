import type { JobHost } from './job';

/** The first trips are slow, while the roads are prepared and the code warms up, and say little of the rest. */
const WARM_UP_MS = 2000;

/** Tells the host how far matching has got, and how long the rest will take at the pace so far. */
export class ProgressMeter {
  private trips = 0;
  private rows = 0;
  private readonly startMs = Date.now();
  private warm?: { timeMs: number; rows: number };

  constructor(
    private readonly total: { trips: number; rows: number },
    private readonly listener: JobHost['progress'],
  ) {
    this.report();
  }

  addTrip(rows: number): void {
    this.trips++;
    this.rows += rows;
    this.report();
  }

  private report(): void {
    const { trips, rows, total, warm } = this;
    const timeMs = Date.now();
    if (!warm && rows > 0 && timeMs - this.startMs >= WARM_UP_MS) this.warm = { timeMs, rows };
    const paceKnown = warm !== undefined && rows > warm.rows && timeMs - warm.timeMs >= WARM_UP_MS / 2;
    this.listener?.({
      stage: 'matching',
      done: trips,
      // A trip may turn out to be several.
      total: Math.max(total.trips, trips),
      rows: { done: rows, total: total.rows },
      remainingS: paceKnown ? ((total.rows - rows) * (timeMs - warm.timeMs)) / (rows - warm.rows) / 1000 : undefined,
    });
  }
}
