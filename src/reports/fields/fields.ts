import type { FieldSpec } from '../layer';

/** Eight decimals of a degree are about a millimetre. */
export const DEGREE_DECIMALS = 8;

export function textField(name: string, alias: string, help: string, length = 255): FieldSpec {
  return { name, alias, type: 'string', length, help };
}

export function numberField(name: string, alias: string, help: string, decimals: number): FieldSpec {
  return { name, alias, type: 'double', decimals, help };
}

export function countField(name: string, alias: string, help: string): FieldSpec {
  return { name, alias, type: 'integer', help };
}

export function timeField(name: string, alias: string, help: string): FieldSpec {
  return { name, alias: `${alias} (UTC)`, type: 'date', help };
}

/** The output fields of a position, in order. This table drives every file format and every layer definition. */
export const POSITION_FIELDS: FieldSpec[] = [
  textField('trip_id', 'Trip', 'The trip.'),
  timeField('time_utc', 'Time', 'Empty for a track without times.'),
  numberField('lon', 'Longitude', 'WGS 84. Empty where there is no position.', DEGREE_DECIMALS),
  numberField('lat', 'Latitude', 'WGS 84. Empty where there is no position.', DEGREE_DECIMALS),
  numberField('height_m', 'Height (m)', 'Above sea level.', 2),
  textField(
    'source',
    'Source',
    'What the position rests on: gps, odometer, fused, interpolated, off_road or none.',
    16,
  ),
  textField('reason', 'Why GPS was not used', 'For example, the gate that rejected the fix.', 32),
  textField('road_id', 'Road', 'The road’s id in its layer.'),
  numberField('route_m', 'Along route (m)', 'Distance along the route.', 2),
  numberField('speed_mps', 'Speed (m/s)', 'Speed over the ground.', 2),
  numberField('heading_deg', 'Heading (°)', 'Direction of travel, clockwise from north.', 1),
  numberField('sigma_m', 'Uncertainty (m)', 'Standard deviation along the route.', 2),
  numberField('raw_lon', 'GPS longitude', 'The GPS-only fix.', DEGREE_DECIMALS),
  numberField('raw_lat', 'GPS latitude', 'The GPS-only fix.', DEGREE_DECIMALS),
  numberField('offset_m', 'GPS offset (m)', 'Distance from the GPS-only fix to the position.', 2),
  countField('satellites', 'Satellites', 'Satellites used.'),
  numberField('pdop', 'PDOP', 'Position dilution of precision.', 2),
  numberField('cdop', 'CDOP', 'Correction dilution of precision: how well the road’s bends fix the GPS error.', 2),
  numberField('odometer_factor', 'Odometer factor', 'True distance over odometer distance, C.', 5),
  numberField(
    'confidence',
    'Confidence',
    'The probability that the position is on the path that was driven, in the right direction and pass.',
    3,
  ),
];
