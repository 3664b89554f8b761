import { toErrorRecord, type ErrorRecord } from '../../engine/errors';
import type { LineSet } from '../../engine/features';
import { matchTrip } from '../../engine/match';
import type { Notice } from '../../engine/notices';
import type { TripResult } from '../../engine/positions';
import { prepareGuide } from '../../engine/roads/guide';
import type { Settings } from '../../engine/settings/table';
import type { Terrain } from '../../engine/terrain/terrain';
import type { Trip } from '../../engine/trip';

/** What many trips share. */
export interface MatchSetup {
  guide?: { lines: LineSet; role: 'route' | 'roads' };
  terrain?: Terrain;
  needsGeoid: boolean;
  settings: Settings;
}

export interface MatchTask {
  trip: Trip;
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
  /**
   * Starts a worker that exposes `createMatcher()`, for instance through comlink. Call `onCrash` if it fails to load
   * or dies: its share is then done in the calling thread. `stop` is called when the run ends or is cancelled.
   */
  start(onCrash: (cause: unknown) => void): { matcher: Matcher; stop(): void };
}

export function createMatcher(): Matcher {
  let context: Parameters<typeof matchTrip>[1] = {};
  let shared: Partial<Settings> = {};
  return {
    async prepare({ guide, terrain, needsGeoid, settings }) {
      const notices: Notice[] = [];
      try {
        shared = settings;
        context = {
          guide: guide && prepareGuide(guide.lines, guide.role, settings, (notice) => notices.push(notice)),
          terrain,
          geoid: needsGeoid ? await (await import('../../formats/terrain/geoid')).loadGeoid() : undefined,
        };
        return { value: notices };
      } catch (error) {
        return { error: toErrorRecord(error) };
      }
    },
    async match(tasks) {
      return tasks.map(({ trip, settings }) => {
        try {
          return { value: matchTrip(trip, context, { ...shared, ...settings }) };
        } catch (error) {
          return { error: toErrorRecord(error) };
        }
      });
    },
  };
}
