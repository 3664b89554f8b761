import { isJsonObject } from '../text/json';
import { asArray, coordinate } from './source-layer';

export type CurvePoint = [x: number, y: number];

/** Chords of 2° stray from an arc by 0.015% of its radius. */
const STEP_RAD = Math.PI / 90;
const BEZIER_STEPS = 32;
const FULL_TURN = 2 * Math.PI;

function point(value: unknown): CurvePoint {
  const [x, y] = asArray(value);
  return [coordinate(x), coordinate(y)];
}

/** The vertices of one of Esri JSON's `curvePaths`, with its true curves turned into short chords. */
export function densifyCurves(path: unknown): CurvePoint[] {
  const vertices: CurvePoint[] = [];
  for (const step of asArray(path)) {
    const start = vertices.at(-1);
    vertices.push(...(isJsonObject(step) && start ? curve(start, step) : [point(step)]));
  }
  return vertices;
}

function curve(start: CurvePoint, { a, b, c }: Record<string, unknown>): CurvePoint[] {
  if (Array.isArray(b)) return bezier(start, point(b[1]), point(b[2]), point(b[0]));
  if (Array.isArray(c)) return arcThrough(start, point(c[1]), point(c[0]));
  // End, centre, minor, clockwise; then, for an ellipse, its rotation, its long axis and the ratio of its axes.
  const [end, centre, minor, clockwise, rotationRad = 0, , ratio = 1] = asArray(a);
  const isEmpty = minor === 1 && point(end).every((value, axis) => value === start[axis]);
  return isEmpty
    ? []
    : arc(start, point(end), point(centre), clockwise === 1, coordinate(rotationRad), coordinate(ratio));
}

function bezier(...[p0, p1, p2, p3]: CurvePoint[]): CurvePoint[] {
  return Array.from({ length: BEZIER_STEPS }, (_, i): CurvePoint => {
    const t = (i + 1) / BEZIER_STEPS;
    const s = 1 - t;
    const along = (axis: number): number =>
      s ** 3 * p0[axis] + 3 * s * t * (s * p1[axis] + t * p2[axis]) + t ** 3 * p3[axis];
    return [along(0), along(1)];
  });
}

/** The ends of the chords of a circular arc, after its start. */
export function arcThrough(start: CurvePoint, inner: CurvePoint, end: CurvePoint): CurvePoint[] {
  const [ux, uy, vx, vy] = [inner[0] - start[0], inner[1] - start[1], end[0] - start[0], end[1] - start[1]];
  if (vx === 0 && vy === 0) return arc(start, end, [start[0] + ux / 2, start[1] + uy / 2], false);
  const [uu, vv, cross] = [ux * ux + uy * uy, vx * vx + vy * vy, ux * vy - uy * vx];
  if (Math.abs(cross) < 1e-9 * vv) return [end];
  const centre: CurvePoint = [
    start[0] + (vy * uu - uy * vv) / (2 * cross),
    start[1] + (ux * vv - vx * uu) / (2 * cross),
  ];
  return arc(start, end, centre, cross < 0);
}

function arc(
  start: CurvePoint,
  end: CurvePoint,
  centre: CurvePoint,
  clockwise: boolean,
  rotationRad = 0,
  ratio = 1,
): CurvePoint[] {
  const [cos, sin] = [Math.cos(rotationRad), Math.sin(rotationRad)];
  // In the ellipse's own axes, with the short one stretched, it is a circle.
  const onCircle = ([x, y]: CurvePoint): CurvePoint => [
    (x - centre[0]) * cos + (y - centre[1]) * sin,
    ((y - centre[1]) * cos - (x - centre[0]) * sin) / ratio,
  ];
  const [from, to] = [onCircle(start), onCircle(end)];
  const radius = Math.hypot(...from);
  const fromRad = Math.atan2(from[1], from[0]);
  const sign = clockwise ? -1 : 1;
  const sweepRad = (sign * (Math.atan2(to[1], to[0]) - fromRad) + FULL_TURN) % FULL_TURN || FULL_TURN;
  const steps = Math.ceil(sweepRad / STEP_RAD);
  const inner = Array.from({ length: steps - 1 }, (_, i): CurvePoint => {
    const angleRad = fromRad + (sign * sweepRad * (i + 1)) / steps;
    const [u, v] = [radius * Math.cos(angleRad), radius * Math.sin(angleRad) * ratio];
    return [centre[0] + u * cos - v * sin, centre[1] + u * sin + v * cos];
  });
  return [...inner, end];
}
