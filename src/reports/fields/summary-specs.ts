import { countField, numberField, textField, timeField } from './fields';
import type { FieldSpec, LayerSpec } from '../layer';
import { LINE_MEASURE, PERIOD, ROUTE_FIELDS, SERVICE_DATE, SERVICE_DATES, VEHICLE } from './service-fields';

const ROAD = textField('road_id', 'Road', 'The road’s id in its layer.');
const ROAD_NAME = textField('road_name', 'Road name', 'From a field with a usual name.');
const FIRST_AND_LAST = [
  timeField('first_utc', 'First', 'When it was first driven.'),
  timeField('last_utc', 'Last', 'When it was last driven.'),
];

function percentField(name: string, alias: string, help: string): FieldSpec {
  return numberField(`${name}_percent`, `${alias} (%)`, help, 1);
}

function leftOut(what: string): FieldSpec {
  return countField('left_out', 'Left out', `${what} left out for low confidence.`);
}

function speedField(percentile: number, help: string): FieldSpec {
  return numberField(`p${percentile}_speed_mps`, `Speed, ${percentile}th percentile (m/s)`, help, 2);
}

export const STOP_PERFORMANCE: LayerSpec = {
  id: 'stop_performance',
  title: 'Stop performance',
  geometry: 'point',
  fields: [
    ...ROUTE_FIELDS,
    textField('stop_id', 'Stop', 'The stop’s id.'),
    textField('stop_name', 'Stop name', 'The stop’s name.'),
    PERIOD,
    ...SERVICE_DATES,
    LINE_MEASURE,
    countField('timepoint', 'Timepoint', '1 if the stop is a timepoint of any trip, otherwise 0.'),
    countField('visits', 'Visits', 'Calls that were seen.'),
    countField('scheduled_visits', 'Scheduled visits', 'Calls in the timetable, in the hours that the track covers.'),
    percentField('observed', 'Observed', 'Share of the scheduled visits that were seen.'),
    countField('skipped', 'Skipped', 'Trips that were seen to go another way, or to turn short.'),
    countField('early', 'Early', 'Visits that were early.'),
    countField('on_time', 'On time', 'Visits that were on time.'),
    countField('late', 'Late', 'Visits that were late.'),
    percentField('early', 'Early', 'Share of those three.'),
    percentField('on_time', 'On time', 'Likewise.'),
    percentField('late', 'Late', 'Likewise.'),
    numberField('median_delay_s', 'Median delay (s)', 'Median of delay_s.', 1),
    numberField('p90_delay_s', 'Delay, 90th percentile (s)', '90th percentile of delay_s.', 1),
    numberField('mean_dwell_s', 'Mean dwell (s)', 'Mean of dwell_s, without the ends of trips.', 1),
    countField('headways', 'Headways', 'Visits that have a headway.'),
    numberField('mean_headway_s', 'Mean headway (s)', 'Mean of headway_s.', 1),
    numberField('scheduled_headway_s', 'Scheduled headway (s)', 'Its mean over the same visits.', 1),
    percentField('bunched', 'Bunched', 'Share of headways of half the scheduled one or less.'),
    percentField('regular', 'Regular', 'Share of headways from 0.75 to 1.25 of the scheduled one.'),
    numberField('excess_wait_s', 'Excess wait (s)', 'Actual minus scheduled wait, each Σh² / 2Σh of its headways.', 1),
    leftOut('Calls'),
  ],
};

