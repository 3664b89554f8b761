import type { PointSet } from '../../engine/features';
import { boundsOf, padBounds } from '../../engine/geodesy/bounds';
import { distanceM } from '../../engine/geodesy/distance';
import { groupBy } from '../../engine/group-by';
import { labelled, msg } from '../../engine/message';
import { notice, type Notify } from '../../engine/notices';
import type { TripResult } from '../../engine/positions';
import { settingControl } from '../../engine/settings/table';
import { passesNear, placeAt } from '../geometry/driven-line';
import { ZONE_M } from '../motion/motion';
import { strideMOf } from '../motion/pace';
import { BORROWED, OFF_LINE, stepAt, type TripProgress } from '../motion/progress';
import { awayM, type Stand } from '../motion/stands';
import { TERMINAL_M, type Approach, type Miss } from './call';
import { chooseCalls, ONE_SIDED_SHARE, ORDERED_RADIUS_M, sideOf, type StopPass, type StopSide } from './choose-calls';
import { drivingSideAt } from './driving-side';
import { recogniseStops, type Stop, type Stops } from './stop';

/** Halting at this share of the stops on one side shows that the vehicle serves them. */
const SERVED_SHARE = 0.3;
/** Fewer calls than this at another route's stops are a chance meeting. More suggest the same route by another name. */
const FEWEST_CALLS_OF_OTHER_ROUTE = 4;

/** Finds which stops of a layer each trip serves, with no timetable to say. */
export class LayerStops {
  private readonly stops: Stops;
  /** The stops that have an order, by their direction. */
  private readonly ordered: Map<string, Stop[]>;
  /** Passes of the trips so far that have the stop on one side. */
  private readonly sides = { passes: 0, across: 0, halts: 0 };
  private guessedKerb?: StopSide;

  constructor(
    points: PointSet,
    private readonly side: StopSide | 'auto',
    private readonly notify: Notify,
  ) {
    this.stops = recogniseStops(points);
    this.ordered = groupBy(
      this.stops.list.filter(({ order }) => !Number.isNaN(order)).sort((a, b) => a.order - b.order),
      ({ direction }) => direction,
    );
    const skipped = points.features.length - this.stops.list.length;
    const text = msg`Stops left out for lack of a position: ${skipped}.`;
    if (skipped > 0) notify(notice('warning', 'stops-skipped', text, { file: points.name }));
  }

  find(result: TripResult, progress: TripProgress, stands: Stand[]): { approaches: Approach[]; misses: Miss[] } {
    const routes = new Set([...new Set(result.path.map(({ properties }) => properties))].flatMap(this.stops.routesOf));
    const passes = result.lines.length > 0 ? passesOf(progress, this.stopsOfRoutes(routes)) : [];
    const calls = chooseCalls(passes, this.side === 'auto' ? this.guessKerb(passes, stands) : this.side);
    const isForeign = ({ stop }: StopPass): boolean =>
      stop.routes.length > 0 && !stop.routes.some((route) => routes.has(route));
    if (calls.length < FEWEST_CALLS_OF_OTHER_ROUTE && routes.size > 0 && calls.every(isForeign))
      return { approaches: [], misses: [] };

    if (calls.length === 0) return { approaches: [], misses: [] };

    const [first, last] = [calls[0], calls[calls.length - 1]];
    const before = this.listedWith(first).filter(({ order }) => order < first.stop.order);
    const after = this.listedWith(last).filter(({ order }) => order > last.stop.order);
    const [start, end] = [terminalBeyond(progress, first, before, -1), terminalBeyond(progress, last, after, 1)];
    const passed = [start, ...calls, end].filter((call) => call !== undefined);
    const ownM = progress.alongM.filter((_, point) => progress.points[point].row !== BORROWED);
    const approaches = passed.map((call, i): Approach => {
      const { stop, route, routeM: atM, leftM } = call;
      const isFirst = i === 0 && atM - ownM[0] <= TERMINAL_M;
      const isLast = i === passed.length - 1 && ownM[ownM.length - 1] - atM <= TERMINAL_M;
      const [routeId, directionId] = [route || result.routeName || null, stop.direction || null];
      const terminal = isFirst ? 'first' : isLast ? 'last' : undefined;
      return { stop, index: -1, routeId, directionId, atM, leftM, terminal, fellShort: call === start || call === end };
    });
    const unseen = (stops: Stop[]): Miss[] => stops.map((stop) => ({ stop, index: -1, skipped: false }));
    const between = calls.slice(1).flatMap((call, i) => this.missedBetween(calls[i], call));
    return { approaches, misses: [...unseen(start ? [] : before), ...between, ...unseen(end ? [] : after)] };
  }

