import { OmmgpsError } from '../../engine/errors';
import type { LonLatDeg } from '../../engine/features';
import { distanceM } from '../../engine/geodesy/distance';
import { msg } from '../../engine/message';
import { Plane, type Point } from '../plane';
import { beside, between, directionRad, PlaneLine, separationM, turnRad } from '../polyline';
import type { Scenario } from '../scenario';
import { blockOf, Itinerary, type Block, type Street, type Town } from './streets';

const MIN_LENGTH_M = 100;
const MAX_LENGTH_M = 200_000;
const BLOCK_M = 140;
const CORNER_RAD = 0.6;
const SIDE_STREET_M = 90;
const DETOUR_BLOCKS = 4;
const DETOUR_ASIDE_M = 200;

/** Without repeated points, and with no segment longer than half a block, so that blocks can end at vertices. */
function projected(route: LonLatDeg, plane: Plane): Point[] {
  const points = [plane.toPoint(route[0], route[1])];
  for (let i = 2; i + 1 < route.length; i += 2) {
    const from = points[points.length - 1];
    const to = plane.toPoint(route[i], route[i + 1]);
    const steps = separationM(from, to) < 0.05 ? 0 : Math.ceil(separationM(from, to) / (BLOCK_M / 2));
    for (let step = 1; step <= steps; step++) points.push(between(from, to, step / steps));
  }
  return points;
}

function checkRoute(route: LonLatDeg): void {
  let lengthM = 0;
  for (let i = 0; i + 1 < route.length; i += 2) {
    if (!(Math.abs(route[i]) <= 180 && Math.abs(route[i + 1]) <= 85)) {
      const problem = msg`The route’s vertex ${route[i]}, ${route[i + 1]} is not a longitude and latitude of a road.`;
      throw new OmmgpsError('bad-value', problem, msg`Give the route in WGS 84, or with its coordinate system.`);
    }
    if (i > 0) lengthM += distanceM(route[i - 2], route[i - 1], route[i], route[i + 1]);
  }
  if (lengthM < MIN_LENGTH_M || lengthM > MAX_LENGTH_M) {
    const remedy = msg`Give a route from ${MIN_LENGTH_M} m to ${MAX_LENGTH_M / 1000} km long.`;
    throw new OmmgpsError('bad-value', msg`The route is ${Math.round(lengthM)} m long.`, remedy);
  }
}

/** Cuts the line at its corners, and otherwise about once a block. */
function cutIntoBlocks(points: Point[]): Point[][] {
  const pieces = [[points[0]]];
  let lengthM = 0;
  for (let i = 1; i < points.length; i++) {
    pieces[pieces.length - 1].push(points[i]);
    lengthM += separationM(points[i - 1], points[i]);
    if (i === points.length - 1) break;
    const isCorner =
      turnRad(directionRad(points[i - 1], points[i]), directionRad(points[i], points[i + 1])) > CORNER_RAD;
    if (lengthM >= BLOCK_M || (isCorner && lengthM >= BLOCK_M / 4)) {
      pieces.push([points[i]]);
      lengthM = 0;
    }
  }
  return pieces;
}

/** Three sides of a rectangle around some blocks, on the side that is further from the route. */
function bypass(skipped: Block[], route: Point[]): Point[][] {
  const from = skipped[0].line.points[0];
  const { line: last } = skipped[skipped.length - 1];
  const to = last.points[last.points.length - 1];
  const sides = [DETOUR_ASIDE_M, -DETOUR_ASIDE_M].map((leftM) =>
    [from, to].map((end) => beside(end, directionRad(from, to), leftM)),
  );
  const clearanceM = ([a, b]: Point[]): number =>
    route.reduce((leastM, point) => Math.min(leastM, separationM(point, between(a, b, 0.5))), Infinity);
  const [out, back] = clearanceM(sides[0]) >= clearanceM(sides[1]) ? sides[0] : sides[1];
  return [
    [from, out],
    [out, back],
    [back, to],
  ];
}

/** The user's own route as a main road, with invented side streets. */
export function townAroundRoute(lonLatDeg: LonLatDeg, { bus }: Scenario): Town {
  checkRoute(lonLatDeg);
  const middle = 2 * Math.floor(lonLatDeg.length / 4);
  const plane = new Plane({ lonDeg: lonLatDeg[middle], latDeg: lonLatDeg[middle + 1] });
  const streets: Street[] = [];
  const add = (points: Point[], name: string, main: boolean): Block => {
    streets.push({ id: streets.length + 1, name, main, oneway: false, line: new PlaneLine(points) });
    return blockOf(streets[streets.length - 1], true);
  };
  const blocks = cutIntoBlocks(projected(lonLatDeg, plane)).map((points) => add(points, 'Route', true));
  blocks.slice(1).forEach(({ line }, i) => {
    add([line.points[0], line.pointAt(0, i % 2 === 0 ? SIDE_STREET_M : -SIDE_STREET_M)], 'Side street', false);
  });
  const route = new Itinerary(blocks);
  if (!bus.detour) return { plane, streets, route, driven: route };

  const leave = Math.floor((blocks.length - DETOUR_BLOCKS) / 2);
  if (leave < 1)
    throw new OmmgpsError(
      'bad-setting',
      msg`The route has no room for a detour.`,
      msg`Give a longer route, or turn bus.detour off.`,
    );
  const rejoin = leave + DETOUR_BLOCKS;
  const detour = bypass(blocks.slice(leave, rejoin), route.line.points).map((points) => add(points, 'Detour', false));
  return {
    plane,
    streets,
    route,
    driven: new Itinerary([...blocks.slice(0, leave), ...detour, ...blocks.slice(rejoin)]),
  };
}
