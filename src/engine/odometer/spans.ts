import { distanceM } from '../geodesy/distance';
import { interpolate } from '../search-sorted';
import type { Readings } from './series';

/** Fixes on the trip's own clock. NaN where there is none. */
export interface TimedFixes {
  timeS: Float64Array;
  lonDeg: Float64Array;
  latDeg: Float64Array;
}

/** Some seconds of the trip, and the straight-line distance that GPS gives for them. */
export interface TimedChord {
  startS: number;
  endS: number;
  chordM: number;
}

const MOST_SPANS = 150;

/** Cuts a trip into spans, and returns an even sample of them. */
export function spansOf(course: TimedFixes, untilS: number, shortestS: number): TimedChord[] {
  const spans: TimedChord[] = [];
  for (let k = 0, start = -1; k < course.timeS.length && course.timeS[k] <= untilS; k++) {
    if (Number.isNaN(course.lonDeg[k])) continue;
    if (start >= 0) {
      if (course.timeS[k] - course.timeS[start] < shortestS) continue;
      const chordM = distanceM(course.lonDeg[start], course.latDeg[start], course.lonDeg[k], course.latDeg[k]);
      spans.push({ startS: course.timeS[start], endS: course.timeS[k], chordM });
    }
    start = k;
  }
  const stride = Math.ceil(spans.length / MOST_SPANS);
  return spans.filter((_, i) => i % stride === 0);
}

/** NaN where the readings do not cover the span. */
export function countedOver(readings: Readings, span: TimedChord, offsetS: number): number {
  const { timeS, distanceM } = readings;
  if (!(span.startS + offsetS >= timeS[0] && span.endS + offsetS <= timeS[timeS.length - 1])) return NaN;
  return interpolate(timeS, distanceM, span.endS + offsetS) - interpolate(timeS, distanceM, span.startS + offsetS);
}
