import { doubles } from '../workspace';
import { estimateScale } from './scale';
import type { Readings } from './series';
import { countedOver, spansOf, type TimedFixes, type TimedChord } from './spans';

/** What the user has said, and is not to be found from GPS. */
export interface KnownAlignment {
  /** Null to estimate it. */
  clockOffsetS: number | null;
  /** The readings are in metres. */
  unitStated?: boolean;
}

/** How a raw odometer relates to GPS, to within what the filter can refine. */
export interface Alignment {
  /** Metres in a unit of the log. Exactly 1 unless the log is clearly in another unit. */
  scale: number;
  /** What GPS makes of that. It differs only where the unit was stated. */
  gpsScale: number;
  /** By how much the log's clock runs ahead. Exactly 0 unless that clearly fits better. */
  clockOffsetS: number;
  /** How far out an offset that was found may be. 0 when none was. */
  clockSigmaS: number;
}

/** Short spans time the odometer closely. Long ones still work when the fixes are tens of metres off. */
const SPEED_SPANS_S = [4, 16];
const SEARCH_S = 300;
/** Time zones differ by whole quarter hours. */
const ZONE_STEP_S = 900;
const ZONE_STEPS = 56;
const WORST_MISFIT_MPS = 5;
/** An offset is believed when it cuts the misfit to this share, less 1/√spans for luck. */
const CONVINCING_SHARE = 0.92;

/** The readings up to a time, without resets and roll-overs. The mender does it better, but needs to know the unit first. */
function unwrapped(raw: Readings, untilS: number): Readings {
  const timeS = doubles(raw.timeS.length);
  const distanceM = doubles(timeS.length);
  let count = 0;
  for (let i = 0, lastM = NaN; i < timeS.length; i++) {
    if (!(Number.isFinite(raw.distanceM[i]) && raw.timeS[i] <= untilS)) continue;
    timeS[count] = raw.timeS[i];
    if (count > 0) distanceM[count] = distanceM[count - 1] + Math.max(0, raw.distanceM[i] - lastM);
    lastM = raw.distanceM[i];
    count++;
  }
  return { timeS: timeS.subarray(0, count), distanceM: distanceM.subarray(0, count) };
}

/**
 * The mean disagreement in speed. Spans that the log does not cover count as fairly bad. It gives up, with
 * Infinity, on passing `limitMps`.
 */
function misfitMps(
  readings: Readings,
  spans: TimedChord[],
  scale: number,
  offsetS: number,
  limitMps = Infinity,
): number {
  let sum = 0;
  for (const span of spans) {
    const errorMps = Math.abs(span.chordM - scale * countedOver(readings, span, offsetS)) / (span.endS - span.startS);
    sum += Number.isNaN(errorMps) ? 0.7 * WORST_MISFIT_MPS : Math.min(errorMps, WORST_MISFIT_MPS);
    if (sum > limitMps * spans.length) return Infinity;
  }
  return sum / spans.length;
}

function estimateClockOffsetS(readings: Readings, spans: TimedChord[], scale: number): number {
  if (spans.length < 14) return 0;
  const unshiftedMps = misfitMps(readings, spans, scale, 0);
  let [bestS, bestMps] = [0, unshiftedMps];
  const scan = (stepS: number, steps: number, centreS: number): void => {
    for (let i = -steps; i <= steps; i++) {
      const misfit = misfitMps(readings, spans, scale, centreS + i * stepS, bestMps);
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

/** Compares raw readings with GPS, using nothing later than `untilS`. */
export function alignOdometer(raw: Readings, course: TimedFixes, known: KnownAlignment, untilS: number): Alignment {
  const givenS = known.clockOffsetS ?? 0;
  const readings = unwrapped(raw, untilS + givenS);
  const alignedAt = (clockOffsetS: number, clockSigmaS: number): Alignment => {
    const gpsScale = estimateScale(readings, course, untilS, clockOffsetS);
    return { scale: known.unitStated ? 1 : gpsScale, gpsScale, clockOffsetS, clockSigmaS };
  };
  const unshifted = alignedAt(givenS, 0);
  if (known.clockOffsetS !== null) return unshifted;
  for (const spanS of SPEED_SPANS_S) {
    const clockOffsetS = estimateClockOffsetS(readings, spansOf(course, untilS, spanS), unshifted.scale);
    if (clockOffsetS) return alignedAt(clockOffsetS, spanS / 10);
  }
  return unshifted;
}
