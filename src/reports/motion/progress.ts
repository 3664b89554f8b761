import { distanceM } from '../../engine/geodesy/distance';
import { REASON, SOURCE, type Positions, type TripResult } from '../../engine/positions';
import { interpolate, lastAtOrBelow } from '../../engine/search-sorted';
import { visitPart, type MeasuredLine } from '../geometry/driven-line';
import type { TripFixes, TripService } from '../timetable/trip-service';
import { findClusters, type TimedPlace } from './clusters';

export const OFF_LINE = -1;
export const BORROWED = -1;

export interface ProgressPoint extends TimedPlace {
  /** Its row in the positions, or `BORROWED` for a fix of the vehicle's trip before or after. */
  row: number;
  /** Index into `TripResult.lines`, or `OFF_LINE`. */
  line: number;
  /** Never going back along one line. NaN off the lines. */
  routeM: number;
  /** The fixes show that the vehicle has stood since the point before. */
  stood: boolean;
}

/** How far a trip had gone at each moment, on its lines and off them. */
export interface TripProgress {
  points: ProgressPoint[];
  /** For each point, the distance from the first. */
  alongM: number[];
  /** The way that was driven, measured as `alongM`. */
  way: MeasuredLine;
}

/** Positions that move further than this while their fixes stand have an odometer to go by. */
const LONGEST_DRIFT_M = 40;
/** Positions that move this fast have not come to rest, whatever their fixes say. */
const DRIVING_MPS = 3;
/** Two fixes this close show a vehicle standing. */
const STILL_M = 5;

function borrowed(fixes: TripFixes | undefined): ProgressPoint[] {
  return Array.from(fixes?.timeMs ?? [], (timeMs, i) => {
    const [lonDeg, latDeg] = [fixes?.lonDeg[i] ?? NaN, fixes?.latDeg[i] ?? NaN];
    return { timeMs, lonDeg, latDeg, row: BORROWED, line: OFF_LINE, routeM: NaN, stood: false };
  });
}

/** An interpolated position would hide the gap that it fills, unless its rejected fix shows the vehicle standing. */
function showsNothing({ source, reason, rawLonDeg, rawLatDeg }: Positions, row: number): boolean {
  if (source[row] !== SOURCE.interpolated) return false;
  const movedM = distanceM(rawLonDeg[row - 1], rawLatDeg[row - 1], rawLonDeg[row], rawLatDeg[row]);
  return !(reason[row] === REASON.outlier && movedM <= STILL_M);
}

function ownPoints({ positions, lines }: TripResult): ProgressPoint[] {
  const { length, timeMs, lonDeg, latDeg, source } = positions;
  const lineOfRow = new Int32Array(length).fill(OFF_LINE);
  lines.forEach(({ firstRow, endRow }, line) => lineOfRow.fill(line, firstRow, endRow));
  const points: ProgressPoint[] = [];
  for (let row = 0; row < length; row++) {
    const before = points.at(-1);
    if (Number.isNaN(lonDeg[row]) || timeMs[row] === before?.timeMs) continue;
    if (showsNothing(positions, row) && lineOfRow[row] === before?.line && lineOfRow[row + 1] === before.line) continue;
    const line = source[row] === SOURCE.off_road || Number.isNaN(positions.routeM[row]) ? OFF_LINE : lineOfRow[row];
    const reachedM = before?.line === line ? before.routeM : -Infinity;
    const routeM = line === OFF_LINE ? NaN : Math.max(reachedM, positions.routeM[row]);
    points.push({ timeMs: timeMs[row], lonDeg: lonDeg[row], latDeg: latDeg[row], row, line, routeM, stood: false });
  }
  return points;
}

