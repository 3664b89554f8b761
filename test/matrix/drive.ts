import type { LineSet } from '../../src/engine/features';
import { Random } from '../../src/simulator/random';
import { cellOf } from './cells';
import { layCourse } from './course';
import { logDrive } from './logger';
import type { StreetMap } from './maps';
import { Motion } from './motion';
import { lengthOfM, type Edge } from './streets';
import { VEHICLES } from './vehicles';
import { edgeAt, pick, planWay, withDeadRun, withDetour } from './ways';

/** Rare fixes need a longer drive to be worth scoring. */
const DURATION_S = { 0.1: 150, 1: 600, 5: 1500, 15: 2400, 30: 3000, 120: 5400 };
const MEAN_SPEED_MPS = { refuse: 2, plough: 6, bus: 7, lorry: 21, train: 16 };
const LONGEST_M = 60_000;
export const ROUTE_ID = 'route';

function routeLayer(way: Edge[]): LineSet {
  const vertices = [way[0].from, ...way.map(({ to }) => to)];
  const line = Float64Array.from(vertices.flatMap(({ lonDeg, latDeg }) => [lonDeg, latDeg]));
  return { name: 'route', features: [{ parts: [line], properties: { id: ROUTE_ID } }] };
}

/** A simulated drive. The seed decides everything: its cell of the matrix, its map, its way and its errors. */
export async function generateDrive(seed: number, maps: StreetMap[]) {
  const cell = cellOf(seed);
  const vehicle = VEHICLES[cell.vehicle];
  const random = new Random(seed, 'way');
  const suitable = maps.filter(({ grounds }) => grounds.includes(vehicle.ground));
  const map = pick(random, suitable);
  const { streets, roads } = await map.load();

  const durationS = DURATION_S[cell.intervalS];
  const reachM = Math.min(LONGEST_M, durationS * MEAN_SPEED_MPS[cell.vehicle]);
  const planned = planWay(streets, vehicle, 1.2 * reachM, random);
  // Half of the logs begin part of the way along.
  const first = random.chance(0.5) ? edgeAt(planned, random.between(0, 0.2) * lengthOfM(planned)) : 0;
  let way = planned.slice(first);
  if (cell.lines === 'both') {
    if (vehicle.ground !== 'railway') way = withDetour(way, vehicle, reachM, random);
    if (first === 0) way = withDeadRun(way, streets, vehicle, Math.min(2500, reachM / 4), random);
  }
  way = way.slice(0, edgeAt(way, 1.6 * reachM) + 1);

  // Those who buy a precise receiver have a surveyed map to go with it.
  const mapErrorM = cell.noiseM < 1 ? 0.3 : random.between(0.3, 2);
  const course = layCourse(way, vehicle, mapErrorM, new Random(seed, 'course'));
  const parking = { fromS: random.between(0, 0.5) * durationS, forS: Math.min(900, 0.4 * durationS) };
  const motion = new Motion(course, vehicle, new Random(seed, 'motion'), cell.fault === 'drift' ? parking : undefined);
  return {
    seed,
    cell,
    mapName: map.name,
    course,
    streets: streets.lines,
    roads: cell.lines === 'route' ? undefined : roads,
    route: cell.lines === 'roads' ? undefined : routeLayer(planned),
    /** Where on the route the course begins, for a drive that keeps to it. */
    startRouteM: lengthOfM(planned.slice(0, first)),
    ...logDrive(cell, motion, durationS, new Random(seed, 'logger')),
  };
}

export type Drive = Awaited<ReturnType<typeof generateDrive>>;
