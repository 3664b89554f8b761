import type { ErrorRecord } from '../engine/errors';
import type { LineSet } from '../engine/features';
import type { Notice } from '../engine/notices';
import type { TripResult } from '../engine/positions';
import type { Settings } from '../engine/settings/table';
import type { Terrain } from '../engine/terrain/terrain';
import type { Trip } from '../engine/trip';

/** What many trips share. */
export interface MatchSetup {
  route?: LineSet;
  roads?: LineSet;
  terrain?: Terrain;
  needsGeoid: boolean;
  settings: Settings;
}

/** A route that stands in for the job's, such as a trip's GTFS shape. Those with one key are prepared once. */
export interface OwnRoute {
  key: string;
  lines: LineSet;
}

export interface MatchTask {
  trip: Trip;
  route?: OwnRoute;
  /** Laid over the setup's. */
  settings?: Partial<Settings>;
}

export type Outcome<Value> = { value: Value; error?: undefined } | { error: ErrorRecord };

/** Takes and gives plain data and never rejects, so that it works the same across a worker boundary. */
export interface Matcher {
  prepare(setup: MatchSetup): Promise<Outcome<Notice[]>>;
  match(tasks: MatchTask[]): Promise<Outcome<TripResult>[]>;
}

/** How a host lends threads to a run. */
export interface Workers {
  /** The most to start. */
  count: number;
  /** Given where the calling thread may match too, as one of `count`. It waits until the workers' answers are heard. */
  hearAnswers?(): Promise<void>;
  /**
   * Starts a worker that exposes `createMatcher()`, for instance through comlink. Call `onCrash` if it fails to load
   * or dies: its share is then done in the calling thread. `stop` is called when the run ends or is cancelled.
   */
  start(onCrash: (cause: unknown) => void): { matcher: Matcher; stop(): void };
}
