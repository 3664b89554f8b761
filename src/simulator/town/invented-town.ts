import { OmmgpsError } from '../../engine/errors';
import { msg } from '../../engine/message';
import { Plane, type Point } from '../plane';
import { separationM } from '../polyline';
import { Random } from '../random';
import type { Scenario } from '../scenario';
import { buildStreetGrid, type Junction } from './street-grid';
import { Itinerary, type Town } from './streets';
import { cheapestWay, type Exit } from './way-finding';

/** The route zigzags eastwards through the town, by about this much a leg. */
const LEG_EAST_M = 900;
const LEG_NORTH_M = 1700;
/** The least that a leg adds to the route, avenues and nearby junctions allowed for. */
const LEG_LENGTH_M = 1900;
const MARGIN_M = 600;
const DETOUR_SKIPS_M = 700;
const LONGEST_DETOUR_M = 1800;
/** A detour keeps this far from the route where it can, so that it is plainly somewhere else. */
const DETOUR_CLEARANCE_M = 180;

function nearest(junctions: Junction[], point: Point): Junction {
  return junctions.reduce((a, b) => (separationM(b.plain, point) < separationM(a.plain, point) ? b : a));
}

/** Mostly along main roads, and never twice through a junction unless it must. */
function planRoute(junctions: Junction[], westM: number, lengthM: number, random: Random): Exit[] {
  const crossings = junctions.filter((junction) => junction.onMainRoads);
  const waypoint = (leg: number): Junction => {
    const northM = ((leg % 2 === 0 ? -1 : 1) * LEG_NORTH_M * random.between(0.8, 1.2)) / 2;
    return nearest(crossings, { eastM: westM + leg * LEG_EAST_M, northM });
  };
  const liking = new Map(junctions.map((junction) => [junction, random.between(0.5, 1.5)]));
  let at = waypoint(0);
  const visited = new Set([at]);
  const costM = ({ block, to }: Exit): number =>
    block.line.lengthM * (block.street.main ? 1 : 1.5) * (liking.get(to) ?? 1) * (visited.has(to) ? 50 : 1);

  const route: Exit[] = [];
  for (let leg = 1, totalM = 0; totalM < lengthM; leg++) {
    // Main roads are never removed, so there is always a way.
    for (const exit of cheapestWay({ at, arrivedBy: route.at(-1) }, waypoint(leg), costM) ?? []) {
      if (totalM >= lengthM) break;
      // A copy of the block, so that a second pass over a street is another place on the route.
      route.push({ block: { ...exit.block }, to: exit.to });
      totalM += exit.block.line.lengthM;
      at = exit.to;
      visited.add(at);
    }
  }
  return route;
}

function lengthOf(way: Exit[]): number {
  return way.reduce((sumM, { block }) => sumM + block.line.lengthM, 0);
}

/** The route with other streets in place of those after `leave`. Undefined when there is no reasonable way round. */
function divertedAfter(route: Exit[], leave: number): Exit[] | undefined {
  let rejoin = leave;
  while (rejoin < route.length - 1 && lengthOf(route.slice(leave + 1, rejoin + 1)) < DETOUR_SKIPS_M) rejoin++;
  if (rejoin === route.length - 1) return undefined;
  const goal = route[rejoin].to;
  const clearanceM = (junction: Junction): number =>
    route.reduce((leastM, { to }) => Math.min(leastM, separationM(to.plain, junction.plain)), Infinity);
  const costM = ({ block, to }: Exit): number => {
    const awayM = to === goal ? Infinity : clearanceM(to);
    if (awayM === 0 || route.some((exit) => exit.block.street === block.street)) return Infinity;
    return block.line.lengthM * (awayM < DETOUR_CLEARANCE_M ? 4 : 1);
  };
  const detour = cheapestWay({ at: route[leave].to, arrivedBy: route[leave] }, goal, costM);
  if (!detour || lengthOf(detour) > LONGEST_DETOUR_M || !detour.some(({ to }) => clearanceM(to) >= DETOUR_CLEARANCE_M))
    return undefined;
  return [...route.slice(0, leave + 1), ...detour, ...route.slice(rejoin + 1)];
}

/** Leaves the route as near its middle as the streets allow. */
function withDetour(route: Exit[]): Exit[] {
  const middle = route.length / 2 - 3;
  for (const leave of [...route.keys()].sort((a, b) => Math.abs(a - middle) - Math.abs(b - middle))) {
    const diverted = divertedAfter(route, leave);
    if (diverted) return diverted;
  }
  throw new OmmgpsError(
    'bad-setting',
    msg`The route has no room for a detour.`,
    msg`Make town.routeLengthM 2000 or more, or turn bus.detour off.`,
  );
}

/** The same town and route for every trip of a scenario. */
export function inventTown({ town, bus }: Scenario): Town {
  const halfWidthM = MARGIN_M + (Math.ceil(town.routeLengthM / LEG_LENGTH_M) * LEG_EAST_M) / 2;
  const { junctions, streets } = buildStreetGrid(halfWidthM, town.seed);
  const exits = planRoute(junctions, MARGIN_M - halfWidthM, town.routeLengthM, new Random(town.seed, 'route'));
  const route = new Itinerary(exits.map(({ block }) => block));
  const driven = bus.detour ? new Itinerary(withDetour(exits).map(({ block }) => block)) : route;
  return { plane: new Plane(town), streets, route, driven };
}
