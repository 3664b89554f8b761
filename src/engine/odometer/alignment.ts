import { distanceM } from '../geodesy/distance';
import { interpolate } from '../search-sorted';
import { quantile } from '../quantile';
import type { Readings } from './series';

/** Fixes on the trip's own clock. NaN where there is none. */
export interface Course {
  timeS: Float64Array;
  lonDeg: Float64Array;
  latDeg: Float64Array;
}

/** How a raw odometer relates to GPS, to within what the filter can refine. */
export interface Alignment {
  /** Metres in a unit of the log. Exactly 1 unless the log is clearly in another unit. */
  scale: number;
  /** By how much the log's clock runs ahead. Exactly 0 unless that clearly fits better. */
  clockOffsetS: number;
  /** How far out an offset that was found may be. 0 when none was. */
  clockSigmaS: number;
}

/** A stretch of the trip, and the straight-line distance that GPS gives for it. */
interface Span {
  startS: number;
  endS: number;
  chordM: number;
  /** Between its last two fixes. */
  lastGapS: number;
}

const MOST_SPANS = 150;
/** Short spans time the odometer closely. Long ones still work when the fixes are tens of metres off. */
const SPEED_SPANS_S = [4, 16];
/** Long enough to outweigh GPS error, short enough that most such stretches are nearly straight. */
const SCALE_SPAN_M = 200;
const SCALE_TOLERANCE = 0.08;
/** With few spans, bends alone can make the chords this much short. */
const LOOSE_SCALE_TOLERANCE = 0.4;
const GROSS_TOLERANCE = 1.5;
const WATCHED_GAP_S = 35;
/** Lengths, and what speeds in km/h and mph add up to. */
const USUAL_UNITS_M = [0.001, 0.01, 0.1, 1 / 3.6, 0.3048, 0.44704, 100, 1000, 1609.344];
const SEARCH_S = 300;
/** Time zones differ by whole quarter hours. */
const ZONE_STEP_S = 900;
const ZONE_STEPS = 56;
const WORST_MISFIT_MPS = 5;
/** An offset is believed when it cuts the misfit to this share, less 1/√spans for luck. */
const CONVINCING_SHARE = 0.92;

function spansOf(course: Course, untilS: number, longEnough: (span: Span) => boolean): Span[] {
  const spans: Span[] = [];
  for (let k = 0, start = -1, lastS = NaN; k < course.timeS.length && course.timeS[k] <= untilS; k++) {
    if (Number.isNaN(course.lonDeg[k])) continue;
    const lastGapS = course.timeS[k] - lastS;
    lastS = course.timeS[k];
    if (start >= 0) {
      const chordM = distanceM(course.lonDeg[start], course.latDeg[start], course.lonDeg[k], course.latDeg[k]);
      const span = { startS: course.timeS[start], endS: course.timeS[k], chordM, lastGapS };
      if (!longEnough(span)) continue;
      spans.push(span);
    }
    start = k;
  }
  const stride = Math.ceil(spans.length / MOST_SPANS);
  return spans.filter((_, i) => i % stride === 0);
}

/** Takes out resets and roll-overs. The mender does it better, but needs to know the unit first. */
function unwrap(distanceM: Float64Array): Float64Array {
  let total = 0;
  return distanceM.map((metres, i) => (total += i > 0 ? Math.max(0, metres - distanceM[i - 1]) : 0));
}

function countedOver(readings: Readings, span: Span, offsetS: number): number {
  const { timeS, distanceM } = readings;
  if (!(span.startS + offsetS >= timeS[0] && span.endS + offsetS <= timeS[timeS.length - 1])) return NaN;
  return interpolate(timeS, distanceM, span.endS + offsetS) - interpolate(timeS, distanceM, span.startS + offsetS);
}

