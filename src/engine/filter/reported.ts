import { clamp } from '../clamp';
import { WIDEST_LANE_M } from '../epochs/noise/noise-model';
import type { Settings } from '../settings/table';

/** What the antenna's place on the vehicle and the map's rounding add to any position. */
const FLOOR_SIGMA_M = 0.8;
/** The filter understates the evidence of pseudoranges on purpose, so only this share of its sigma is real. */
const RANGES_SIGMA_SHARE = 0.75;

/** How far beside the line to report the vehicle. A lane offset that the user gave is part of the line, and is kept. */
export function reportedLeftM(estimatedM: number, settings: Pick<Settings, 'estimateLane' | 'laneOffsetM'>): number {
  if (!settings.estimateLane || settings.laneOffsetM !== 0) return 0;
  return clamp(estimatedM, -WIDEST_LANE_M, WIDEST_LANE_M);
}

/** `doubtM2` is what the other places that remain possible add. */
export function reportedSigmaM(filterVarianceM2: number, fromRanges: boolean, doubtM2: number): number {
  const share = fromRanges ? RANGES_SIGMA_SHARE : 1;
  return Math.sqrt(share * share * filterVarianceM2 + doubtM2 + FLOOR_SIGMA_M ** 2);
}
