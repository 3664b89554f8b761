import { distanceM } from '../geodesy/distance';
import { interpolate } from '../search-sorted';
import type { Readings } from './series';

/** Fixes on the trip's own clock. NaN where there is none. */
export interface Course {
  timeS: Float64Array;
  lonDeg: Float64Array;
  latDeg: Float64Array;
}

/** A stretch of the trip, and the straight-line distance that GPS gives for it. */
export interface Span {
  startS: number;
  endS: number;
  chordM: number;
  /** Between its last two fixes. */
  lastGapS: number;
  /** Its first and last fix, as indexes into the course. */
  first: number;
  last: number;
}

const MOST_SPANS = 150;

/** Cuts a trip into spans, and returns an even sample of them. */
export function spansOf(course: Course, untilS: number, longEnough: (span: Span) => boolean): Span[] {
  const spans: Span[] = [];
  for (let k = 0, start = -1, lastS = NaN; k < course.timeS.length && course.timeS[k] <= untilS; k++) {
    if (Number.isNaN(course.lonDeg[k])) continue;
    const lastGapS = course.timeS[k] - lastS;
    lastS = course.timeS[k];
    if (start >= 0) {
      const chordM = distanceM(course.lonDeg[start], course.latDeg[start], course.lonDeg[k], course.latDeg[k]);
      const span = { startS: course.timeS[start], endS: course.timeS[k], chordM, lastGapS, first: start, last: k };
      if (!longEnough(span)) continue;
      spans.push(span);
    }
    start = k;
  }
  const stride = Math.ceil(spans.length / MOST_SPANS);
  return spans.filter((_, i) => i % stride === 0);
}

/** NaN where the readings do not cover the span. */
export function countedOver(readings: Readings, span: Span, offsetS: number): number {
  const { timeS, distanceM } = readings;
  if (!(span.startS + offsetS >= timeS[0] && span.endS + offsetS <= timeS[timeS.length - 1])) return NaN;
  return interpolate(timeS, distanceM, span.endS + offsetS) - interpolate(timeS, distanceM, span.startS + offsetS);
}
