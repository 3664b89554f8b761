import { countField, DEGREE_DECIMALS, numberField, POSITION_FIELDS, textField, timeField } from './fields/fields';
import type { FieldSpec, LayerId, LayerSpec } from './layer';
import { CALL_SERVICE_FIELDS, TRIP_SERVICE_FIELDS } from './fields/service-fields';
import { COVERAGE, DEVIATIONS, HALTS, SEGMENT_SPEEDS, STOP_PERFORMANCE } from './fields/summary-specs';

function positionFields(...names: string[]): FieldSpec[] {
  return names.flatMap((name) => POSITION_FIELDS.filter((field) => field.name === name));
}

const TIME_SPAN = [
  timeField('start_utc', 'Start', 'Time of the first position.'),
  timeField('end_utc', 'End', 'Time of the last position.'),
  numberField('duration_s', 'Duration (s)', 'From start to end.', 1),
];
const LENGTH = numberField('length_m', 'Length (m)', 'Length of the line.', 1);
const MEAN_SPEED = numberField('mean_speed_mps', 'Mean speed (m/s)', 'Length over duration.', 2);
const POSITIONS = countField('positions', 'Positions', 'Number of positions.');
const MEAN_SIGMA = numberField('mean_sigma_m', 'Mean uncertainty (m)', 'Mean of sigma_m.', 2);
const MEAN_OFFSET = numberField('mean_offset_m', 'Mean GPS offset (m)', 'Mean of offset_m.', 2);
const FIX_SHARE = numberField('fix_percent', 'GPS available (%)', 'Share of positions that have a GPS-only fix.', 1);
const SPAN_FIELDS = { startTimeField: 'start_utc', endTimeField: 'end_utc' };

function sourceShare(source: string, alias: string): FieldSpec {
  return numberField(`${source}_percent`, `${alias} (%)`, `Share of positions with source ${source}.`, 1);
}

