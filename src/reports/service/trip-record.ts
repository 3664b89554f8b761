import { routeMeasureAt } from '../motion/progress';
import type { Miss } from '../stops/call';
import { stopTimesOf } from '../timetable/course';
import type { TripService } from '../timetable/trip-service';
import type { LineStop } from './lines';
import type { Identity, Observation } from './observation';

const NUMBERS = [
  'index',
  'arrivalMs',
  'departureMs',
  'gapS',
  'routeM',
  'leftM',
  'sigmaM',
  'confidence',
  'source',
  'flags',
] as const;
type CallNumbers = Record<(typeof NUMBERS)[number], number>;

export const FLAG = { first: 1, last: 2, arrivalEstimated: 4, departureEstimated: 8, doubtful: 16 };

/** What is kept of a trip until every vehicle has been seen, since a headway needs them all: 88 bytes a call. */
export interface TripRecord extends Pick<TripService, 'schedule' | 'pattern' | 'scheduled' | 'run'> {
  identity: Identity;
  showsHalts: boolean;
  lineStops: LineStop[];
  numbers: Float64Array;
  misses: Miss[];
}

/** A call, set against the timetable and the other vehicles. NaN stands for no value. */
export interface Visit extends CallNumbers {
  trip: TripRecord;
  lineStop: LineStop;
  scheduledArrivalMs: number;
  scheduledDepartureMs: number;
  /** The moment that is judged, and its scheduled time: the departure, or the arrival at the last stop. */
  timeMs: number;
  dueMs: number;
  headwayS: number;
  scheduledHeadwayS: number;
  /** Another vehicle has made this call of this run. */
  isDouble: boolean;
}

export function recordOf(observation: Observation): TripRecord {
  const { calls, misses, identity, result, service } = observation;
  const { sigmaM, confidence, source } = result.positions;
  const numbers = calls.flatMap((call) => {
    const values: CallNumbers = {
      ...call,
      routeM: routeMeasureAt(observation.progress, call.atM),
      sigmaM: sigmaM[call.row],
      confidence: confidence[call.row],
      source: source[call.row],
      flags:
        (call.terminal ? FLAG[call.terminal] : 0) +
        (call.arrivalEstimated ? FLAG.arrivalEstimated : 0) +
        (call.departureEstimated ? FLAG.departureEstimated : 0) +
        (call.doubtful ? FLAG.doubtful : 0),
    };
    return NUMBERS.map((name) => values[name]);
  });
  const { schedule, pattern, scheduled, run } = service;
  return {
    ...{ schedule, pattern, scheduled, run, identity, misses },
    showsHalts: calls.length > 0 && observation.showsHalts,
    lineStops: calls.map(({ lineStop }) => lineStop),
    numbers: Float64Array.from(numbers),
  };
}

export function has(visit: Visit, flag: keyof typeof FLAG): boolean {
  return (visit.flags & FLAG[flag]) !== 0;
}

/** Its headways are yet to be filled in. */
export function visitsOf(trip: TripRecord): Visit[] {
  const { run, numbers } = trip;
  const times = run && !run.headwayS ? stopTimesOf(run.trip) : undefined;
  return trip.lineStops.map((lineStop, call) => {
    const visit = { trip, lineStop, headwayS: NaN, scheduledHeadwayS: NaN, isDouble: false } as Visit;
    NUMBERS.forEach((name, i) => (visit[name] = numbers[call * NUMBERS.length + i]));
    visit.scheduledArrivalMs = run && times ? run.originMs + 1000 * times.arrivalS[visit.index] : NaN;
    visit.scheduledDepartureMs = run && times ? run.originMs + 1000 * times.departureS[visit.index] : NaN;
    visit.timeMs = has(visit, 'last') ? visit.arrivalMs : visit.departureMs;
    visit.dueMs = has(visit, 'last') ? visit.scheduledArrivalMs : visit.scheduledDepartureMs;
    return visit;
  });
}

export function delayOf({ timeMs, dueMs }: Visit): number {
  return (timeMs - dueMs) / 1000;
}

export function isTimepoint({ trip, index }: Visit): boolean {
  return trip.scheduled?.timepoint[index] === 1;
}

/** Whether a visit may enter a summary. */
export function counts(visit: Visit): boolean {
  return !has(visit, 'doubtful') && !visit.isDouble;
}

export type Punctuality = 'early' | 'on_time' | 'late';

export function punctualityOf(visit: Visit, { earlyS, lateS }: { earlyS: number; lateS: number }): Punctuality | null {
  const delayS = delayOf(visit);
  if (Number.isNaN(delayS) || !isTimepoint(visit) || !counts(visit)) return null;
  return delayS < -earlyS ? 'early' : delayS > lateS ? 'late' : 'on_time';
}
