import { groupBy } from '../../../engine/group-by';
import type { Layer } from '../../../reports/layer';
import { numbersOf, textsOf } from '../cells';

export const LINE_FIELDS = ['route_id', 'direction_id', 'service_date'];

/** A trip at a stop. Scheduled times and the delay are NaN without a timetable. */
export interface PlottedCall {
  row: number;
  alongM: number;
  arrivalMs: number;
  departureMs: number;
  scheduledArrivalMs: number;
  scheduledDepartureMs: number;
  delayS: number;
}

/** One route, in one direction, on one date. */
export interface Diagram {
  /** The calls of each trip, earliest trip first. */
  trips: PlottedCall[][];
  /** The stops to name on the axis of distance. */
  timepoints: { name: string; alongM: number }[];
  startMs: number;
  endMs: number;
}

function isDrawableIn(stopTimes: Layer): (row: number) => boolean {
  const [alongAt, arrivalAt, departureAt] = ['line_m', 'arrival_utc', 'departure_utc'].map((field) =>
    numbersOf(stopTimes, field),
  );
  return (row) => Number.isFinite(alongAt(row) + (arrivalAt(row) || departureAt(row)));
}

/** The rows of each route, direction and date that can have a diagram, the busiest first. */
export function linesAmong(stopTimes: Layer, rows: number[]): { key: string; rows: number[] }[] {
  const keys = LINE_FIELDS.map((field) => textsOf(stopTimes, field));
  const lines = groupBy(rows.filter(isDrawableIn(stopTimes)), (row) => keys.map((keyAt) => keyAt(row)).join(' '));
  return [...lines]
    .map(([key, own]) => ({ key, rows: own }))
    .filter((line) => line.rows.length > 1)
    .sort((a, b) => b.rows.length - a.rows.length);
}

/** Of one line's rows. Its trips are whole, even where only a part of them is among the rows. */
export function diagramOf(stopTimes: Layer, chosen: number[]): Diagram {
  const number = (field: string): ((row: number) => number) => numbersOf(stopTimes, field);
  const [alongAt, arrivalAt, departureAt] = ['line_m', 'arrival_utc', 'departure_utc'].map(number);
  const [dueAt, dueOutAt, delayAt, timepointAt] = [
    'scheduled_arrival_utc',
    'scheduled_departure_utc',
    'delay_s',
    'timepoint',
  ].map(number);
  const [tripAt, nameAt] = [textsOf(stopTimes, 'trip_id'), textsOf(stopTimes, 'stop_name')];
  const isDrawable = isDrawableIn(stopTimes);

  const byTrip = new Map<string, PlottedCall[]>(chosen.map((row) => [tripAt(row), []]));
  const timepoints = new Map<number, string>();
  for (let row = 0; row < stopTimes.rowCount; row++) {
    const calls = byTrip.get(tripAt(row));
    if (!calls || !isDrawable(row)) continue;
    if (timepointAt(row) === 1) timepoints.set(alongAt(row), nameAt(row));
    calls.push({
      row,
      alongM: alongAt(row),
      arrivalMs: arrivalAt(row) || departureAt(row),
      departureMs: departureAt(row) || arrivalAt(row),
      scheduledArrivalMs: dueAt(row),
      scheduledDepartureMs: dueOutAt(row),
      delayS: delayAt(row),
    });
  }
  const trips = [...byTrip.values()].map((calls) => calls.sort((a, b) => a.arrivalMs - b.arrivalMs));
  const timesMs = chosen.map((row) => departureAt(row) || arrivalAt(row)).sort((a, b) => a - b);
  return {
    trips: trips.sort((a, b) => a[0].departureMs - b[0].departureMs),
    timepoints: [...timepoints].map(([alongM, name]) => ({ alongM, name })).sort((a, b) => a.alongM - b.alongM),
    startMs: timesMs[0],
    endMs: timesMs[timesMs.length - 1],
  };
}

/** Left and right follow a trip. Up and down go to the nearest stop of the next or the previous one. */
export function callAfterKey(key: string, { trips }: Diagram, call: PlottedCall | undefined): PlottedCall | undefined {
  const trip = trips.findIndex((calls) => call && calls.includes(call));
  if (!call || trip < 0) return key.startsWith('Arrow') ? trips[0][0] : undefined;
  const calls = trips[trip];
  const nearestIn = (others: PlottedCall[] = calls): PlottedCall =>
    others.reduce((best, one) =>
      Math.abs(one.alongM - call.alongM) < Math.abs(best.alongM - call.alongM) ? one : best,
    );
  const targets: Record<string, PlottedCall | undefined> = {
    ArrowRight: calls[calls.indexOf(call) + 1] ?? call,
    ArrowLeft: calls[calls.indexOf(call) - 1] ?? call,
    ArrowDown: nearestIn(trips[trip + 1]),
    ArrowUp: nearestIn(trips[trip - 1]),
    Home: calls[0],
    End: calls.at(-1),
  };
  return targets[key];
}
