import type { LineFeature } from '../../engine/features';
import { distanceM } from '../../engine/geodesy/distance';
import { interpolate } from '../../engine/search-sorted';
import { measuredLine, passesNear, type MeasuredLine } from '../geometry/driven-line';
import { chooseInOrder } from './in-order';
import type { Pattern, ScheduledTrip, StopPlace } from './timetable';

/** A pattern's line, in the direction of travel, with its stops placed along it. */
export interface PatternLine {
  line: MeasuredLine;
  /** Never decreasing. */
  stopM: number[];
  /** `shape` follows the streets. `chords` is a shape that only joins the stops, and `stops` stands in for none. */
  drawnFrom: 'shape' | 'chords' | 'stops';
}

/** A stop further than this from the shape is placed between its neighbours. */
const STOP_RADIUS_M = 150;
/** A shape that meets fewer of the stops than this, in their order, is another trip's. */
const LEAST_SHARE_PLACED = 0.6;
/** A shape has a vertex at a stop if it has one this near. */
const AT_STOP_M = 25;
/** A line passes a stop again when it has drawn this much further away in between. */
export const PASS_RISE_M = 10;

function lineThrough(stops: StopPlace[]): MeasuredLine {
  return measuredLine(stops.flatMap(({ lonDeg, latDeg }) => [lonDeg, latDeg]));
}

function placeStops(line: MeasuredLine, stops: StopPlace[]): { line: MeasuredLine; stopM: number[]; gain: number } {
  const chosen = chooseInOrder(
    stops.map(({ lonDeg, latDeg }) =>
      passesNear(line, lonDeg, latDeg, STOP_RADIUS_M, PASS_RISE_M).map((foot) => ({
        atM: foot.routeM,
        gain: 1 - foot.distanceM / (4 * STOP_RADIUS_M),
      })),
    ),
  );
  const chordM = lineThrough(stops).routeM;
  const placedChordM = chordM.filter((_, i) => chosen[i]);
  const placedM = chosen.flatMap((option) => option?.atM ?? []);
  let reachedM = 0;
  return {
    line,
    stopM: chosen.map(
      (option, i) => (reachedM = Math.max(reachedM, option?.atM ?? interpolate(placedChordM, placedM, chordM[i]))),
    ),
    gain: chosen.reduce((sum, option) => sum + (option?.gain ?? 0), 0),
  };
}

function reversed({ lonDeg, latDeg, routeM }: MeasuredLine): MeasuredLine {
  const lengthM = routeM[routeM.length - 1];
  return {
    lonDeg: lonDeg.toReversed(),
    latDeg: latDeg.toReversed(),
    routeM: routeM.toReversed().map((atM) => lengthM - atM),
  };
}

function onlyJoinsStops({ lonDeg, latDeg }: MeasuredLine, stops: StopPlace[]): boolean {
  return lonDeg.every((_, i) =>
    stops.some((stop) => distanceM(stop.lonDeg, stop.latDeg, lonDeg[i], latDeg[i]) < AT_STOP_M),
  );
}

function layCourse({ shape, stops }: Pattern): PatternLine {
  if (shape) {
    const drawn = measuredLine(shape);
    const [forward, backward] = [placeStops(drawn, stops), placeStops(reversed(drawn), stops)];
    const { line, stopM, gain } = backward.gain > forward.gain + 0.5 ? backward : forward;
    if (gain >= LEAST_SHARE_PLACED * stops.length)
      return { line, stopM, drawnFrom: onlyJoinsStops(line, stops) ? 'chords' : 'shape' };
  }
  const line = lineThrough(stops);
  return { line, stopM: [...line.routeM], drawnFrom: 'stops' };
}

const courses = new WeakMap<Pattern, PatternLine>();

/** The stops decide: a shape that is drawn backwards is turned round, and one that misses them is not used. */
export function courseOf(pattern: Pattern): PatternLine {
  const course = courses.get(pattern) ?? layCourse(pattern);
  courses.set(pattern, course);
  return course;
}

export function courseFeature(pattern: Pattern): LineFeature {
  const { lonDeg, latDeg } = courseOf(pattern).line;
  const vertices = Float64Array.from({ length: 2 * lonDeg.length }, (_, i) => (i % 2 ? latDeg : lonDeg)[i >> 1]);
  return { parts: [vertices], properties: pattern.properties };
}

export interface StopTimes {
  arrivalS: number[];
  departureS: number[];
}

/** A trip's times at every stop. Those that the timetable leaves empty are interpolated along the course. */
export function stopTimesOf({ pattern, arrivalS, departureS }: ScheduledTrip): StopTimes {
  const times = { arrivalS: [...arrivalS], departureS: [...departureS] };
  if (!arrivalS.includes(NaN)) return times;
  const { stopM } = courseOf(pattern);
  let from = -1;
  for (let to = 0; to < stopM.length; to++) {
    if (Number.isNaN(arrivalS[to])) continue;
    for (let i = from + 1; from >= 0 && i < to; i++) {
      const share = (stopM[i] - stopM[from]) / (stopM[to] - stopM[from]) || 0;
      times.arrivalS[i] = times.departureS[i] = Math.round(
        departureS[from] + share * (arrivalS[to] - departureS[from]),
      );
    }
    from = to;
  }
  return times;
}
