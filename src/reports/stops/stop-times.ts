import type { PointSet } from '../../engine/features';
import { boundsOf, padBounds } from '../../engine/geodesy/bounds';
import type { Notify } from '../../engine/notices';
import { SOURCES, type TripResult } from '../../engine/positions';
import { passesNear } from '../driven-line';
import type { Layer } from '../layer';
import { LayerBuilder } from '../layer-builder';
import { LAYER_SPECS } from '../specs';
import { chooseCalls, ONE_SIDED_SHARE, ORDERED_RADIUS_M, sideOf, type Pass, type StopSide } from './choose-calls';
import { drivingSideAt } from './driving-side';
import { progressAlong, timeCalls, type Call } from './dwell';
import { recogniseStops, type Stop, type Stops } from './stop';

/** A stop further than this beyond the first or last position was not reached. */
const BEYOND_TRIP_M = 30;
/** Halting at this share of the stops on one side shows that the vehicle serves them. */
const SERVED_SHARE = 0.3;

/** Fewer calls than this at another route's stops are a chance meeting. More suggest the same route by another name. */
const FEWEST_CALLS_OF_OTHER_ROUTE = 4;

/** One point for each call at a stop, trip by trip, in driving order. */
export function stopTimesLayer(
  results: TripResult[],
  points: PointSet,
  side: StopSide | 'auto',
  notify: Notify,
): Layer {
  const stops = recogniseStops(points);
  if (stops.list.length < points.features.length) {
    const message = `Stops left out for lack of a position: ${points.features.length - stops.list.length}.`;
    notify({ level: 'warning', code: 'stops-skipped', message, file: points.name });
  }
  const passes = results.map((result) => passesOf(result, stops));
  const kerb = side === 'auto' ? guessKerb(results, passes, notify) : side;

  const builder = new LayerBuilder(LAYER_SPECS.stop_times);
  results.forEach((result, trip) => {
    const calls = chooseCalls(passes[trip], kerb);
    if (calls.length < FEWEST_CALLS_OF_OTHER_ROUTE && areOfOtherRoute(calls, result, stops)) return;
    timed(result, calls).forEach(({ stop, routeM, leftM, arrivalMs, departureMs, gapS, row }, i) => {
      const values = {
        trip_id: result.tripId,
        stop_id: stop.id,
        stop_name: stop.name,
        sequence: i + 1,
        arrival_utc: arrivalMs,
        departure_utc: departureMs,
        dwell_s: (departureMs - arrivalMs) / 1000,
        gap_s: gapS,
        route_m: routeM,
        stop_offset_m: leftM,
        source: SOURCES[result.positions.source[row]],
        sigma_m: result.positions.sigmaM[row],
      };
      builder.addPoint(values, stop.lonDeg, stop.latDeg);
    });
  });
  const layer = builder.build();
  if (layer.rowCount === 0) {
    const message = results.some(({ lines }) => lines.length > 0)
      ? 'No trip served any of the stops. Check that they are those of these routes, and their coordinate system.'
      : 'Stop times need a route or roads, and a method other than raw.';
    notify({ level: 'warning', code: 'no-stops-served', message, file: points.name });
  }
  return layer;
}

function routesOfTrip({ path }: TripResult, stops: Stops): Set<string> {
  return new Set([...new Set(path.map(({ properties }) => properties))].flatMap(stops.routesOf));
}

function areOfOtherRoute(calls: Pass[], result: TripResult, stops: Stops): boolean {
  const routes = routesOfTrip(result, stops);
  return (
    routes.size > 0 &&
    calls.every(({ stop }) => stop.routes.length > 0 && !stop.routes.some((route) => routes.has(route)))
  );
}

/** Where the route's line and the stops name routes in the same field, only that route's stops count. */
function stopsOfRoute(result: TripResult, stops: Stops): Stop[] {
  const routes = routesOfTrip(result, stops);
  const own = stops.list.filter((stop) => stop.routes.some((route) => routes.has(route)));
  return own.length > 0
    ? own.map((stop) => ({ ...stop, routes: stop.routes.filter((route) => routes.has(route)) }))
    : stops.list;
}

function passesOf(result: TripResult, stops: Stops): Pass[] {
  const candidates = stopsOfRoute(result, stops);
  return result.lines.flatMap((driven, line) => {
    const bounds = boundsOf(driven.lonDeg, driven.latDeg);
    if (!bounds) return [];
    const { southDeg, northDeg } = padBounds(bounds, ORDERED_RADIUS_M);
    return candidates
      .filter(({ latDeg }) => latDeg >= southDeg && latDeg <= northDeg)
      .flatMap((stop) =>
        passesNear(driven, stop.lonDeg, stop.latDeg, ORDERED_RADIUS_M)
          .filter(({ beyondM }) => Math.abs(beyondM) <= BEYOND_TRIP_M)
          .map(({ routeM, distanceM, leftM }) => ({ stop, line, routeM, distanceM, leftM })),
      )
      .sort((a, b) => a.routeM - b.routeM || a.stop.order - b.stop.order || 0);
  });
}

function timed({ lines, positions }: TripResult, passes: Pass[]): (Pass & Call)[] {
  return lines.flatMap((driven, line) => {
    const own = passes.filter((pass) => pass.line === line);
    const progress = progressAlong(driven, positions);
    if (progress.rows.length === 0) return [];
    return timeCalls(
      progress,
      own.map(({ routeM }) => routeM),
    ).map((call, i) => ({ ...own[i], ...call }));
  });
}

/** The country's driving side, unless nearly all the stops are on the other side and the vehicles do halt there. */
function guessKerb(results: TripResult[], passes: Pass[][], notify: Notify): StopSide {
  const sided = passes.flat().filter((pass) => sideOf(pass) !== 'both');
  if (sided.length === 0) return 'both';
  let kerb = drivingSideAt(sided[0].stop.lonDeg, sided[0].stop.latDeg);
  if (sided.filter((pass) => sideOf(pass) !== kerb).length >= ONE_SIDED_SHARE * sided.length) {
    const calls = results.flatMap((result, trip) => timed(result, passes[trip]));
    const halts = calls.filter(({ arrivalMs, departureMs }) => departureMs > arrivalMs);
    if (halts.length >= SERVED_SHARE * calls.length) kerb = kerb === 'left' ? 'right' : 'left';
  }
  if (sided.some((pass) => sideOf(pass) !== kerb && Number.isNaN(pass.stop.order))) {
    const message = `Vehicles were taken to serve the stops on their ${kerb}. If that is wrong, set “Side of stops” (--stop-side).`;
    notify({ level: 'assumption', code: 'stop-side', message });
  }
  return kerb;
}
