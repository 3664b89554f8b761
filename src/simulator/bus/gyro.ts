import type { Random } from '../random';
import type { Scenario } from '../scenario';
import type { Journey } from './journey';

/** The bias follows the sensor's temperature, by this share of its limit and over about this long. */
const BIAS_DRIFT_SHARE = 0.1;
const BIAS_DRIFT_S = 1800;
/** A sensor's filter averages over no more than this, however seldom it is logged. */
const LONGEST_AVERAGE_S = 1;

/** A yaw rate for each reading of the odometer, in radians a second and left positive. */
export function readGyro(journey: Journey, { gyro, odometer }: Scenario, random: Random): number[] {
  const scale = 1 + random.between(-gyro.scaleError, gyro.scaleError);
  const biasRadps = random.between(-gyro.biasRadps, gyro.biasRadps);
  const drift = random.waves(BIAS_DRIFT_S);
  const spanS = Math.min(odometer.intervalS, LONGEST_AVERAGE_S);
  return journey.timesS(odometer.intervalS).map((timeS) => {
    const errorRadps = biasRadps + BIAS_DRIFT_SHARE * gyro.biasRadps * drift(timeS) + random.normal(gyro.noiseRadps);
    return (scale * journey.turnedRad(timeS - spanS / 2, timeS + spanS / 2)) / spanS + errorRadps;
  });
}