/** Off the lines, the scatter of a standing receiver would add up to a distance, so it is drawn to its centre. */
function markClusters(points: ProgressPoint[], { positions }: TripResult): void {
  const fixes = points.map((point) => {
    const { timeMs, row } = point;
    return row === BORROWED ? point : { timeMs, lonDeg: positions.rawLonDeg[row], latDeg: positions.rawLatDeg[row] };
  });
  const isDriving = (to: number): boolean =>
    1000 * (points[to].routeM - points[to - 1].routeM) > DRIVING_MPS * (points[to].timeMs - points[to - 1].timeMs);
  for (const { lonDeg, latDeg, ...rows } of findClusters(fixes)) {
    let { first, last } = rows;
    if (points[last].routeM - points[first].routeM > LONGEST_DRIFT_M) continue;
    for (let to = first + 1; to < (rows.first + rows.last) / 2; to++) if (isDriving(to)) first = to;
    for (let to = last; to > (rows.first + rows.last) / 2 + 1; to--) if (isDriving(to)) last = to - 1;
    for (let i = first; i <= last; i++) {
      points[i].stood = i > first;
      if (points[i].line === OFF_LINE) Object.assign(points[i], { lonDeg, latDeg });
    }
  }
}

/** True when the way from the point before is known, and not a straight line. */
export function followsLine(points: ProgressPoint[], point: number): boolean {
  return points[point].line !== OFF_LINE && points[point].line === points[point - 1]?.line;
}

export function progressOf(result: TripResult, service: TripService = {}): TripProgress {
  const own = ownPoints(result);
  const points = own.length > 0 ? [...borrowed(service.before), ...own, ...borrowed(service.after)] : [];
  markClusters(points, result);

  const [lonDeg, latDeg, wayM, alongM]: number[][] = [[], [], [], []];
  const extend = (toLonDeg: number, toLatDeg: number, toM: number): void => {
    if (toM <= wayM[wayM.length - 1]) return;
    lonDeg.push(toLonDeg);
    latDeg.push(toLatDeg);
    wayM.push(toM);
  };
  for (let first = 0, last = 0; first < points.length; first = ++last) {
    while (last + 1 < points.length && followsLine(points, last + 1)) last++;
    const [before, start] = [points[first - 1] ?? points[first], points[first]];
    const startM = (alongM.at(-1) ?? 0) + distanceM(before.lonDeg, before.latDeg, start.lonDeg, start.latDeg);
    const shiftM = startM - start.routeM;
    for (let i = first; i <= last; i++) alongM.push(i === first ? startM : points[i].routeM + shiftM);
    if (last === first) extend(start.lonDeg, start.latDeg, startM);
    else
      visitPart(result.lines[start.line], start.routeM, points[last].routeM, {
        to: (x, y, atM) => extend(x, y, atM + shiftM),
      });
  }
  const way = { lonDeg: Float64Array.from(lonDeg), latDeg: Float64Array.from(latDeg), routeM: Float64Array.from(wayM) };
  return { points, alongM, way };
}

/** The point that ends the step in which a distance is passed, or the nearest such. */
export function stepAt({ alongM }: TripProgress, atM: number): number {
  return Math.min(lastAtOrBelow(alongM, atM, 0) + 1, alongM.length - 1);
}

/** The value of `route_m` at a distance along the way. NaN off the lines. */
export function routeMeasureAt(progress: TripProgress, atM: number): number {
  const { points, alongM } = progress;
  const to = stepAt(progress, atM);
  const nearest = to > 0 && atM - alongM[to - 1] < alongM[to] - atM ? to - 1 : to;
  return points[nearest].routeM + atM - alongM[nearest];
}

/** Turns values of `route_m` into distances along the way. */
export function alongAt({ points, alongM }: TripProgress): (routeM: number) => number {
  const [routesM, waysM]: number[][] = [[], []];
  points.forEach(({ routeM }, point) => {
    if (!(routeM >= (routesM.at(-1) ?? -Infinity))) return;
    routesM.push(routeM);
    waysM.push(alongM[point]);
  });
  return (routeM) => interpolate(routesM, waysM, routeM);
}