/** The fixed fields of every layer. A built layer may add road fields and the input's own columns after them. */
export const LAYER_SPECS: Record<LayerId, LayerSpec> = {
  positions: {
    id: 'positions',
    title: 'Positions',
    geometry: 'point',
    startTimeField: 'time_utc',
    fields: POSITION_FIELDS,
  },
  raw_fixes: {
    id: 'raw_fixes',
    title: 'Raw GPS fixes',
    geometry: 'point',
    startTimeField: 'time_utc',
    fields: positionFields(
      'trip_id',
      'time_utc',
      'raw_lon',
      'raw_lat',
      'offset_m',
      'source',
      'reason',
      'satellites',
      'pdop',
    ),
  },
  track_lines: {
    id: 'track_lines',
    title: 'Track by source',
    geometry: 'polyline',
    hasM: true,
    ...SPAN_FIELDS,
    fields: [...positionFields('trip_id', 'source'), ...TIME_SPAN, LENGTH, MEAN_SPEED, POSITIONS, MEAN_SIGMA],
  },
  trips: {
    id: 'trips',
    title: 'Trips',
    geometry: 'polyline',
    ...SPAN_FIELDS,
    fields: [
      ...positionFields('trip_id'),
      textField('method', 'Method', 'The method that placed the trip.', 16),
      textField('route_name', 'Route', 'The route that fitted, from a layer of several.'),
      ...TIME_SPAN,
      LENGTH,
      MEAN_SPEED,
      POSITIONS,
      FIX_SHARE,
      sourceShare('gps', 'From GPS'),
      sourceShare('odometer', 'From odometer'),
      sourceShare('fused', 'Fused'),
      sourceShare('interpolated', 'Interpolated'),
      sourceShare('off_road', 'Off road'),
      sourceShare('none', 'Not placed'),
      MEAN_SIGMA,
      MEAN_OFFSET,
      numberField('odometer_factor', 'Odometer factor', 'Its last value on the trip.', 5),
      numberField(
        'odometer_clock_s',
        'Odometer clock offset (s)',
        'How far the odometer log’s clock runs ahead of GPS.',
        2,
      ),
      countField('warnings', 'Warnings', 'Number of warnings about the trip.'),
      ...TRIP_SERVICE_FIELDS,
      numberField('confidence', 'Confidence', 'The mean over its positions.', 3),
      numberField('doubtful_percent', 'Doubtful (%)', 'Share of its positions with a confidence below 0.9.', 1),
    ],
  },
  path: {
    id: 'path',
    title: 'Roads driven',
    geometry: 'polyline',
    startTimeField: 'entry_utc',
    endTimeField: 'exit_utc',
    fields: [
      ...positionFields('trip_id', 'road_id'),
      textField('direction', 'Direction', 'forward when driven as drawn, otherwise backward.', 8),
      timeField('entry_utc', 'Entry', 'When the vehicle entered the road.'),
      timeField('exit_utc', 'Exit', 'When the vehicle left the road.'),
      numberField('length_m', 'Length (m)', 'Distance driven on the road.', 1),
      countField('sequence', 'Order', 'Place in the trip, from 1.'),
      MEAN_SPEED,
      numberField('confidence', 'Confidence', 'The probability that the road was driven, in this direction.', 3),
    ],
  },
  beacon_errors: {
    id: 'beacon_errors',
    title: 'Beacon errors',
    geometry: 'point',
    startTimeField: 'time_utc',
    fields: [
      ...positionFields('trip_id'),
      textField('beacon_id', 'Beacon', 'The beacon.'),
      timeField('time_utc', 'Time', 'When the beacon detected the vehicle.'),
      numberField('error_m', 'Error (m)', 'From the estimate to the beacon’s foot on the driven line.', 2),
      numberField('along_error_m', 'Error along route (m)', 'Positive when the estimate is ahead of the foot.', 2),
      numberField('beacon_distance_m', 'Distance to beacon (m)', 'From the estimate to the beacon itself.', 2),
      numberField('raw_error_m', 'GPS-only error (m)', 'From the GPS-only fix to the foot.', 2),
      ...positionFields('source', 'sigma_m'),
      numberField('estimate_lon', 'Estimate longitude', 'The position at the time of detection.', DEGREE_DECIMALS),
      numberField('estimate_lat', 'Estimate latitude', 'The position at the time of detection.', DEGREE_DECIMALS),
    ],
  },
  stop_times: {
    id: 'stop_times',
    title: 'Stop times',
    geometry: 'point',
    startTimeField: 'arrival_utc',
    endTimeField: 'departure_utc',
    fields: [
      ...positionFields('trip_id'),
      textField('stop_id', 'Stop', 'The stop’s id in its layer, or its number there.'),
      textField('stop_name', 'Stop name', 'The stop’s name in its layer.'),
      countField('sequence', 'Order', 'Place in the trip, from 1.'),
      timeField('arrival_utc', 'Arrival', 'When the vehicle halted at the stop, or passed it.'),
      timeField('departure_utc', 'Departure', 'When the vehicle moved off, or passed the stop.'),
      numberField('dwell_s', 'Dwell (s)', 'From arrival to departure. 0 when no halt was seen.', 1),
      numberField(
        'gap_s',
        'Longest gap (s)',
        'Longest time between positions at the stop: a shorter halt can be missed.',
        1,
      ),
      ...positionFields('route_m'),
      numberField(
        'stop_offset_m',
        'Stop offset (m)',
        'From the driven line to the stop, positive to the left of travel.',
        1,
      ),
      ...positionFields('source', 'sigma_m'),
      ...CALL_SERVICE_FIELDS,
    ],
  },
  gps_quality: {
    id: 'gps_quality',
    title: 'GPS quality by road',
    geometry: 'polyline',
    fields: [
      ...positionFields('road_id'),
      LENGTH,
      countField('trips', 'Trips', 'Number of trips with a position on the stretch.'),
      POSITIONS,
      FIX_SHARE,
      numberField('used_percent', 'GPS used (%)', 'Share of positions with source gps or fused.', 1),
      MEAN_OFFSET,
      numberField('max_offset_m', 'Largest GPS offset (m)', 'Largest offset_m.', 2),
      numberField('mean_satellites', 'Mean satellites', 'Mean of satellites.', 1),
      numberField('mean_pdop', 'Mean PDOP', 'Mean of pdop.', 2),
      textField('main_reason', 'Main reason for no GPS', 'The commonest reason.', 32),
    ],
  },
  stop_performance: STOP_PERFORMANCE,
  segment_speeds: SEGMENT_SPEEDS,
  halts: HALTS,
  coverage: COVERAGE,
  deviations: DEVIATIONS,
};
