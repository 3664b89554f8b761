import { unsafeUniformIntDistribution, xoroshiro128plus } from 'pure-rand';
import { metresPerDegreeLat, metresPerDegreeLon } from '../../src/engine/geodesy/ellipsoid';

// Made-up tracks on a staircase of streets: far quicker than the simulator, for tests and benchmarks of the plumbing.

export const START_MS = Date.UTC(2024, 4, 14, 8);
const BLOCK_M = 300;
const [LON_DEG, LAT_DEG] = [10, 45];

export const textFile = (name, text) => ({ name, bytes: new TextEncoder().encode(text) });
export const source = (name, text) => ({ kind: 'files' as const, files: [textFile(name, text)] });

/** The place `alongM` up the staircase, moved east and north by the given metres. */
export function placeAt(alongM, eastM = 0, northM = 0) {
  const pairs = Math.floor(alongM / (2 * BLOCK_M));
  const restM = alongM - pairs * 2 * BLOCK_M;
  return [
    LON_DEG + (pairs * BLOCK_M + Math.min(restM, BLOCK_M) + eastM) / metresPerDegreeLon(LAT_DEG),
    LAT_DEG + (pairs * BLOCK_M + Math.max(0, restM - BLOCK_M) + northM) / metresPerDegreeLat(LAT_DEG),
  ];
}

export function routeText(lengthM, shiftM = 0) {
  const coordinates = Array.from({ length: Math.ceil(lengthM / BLOCK_M) + 1 }, (_, i) => placeAt(i * BLOCK_M, shiftM));
  const line = {
    type: 'Feature',
    properties: { id: 'A', name: 'Stairs' },
    geometry: { type: 'LineString', coordinates },
  };
  return JSON.stringify({ type: 'FeatureCollection', features: [line] });
}

/** Metres driven after `timeS`: 8 m/s on average, slowing almost to a halt every 90 s. */
export const drivenM = (timeS) => 20 + 8 * timeS - 100 * Math.sin((2 * Math.PI * timeS) / 90);

export const isoAt = (timeS) => new Date(START_MS + 1000 * timeS).toISOString();

export interface TripPlan {
  id: string;
  rows: number;
  startS?: number;
  noiseM?: number;
  /** Moves every fix east. */
  shiftM?: number;
  /** The vehicle turns round at the ends of a route this long. */
  shuttleM?: number;
}

export const HEADER = 'trip_id,time,lon,lat,odometer_m,note';

/** CSV rows at 1 Hz. The GPS error wanders, and the odometer reads 2% short. */
export function tripRows({ id, rows, startS = 0, noiseM = 2, shiftM = 0, shuttleM = Infinity }: TripPlan, seed = 1) {
  const random = xoroshiro128plus(seed);
  const kick = () => (noiseM * unsafeUniformIntDistribution(-1000, 1000, random)) / 1300;
  let [eastM, northM] = [0, 0];
  return Array.from({ length: rows }, (_, timeS) => {
    [eastM, northM] = [0.9 * eastM + kick(), 0.9 * northM + kick()];
    const lapM = drivenM(timeS) % (2 * shuttleM);
    const [lonDeg, latDeg] = placeAt(Math.min(lapM, 2 * shuttleM - lapM), eastM + shiftM, northM);
    const odometerM = (0.98 * drivenM(timeS)).toFixed(1);
    return `${id},${isoAt(startS + timeS)},${lonDeg.toFixed(7)},${latDeg.toFixed(7)},${odometerM},${id}-${timeS}`;
  });
}

export const fleetText = (plans: TripPlan[]) =>
  `${[HEADER, ...plans.flatMap((plan, index) => tripRows(plan, index + 1))].join('\n')}\n`;

/** Beacons that stand `besideM` north of where a trip that starts at 0 s passes at the given times. */
export function beaconsText(timesS, besideM = 0) {
  const rows = timesS.map((timeS) => `B${timeS},${isoAt(timeS)},${placeAt(drivenM(timeS), 0, besideM)}`);
  return ['beacon_id,time,lon,lat', ...rows].join('\n');
}

export const fleetJob = (plans: TripPlan[]) => ({
  track: source('fleet.csv', fleetText(plans)),
  route: source('route.geojson', routeText(drivenM(Math.max(...plans.map((plan) => plan.rows))) + 300)),
});
