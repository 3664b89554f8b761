import type { ErrorRecord } from '../../engine/errors';
import type { Method } from '../../engine/positions';
import type { FixCounts, MethodScore, ScoreCard } from './comparison';
import { scoreErrors } from './statistics';
import { joinTallies, type Tally } from './tally';

/** How one method did on one trip. */
export interface Trial {
  method: Method;
  /** One for each check point; NaN where the method has no position. */
  errorsM: Float64Array;
  tally: Tally;
  error?: ErrorRecord;
}

export interface TripTrials {
  hasGnss: boolean;
  /** The same methods, in the same order, for every trip. */
  trials: Trial[];
  /** GPS alone with height aiding off, when it is otherwise on. */
  unaided?: Trial;
}

/** Pools the errors, so that a long trip counts for more than a short one. */
export function scoreTrials(trials: Trial[]): MethodScore {
  const errorsM = trials.flatMap((trial) => [...trial.errorsM]);
  return {
    method: trials[0].method,
    checks: errorsM.length,
    score: scoreErrors(errorsM),
    tally: joinTallies(trials.map((trial) => trial.tally)),
    error: trials.every((trial) => trial.error) ? trials[0].error : undefined,
  };
}

function countFixes(trips: TripTrials[]): FixCounts | undefined {
  const raw = trips.flatMap(({ trials }) => trials.filter((trial) => trial.method === 'raw'));
  if (raw.length === 0) return undefined;
  const { rows, sources } = joinTallies(raw.map((trial) => trial.tally));
  const unaided = trips.flatMap((trip) => trip.unaided?.tally ?? []);
  if (unaided.length === 0) return { epochs: rows, withoutAiding: sources.gps };
  return { epochs: rows, withoutAiding: joinTallies(unaided).sources.gps, withAiding: sources.gps };
}

/** The card of one trip, or of several taken together. */
export function scoreCard(trips: TripTrials[]): ScoreCard {
  const fromRanges = trips.filter((trip) => trip.hasGnss);
  const unaided = fromRanges.flatMap((trip) => trip.unaided ?? []);
  return {
    fixes: countFixes(fromRanges),
    unaided: unaided.length > 0 ? scoreTrials(unaided) : undefined,
    methods: trips[0].trials.map((_, index) => scoreTrials(trips.map((trip) => trip.trials[index]))),
  };
}
