import type { Point } from '../plane';
import { beside, directionRad, PlaneLine } from '../polyline';
import type { Random } from '../random';
import type { Scenario } from '../scenario';

const WANDER_M = 0.45;
const WANDER_WAVELENGTH_M = 180;

/** Where the bus really goes. Point i of the line is abreast of `i × spacingM` on the centre-line. */
export interface WheelTrack {
  line: PlaneLine;
  spacingM: number;
}

/** A running mean over `reach` points each way. It narrows at the ends, so that they stay where they are. */
function averaged(points: Point[], reach: number): Point[] {
  return points.map((_, i) => {
    const span = Math.min(reach, i, points.length - 1 - i);
    const mean = { eastM: 0, northM: 0 };
    for (let j = i - span; j <= i + span; j++) {
      mean.eastM += points[j].eastM / (2 * span + 1);
      mean.northM += points[j].northM / (2 * span + 1);
    }
    return mean;
  });
}

/** Keeps to the lane, not quite steadily, and starts each turn before the corner. */
export function steer(centreLine: PlaneLine, { laneOffsetM, bus }: Scenario, random: Random): WheelTrack {
  const steps = Math.ceil(centreLine.lengthM);
  const spacingM = centreLine.lengthM / steps;
  const centre = Array.from({ length: steps + 1 }, (_, i) => centreLine.pointAt(i * spacingM));
  const rounded = averaged(averaged(centre, Math.round(bus.cornerCutM)), Math.round(bus.cornerCutM));
  const wander = random.waves(WANDER_WAVELENGTH_M);
  const lane = rounded.map((point, i) => {
    const headingRad = directionRad(rounded[Math.max(0, i - 1)], rounded[Math.min(steps, i + 1)]);
    return beside(point, headingRad, laneOffsetM + WANDER_M * wander(i * spacingM));
  });
  // Inside a tight corner the offset line folds over itself, which no wheel can follow.
  const unfold = Math.ceil(Math.abs(laneOffsetM));
  return { line: new PlaneLine(averaged(averaged(lane, unfold), unfold)), spacingM };
}
