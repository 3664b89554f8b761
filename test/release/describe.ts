// The parts of OMMGPS that other programs rely on, as lists of lines. A later version may only add lines.
import type { Command } from 'commander';

export function describeFlags(program: Command): Record<string, string[]> {
  const linesOf = ({ options, registeredArguments }: Command) => [
    ...registeredArguments.map(
      ({ required, variadic }, i) => `argument ${i + 1}${variadic ? '...' : ''}${required ? '' : '?'}`,
    ),
    ...options.flatMap(({ long, required, variadic, argChoices }) => [
      `${long}${required ? ' VALUE' : ''}${variadic ? '...' : ''}`,
      ...(argChoices ?? []).map((choice) => `${long} ${choice}`),
    ]),
  ];
  return Object.fromEntries(program.commands.map((command) => [command.name(), linesOf(command)]));
}

export function describeExports(entry: object): string[] {
  return Object.entries(entry).flatMap(([name, value]) => {
    // Typed arrays of results hold indices into these lists.
    if (Array.isArray(value)) return value.map((item, i) => `${name}[${i}] ${item}`);
    return `${typeof value} ${name}`;
  });
}

/** A script may read a CSV file's columns by their place, so that is held too. */
export function describeLayers(specs: object): Record<string, string[]> {
  const linesOf = ({ geometry, hasM, fields }) => [
    `${geometry}${hasM ? ' with M' : ''}`,
    ...fields.map(({ name, type }, i) => `${i + 1} ${name} ${type}`),
  ];
  return Object.fromEntries(Object.values(specs).map((spec) => [spec.id, linesOf(spec)]));
}

/** The path and type of every value in a result, such as "summary.trips[].rows number". */
export function describeShape(value: unknown, path = ''): string[] {
  if (value === undefined || value === null) return [];
  if (ArrayBuffer.isView(value)) return [`${path} ${value.constructor.name}`];
  if (Array.isArray(value)) return [...new Set(value.flatMap((item) => describeShape(item, `${path}[]`)))];
  if (typeof value !== 'object') return [`${path} ${typeof value}`];
  return Object.entries(value).flatMap(([key, item]) => describeShape(item, path ? `${path}.${key}` : key));
}

const START_MS = Date.UTC(2024, 4, 1, 8);
const lonAt = (second: number) => Number((13.4 + second * 0.00012).toFixed(6));
const timeAt = (second: number) => new Date(START_MS + second * 1000).toISOString();
const SECONDS = Array.from({ length: 12 }, (_, i) => 5 * i);

/** A bus that heads east for a minute, as files. */
export const DRIVE = {
  'track.csv': [
    'time,lon,lat,odometer_m',
    ...SECONDS.map((s) => `${timeAt(s)},${lonAt(s)},52.50002,${(s * 8.15).toFixed(1)}`),
  ].join('\n'),
  'route.geojson': JSON.stringify({
    type: 'LineString',
    coordinates: [
      [lonAt(-10), 52.5],
      [lonAt(70), 52.5],
    ],
  }),
  'stops.csv': `stop_id,stop_name,stop_lon,stop_lat\nA,Mill,${lonAt(22)},52.49995`,
  'beacons.csv': `id,time,lon,lat\nB,${timeAt(31)},${lonAt(31)},52.5`,
};
export const DRIVE_FLAGS = '--track track.csv --route route.geojson --stops stops.csv --beacons beacons.csv';

/** Calls the library as its manual did, and describes what comes back. */
export async function describeResults(engine, jobs): Promise<Record<string, string[]>> {
  const source = (name: string) => ({ kind: 'files', files: [{ name, bytes: new TextEncoder().encode(DRIVE[name]) }] });
  const job = {
    track: source('track.csv'),
    route: source('route.geojson'),
    stops: source('stops.csv'),
    beacons: source('beacons.csv'),
  };
  const line = { parts: [Float64Array.of(lonAt(-10), 52.5, lonAt(70), 52.5)], properties: {} };
  const guide = engine.prepareGuide({ name: 'line', features: [line] }, 'route');
  const epochs = SECONDS.map((s) => ({ timeMs: START_MS + s * 1000, lonDeg: lonAt(s), latDeg: 52.50002 }));
  const series = (name: string) => Float64Array.from(epochs, (epoch) => epoch[name]);
  const track = { timeMs: series('timeMs'), lonDeg: series('lonDeg'), latDeg: series('latDeg') };
  const live = new engine.LiveMatcher({ guide });
  const { layers, ...result } = await jobs.runJob(job);
  const error = new engine.OmmgpsError('io', 'A problem.', 'A remedy.', { file: 'a.csv', line: 2 });
  return {
    matchTrip: describeShape(engine.matchTrip({ id: 'bus', track }, { guide })),
    LiveMatcher: describeShape(epochs.map((epoch) => live.step(epoch))),
    runJob: [...Object.keys(layers), ...describeShape({ ...result, layer: layers.positions })],
    compareJob: describeShape(await jobs.compareJob(job)),
    OmmgpsError: ['name', 'code', 'message', 'problem', 'remedy', 'file', 'line'].map((key) => `${key} ${error[key]}`),
  };
}
