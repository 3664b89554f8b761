import { countField, numberField, textField, timeField } from './fields';

const DATE_LENGTH = 'YYYY-MM-DD'.length;

export const ROUTE_FIELDS = [
  textField('route_id', 'Route id', 'The timetable’s route_id, or else the route of the stops or the line.'),
  textField('direction_id', 'Direction id', 'The timetable’s direction_id, or else the direction of the stops.', 64),
];
export const VEHICLE = textField('vehicle_id', 'Vehicle', 'The vehicle, where the track names it.');
export const SERVICE_DATE = textField('service_date', 'Service date', 'Local, as YYYY-MM-DD.', DATE_LENGTH);
export const PERIOD = textField('period', 'Period', 'The period of the local day.', 64);
export const LINE_MEASURE = numberField(
  'line_m',
  'Along line (m)',
  'The stop’s place on one scale for all trips of the route and direction.',
  1,
);

/** Every row of a summary has the same two dates, unless dates are summarised apart. */
export const SERVICE_DATES = [
  textField('first_service_date', 'First service date', 'The first date summarised.', DATE_LENGTH),
  textField('last_service_date', 'Last service date', 'The last date summarised.', DATE_LENGTH),
];

const IDENTITY = [
  VEHICLE,
  ...ROUTE_FIELDS,
  SERVICE_DATE,
  textField('trip_id_scheduled', 'Scheduled trip', 'The timetable’s trip_id. Empty for an unassigned trip.'),
];

export const TRIP_SERVICE_FIELDS = [
  ...IDENTITY,
  numberField('scheduled_run_time_s', 'Scheduled run time (s)', 'From the first stop to the last.', 0),
  numberField('run_time_s', 'Run time (s)', 'From leaving the first stop to reaching the last, if both were seen.', 1),
  PERIOD,
  countField('stops_served', 'Stops served', 'Its rows in the stop times.'),
  countField('stops_missed', 'Stops not reached', 'Stops of the scheduled trip that have no row there.'),
  textField('missed_stop_ids', 'Ids of stops not reached', 'Those stops, in order.', 1000),
];

export const CALL_SERVICE_FIELDS = [
  ...IDENTITY,
  countField('scheduled_stop_sequence', 'Scheduled order', 'The timetable’s stop_sequence.'),
  countField('timepoint', 'Timepoint', '1 where the timetable’s time is exact, otherwise 0.'),
  timeField('scheduled_arrival_utc', 'Scheduled arrival', 'Interpolated by distance where the timetable has none.'),
  timeField('scheduled_departure_utc', 'Scheduled departure', 'Likewise.'),
  numberField('delay_s', 'Delay (s)', 'Departure minus its scheduled time; arrival at the last stop.', 1),
  numberField('headway_s', 'Headway (s)', 'Since the vehicle before, of the same route and direction.', 1),
  numberField('scheduled_headway_s', 'Scheduled headway (s)', 'Since the scheduled trip before.', 0),
  PERIOD,
  textField('punctuality', 'Punctuality', 'early, on_time or late. Judged at timepoints.', 8),
  textField('estimated', 'Estimated', 'arrival, departure or both, where no position shows that time.', 16),
  LINE_MEASURE,
  numberField('confidence', 'Confidence', 'That of the positions at the stop.', 3),
];
