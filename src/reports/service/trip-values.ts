import type { Cell } from '../../engine/features';
import type { Periods } from '../local-time';
import type { Observation } from './observation';

const LONGEST_LIST = 1000;

/** The fields that the service adds to a row of the trips layer. */
export function tripValues(observation: Observation, periods: Periods, hasStops: boolean): Record<string, Cell> {
  const { calls, misses, identity, service } = observation;
  const { scheduled, run, pattern } = service;
  const [first, last] = [calls.at(0), calls.at(-1)];
  const isWhole = first?.terminal === 'first' && last?.terminal === 'last';
  const dueMs = run && !run.headwayS ? run.originMs + 1000 * run.trip.departureS[0] : NaN;
  const missedIds = misses.map(({ stop }) => stop.id).join('; ');
  return {
    ...identity,
    scheduled_run_time_s: scheduled
      ? scheduled.arrivalS[scheduled.arrivalS.length - 1] - scheduled.departureS[0]
      : null,
    run_time_s: isWhole ? (last.arrivalMs - first.departureMs) / 1000 : null,
    period: periods.at(dueMs || (first?.departureMs ?? observation.startMs)),
    stops_served: hasStops ? calls.length : null,
    stops_missed: pattern || misses.length > 0 ? misses.length : null,
    missed_stop_ids: missedIds.length > LONGEST_LIST ? `${missedIds.slice(0, LONGEST_LIST - 1)}…` : missedIds || null,
  };
}
