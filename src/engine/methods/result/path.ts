import { distanceM, wrapDeg } from '../../geodesy/distance';
import type { DrivenLine, Positions, Traversal } from '../../positions';
import type { Leg } from '../../roads/route/route-line';
import { Place, type Route } from '../../roads/route/route';
import { confidenceOf, type Run } from '../../search/path';
import { interpolate, lastAtOrBelow } from '../../search-sorted';
import type { Estimates } from '../estimates';
import { doubles } from '../../workspace';

const SAME_PLACE_M = 1e-6;
/** A road at either end that was driven for less than this is within the error of the position. */
const SLIVER_M = 2;
/** Turning round this near the mouth of a road is no pass along it. */
const MOUTH_M = 15;

/** The output rows of one unbroken stretch on the road. */
interface DrivenRun extends Pick<Run, 'route' | 'bypassed'> {
  firstRow: number;
  endRow: number;
  fromM: number;
  toM: number;
  /** Turns the route's centre distance into `routeM`. */
  shiftM: number;
}

const place = new Place();

function runsOf(estimates: Estimates, shown: Int32Array): DrivenRun[] {
  const runs = new Map<number, DrivenRun>();
  let run: DrivenRun | undefined;
  for (let row = 0, latest = -1; row < shown.length; row++) {
    const index = estimates.run[shown[row]];
    const alongM = estimates.alongM[shown[row]];
    if (index < 0) continue;
    if (index !== latest) run = runs.get((latest = index));
    if (!run) {
      const { route, originM, bypassed } = estimates.runs[index];
      run = { route, bypassed, firstRow: row, endRow: 0, fromM: alongM, toM: alongM, shiftM: originM };
      runs.set(index, run);
    }
    run.endRow = row + 1;
    if (alongM < run.fromM) run.fromM = alongM;
    if (alongM > run.toM) run.toM = alongM;
  }
  return [...runs.values()];
}

/** The search measures from its first fix. A trip that was under way before it must not start below 0. */
function raiseToZero(runs: DrivenRun[]): void {
  const { route, fromM, shiftM } = runs[0];
  const belowM = -(route.toCentreM(fromM) + shiftM);
  if (belowM <= 1e-6) return;
  const riseM = route.closed ? Math.ceil(belowM / route.centreLengthM) * route.centreLengthM : belowM;
  for (const run of runs) run.shiftM += riseM;
}

function drawnLine({ route, firstRow, endRow, fromM, toM, shiftM }: DrivenRun): DrivenLine {
  const { kinks, closed, lengthM, centreLengthM } = route;
  const kinkCount = kinks.alongM.length;
  /** Kinks are counted on from lap to lap. */
  const kinkAt = (alongM: number): number => {
    const lap = closed ? Math.floor(alongM / lengthM) : 0;
    return lap * kinkCount + lastAtOrBelow(kinks.alongM, alongM - lap * lengthM);
  };
  const before = kinkAt(fromM);
  const count = toM > fromM ? Math.max(0, kinkAt(toM - SAME_PLACE_M) - before) + 2 : 1;
  const line = {
    firstRow,
    endRow,
    lonDeg: new Float64Array(count),
    latDeg: new Float64Array(count),
    routeM: new Float64Array(count),
  };
  for (let i = 0, lastM = -Infinity; i < count; i++) {
    const lap = Math.floor((before + i) / kinkCount);
    const kink = before + i - lap * kinkCount;
    const isEnd = i === 0 || i === count - 1;
    const end = isEnd ? route.locate(i === 0 ? fromM : toM, place) : undefined;
    const centreM = end ? route.toCentreM(i === 0 ? fromM : toM) : kinks.centreM[kink] + lap * centreLengthM;
    line.lonDeg[i] = wrapDeg(end ? end.lonDeg : kinks.lonDeg[kink]);
    line.latDeg[i] = end ? end.latDeg : kinks.latDeg[kink];
    // Round the outside of a corner the centre distance stands still, and the measure must not.
    line.routeM[i] = lastM = Math.max(centreM + shiftM, lastM + SAME_PLACE_M);
  }
  return line;
}