/** Chords fall short on bends and noise scatters them, so the scale is only changed when most spans demand it. */
function estimateScale(readings: Readings, spans: Span[], offsetS: number): number {
  const ratiosOf = (some: Span[]): number[] =>
    some
      .map((span) => span.chordM / countedOver(readings, span, offsetS))
      .filter((ratio) => ratio > 0 && ratio < Infinity);
  const beyondDoubt = (count: number): number =>
    1 + (count < 2 ? Infinity : count < 3 ? GROSS_TOLERANCE : count < 10 ? LOOSE_SCALE_TOLERANCE : SCALE_TOLERANCE);
  const all = ratiosOf(spans);
  // No vehicle drives less than the chord, but between sparse fixes it can drive any amount more.
  const watched = ratiosOf(spans.filter((span) => span.lastGapS <= WATCHED_GAP_S));
  const countsShort = quantile(all, 0.25) > beyondDoubt(all.length);
  const countsLong = quantile(watched, 0.9) < 1 / beyondDoubt(watched.length);
  if (!countsShort && !countsLong) return 1;
  const scale = quantile(countsLong ? watched : all, 0.6);
  const missOf = (unitM: number): number => Math.abs(scale / unitM - 1);
  const [unitM] = USUAL_UNITS_M.toSorted((a, b) => missOf(a) - missOf(b));
  return missOf(unitM) < SCALE_TOLERANCE ? unitM : scale;
}

/** The mean disagreement in speed. Spans that the log does not cover count as fairly bad. */
function misfitMps(readings: Readings, spans: Span[], scale: number, offsetS: number): number {
  let sum = 0;
  for (const span of spans) {
    const errorMps = Math.abs(span.chordM - scale * countedOver(readings, span, offsetS)) / (span.endS - span.startS);
    sum += Number.isNaN(errorMps) ? 0.7 * WORST_MISFIT_MPS : Math.min(errorMps, WORST_MISFIT_MPS);
  }
  return sum / spans.length;
}

function estimateClockOffsetS(readings: Readings, spans: Span[], scale: number): number {
  if (spans.length < 14) return 0;
  const unshiftedMps = misfitMps(readings, spans, scale, 0);
  let [bestS, bestMps] = [0, unshiftedMps];
  const scan = (stepS: number, steps: number, centreS: number): void => {
    for (let i = -steps; i <= steps; i++) {
      const misfit = misfitMps(readings, spans, scale, centreS + i * stepS);
      if (misfit < bestMps) [bestS, bestMps] = [centreS + i * stepS, misfit];
    }
  };
  scan(3, SEARCH_S / 3, 0);
  scan(ZONE_STEP_S, ZONE_STEPS, 0);
  scan(1, 20, bestS);
  scan(0.1, 10, bestS);
  const convincingMps = Math.min((CONVINCING_SHARE - 1 / Math.sqrt(spans.length)) * unshiftedMps, WORST_MISFIT_MPS / 2);
  return bestMps < convincingMps ? bestS : 0;
}

/**
 * Compares raw readings with GPS, using nothing later than `untilS`.
 * @param knownOffsetS the clock offset where it is given, or null to search for it.
 */
export function alignOdometer(raw: Readings, course: Course, knownOffsetS: number | null, untilS: number): Alignment {
  const usable = (_: number, i: number): boolean =>
    Number.isFinite(raw.distanceM[i]) && raw.timeS[i] <= untilS + (knownOffsetS ?? 0);
  const readings = { timeS: raw.timeS.filter(usable), distanceM: unwrap(raw.distanceM.filter(usable)) };
  const longSpans = spansOf(course, untilS, (span) => span.chordM >= SCALE_SPAN_M);
  const scale = estimateScale(readings, longSpans, knownOffsetS ?? 0);
  if (knownOffsetS !== null) return { scale, clockOffsetS: knownOffsetS, clockSigmaS: 0 };
  for (const spanS of SPEED_SPANS_S) {
    const clockOffsetS = estimateClockOffsetS(
      readings,
      spansOf(course, untilS, (span) => span.endS - span.startS >= spanS),
      scale,
    );
    if (clockOffsetS)
      return { scale: estimateScale(readings, longSpans, clockOffsetS), clockOffsetS, clockSigmaS: spanS / 10 };
  }
  return { scale, clockOffsetS: 0, clockSigmaS: 0 };
}
