import { drawSpans, type ArcSpan } from '../roads/network/draw';
import { arcLengthM } from '../roads/network/graph';
import type { Network } from '../roads/network/network';
import { Route, routeOf, type RouteShape } from '../roads/route/route';
import { interpolate } from '../search-sorted';
import type { Settings } from '../settings/table';
import type { Course } from './course';

/** A course as a route, and the route's centre distance for each distance along the course. */
export class DrawnCourse {
  /**
   * @param startM where on the course the route starts.
   * @param scale turns distances on the course into the route's: a factor, or how far along it each vertex lies.
   */
  constructor(
    readonly route: Route,
    private readonly startM: number,
    private readonly scale: number | Float64Array,
  ) {}

  toCentreM(courseM: number): number {
    const { scale } = this;
    const intoM = courseM - this.startM;
    if (typeof scale === 'number') return intoM * scale;
    return interpolate(scale, this.route.vertexCentreM, intoM) + Math.max(0, intoM - scale[scale.length - 1]);
  }
}

interface Drawing {
  route: Route;
  /** How far along the spans each vertex of the route's line lies. */
  vertexM: Float64Array;
}

/** About 20 MB. */
const MOST_KEPT_M = 1_000_000;

/** Drawings of whole arcs of routes, the least recently used first. */
const kept = new Map<string, Drawing>();
let keptM = 0;
const networkNumbers = new WeakMap<Network, number>();
let networkCount = 0;

/** Undefined when it has no length. The trips of a fleet share the lines of their routes, which are drawn once. */
export function drawCourse(course: Course, settings: Settings): DrawnCourse | undefined {
  const shape = {
    reversed: false,
    laneOffsetM: settings.laneOffsetM,
    roundingM: settings.cornerRoundingM,
    mayLoop: false,
  };
  const { spans } = course;
  const [{ network, arc, fromM }] = spans;
  const arcStartM = course.firstM - fromM;
  if (network.line && spans.every((span) => span.network === network && span.arc === arc)) {
    const route = routeOf(network.line, { ...shape, reversed: arc === 1, mayLoop: true });
    // The two measure each segment at slightly different latitudes.
    const scale = route.centreLengthM / arcLengthM(network.graph, arc);
    if (route.closed || spans.length === 1) return new DrawnCourse(route, arcStartM, scale);
  }
  const isShared =
    network.isRoute &&
    spans.every((span, i) => i === 0 || (span.network === network && span.arc !== (spans[i - 1].arc ^ 1)));
  const drawing = isShared ? sharedDrawing(network, spans, shape) : draw(spans, shape);
  return drawing && new DrawnCourse(drawing.route, isShared ? arcStartM : course.firstM, drawing.vertexM);
}

function draw(spans: ArcSpan[], shape: RouteShape): Drawing | undefined {
  const { line, vertexM } = drawSpans(spans);
  return line.legs.length > 0 ? { route: new Route(line, shape), vertexM: new Float64Array(vertexM) } : undefined;
}

function sharedDrawing(network: Network, spans: ArcSpan[], shape: RouteShape): Drawing | undefined {
  if (!networkNumbers.has(network)) networkNumbers.set(network, networkCount++);
  const key = [networkNumbers.get(network), shape.laneOffsetM, shape.roundingM, ...spans.map(({ arc }) => arc)].join();
  const wholeOf = ({ arc }: ArcSpan): ArcSpan => ({ network, arc, fromM: 0, toM: arcLengthM(network.graph, arc) });
  const drawing = kept.get(key) ?? draw(spans.map(wholeOf), shape);
  if (!drawing) return undefined;
  if (!kept.delete(key)) keptM += drawing.route.lengthM;
  kept.set(key, drawing);
  for (const [oldest, { route }] of kept) {
    if (keptM <= MOST_KEPT_M) break;
    kept.delete(oldest);
    keptM -= route.lengthM;
  }
  return drawing;
}
