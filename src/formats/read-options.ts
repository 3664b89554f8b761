import { OmmgpsError } from '../engine/errors';
import { listed, msg, type ByHost, type Control, type Message } from '../engine/message';

/** What a column can stand for. `position` holds both coordinates; `lonSide` and `latSide` hold E/W and N/S. */
export const COLUMN_ROLES = [
  'lon',
  'lat',
  'position',
  'lonSide',
  'latSide',
  'time',
  'date',
  'gpsWeek',
  'odometer',
  'height',
  'speed',
  'heading',
  'satellites',
  'hdop',
  'accuracy',
  'yawRate',
  'fix',
  'vehicle',
  'trip',
  'id',
] as const;
export type ColumnRole = (typeof COLUMN_ROLES)[number];

const LENGTH_UNITS = ['m', 'km', 'dm', 'cm', 'mm', 'mi', 'ft', 'yd', 'nmi'] as const;
const SPEED_UNITS = ['m/s', 'km/h', 'mph', 'kn', 'ft/s', 'cm/s', 'mm/s'] as const;

/** The options that take one of a few values. */
export const READ_CHOICES = {
  decimalMark: ['point', 'comma'],
  dateOrder: ['dmy', 'mdy', 'ymd'],
  timeUnit: ['s', 'ms', 'us', 'ns', 'spreadsheet', 'gps', 'hhmmss', 'apple', 'fit', 'matlab', 'julian'],
  axisOrder: ['lon-lat', 'lat-lon'],
  hemisphere: ['as-written', 'west', 'south', 'south-west'],
  angleUnit: ['degrees', 'ddmm', 'e7', 'e6', 'e5', 'semicircles', 'mas', 'radians'],
  odometerKind: ['cumulative', 'increments', 'speed'],
  odometerUnit: [...LENGTH_UNITS, ...SPEED_UNITS, 'ticks'],
  speedUnit: SPEED_UNITS,
  heightUnit: ['m', 'ft'],
  terrainUnit: ['m', 'ft', 'us-ft'],
} as const;

type Choices = { -readonly [Name in keyof typeof READ_CHOICES]?: (typeof READ_CHOICES)[Name][number] };

/** Corrections to what the readers would guess. Plain data; `READ_OPTIONS` describes each. */
export interface ReadOptions extends Choices {
  /** A column's name, or its number from 1. An empty name means that no column has the role. */
  columns?: Partial<Record<ColumnRole, string>>;
  /** An empty list keeps a file in one piece. */
  tripFields?: string[];
  tripGapS?: number;
  timeZone?: string;
  startDate?: string;
  dayStartH?: number;
  crs?: string | number;
  metresPerTick?: number;
  encoding?: string;
  separator?: string;
  sheet?: string;
  layer?: string;
}

interface OptionSpec {
  /** The command line's name for it, without the dashes. Error messages quote it. */
  flag: string;
  label: string;
  help: string;
}

const spec = (flag: string, label: string, help: string): OptionSpec => ({ flag, label, help });

export const READ_OPTIONS: Record<keyof ReadOptions, OptionSpec> = {
  columns: spec('column', 'Columns', 'Gives a column its role, as ROLE=NAME or ROLE=NUMBER. ROLE= uses none.'),
  tripFields: spec(
    'trip',
    'Trip fields',
    'The fields that tell trips apart. Unless set: usual trip and vehicle fields.',
  ),
  tripGapS: spec(
    'trip-gap',
    'Trip gap',
    'Seconds without a row that start a new trip; 0 means never. Unless set: 3600, or 28800 within a trip that the file names.',
  ),
  timeZone: spec(
    'time-zone',
    'Time zone',
    'Of times that state none: Europe/London, +02:00, UTC or GPS. Unless set: UTC.',
  ),
  dateOrder: spec('date-order', 'Date order', 'The order of day, month and year in a date such as 01/02/24.'),
  timeUnit: spec('time-unit', 'Time unit', 'What a time written as a plain number counts.'),
  startDate: spec('start-date', 'Start date', 'The first day, as YYYY-MM-DD, of a file whose times have no date.'),
  dayStartH: spec(
    'day-start',
    'Start of the day',
    'Beside a service date, the hour before which a time of day belongs to the next morning.',
  ),
  axisOrder: spec('axis-order', 'Axis order', 'The order of two coordinates that share a cell.'),
  hemisphere: spec('hemisphere', 'Hemisphere', 'Of coordinates that are written without their minus sign.'),
  crs: spec('crs', 'Coordinate system', 'Of a file that states none: an EPSG or Esri code, WKT or a proj string.'),
  angleUnit: spec('angle-unit', 'Coordinate form', 'How longitude and latitude are written as plain numbers.'),
  odometerKind: spec('odometer-kind', 'Odometer kind', 'Whether each value is a total, a step or a speed.'),
  odometerUnit: spec('odometer-unit', 'Odometer unit', 'The unit of the odometer’s values.'),
  metresPerTick: spec('metres-per-tick', 'Tick length', 'Metres in one odometer tick. Unless set: found from GPS.'),
  speedUnit: spec('speed-unit', 'Speed unit', 'The unit of a track’s speed column.'),
  heightUnit: spec('height-unit', 'Height unit', 'The unit of a track’s height column.'),
  terrainUnit: spec(
    'terrain-unit',
    'Terrain unit',
    'The unit of terrain heights. Unless set: as the file says, or else the unit of its coordinates (metres for degrees).',
  ),
  encoding: spec(
    'encoding',
    'Text encoding',
    'Of a file without a byte-order mark, such as windows-1250 or shift_jis.',
  ),
  separator: spec('separator', 'Separator', 'The character between cells, or the word tab or space.'),
  decimalMark: spec(
    'decimal-mark',
    'Decimal mark',
    'Whether 1,234 is a little over one (comma) or over a thousand (point).',
  ),
  sheet: spec('sheet', 'Sheet', 'The name of the sheet to read in a workbook. Unless set: the one that fits best.'),
  layer: spec(
    'layer',
    'Layer',
    'The name of the layer to read in a GeoPackage or file geodatabase. Unless set: the one that fits best.',
  ),
};

