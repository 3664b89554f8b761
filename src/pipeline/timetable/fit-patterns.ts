import { clamp } from '../../engine/clamp';
import { distanceM } from '../../engine/geodesy/distance';
import type { Track } from '../../engine/trip';
import { passesNear } from '../../reports/geometry/driven-line';
import { courseOf, PASS_RISE_M } from '../../reports/timetable/course';
import type { Pattern } from '../../reports/timetable/timetable';
import { reachOf } from './pattern-index';

/** A fix that lies some way on from the waypoint before. */
export interface SpacedFix {
  row: number;
  timeMs: number;
  lonDeg: number;
  latDeg: number;
  /** From the first waypoint, in straight lines. */
  travelledM: number;
}

/** A waypoint on a pattern's course. */
export interface Foothold {
  waypoint: SpacedFix;
  atM: number;
}

/** One run along a pattern, or along a part of it. */
export interface PatternFit {
  pattern: Pattern;
  footholds: Foothold[];
  /** The metres that it explains, less the cost of its ends. */
  scoreM: number;
}

const WAYPOINT_SPACING_M = 50;
/** In metres explained: the cost of each further trip, and the most that an end away from its terminal adds. */
const [TRIP_COST_M, LOOSE_END_COST_M] = [150, 200];
const [FASTEST_MPS, BACKWARD_M] = [45, 30];
/** A vehicle that loses this long, against a walking pace, has ended its trip. */
const [LONGEST_HOLD_S, SLOW_MPS] = [1200, 2];
/** A foothold may follow any of this many before it on the same pattern. */
const LOOK_BACK = 8;

export function waypointsOf({ timeMs, lonDeg, latDeg }: Track): SpacedFix[] {
  const waypoints: SpacedFix[] = [];
  for (let row = 0; row < timeMs.length; row++) {
    const last = waypoints.at(-1);
    const stepM = last ? distanceM(last.lonDeg, last.latDeg, lonDeg[row], latDeg[row]) : 0;
    const isUntimedStray = Number.isNaN(timeMs[row]) && !Number.isNaN(timeMs[0]);
    if (Number.isNaN(lonDeg[row]) || isUntimedStray || (last && stepM < WAYPOINT_SPACING_M)) continue;
    const travelledM = (last?.travelledM ?? 0) + stepM;
    waypoints.push({ row, timeMs: timeMs[row], lonDeg: lonDeg[row], latDeg: latDeg[row], travelledM });
  }
  return waypoints;
}

interface State extends Foothold {
  pattern: Pattern;
  index: number;
  totalM: number;
  /** The state before in the same trip, or else the end of the trip before. */
  previous?: State;
  startsTrip: boolean;
}

function looseEndCostM(shortOfM: number): number {
  return Math.min(LOOSE_END_COST_M, shortOfM / 2);
}

function endTotalM(state: State | undefined): number {
  return state ? state.totalM - looseEndCostM((courseOf(state.pattern).stopM.at(-1) ?? 0) - state.atM) : 0;
}

/** Progress along the course counts as far as the vehicle moved. A detour, with waypoints left out, counts for little. */
function stepGainM(from: State, to: Foothold, index: number): number {
  const onwardM = to.atM - from.atM;
  const travelledM = to.waypoint.travelledM - from.waypoint.travelledM;
  const stepS = (to.waypoint.timeMs - from.waypoint.timeMs) / 1000;
  const isTooFar = Number.isNaN(stepS) ? onwardM > 3 * travelledM + 300 : onwardM > FASTEST_MPS * stepS + 100;
  if (onwardM < -BACKWARD_M || isTooFar || stepS - onwardM / SLOW_MPS > LONGEST_HOLD_S) return -Infinity;
  if (index > from.index + 1) return 0.5 * Math.min(onwardM, travelledM) - 0.25 * travelledM;
  return Math.min(onwardM, 1.5 * travelledM) - 0.1 * Math.max(0, onwardM - 1.5 * travelledM);
}

function fitsEndingAt(last: State | undefined): PatternFit[] {
  const fits: PatternFit[] = [];
  for (let end = last; end;) {
    const states = [end];
    while (!states[states.length - 1].startsTrip) states.push(states[states.length - 1].previous as State);
    const before: State | undefined = states[states.length - 1].previous;
    const footholds = states.reverse().map(({ waypoint, atM }) => ({ waypoint, atM }));
    // Moving about at either terminal is no part of the run.
    const first = footholds.findLastIndex(({ atM }) => atM <= footholds[0].atM);
    const final = footholds.findIndex(({ atM }) => atM >= footholds[footholds.length - 1].atM);
    const scoreM = endTotalM(end) - endTotalM(before);
    if (final > first) fits.push({ pattern: end.pattern, footholds: footholds.slice(first, final + 1), scoreM });
    end = before;
  }
  return fits.reverse();
}

/** The sequence of runs along patterns that explains the most of a vehicle's movement: a Viterbi search. */
export function fitPatterns(
  waypoints: SpacedFix[],
  patternsNear: (waypoint: SpacedFix) => Iterable<Pattern>,
): PatternFit[] {
  const recent = new Map<Pattern, State[]>();
  let bestEnd: State | undefined;
  waypoints.forEach((waypoint, index) => {
    const [ended, endedM] = [bestEnd, endTotalM(bestEnd)];
    for (const pattern of patternsNear(waypoint)) {
      const { line, stopM } = courseOf(pattern);
      const earlier = recent.get(pattern) ?? [];
      const states = passesNear(line, waypoint.lonDeg, waypoint.latDeg, reachOf(pattern), PASS_RISE_M).map((foot) => {
        const atM = clamp(foot.routeM, stopM[0], stopM[stopM.length - 1]);
        const totalM = endedM - TRIP_COST_M - looseEndCostM(atM - stopM[0]);
        const state: State = { waypoint, atM, pattern, index, totalM, previous: ended, startsTrip: true };
        for (const previous of earlier) {
          const onwardM = previous.totalM + stepGainM(previous, state, index);
          if (onwardM > state.totalM) Object.assign(state, { totalM: onwardM, previous, startsTrip: false });
        }
        if (endTotalM(state) > endTotalM(bestEnd)) bestEnd = state;
        return state;
      });
      if (states.length > 0) recent.set(pattern, [...earlier, ...states].slice(-LOOK_BACK - states.length));
    }
  });
  return fitsEndingAt(bestEnd);
}

export function lengthOf({ footholds }: PatternFit): number {
  return footholds[footholds.length - 1].atM - footholds[0].atM;
}

/** The share of its pattern that a fit runs along. */
export function shareOf(fit: PatternFit): number {
  const { stopM } = courseOf(fit.pattern);
  return lengthOf(fit) / (stopM[stopM.length - 1] - stopM[0]);
}
