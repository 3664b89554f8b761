import { distanceM, wrapDeg } from '../geodesy/distance';
import { quantile } from '../quantile';
import { interpolate, lastInSeries } from '../search-sorted';
import { doubles } from '../workspace';
import type { Readings } from './series';
import type { TimedFixes } from './spans';

/** Fixes against what the odometer had counted, which rises from each to the next. So standing leaves one fix. */
interface CountedFixes {
  count: Float64Array;
  lonDeg: Float64Array;
  latDeg: Float64Array;
}

/** Three steps from fix to fix, each of about the same count. */
export interface StraightStretch {
  /** From its first fix to its last. */
  chordM: number;
  count: number;
  /**
   * How far its other fixes lie from where the counts put them on that chord, as a share of it. Near 0 only where the
   * road was straight and the fixes were good, and there the chord is the distance driven.
   */
  crookedness: number;
  /** The chord and the count of its first step. */
  stepM: number;
  stepCount: number;
}

const STEPS = 3;
const MOST_STRETCHES = 120;
const SHORTEST_STEP_M = 10;
const LONGEST_STEP_M = 500;

export function medianOf(stretches: StraightStretch[], valueOf: (stretch: StraightStretch) => number): number {
  return quantile(stretches.map(valueOf), 0.5);
}

function countFixes(readings: Readings, course: TimedFixes, untilS: number, offsetS: number): CountedFixes {
  const { length } = course.timeS;
  const [counts, lonDeg, latDeg] = [doubles(length), doubles(length), doubles(length)];
  let size = 0;
  const [firstS, lastS] = [readings.timeS[0], readings.timeS[readings.timeS.length - 1]];
  for (let k = 0, reached = -Infinity; k < course.timeS.length && course.timeS[k] <= untilS; k++) {
    const timeS = course.timeS[k] + offsetS;
    if (Number.isNaN(course.lonDeg[k]) || !(timeS >= firstS && timeS <= lastS)) continue;
    const count = interpolate(readings.timeS, readings.distanceM, timeS);
    if (!(count > reached)) continue;
    reached = count;
    counts[size] = count;
    lonDeg[size] = course.lonDeg[k];
    latDeg[size++] = course.latDeg[k];
  }
  return { count: counts.subarray(0, size), lonDeg, latDeg };
}

function stretchThrough({ count, lonDeg, latDeg }: CountedFixes, knots: number[]): StraightStretch {
  const first = knots[0];
  const second = knots[1];
  const last = knots[STEPS];
  let worstMissM = 0;
  for (let step = 1; step < STEPS; step++) {
    const knot = knots[step];
    const share = (count[knot] - count[first]) / (count[last] - count[first]);
    const expectedLonDeg = lonDeg[first] + share * wrapDeg(lonDeg[last] - lonDeg[first]);
    const expectedLatDeg = latDeg[first] + share * (latDeg[last] - latDeg[first]);
    worstMissM = Math.max(worstMissM, distanceM(lonDeg[knot], latDeg[knot], expectedLonDeg, expectedLatDeg));
  }
  const chordM = distanceM(lonDeg[first], latDeg[first], lonDeg[last], latDeg[last]);
  return {
    chordM,
    count: count[last] - count[first],
    crookedness: worstMissM / chordM,
    stepM: distanceM(lonDeg[first], latDeg[first], lonDeg[second], latDeg[second]),
    stepCount: count[second] - count[first],
  };
}

/** An even sample of the stretches whose steps count over `stepCount`. They may overlap. */
function stretchesOf(fixes: CountedFixes, stepCount: number): StraightStretch[] {
  const { count } = fixes;
  const after = (from: number, byCount: number): number =>
    lastInSeries(count, count[from] + byCount, from, count.length - 1) + 1;
  const spacing = Math.max(stepCount / 2, (count[count.length - 1] - count[0]) / MOST_STRETCHES);
  const stretches: StraightStretch[] = [];
  const knots = new Array<number>(STEPS + 1).fill(0);
  for (let first = 0; first < count.length; first = after(first, spacing)) {
    knots[0] = first;
    for (let step = 0; step < STEPS; step++)
      knots[step + 1] = after(Math.min(knots[step], count.length - 1), stepCount);
    if (knots[STEPS] === count.length) break;
    const stretch = stretchThrough(fixes, knots);
    // A frozen receiver says nothing of distance.
    if (stretch.stepM > 0) stretches.push(stretch);
  }
  return stretches;
}

/** Cuts a trip again and again, into stretches of twice the count each time. The unit of the count need not be known. */
export function* cutIntoStretches(
  readings: Readings,
  course: TimedFixes,
  untilS: number,
  offsetS: number,
): Generator<StraightStretch[]> {
  const fixes = countFixes(readings, course, untilS, offsetS);
  const { count } = fixes;
  const rises = doubles(Math.max(0, count.length - 1));
  for (let i = 0; i < rises.length; i++) rises[i] = count[i + 1] - count[i];
  const longestCount = (count[count.length - 1] - count[0]) / (STEPS + 1);
  for (let stepCount = quantile(rises, 0.5) / 2; stepCount > 0 && stepCount < longestCount; stepCount *= 2) {
    const stretches = stretchesOf(fixes, stepCount);
    const stepM = medianOf(stretches, (stretch) => stretch.stepM);
    if (stepM >= SHORTEST_STEP_M) yield stretches;
    if (stepM > LONGEST_STEP_M) return;
  }
}