/** The legs of the route between two centre distances, in driving order, cut to those distances. */
function legsBetween(route: Route, fromM: number, toM: number): { leg: Leg; startM: number; endM: number }[] {
  const { vertexCentreM, centreLengthM, line, shape } = route;
  const last = vertexCentreM.length - 1;
  const legs = shape.reversed ? line.legs.toReversed() : line.legs;
  const found = [];
  const firstLap = route.closed ? Math.floor(fromM / centreLengthM) : 0;
  for (let lap = firstLap; lap === firstLap || (route.closed && lap * centreLengthM < toM); lap++) {
    for (const leg of legs) {
      const startM = lap * centreLengthM + vertexCentreM[shape.reversed ? last - leg.lastVertex : leg.firstVertex];
      const endM = lap * centreLengthM + vertexCentreM[shape.reversed ? last - leg.firstVertex : leg.lastVertex];
      if (endM >= fromM && startM <= toM)
        found.push({ leg, startM: Math.max(fromM, startM), endM: Math.min(toM, endM) });
    }
  }
  for (let i = 1; i + 2 < found.length; i++) {
    const [into, back] = [found[i], found[i + 1]];
    if (back.endM - into.startM > 2 * MOUTH_M || shape.reversed) continue;
    const [start, end] = [2 * into.leg.firstVertex, 2 * back.leg.lastVertex];
    const { lonLatDeg } = line;
    if (distanceM(lonLatDeg[start], lonLatDeg[start + 1], lonLatDeg[end], lonLatDeg[end + 1]) > SLIVER_M) continue;
    found[i - 1].endM = found[i + 2].startM = into.endM;
    found.splice(i, 2);
  }
  if (found.length > 1 && found[0].endM - found[0].startM < SLIVER_M) found.shift();
  if (found.length > 1 && toM - found[found.length - 1].startM < SLIVER_M) found.pop();
  return found;
}

/** The mean of the positions on a road, or the lower of those on either side. Another way round it lowers that. */
function passConfidence(
  run: DrivenRun,
  centreM: Float64Array,
  confidence: Float64Array,
  startM: number,
  endM: number,
): number {
  const before = lastAtOrBelow(centreM, startM - 1e-6);
  const last = lastAtOrBelow(centreM, endM);
  let sum = 0;
  for (let i = before + 1; i <= last; i++) sum += confidence[i];
  if (last > before) return sum / (last - before);
  const middleM = (startM + endM) / 2;
  const odds = run.bypassed.reduce(
    (most, { fromM, toM, odds }) => (fromM <= middleM && middleM <= toM ? Math.max(most, odds) : most),
    0,
  );
  return Math.min(
    confidence[Math.max(0, before)],
    confidence[Math.min(confidence.length - 1, last + 1)],
    confidenceOf(odds),
  );
}

/** The rows of a run that are on it, with the centre distance that each has reached. */
function rowsOnRoad(
  { route, firstRow, endRow }: DrivenRun,
  { run, alongM }: Estimates,
  shown: Int32Array,
  positions: Positions,
): { rows: number[] } & Record<'centreM' | 'confidence' | 'timeMs', Float64Array> {
  const rows: number[] = [];
  for (let row = firstRow; row < endRow; row++) if (run[shown[row]] >= 0) rows.push(row);
  const centreM = doubles(rows.length);
  const confidence = doubles(rows.length);
  const timeMs = doubles(rows.length);
  for (let i = 0, reachedM = -Infinity; i < rows.length; i++) {
    // The paper's methods and `live` can step back; a road is entered when it is first reached.
    reachedM = Math.max(reachedM, alongM[shown[rows[i]]]);
    centreM[i] = route.toCentreM(reachedM);
    confidence[i] = positions.confidence[rows[i]];
    timeMs[i] = positions.timeMs[rows[i]];
  }
  return { rows, centreM, confidence, timeMs };
}

/** Measures each position along its route, and lists the roads and the lines that were driven. */
export function tracePath(
  estimates: Estimates,
  shown: Int32Array,
  positions: Positions,
): { path: Traversal[]; lines: DrivenLine[] } {
  const runs = runsOf(estimates, shown);
  if (runs.length > 0 && !estimates.live) raiseToZero(runs);
  const path: Traversal[] = [];
  const lines = runs.map((run) => {
    const { route, shiftM } = run;
    const { rows, centreM, confidence, timeMs } = rowsOnRoad(run, estimates, shown, positions);

    let traversal = path.length;
    const firstTraversal = traversal;
    const legs = legsBetween(route, route.toCentreM(run.fromM), route.toCentreM(run.toM));
    legs.forEach(({ leg, startM, endM }, i) => {
      path.push({
        roadId: leg.roadId,
        properties: leg.properties,
        forward: leg.forward !== route.shape.reversed,
        entryTimeMs: i === 0 ? timeMs[0] : path[path.length - 1].exitTimeMs,
        exitTimeMs: Math.round(i === legs.length - 1 ? timeMs[rows.length - 1] : interpolate(centreM, timeMs, endM)),
        startRouteM: startM + shiftM,
        endRouteM: endM + shiftM,
        confidence: passConfidence(run, centreM, confidence, startM, endM),
      });
    });
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i];
      const routeM = route.toCentreM(estimates.alongM[shown[row]]) + shiftM;
      while (traversal + 1 < path.length && routeM > path[traversal].endRouteM) traversal++;
      while (traversal > firstTraversal && routeM < path[traversal].startRouteM) traversal--;
      positions.routeM[row] = routeM;
      if (legs.length > 0) positions.traversal[row] = traversal;
    }
    return drawnLine(run);
  });
  const { live } = estimates;
  if (live) shown.forEach((epoch, row) => (positions.routeM[row] = live.routeM[epoch]));
  return { path, lines };
}
