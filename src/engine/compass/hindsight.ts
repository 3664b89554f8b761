import type { Headings, Measurements } from '../epochs/measurements';
import type { Smoother } from '../filter/smoother';
import { wrapRad } from '../geodesy/distance';
import { msg } from '../message';
import { notice, type Notify } from '../notices';
import type { Path } from '../search/path';
import { Compass, straightHeadingRad } from './compass';
import { cornersOf, fitGyro, PROVING_CORNERS, type TurnSample } from './fit';

/** A street sets the compass only where the odds against it are below this. */
export const SURE_ODDS = 0.1;

/** Says why a gyro that `legs` did not prove was left out. */
export function reportUnusedGyro(legs: TurnSample[], notify: Notify): void {
  const message =
    cornersOf(legs).length >= PROVING_CORNERS
      ? msg`The yaw rate does not follow the turns of the road, so it was not used. Check its column and its clock.`
      : msg`The yaw rate was not used: it must be read at least every 3 s, through a few corners of the matched road.`;
  notify(notice('info', 'yaw-rate-unused', message));
}

/** The gyro's heading through a whole trip, set by a first match from both sides. Undefined when it is of no use. */
export function findHeadings(
  measurements: Measurements,
  path: Path,
  { alongM, varianceM2, measured }: Smoother,
  notify: Notify,
): Headings | undefined {
  const { length, timeS, stepM } = measurements;
  const turns = timeS.map((_, i) => measurements.turnAt(i));
  const roadRad = alongM.map((metres, i) => {
    // On streets, the way through an outage is a guess.
    const isSure =
      path.run[i] >= 0 && (path.isRoute ? path.rivalOdds[i] < 1 : path.rivalOdds[i] < SURE_ODDS && measured[i]);
    return isSure ? straightHeadingRad(path.runs[path.run[i]].route, metres, Math.sqrt(varianceM2[i])) : NaN;
  });
  const sweep = (compass: Compass, sense: number, visit: (i: number, leg?: TurnSample) => void): void => {
    for (let i = sense > 0 ? 0 : length - 1; i >= 0 && i < length; i += sense) {
      const k = sense > 0 ? i : i + 1;
      const step = { turn: turns[k] ?? NaN, stepS: timeS[k] - timeS[k - 1], stepM: stepM[k] };
      compass.advance(step, alongM[k] - alongM[k - 1], sense);
      visit(i, compass.wantsSighting && !Number.isNaN(roadRad[i]) ? compass.sight(roadRad[i]) : undefined);
    }
  };

  const legs: TurnSample[] = [];
  sweep(new Compass(), 1, (_, leg) => leg && legs.push(leg));
  const fit = fitGyro(legs);
  if (!fit) return void reportUnusedGyro(legs, notify);

  const [headingRad, varianceRad2] = [new Float64Array(length), new Float64Array(length)];
  const [forward, backward] = [new Compass(fit), new Compass(fit)];
  sweep(forward, 1, (i) => ([headingRad[i], varianceRad2[i]] = [forward.headingRad, forward.varianceRad2]));
  sweep(backward, -1, (i) => {
    const missRad = wrapRad(backward.headingRad - headingRad[i]);
    const precision = 1 / varianceRad2[i] + 1 / backward.varianceRad2;
    // Where the two disagree, one was set by a wrong road, or the gyro skipped.
    const agrees = !(missRad ** 2 > 0.01 + 16 * (varianceRad2[i] + backward.varianceRad2));
    headingRad[i] += missRad / (backward.varianceRad2 * precision) || 0;
    varianceRad2[i] = agrees ? 1 / precision : Infinity;
  });
  return { headingRad, varianceRad2 };
}