export const SEGMENT_SPEEDS: LayerSpec = {
  id: 'segment_speeds',
  title: 'Segment speeds',
  geometry: 'polyline',
  fields: [
    ...ROUTE_FIELDS,
    textField('from_stop_id', 'From stop', 'The stop at its start.'),
    textField('from_stop_name', 'From stop name', 'Its name.'),
    textField('to_stop_id', 'To stop', 'The stop at its end.'),
    textField('to_stop_name', 'To stop name', 'Its name.'),
    textField('road_id', 'Road', 'Without stops: the road’s id in its layer.'),
    ROAD_NAME,
    textField('direction', 'Direction', 'Without stops: forward when driven as drawn, otherwise backward.', 8),
    PERIOD,
    ...SERVICE_DATES,
    numberField('from_m', 'From (m)', 'Its start, on the scale of line_m, or along the road as drawn.', 1),
    numberField('to_m', 'To (m)', 'Its end.', 1),
    numberField('length_m', 'Length (m)', 'Mean distance driven.', 1),
    countField('trips', 'Trips', 'Passes from end to end.'),
    speedField(20, 'Length over run time: a slow trip.'),
    speedField(50, 'The median trip.'),
    speedField(80, 'A fast trip.'),
    numberField('speed_variation', 'Speed variation', 'The 80th percentile over the 20th.', 2),
    numberField('run_time_s', 'Run time (s)', 'Mean time from leaving its start to leaving its end.', 1),
    numberField('moving_s', 'Moving (s)', 'The part of it spent moving.', 1),
    numberField('dwell_s', 'Dwell (s)', 'The part spent at the stop at its end.', 1),
    numberField('halted_s', 'Other halts (s)', 'The part spent standing elsewhere.', 1),
    numberField('scheduled_run_time_s', 'Scheduled run time (s)', 'Its mean over the same trips.', 1),
    leftOut('Passes'),
  ],
};

export const HALTS: LayerSpec = {
  id: 'halts',
  title: 'Halts',
  geometry: 'point',
  startTimeField: 'start_utc',
  endTimeField: 'end_utc',
  fields: [
    textField('trip_id', 'Trip', 'The trip.'),
    VEHICLE,
    ...ROUTE_FIELDS,
    SERVICE_DATE,
    PERIOD,
    timeField('start_utc', 'Start', 'When the vehicle halted.'),
    timeField('end_utc', 'End', 'When it moved off.'),
    numberField('duration_s', 'Duration (s)', 'From start to end.', 1),
    ROAD,
    ROAD_NAME,
    numberField('route_m', 'Along route (m)', 'Distance along the route.', 2),
    textField('stop_id', 'Stop', 'The stop, if the halt is a call there.'),
    textField('stop_name', 'Stop name', 'Its name.'),
    numberField('gap_s', 'Longest gap (s)', 'Longest time between positions in the halt.', 1),
    numberField('confidence', 'Confidence', 'That of its position.', 3),
  ],
};

export const COVERAGE: LayerSpec = {
  id: 'coverage',
  title: 'Coverage',
  geometry: 'polyline',
  fields: [
    ROAD,
    ROAD_NAME,
    numberField('length_m', 'Length (m)', 'Length of the road.', 1),
    countField('passes', 'Passes', 'Times that it was driven, in whole or in part.'),
    countField('forward_passes', 'Passes as drawn', 'Those in the direction in which it is drawn.'),
    countField('backward_passes', 'Passes against', 'Those in the other direction.'),
    percentField('driven', 'Driven', 'Share of its length that any pass covered. Empty if all were left out.'),
    countField('vehicles', 'Vehicles', 'Different vehicles, or trips where the track names none.'),
    ...FIRST_AND_LAST,
    ...SERVICE_DATES,
    leftOut('Passes'),
  ],
};

export const DEVIATIONS: LayerSpec = {
  id: 'deviations',
  title: 'Deviations',
  geometry: 'polyline',
  fields: [
    ...ROUTE_FIELDS,
    textField('road_id', 'Road', 'The line that was left.'),
    numberField('from_m', 'From (m)', 'Where the example left it, along the line as drawn.', 1),
    numberField('to_m', 'To (m)', 'Where it came back, if to the same line.', 1),
    numberField('length_m', 'Length (m)', 'The distance that it drove instead.', 1),
    numberField('furthest_m', 'Largest distance from line (m)', 'How far it went from the line.', 1),
    countField('trips', 'Trips', 'Passes that left the line here.'),
    countField('passing_trips', 'Passing trips', 'All passes, those included.'),
    percentField('deviating', 'Deviating', 'The first as a share of the second.'),
    countField('line_outdated', 'Line out of date', '1 where at least three passes, and four in five, left it.'),
    textField('example_trip_id', 'Example trip', 'The trip whose way is drawn.'),
    ...FIRST_AND_LAST,
    ...SERVICE_DATES,
    leftOut('Passes'),
  ],
};
