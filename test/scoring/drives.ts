import { padBounds } from '../../src/engine/geodesy/bounds';
import { matchTrip } from '../../src/engine/match';
import { prepareGuide } from '../../src/engine/roads/guide';
import { interpolate } from '../../src/engine/search-sorted';
import type { Track, Trip } from '../../src/engine/trip';
import { unpack } from '../../src/formats/containers/unpack';
import { readLines } from '../../src/formats/inputs/read-lines';
import { readOdometer } from '../../src/formats/inputs/read-odometer';
import { loadGeoid } from '../../src/formats/terrain/geoid';
import { readTerrain } from '../../src/formats/inputs/read-terrain';
import { score, trackFrom } from '../accuracy';
import { dataFile } from '../shared-data';
import { readGnss } from '../simulator/trip';
import { distanceToLinesM } from './near-lines';

// The real drives that have a reference track. Each file is read once, however many cases use it.
const quiet = () => undefined;
/** Where the truth is further from the route, the map lacks the road. */
const MAPPED_M = 10;

interface Inputs {
  folder: string;
  /** A file of fixes, or RINEX observations followed by their navigation files. */
  gps: string[];
  odometer: string;
  lines: string;
  terrain?: string;
  /** Which fixes to take away, by seconds from the first. */
  hidden?: (timeS: number) => boolean;
}

const kingston = { folder: 'drives/kingston', odometer: 'odometer.csv', gps: ['fixes.csv'] };
const kingstonRinex = { ...kingston, gps: ['drive.obs.gz', 'drive.nav.gz'] };
const withSimulatedOdometer = (name: string) => ({
  folder: `drives/${name}`,
  odometer: 'odometer-simulated.csv',
  gps: ['fixes.csv'],
});
const whampoa = {
  ...withSimulatedOdometer('hk-whampoa'),
  gps: ['drive.obs.gz', 'gps.nav.gz', 'beidou.nav.gz'],
  terrain: 'terrain.tif',
};
const berlin = { folder: 'berlin', odometer: 'odometer.csv' };
const berlinRinex = { ...berlin, gps: ['drive.obs', 'brdc1580.16n', 'brdc1580.16g'], terrain: 'terrain.tif' };
const berlinYaw = { ...berlin, gps: ['rtklib-fixes.csv'], odometer: 'speed-and-yaw-rate.csv' };
const route = { lines: 'route.geojson' };
const roads = { lines: 'roads.geojson.gz' };
const berlinRoads = { lines: 'roads.geojson' };

/** `bars` holds the mean error in metres that each method has to meet. */
export const DRIVES: (Inputs & { name: string; bars?: Record<string, number> })[] = [
  { name: 'Kingston, RINEX, route', ...kingstonRinex, ...route, bars: { smooth: 1.9 } },
  { name: 'Kingston, fixes, route', ...kingston, ...route },
  { name: 'Kingston, fixes, roads', ...kingston, ...roads },
  ...[0, 140, 280].map((phaseS) => ({
    name: `Kingston, fixes, roads, outages of 300 s at phase ${phaseS}`,
    ...kingston,
    ...roads,
    // Before and after, the car is in a yard that the map lacks.
    hidden: (timeS) => timeS > 600 && timeS < 3400 && (timeS + phaseS) % 420 >= 120,
    bars: { smooth: 6 },
  })),
  { name: 'Whampoa, RINEX, route', ...whampoa, ...route, bars: { smooth: 2 } },
  { name: 'Whampoa, RINEX, roads', ...whampoa, ...roads, bars: { smooth: 2.1 } },
  { name: 'Nagoya, route', ...withSimulatedOdometer('nagoya-2024'), ...route, bars: { smooth: 2.4 } },
  { name: 'Nagoya, roads', ...withSimulatedOdometer('nagoya-2024'), ...roads },
  { name: 'San Jose, route', ...withSimulatedOdometer('san-jose'), ...route, bars: { smooth: 5 } },
  { name: 'San Jose, roads', ...withSimulatedOdometer('san-jose'), ...roads },
  { name: 'Berlin, RINEX, route', ...berlinRinex, ...route, bars: { smooth: 2.5, live: 3.5 } },
  { name: 'Berlin, RINEX, roads', ...berlinRinex, ...berlinRoads, bars: { smooth: 2.5 } },
  { name: 'Berlin, receiver’s fixes, route', ...berlin, gps: ['receiver-fixes.csv'], ...route, bars: { smooth: 2.8 } },
  { name: 'Berlin, RTKLIB’s fixes, route', ...berlin, gps: ['rtklib-fixes.csv'], ...route },
  { name: 'Berlin, RTKLIB’s fixes, roads', ...berlin, gps: ['rtklib-fixes.csv'], ...berlinRoads },
  { name: 'Berlin, RTKLIB’s fixes, yaw rate, route', ...berlinYaw, ...route, bars: { smooth: 2.8 } },
  {
    name: 'Berlin, RTKLIB’s fixes for 30 s, yaw rate, route',
    ...berlinYaw,
    ...route,
    hidden: (timeS) => timeS > 30,
    bars: { smooth: 4 },
  },
];