  /** Says which side was taken, where it mattered. */
  finish(): void {
    if (!this.guessedKerb) return;
    const setting = labelled(settingControl('stopSide'));
    const side = this.guessedKerb === 'left' ? msg`left` : msg`right`;
    const text = msg`Vehicles were taken to serve the stops on their ${side}. If that is wrong, set ${setting}.`;
    this.notify(notice('assumption', 'stop-side', text));
  }

  /** Where the route's line and the stops name routes in the same field, only that route's stops count. */
  private stopsOfRoutes(routes: Set<string>): Stop[] {
    const own = routes.size > 0 ? this.stops.list.filter((stop) => stop.routes.some((route) => routes.has(route))) : [];
    return own.length > 0
      ? own.map((stop) => ({ ...stop, routes: stop.routes.filter((route) => routes.has(route)) }))
      : this.stops.list;
  }

  /** The stops of a call's route and direction, in their order. */
  private listedWith({ stop, route }: StopPass): Stop[] {
    return (this.ordered.get(stop.direction) ?? []).filter(({ routes }) => !route || routes.includes(route));
  }

  private missedBetween(from: StopPass, to: StopPass): Miss[] {
    if (from.route !== to.route || from.stop.direction !== to.stop.direction) return [];
    return this.listedWith(to)
      .filter(({ order }) => order > from.stop.order && order < to.stop.order)
      .map((stop) => ({ stop, index: -1, skipped: true, after: from.stop }));
  }

  /** The country's driving side, unless nearly all the stops are on the other side and the vehicles do halt there. */
  private guessKerb(passes: StopPass[], stands: Stand[]): StopSide {
    const sided = passes.filter((pass) => sideOf(pass) !== 'both');
    if (sided.length === 0) return 'both';
    const [usual, { sides }] = [drivingSideAt(sided[0].stop.lonDeg, sided[0].stop.latDeg), this];
    sides.passes += sided.length;
    sides.across += sided.filter((pass) => sideOf(pass) !== usual).length;
    sides.halts += sided.filter(({ routeM }) => stands.some((stand) => awayM(stand, routeM) <= ZONE_M)).length;
    const isAcross = sides.across >= ONE_SIDED_SHARE * sides.passes && sides.halts >= SERVED_SHARE * sides.passes;
    const kerb = isAcross === (usual === 'left') ? 'right' : 'left';
    if (sided.some((pass) => sideOf(pass) !== kerb && Number.isNaN(pass.stop.order))) this.guessedKerb = kerb;
    return kerb;
  }
}

/** The one stop that lies `beyond` an outer call, if the positions end on their way to it and within a stride of it. */
function terminalBeyond(progress: TripProgress, call: StopPass, beyond: Stop[], outward: 1 | -1): StopPass | undefined {
  if (beyond.length !== 1) return undefined;
  const [stop, endM] = [beyond[0], outward > 0 ? progress.alongM[progress.alongM.length - 1] : 0];
  const shortM = distanceM(stop.lonDeg, stop.latDeg, ...placeAt(progress.way, endM));
  const apartM = distanceM(stop.lonDeg, stop.latDeg, call.stop.lonDeg, call.stop.latDeg);
  const isOnItsWay = outward * (endM - call.routeM) > ZONE_M && shortM < apartM;
  if (!isOnItsWay || shortM > Math.max(strideMOf(progress), TERMINAL_M)) return undefined;
  return { stop, route: call.route, routeM: endM + outward * shortM, distanceM: shortM, leftM: NaN };
}

/** A stop with no order needs its side, which only a line can tell. One with an order may be met off the lines too. */
function passesOf(progress: TripProgress, stops: Stop[]): StopPass[] {
  const { way, points } = progress;
  const bounds = boundsOf(way.lonDeg, way.latDeg);
  if (!bounds) return [];
  const { southDeg, northDeg } = padBounds(bounds, ORDERED_RADIUS_M);
  const counts = (stop: Stop, atM: number): boolean => {
    const ends = [0, 1].map((back) => points[Math.max(0, stepAt(progress, atM) - back)]);
    return ends.some(({ row, line }) => (Number.isNaN(stop.order) ? line !== OFF_LINE : row !== BORROWED));
  };
  return stops
    .filter(({ latDeg }) => latDeg >= southDeg && latDeg <= northDeg)
    .flatMap((stop) =>
      passesNear(way, stop.lonDeg, stop.latDeg, ORDERED_RADIUS_M)
        .filter(({ routeM, beyondM }) => Math.abs(beyondM) <= ZONE_M && counts(stop, routeM))
        .map(({ routeM, distanceM, leftM }) => ({ stop, routeM, distanceM, leftM })),
    )
    .sort((a, b) => a.routeM - b.routeM || a.stop.order - b.stop.order || 0);
}
