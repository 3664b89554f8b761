import type { Settings } from '../../settings/table';
import { MODEL } from './model';

/** Three lanes from the centre-line. Anything wider is the error of the map or of GPS. */
const WIDEST_LANE_M = 8;

/** How far beside the line to report the vehicle. A lane offset that the user gave is part of the line, and is kept. */
export function reportedLeftM(estimatedM: number, settings: Pick<Settings, 'estimateLane' | 'laneOffsetM'>): number {
  if (!settings.estimateLane || settings.laneOffsetM !== 0) return 0;
  return Math.max(-WIDEST_LANE_M, Math.min(WIDEST_LANE_M, estimatedM));
}

export function reportedSigmaM(filterVarianceM2: number): number {
  return Math.sqrt(filterVarianceM2 + MODEL.mapSigmaM ** 2);
}