const loaded = new Map<string, unknown>();
function once<Value>(key: string, load: () => Value): Value {
  if (!loaded.has(key)) loaded.set(key, load());
  return loaded.get(key) as Value;
}

const filesOf = (path: string) => unpack([dataFile(path)]);
const linesOf = (path: string) => once(path, () => readLines(filesOf(path), {}, quiet));
const trackOf = (path: string) => once(path, () => trackFrom(dataFile(path)));

const odometerOf = async (path: string) => (await readOdometer([dataFile(path)], {}, quiet)).log;

async function gpsOf({ folder, gps, hidden }: Inputs): Promise<Pick<Trip, 'gnss' | 'track'>> {
  const paths = gps.map((name) => `${folder}/${name}`);
  if (paths.length > 1) return once(paths[0], () => ({ gnss: readGnss(...paths.flatMap(filesOf)) }));
  const track = await trackOf(paths[0]);
  const hide = (value: number, row: number) => (hidden?.((track.timeMs[row] - track.timeMs[0]) / 1000) ? NaN : value);
  const columns = Object.entries(track).map(([name, values]) => [name, name === 'timeMs' ? values : values?.map(hide)]);
  return { track: Object.fromEntries(columns) as Track };
}

export async function loadDrive(inputs: Inputs) {
  const pathOf = (name: string) => `${inputs.folder}/${name}`;
  const role = inputs.lines.startsWith('route') ? 'route' : 'roads';
  const lines = await linesOf(pathOf(inputs.lines));
  const guide = once(`guide ${pathOf(inputs.lines)}`, () => prepareGuide(lines, role));
  const readHeights = () => readTerrain([dataFile(pathOf(inputs.terrain))], [padBounds(guide.bounds, 500)], {}, quiet);
  const terrain = inputs.terrain && (await once(`terrain ${pathOf(inputs.lines)}`, readHeights));
  const odometer = await once(pathOf(inputs.odometer), () => odometerOf(pathOf(inputs.odometer)));
  const trip: Trip = { id: inputs.folder, ...(await gpsOf(inputs)), odometer };
  const context = { guide, terrain, geoid: trip.gnss && (await loadGeoid()) };

  const truth = await trackOf(pathOf('truth.csv'));
  const routeParts = (await linesOf(pathOf('route.geojson'))).features.flatMap(({ parts }) => parts);
  const isScored = (timeMs: number) => {
    if (!(timeMs >= truth.timeMs[0] && timeMs <= truth.timeMs.at(-1))) return false;
    const [lonDeg, latDeg] = [truth.lonDeg, truth.latDeg].map((values) => interpolate(truth.timeMs, values, timeMs));
    return inputs.folder === 'berlin' || distanceToLinesM(routeParts, lonDeg, latDeg) <= MAPPED_M;
  };
  return { trip, context, truth, isScored };
}

/** Matches a drive, and scores it wherever there is a truth and a mapped road. */
export function scoreRealDrive({ trip, context, truth, isScored }: Awaited<ReturnType<typeof loadDrive>>, settings) {
  const result = matchTrip(trip, context, settings);
  return { result, ...score(result, truth, (row) => isScored(result.positions.timeMs[row])) };
}
