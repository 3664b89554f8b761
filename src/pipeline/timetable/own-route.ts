import { quantile } from '../../engine/quantile';
import type { Track } from '../../engine/trip';
import { nearestFoot } from '../../reports/geometry/driven-line';
import { courseFeature, courseOf } from '../../reports/timetable/course';
import type { Pattern } from '../../reports/timetable/timetable';
import type { OwnRoute } from '../workers';
import { waypointsOf } from './fit-patterns';

/** Straight lines between stops are the streets only if nine fixes in ten lie this near them. */
const ON_CHORDS_M = 15;
/** A trip that never comes this near its shape was somewhere else, as in the depot. */
const NEAR_SHAPE_M = 300;

const routes = new WeakMap<Pattern, OwnRoute>();

function routeOf(pattern: Pattern): OwnRoute {
  const features = [courseFeature(pattern)];
  const route = { key: pattern.id, lines: { name: pattern.shapeId ?? pattern.id, features } };
  routes.set(pattern, route);
  return route;
}

/** The line to match a trip to. There is none where matching would pull good fixes off the streets. */
export function ownRoute(pattern: Pattern, track: Track, hasRoads: boolean): OwnRoute | undefined {
  const { line, drawnFrom } = courseOf(pattern);
  const offsetM = ({ lonDeg, latDeg }: { lonDeg: number; latDeg: number }): number =>
    nearestFoot(line, lonDeg, latDeg, NEAR_SHAPE_M)?.distanceM ?? Infinity;
  const waypoints = waypointsOf(track);
  const fits =
    drawnFrom === 'shape'
      ? waypoints.some((waypoint) => offsetM(waypoint) <= NEAR_SHAPE_M)
      : !hasRoads && quantile(waypoints.map(offsetM), 0.9) <= ON_CHORDS_M;
  return fits ? (routes.get(pattern) ?? routeOf(pattern)) : undefined;
}