/** Whether the options say how long the odometer's unit is. Ticks alone do not. */
export function statesOdometerUnit({ odometerUnit, metresPerTick }: ReadOptions): boolean {
  return metresPerTick !== undefined || (odometerUnit !== undefined && odometerUnit !== 'ticks');
}

/** Names a reading option in a message. */
export function readControl(name: keyof ReadOptions): Control {
  return { kind: 'read', name, label: READ_OPTIONS[name].label, flag: READ_OPTIONS[name].flag };
}

/** Names the choice of a role's column in a message. */
export function columnControl(role: ColumnRole): Control {
  return { ...readControl('columns'), kind: 'column', name: role };
}

/** What follows "set" in a message: `{ time: 'T' }` names a column, `''` none, and `undefined` leaves it to the user. */
export function columnsTo(columns: Partial<Record<ColumnRole, string | undefined>>): ByHost {
  const choices = Object.entries(columns) as [ColumnRole, string | undefined][];
  const typed = choices.map(([role, name]) => `${role}=${name ?? 'NAME'}`);
  const chosen = choices.map(([role, name]) => {
    if (name === undefined) return msg`${columnControl(role)} to its column`;
    return name === '' ? msg`${columnControl(role)} to None` : msg`${columnControl(role)} to ${name}`;
  });
  return { commandLine: msg`${readControl('columns')} to ${listed(typed)}`, panel: listed(chosen) };
}

/** What follows "set" in a message that gives these options their values. */
export function optionsTo({ columns, ...others }: ReadOptions): Message {
  const settings = (Object.entries(others) as [keyof ReadOptions, string | number][]).map(
    ([name, value]) => msg`${readControl(name)} to ${value}`,
  );
  return listed(columns ? [columnsTo(columns), ...settings] : settings);
}

/** The later options win, role by role. */
export function mergeOptions(...all: (ReadOptions | undefined)[]): ReadOptions {
  const defined = <Values extends object>(parts: (Values | undefined)[]): Values =>
    Object.fromEntries(
      parts.flatMap((part) => Object.entries(part ?? {})).filter(([, value]) => value !== undefined),
    ) as Values;
  return { ...defined(all), columns: defined(all.map((options) => options?.columns)) };
}

/** What the value should have been, or undefined when it is fine. */
function unmetRequirement(name: keyof ReadOptions, value: unknown): Message | undefined {
  const isText = (item: unknown): boolean => typeof item === 'string';
  const choices = (READ_CHOICES as Record<string, readonly unknown[] | undefined>)[name];
  if (choices) return choices.includes(value) ? undefined : msg`one of ${choices.join(', ')}`;
  switch (name) {
    case 'columns': {
      const roles: readonly string[] = COLUMN_ROLES;
      const entries = typeof value === 'object' && value ? Object.entries(value) : undefined;
      const fits = entries?.every(([role, column]) => roles.includes(role) && (column === undefined || isText(column)));
      return fits ? undefined : msg`column names for the roles ${roles.join(', ')}`;
    }
    case 'tripFields':
      return Array.isArray(value) && value.every(isText) ? undefined : msg`a list of field names`;
    case 'tripGapS':
      return typeof value === 'number' && value >= 0 ? undefined : msg`a number of seconds, 0 or more`;
    case 'dayStartH':
      return typeof value === 'number' && value >= 0 && value < 24 ? undefined : msg`an hour from 0 to 23`;
    case 'metresPerTick':
      return typeof value === 'number' && value > 0 && value < Infinity ? undefined : msg`a number above 0`;
    case 'crs':
      return isText(value) || typeof value === 'number' ? undefined : msg`a code or a definition`;
    default:
      return isText(value) ? undefined : msg`text`;
  }
}

/** Checks options that came from flags, a settings file or a saved configuration. */
export function checkReadOptions(options: object): ReadOptions {
  for (const [key, value] of Object.entries(options)) {
    if (value === undefined) continue;
    if (!Object.hasOwn(READ_OPTIONS, key)) {
      const known = Object.keys(READ_OPTIONS).join(', ');
      throw new OmmgpsError('bad-setting', msg`There is no reading option "${key}".`, msg`The options are ${known}.`);
    }
    const name = key as keyof ReadOptions;
    const requirement = unmetRequirement(name, value);
    if (requirement) {
      const problem = msg`${readControl(name)} cannot be ${JSON.stringify(value)}.`;
      throw new OmmgpsError('bad-setting', problem, msg`Give ${requirement}.`);
    }
  }
  return options;
}
