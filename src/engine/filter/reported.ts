import { clamp } from '../clamp';
import { WIDEST_LANE_M } from '../epochs/noise/noise-model';
import type { Settings } from '../settings/table';

/** What the antenna's place on the vehicle and the map's rounding add to any position. */
const FLOOR_SIGMA_M = 0.5;
/**
 * The filter understates its evidence on purpose, and the more so the worse the fixes are, so its own sigma is too wide.
 * These shares of it, for good and for bad fixes, were fitted on the drives in docs/accuracy.md.
 */
const SIGMA_SHARE = { ranges: 0.73, goodFixes: 0.95, badFixes: 0.55 };
export const LIVE_SIGMA_SHARE = 0.76;
const GOOD_FIX_M = 5;
const BAD_FIX_M = 15;

/** How far beside the line to report the vehicle. A lane offset that the user gave is part of the line, and is kept. */
export function reportedLeftM(estimatedM: number, settings: Pick<Settings, 'estimateLane' | 'laneOffsetM'>): number {
  if (!settings.estimateLane || settings.laneOffsetM !== 0) return 0;
  return clamp(estimatedM, -WIDEST_LANE_M, WIDEST_LANE_M);
}

/** The share of the filter's sigma that is real. `fixScaleM` is the usual error of the fixes, or undefined for pseudoranges. */
export function sigmaShare(fixScaleM: number | undefined): number {
  if (fixScaleM === undefined) return SIGMA_SHARE.ranges;
  const badness = clamp((fixScaleM - GOOD_FIX_M) / (BAD_FIX_M - GOOD_FIX_M), 0, 1);
  return SIGMA_SHARE.goodFixes + badness * (SIGMA_SHARE.badFixes - SIGMA_SHARE.goodFixes);
}

/** `doubtM2` is what the other places that remain possible add. */
export function reportedSigmaM(filterVarianceM2: number, share: number, doubtM2: number): number {
  return Math.sqrt(share * share * filterVarianceM2 + doubtM2 + FLOOR_SIGMA_M ** 2);
}
