import type { Cell } from '../../engine/features';
import { courseOf, stopTimesOf } from '../timetable/course';
import type { Ledger } from './ledger';
import { has, type TripRecord, type Visit } from './trip-record';

export const TIDES_TABLES = ['stop_visits', 'trips_performed'] as const;

/** A table of the Transit ITS Data Exchange Specification (TIDES-transit/TIDES). */
export interface TidesTable {
  name: (typeof TIDES_TABLES)[number];
  columns: string[];
  rows: Cell[][];
}

const VISIT_COLUMNS = [
  ...['service_date', 'trip_id_performed', 'trip_stop_sequence', 'scheduled_stop_sequence', 'stop_id', 'vehicle_id'],
  ...['pattern_id', 'timepoint', 'schedule_arrival_time', 'schedule_departure_time', 'actual_arrival_time'],
  ...['actual_departure_time', 'dwell', 'distance', 'schedule_relationship'],
];
const TRIP_COLUMNS = [
  ...['service_date', 'trip_id_performed', 'vehicle_id', 'trip_id_scheduled', 'route_id', 'direction_id', 'shape_id'],
  ...['block_id', 'trip_start_stop_id', 'trip_end_stop_id', 'schedule_trip_start', 'schedule_trip_end'],
  ...['actual_trip_start', 'actual_trip_end', 'trip_type', 'schedule_relationship'],
];

type Row = Record<string, Cell | undefined>;

const wholeSeconds = (timeMs = NaN): number => Math.round(timeMs / 1000);

function timeText(timeMs?: number): string | null {
  const timeS = wholeSeconds(timeMs);
  return Number.isNaN(timeS) ? null : new Date(1000 * timeS).toISOString().replace('.000', '');
}

/** Undefined where the timetable has no times for the trip. */
function scheduledMs({ run }: TripRecord): { arrival: number[]; departure: number[] } | undefined {
  if (!run || run.headwayS) return undefined;
  const { arrivalS, departureS } = stopTimesOf(run.trip);
  const [arrival, departure] = [arrivalS, departureS].map((times) => times.map((timeS) => run.originMs + 1000 * timeS));
  return { arrival, departure };
}

/** TIDES requires a vehicle. Where the track names none, each trip stands for its own. */
function keysOf({ identity }: TripRecord): Row {
  const { service_date, trip_id, vehicle_id } = identity;
  return { service_date, trip_id_performed: trip_id, vehicle_id: vehicle_id ?? trip_id };
}

/** A scheduled trip has a row for each of its stops, reached or not. */
function visitRows(trip: TripRecord, visits: Visit[]): Row[] {
  const { scheduled, pattern } = trip;
  const times = scheduledMs(trip);
  const misses = scheduled ? trip.misses.map((miss) => ({ ...miss, visit: undefined })) : [];
  const stops = [
    ...visits.map((visit) => ({ stop: visit.lineStop.stop, index: visit.index, skipped: false, visit })),
    ...misses,
  ];
  const atM = ({ index, visit }: (typeof stops)[number]): number =>
    pattern ? courseOf(pattern).stopM[index] : (visit?.routeM ?? NaN);
  return stops
    .sort((a, b) => a.index - b.index)
    .map((each, i) => {
      const { stop, index, skipped, visit } = each;
      const relationship = visit ? 'Scheduled' : skipped ? 'Skipped' : 'Missing';
      return {
        ...keysOf(trip),
        trip_stop_sequence: i + 1,
        scheduled_stop_sequence: scheduled?.stopSequence[index],
        stop_id: stop.id,
        pattern_id: pattern?.id,
        timepoint: scheduled && String(scheduled.timepoint[index] === 1),
        schedule_arrival_time: timeText(times?.arrival[index]),
        schedule_departure_time: timeText(times?.departure[index]),
        actual_arrival_time: timeText(visit?.arrivalMs),
        actual_departure_time: timeText(visit?.departureMs),
        dwell: wholeSeconds(visit?.departureMs) - wholeSeconds(visit?.arrivalMs),
        distance: i > 0 ? Math.max(0, Math.round(atM(each) - atM(stops[i - 1]))) : null,
        schedule_relationship: scheduled && relationship,
      };
    });
}

function tripRow(trip: TripRecord, visits: Visit[]): Row {
  const { identity, scheduled, pattern } = trip;
  const [first, last, times] = [visits[0], visits[visits.length - 1], scheduledMs(trip)];
  return {
    ...keysOf(trip),
    trip_id_scheduled: scheduled?.id,
    route_id: identity.route_id,
    direction_id: /^[01]$/.test(identity.direction_id ?? '') ? identity.direction_id : null,
    shape_id: pattern?.shapeId,
    block_id: scheduled?.blockId,
    trip_start_stop_id: (scheduled?.pattern.stops[0] ?? first.lineStop.stop).id,
    trip_end_stop_id: (scheduled?.pattern.stops.at(-1) ?? last.lineStop.stop).id,
    schedule_trip_start: timeText(times?.departure[0]),
    schedule_trip_end: timeText(times?.arrival.at(-1)),
    actual_trip_start: !scheduled || has(first, 'first') ? timeText(first.departureMs) : null,
    actual_trip_end: !scheduled || has(last, 'last') ? timeText(last.arrivalMs) : null,
    trip_type: 'In service',
    schedule_relationship: scheduled && (visits.every(({ isDouble }) => isDouble) ? 'Duplicated' : 'Scheduled'),
  };
}

/** Of the trips that have a date and called at a stop. */
export function tidesTables(ledger: Ledger): TidesTable[] {
  const visits: TidesTable = { name: 'stop_visits', columns: VISIT_COLUMNS, rows: [] };
  const trips: TidesTable = { name: 'trips_performed', columns: TRIP_COLUMNS, rows: [] };
  const add = ({ columns, rows }: TidesTable, row: Row): void =>
    void rows.push(columns.map((name) => (Number.isNaN(row[name]) ? null : (row[name] ?? null))));
  for (const day of ledger.days()) {
    for (const { trip, visits: own } of day.trips) {
      if (own.length === 0 || Number.isNaN(day.day)) continue;
      for (const row of visitRows(trip, own)) add(visits, row);
      add(trips, tripRow(trip, own));
    }
  }
  return [visits, trips];
}
