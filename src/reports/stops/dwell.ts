import { clamp } from '../../engine/clamp';
import { SOURCE, type DrivenLine, type Positions } from '../../engine/positions';
import { lastAtOrBelow } from '../../engine/search-sorted';

/** A halt this near a stop, along the route, can be a call there: two bus lengths. */
const ZONE_M = 30;
/** Halts closer together than this are one, with a shuffle forward. */
const SHUFFLE_M = 8;
/** How a bus brakes and pulls away. They place a halt inside a long step between two positions. */
const ACCELERATION_MPS2 = 1;
const CRUISE_MPS = 11;
/** Slower than this is standing, with noise. */
const CREEP_MPS = 0.4;
const WALKING_MPS = 1;

/** A trip's progress along one driven line. `routeM` never decreases. */
interface Progress {
  rows: number[];
  timeMs: number[];
  routeM: number[];
}

export interface Call {
  arrivalMs: number;
  departureMs: number;
  /** The longest step between the positions that the times rest on. */
  gapS: number;
  /** The position nearest to the stop. */
  row: number;
}

interface Halt extends Omit<Call, 'row'> {
  fromM: number;
  toM: number;
}

export function progressAlong({ firstRow, endRow }: DrivenLine, positions: Positions): Progress {
  const progress: Progress = { rows: [], timeMs: [], routeM: [] };
  for (let row = firstRow; row < endRow; row++) {
    if (Number.isNaN(positions.routeM[row]) || positions.source[row] === SOURCE.off_road) continue;
    progress.rows.push(row);
    progress.timeMs.push(positions.timeMs[row]);
    progress.routeM.push(Math.max(positions.routeM[row], progress.routeM.at(-1) ?? -Infinity));
  }
  return progress;
}

/** Seconds to cover a distance from rest, or to rest. */
function runUpS(distanceM: number): number {
  const rampM = CRUISE_MPS ** 2 / (2 * ACCELERATION_MPS2);
  return distanceM < rampM ? Math.sqrt((2 * distanceM) / ACCELERATION_MPS2) : (distanceM + rampM) / CRUISE_MPS;
}

function stepSpeedMps({ timeMs, routeM }: Progress, i: number): number {
  return timeMs[i + 1] > timeMs[i] ? (1000 * (routeM[i + 1] - routeM[i])) / (timeMs[i + 1] - timeMs[i]) : 0;
}

/** Many loggers write nothing while the vehicle stands, so a halt may show only as one long, slow step. */
function haltInStep(progress: Progress, i: number, stopM: number): Halt | undefined {
  const { timeMs, routeM } = progress;
  const gapS = (timeMs[i + 1] - timeMs[i]) / 1000;
  const speedMps = stepSpeedMps(progress, i);
  const isSlow =
    speedMps < Math.max(WALKING_MPS, 0.6 * stepSpeedMps(progress, i - 1), 0.6 * stepSpeedMps(progress, i + 1));
  if (!isSlow) return undefined;
  const atM = clamp(stopM, routeM[i], routeM[i + 1]);
  const isStanding = routeM[i + 1] - routeM[i] <= Math.min(1, CREEP_MPS * gapS);
  const arrivalMs = timeMs[i] + (isStanding ? 0 : 1000 * runUpS(atM - routeM[i]));
  const departureMs = timeMs[i + 1] - (isStanding ? 0 : 1000 * runUpS(routeM[i + 1] - atM));
  return departureMs > arrivalMs ? { arrivalMs, departureMs, gapS, fromM: atM, toM: atM } : undefined;
}

/** The index of the stop that a step comes nearest to. */
function stopOfStep(stopsM: number[], fromM: number, toM: number): number {
  const middleM = (fromM + toM) / 2;
  const before = lastAtOrBelow(stopsM, middleM);
  return before < 0 || stopsM[before + 1] - middleM < middleM - stopsM[before] ? before + 1 : before;
}

/** One call for each stop, whose measures must never decrease. A halt counts for one stop only. */
export function timeCalls(progress: Progress, stopsM: number[]): Call[] {
  const { routeM, timeMs, rows } = progress;
  const halts = stopsM.map((): Halt[] => []);
  for (let i = 0; stopsM.length > 0 && i + 1 < rows.length; i++) {
    const stop = stopOfStep(stopsM, routeM[i], routeM[i + 1]);
    const halt = haltInStep(progress, i, stopsM[stop]);
    if (!halt || Math.abs(halt.fromM - stopsM[stop]) > ZONE_M) continue;
    const last = halts[stop].at(-1);
    if (!last || halt.fromM - last.toM > SHUFFLE_M) halts[stop].push(halt);
    else Object.assign(last, { departureMs: halt.departureMs, toM: halt.toM, gapS: Math.max(last.gapS, halt.gapS) });
  }

  const calls = stopsM.map((stopM, stop) => {
    const i = clamp(lastAtOrBelow(routeM, stopM), 0, rows.length - 2);
    const next = Math.min(i + 1, rows.length - 1);
    const share = clamp((stopM - routeM[i]) / (routeM[next] - routeM[i]) || 0, 0, 1);
    const passMs = timeMs[i] + share * (timeMs[next] - timeMs[i]);
    const passing = { arrivalMs: passMs, departureMs: passMs, gapS: (timeMs[next] - timeMs[i]) / 1000 };
    // Of a halt at the stop and another at the lights beyond it, the nearer is the call.
    const awayM = ({ fromM, toM }: Halt): number => Math.max(0, fromM - stopM, stopM - toM);
    const { arrivalMs, departureMs, gapS } = halts[stop].sort((a, b) => awayM(a) - awayM(b)).at(0) ?? passing;
    return { arrivalMs, departureMs, gapS, row: rows[share > 0.5 ? next : i] };
  });
  return inOrder(calls);
}

/** A stop that was passed in the same step as a halt at its neighbour must not be timed inside that halt. */
function inOrder(calls: Call[]): Call[] {
  const moveIfPassed = (call: Call, toMs: number): void => {
    if (call.arrivalMs === call.departureMs) call.arrivalMs = call.departureMs = toMs;
  };
  for (let i = 1; i < calls.length; i++) {
    if (calls[i].arrivalMs < calls[i - 1].departureMs) moveIfPassed(calls[i], calls[i - 1].departureMs);
  }
  for (let i = calls.length - 2; i >= 0; i--) {
    if (calls[i].departureMs > calls[i + 1].arrivalMs) moveIfPassed(calls[i], calls[i + 1].arrivalMs);
  }
  return calls;
}
