import { distanceM } from '../geodesy/distance';
import { quantile } from '../quantile';
import type { Readings } from './series';
import { countedOver, spansOf, type Course, type Span } from './spans';

/** Long enough to outweigh the usual GPS error, short enough that most such stretches are nearly straight. */
const SHORTEST_SPAN_M = 200;
const LONGEST_SPAN_M = 1000;
const SCALE_TOLERANCE = 0.08;
/** With few spans, bends alone can make the chords this much short. */
const LOOSE_SCALE_TOLERANCE = 0.4;
const FEW_SPANS = 10;
const GROSS_TOLERANCE = 1.5;
const WATCHED_GAP_S = 35;
const FASTEST_MPS = 45;
/** Lengths, and what speeds in km/h and mph add up to. */
const USUAL_UNITS_M = [0.001, 0.01, 0.1, 1 / 3.6, 0.3048, 0.44704, 100, 1000, 1609.344];

/** For each of some spans, its chord over what the odometer counted. */
interface Ratios {
  all: number[];
  /** Of the spans whose fixes are too frequent to hide a detour. */
  watched: number[];
  /** The share of a ratio that may be GPS error. */
  scatter: number;
  usualCount: number;
  usualChordM: number;
}

/** By how much the fixes of a span outrun any vehicle, at the worst step. */
function leapM({ timeS, lonDeg, latDeg }: Course, { first, last }: Span): number {
  let worstM = 0;
  for (let from = first, to = first + 1; to <= last; to++) {
    if (Number.isNaN(lonDeg[to])) continue;
    const movedM = distanceM(lonDeg[from], latDeg[from], lonDeg[to], latDeg[to]);
    worstM = Math.max(worstM, movedM - FASTEST_MPS * Math.max(1, timeS[to] - timeS[from]));
    from = to;
  }
  return worstM;
}

function ratiosOf(readings: Readings, course: Course, spans: Span[], offsetS: number): Ratios {
  const counted = spans
    .map((span) => ({ span, count: countedOver(readings, span, offsetS) }))
    .filter(({ span, count }) => count > 0 && span.chordM > 0);
  const all = counted.map(({ span, count }) => span.chordM / count);
  const median = (value: (each: (typeof counted)[number]) => number): number => quantile(counted.map(value), 0.5);
  return {
    all,
    watched: all.filter((_, i) => counted[i].span.lastGapS <= WATCHED_GAP_S),
    // Straight spans all give the same ratio, so any that stand above the usual show error. So do leaps.
    scatter: Math.max(
      quantile(all, 0.9) / quantile(all, 0.6) - 1,
      all.length < FEW_SPANS ? median(({ span }) => leapM(course, span) / span.chordM) : 0,
    ),
    usualCount: median(({ count }) => count),
    usualChordM: median(({ span }) => span.chordM),
  };
}

/**
 * In a deep canyon the fixes leap by a span's length, and spans that GPS marks out then measure the leaps. Such a trip
 * is cut up again by the odometer, into ever longer spans.
 */
function steadiestRatios(readings: Readings, course: Course, untilS: number, offsetS: number): Ratios {
  const cut = (longEnough: (span: Span) => boolean): Ratios =>
    ratiosOf(readings, course, spansOf(course, untilS, longEnough), offsetS);
  let best = cut((span) => span.chordM >= SHORTEST_SPAN_M);
  for (let count = 2 * best.usualCount; best.scatter > SCALE_TOLERANCE; count *= 2) {
    const longer = cut((span) => {
      const counted = countedOver(readings, span, offsetS);
      return Number.isNaN(counted) ? span.chordM >= SHORTEST_SPAN_M : counted >= count;
    });
    if (longer.all.length < 4 || longer.usualChordM > LONGEST_SPAN_M) break;
    if (longer.scatter < best.scatter) best = longer;
  }
  return best;
}

/**
 * The metres in a unit of the readings. Chords fall short on bends and noise scatters them, so it is 1 unless most
 * spans demand otherwise.
 */
export function estimateScale(readings: Readings, course: Course, untilS: number, offsetS: number): number {
  const { all, watched, scatter } = steadiestRatios(readings, course, untilS, offsetS);
  const toleranceFor = (count: number): number =>
    count < 2 ? Infinity : count < 3 ? GROSS_TOLERANCE : count < FEW_SPANS ? LOOSE_SCALE_TOLERANCE : SCALE_TOLERANCE;
  // No vehicle drives less than the chord, but between sparse fixes it can drive any amount more.
  const lowRatio = quantile(all, all.length < FEW_SPANS ? 0.1 : 0.25);
  const countsShort = lowRatio > 1 + Math.max(toleranceFor(all.length), 1.5 * scatter);
  const countsLong = quantile(watched, 0.9) < 1 / (1 + toleranceFor(watched.length));
  if (!countsShort && !countsLong) return 1;
  const scale = quantile(countsLong ? watched : all, 0.6);
  const missOf = (unitM: number): number => Math.abs(scale / unitM - 1);
  const [unitM] = USUAL_UNITS_M.toSorted((a, b) => missOf(a) - missOf(b));
  return missOf(unitM) < SCALE_TOLERANCE ? unitM : scale;
}
