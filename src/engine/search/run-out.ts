import { arcLengthM } from '../roads/network/graph';
import { Place } from '../roads/route/route';
import type { Course } from './course';
import type { EdgeReader } from './edges';
import { driveOn } from './onward';
import type { Path } from './path';
import type { Step } from './steps';

/** The line runs this far past its first and last fix, where the road does, to leave the filter room. */
const MARGIN_M = 100;

/** Where the vehicle is next known to be, past the end of a run. */
export interface Beyond {
  lonDeg: number;
  latDeg: number;
  index: number;
  /** How much of the outage's distance, beyond the straight way there, this run may use up. */
  slackShare: number;
}

const place = new Place();

/**
 * Carries a run on beyond one of its ends, and returns the furthest measurement that it then serves. Through an outage
 * the odometer leads, for as long as there is a way and the vehicle could still get from it to its next fix.
 * @param sense 1 for the end that later measurements follow, and -1 for the other.
 */
export function runOut(
  { measurements, odometerM }: EdgeReader,
  { path, courseM }: { path: Path; courseM: Float64Array },
  course: Course,
  step: Step,
  sense: number,
  limit: number,
  beyond: Beyond | undefined,
): number {
  const blindM = (i: number): number => sense * (odometerM[i] - odometerM[step.index]);
  const isCounted = (i: number): boolean => !Number.isNaN(measurements.stepM[sense > 0 ? i : i + 1]);
  const own = sense > 0 ? step.endIndex - 1 : step.index;
  let furthest = own;
  while (furthest !== limit && isCounted(furthest + sense)) furthest += sense;

  const { network, arc, fromM, toM } = sense > 0 ? course.last : course.spans[0];
  const { spans, choices } = driveOn(network, {
    arc: sense > 0 ? arc : arc ^ 1,
    intoM: sense > 0 ? toM : arcLengthM(network.graph, arc) - fromM,
    wantedM: MARGIN_M + 1.05 * blindM(furthest),
    guessM: Math.min(MARGIN_M, 2 * step.sigmaM),
    backward: sense < 0,
  });
  const endM = courseM[step.index];
  if (sense > 0) course.append(spans);
  else course.prepend(spans);
  const roomM = sense > 0 ? course.endM - endM : endM - course.firstM;

  place.metresPerLon = step.eastPerDeg;
  place.metresPerLat = step.northPerDeg;
  const slackAtM = (i: number, { lonDeg, latDeg, index }: Beyond): number =>
    blindM(index) - blindM(i) - course.locate(endM + sense * blindM(i), place).distanceToM(lonDeg, latDeg);
  const keptM = beyond ? (1 - beyond.slackShare) * slackAtM(step.index, beyond) : 0;
  const serves = (i: number): boolean => {
    // A trip that outlasts its route waits at the end.
    if (blindM(i) > 1.02 * roomM + 2 * step.sigmaM) return network.isRoute && !beyond;
    return !beyond || slackAtM(i, beyond) > keptM;
  };
  while (furthest !== own && !serves(furthest)) furthest -= sense;

  for (let i = step.index + sense; i !== furthest + sense; i += sense) {
    const drivenM = blindM(i);
    courseM[i] = endM + sense * drivenM;
    for (const { afterM, odds } of choices) if (drivenM > afterM) path.addRival(i, odds, drivenM - afterM);
    if (drivenM > roomM + 2 * step.sigmaM) path.addRival(i, 1, drivenM - roomM);
    // The vehicle left the line somewhere in this outage, and is as likely to have done so at any place as another.
    if (beyond && drivenM > step.offRoadM) path.addRival(i, drivenM / (blindM(furthest) + 1 - drivenM), drivenM / 2);
  }
  return furthest;
}
