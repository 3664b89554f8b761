import { clamp } from '../../engine/clamp';
import { wrapDeg } from '../../engine/geodesy/distance';
import { metresPerDegreeLat, metresPerDegreeLon } from '../../engine/geodesy/ellipsoid';
import type { Track } from '../../engine/trip';

/** Faster than traffic, and further than a reflected signal throws a fix. */
const [FASTEST_MPS, SCATTER_M] = [45, 150];
/** A vehicle is expected straight ahead, at up to this speed. Its heading is taken over at least this distance. */
const [USUAL_MPS, HEADING_M] = [15, 60];
/** Of two vehicles that expect a fix equally, the nearer has it. */
const DISTANCE_WEIGHT = 0.1;
const LONGEST_DEGREE_M = 112_000;
const KEPT_GUESSES = 16;
/** More than this are a receiver's blunders, not vehicles. */
const MOST_TRAILS = 40;

/** A vehicle's latest fix, and two before it that lie far enough apart to give a heading. */
interface Trail {
  row: number;
  headingRows: [number, number];
  before?: Trail;
}

/** One way to share out the fixes so far. */
interface Guess {
  trails: Trail[];
  costM: number;
}

/** East and north. */
function stepM({ lonDeg, latDeg }: Track, from: number, to: number): [number, number] {
  return [
    wrapDeg(lonDeg[to] - lonDeg[from]) * metresPerDegreeLon(latDeg[to]),
    (latDeg[to] - latDeg[from]) * metresPerDegreeLat(latDeg[to]),
  ];
}

export function isLeap(track: Track, from: number, to: number): boolean {
  const { lonDeg, latDeg, timeMs } = track;
  const reachM = SCATTER_M + (FASTEST_MPS * (timeMs[to] - timeMs[from])) / 1000;
  // Nearly every step is too short to need measuring.
  const mostM = LONGEST_DEGREE_M * (Math.abs(lonDeg[to] - lonDeg[from]) + Math.abs(latDeg[to] - latDeg[from]));
  return mostM > reachM && Math.hypot(...stepM(track, from, to)) > reachM;
}

/** How far a fix lies from the stretch ahead on which a vehicle is expected. */
function missM(track: Track, { row: last, headingRows }: Trail, row: number): number {
  const [[eastM, northM], heading] = [stepM(track, last, row), stepM(track, ...headingRows)];
  const [east, north] = heading.map((metres) => metres / Math.hypot(...heading) || 0);
  const aheadM = clamp(eastM * east + northM * north, 0, (USUAL_MPS * (track.timeMs[row] - track.timeMs[last])) / 1000);
  return Math.hypot(eastM - aheadM * east, northM - aheadM * north) + DISTANCE_WEIGHT * Math.hypot(eastM, northM);
}

function extended(track: Track, before: Trail, row: number): Trail {
  const [, anchor] = before.headingRows;
  const hasMoved = Math.hypot(...stepM(track, anchor, row)) >= HEADING_M;
  return { row, before, headingRows: hasMoved ? [anchor, row] : before.headingRows };
}

/** The fix goes to any vehicle that could have reached it, or else to a new one. */
function onward(track: Track, { trails, costM }: Guess, row: number): Guess[] {
  const able = trails.flatMap((trail, i) =>
    isLeap(track, trail.row, row)
      ? []
      : { trails: trails.with(i, extended(track, trail, row)), costM: costM + missM(track, trail, row) },
  );
  return able.length > 0
    ? able
    : [{ trails: [...trails, { row, headingRows: [row, row] }], costM: costM + 10 * SCATTER_M }];
}

/** The rows of each vehicle. A beam search, since only later fixes tell two that passed each other from two that turned. */
export function followVehicles(track: Track, fixes: number[]): number[][] {
  let guesses: Guess[] = [{ trails: [], costM: 0 }];
  for (const row of fixes) {
    const distinct = new Map<string, Guess>();
    for (const guess of guesses.flatMap((each) => onward(track, each, row)).sort((a, b) => a.costM - b.costM)) {
      const key = guess.trails
        .map((trail) => `${trail.row} ${trail.headingRows[0]}`)
        .sort()
        .join();
      if (!distinct.has(key)) distinct.set(key, guess);
    }
    guesses = [...distinct.values()].slice(0, KEPT_GUESSES);
    if (guesses[0].trails.length > MOST_TRAILS) return [];
  }
  return guesses[0].trails.map((last) => {
    const rows: number[] = [];
    for (let trail: Trail | undefined = last; trail; trail = trail.before) rows.push(trail.row);
    return rows.reverse();
  });
}
