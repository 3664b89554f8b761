import { sampledQuantile, stepSizes } from '../table/statistics';
import type { OdometerKind } from './readings';

/** A speed is bridged for this long at least: at ordinary accelerations the error stays within a few metres. */
const SHORTEST_GAP_MS = 5000;

/** The longest step that is not a gap. On a steady clock, one lost row of increments is already lost distance. */
function longestStepMs(kind: OdometerKind, timeMs: Float64Array): number {
  const stepsMs = stepSizes(timeMs);
  if (stepsMs.length === 0) return Infinity;
  const usualMs = sampledQuantile(stepsMs, 0.5);
  const steady = sampledQuantile(stepsMs, 0.95) < 1.2 * usualMs;
  return kind === 'increments' && steady && usualMs >= 500 ? 1.6 * usualMs : Math.max(5 * usualMs, SHORTEST_GAP_MS);
}

/**
 * Cumulative metres from readings in time order. After a gap the count starts again lower, which the engine reads as
 * an unknown step. Reversing counts as standing.
 */
export function accumulate(kind: OdometerKind, values: Float64Array, timeMs: Float64Array): Float64Array {
  if (kind === 'cumulative') return values;
  const gapMs = longestStepMs(
    kind,
    timeMs.filter((_, i) => !Number.isNaN(values[i])),
  );
  const untimed = timeMs.every(Number.isNaN);
  const distanceM = new Float64Array(values.length).fill(NaN);
  let previous = -1;
  for (let i = 0; i < values.length; i++) {
    if (Number.isNaN(values[i]) || (Number.isNaN(timeMs[i]) && !(untimed && kind === 'increments'))) continue;
    const stepMs = timeMs[i] - timeMs[previous];
    if (previous < 0) distanceM[i] = 0;
    else if (stepMs > gapMs) distanceM[i] = Math.min(0, distanceM[previous] - 1);
    else {
      const stepM = kind === 'speed' ? ((values[previous] + values[i]) / 2) * (stepMs / 1000) : values[i];
      distanceM[i] = distanceM[previous] + Math.max(0, stepM);
    }
    previous = i;
  }
  return distanceM;
}
