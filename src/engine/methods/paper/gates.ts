import { bearingDeg, distanceM, wrapDeg } from '../../geodesy/distance';
import type { Reason } from '../../positions';
import type { PaperSettings } from '../../settings/paper';

/** The paper's Raw position, and its Ref position: the same fix corrected and snapped to the line. */
export interface SnappedFix {
  rawLonDeg: number;
  rawLatDeg: number;
  refLonDeg: number;
  refLatDeg: number;
  alongM: number;
  lineDistanceM: number;
  residualRmsM: number;
  /** NaN when the input does not say. */
  satellites: number;
}

/** Over a shorter step, a direction is only noise. */
const SHORTEST_BEARING_STEP_M = 2;

/**
 * The paper's five gates. Returns the first that the fix fails, or '' when it passes all.
 * @param odometerErrorM the fix's disagreement with the odometer, or NaN.
 */
export function failedGate(
  now: SnappedFix,
  before: SnappedFix | undefined,
  odometerErrorM: number,
  limits: PaperSettings,
): Reason {
  if (now.lineDistanceM > limits.maxLineDistanceM) return 'far_from_line';
  if (!before) return 'no_previous_fix';
  if (Math.abs(now.satellites - before.satellites) > 0) return 'satellite_change';

  const raw = [before.rawLonDeg, before.rawLatDeg, now.rawLonDeg, now.rawLatDeg] as const;
  const ref = [before.refLonDeg, before.refLatDeg, now.refLonDeg, now.refLatDeg] as const;
  const refStepM = distanceM(...ref);
  if (Math.abs(distanceM(...raw) - refStepM) > limits.maxDistanceErrorM) return 'distance_error';
  // An error along the road moves Raw and Ref alike. Only the odometer positions before it can show one.
  if (odometerErrorM > limits.maxDistanceErrorM) return 'distance_error';

  const moving = refStepM >= SHORTEST_BEARING_STEP_M;
  if (moving && Math.abs(wrapDeg(bearingDeg(...raw) - bearingDeg(...ref))) > limits.maxBearingErrorDeg) {
    return 'bearing_error';
  }
  return now.residualRmsM > limits.maxResidualM ? 'cdop_residual' : '';
}
