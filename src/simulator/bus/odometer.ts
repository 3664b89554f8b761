import type { Random } from '../random';
import type { Scenario } from '../scenario';
import type { Journey } from './journey';

/** Tyres warm up and the load changes over kilometres. */
const DRIFT_WAVELENGTH_M = 9000;

export interface OdometerReading {
  /** By the odometer's own clock, from the start of the trip. */
  timeS: number;
  distanceM: number;
}

/** Counts whole ticks of a wheel whose size is a little wrong, and changes. */
export function readOdometer(journey: Journey, { odometer }: Scenario, random: Random): OdometerReading[] {
  const scale = 1 + random.between(-odometer.scaleError, odometer.scaleError);
  const drift = random.waves(DRIFT_WAVELENGTH_M);
  // The bus has been driven before.
  let countedM = random.between(1000, 50_000);
  let previousM = 0;
  return journey.timesS(odometer.intervalS).map((timeS) => {
    const { drivenM } = journey.stateAt(timeS);
    countedM += (drivenM - previousM) * (scale + odometer.scaleDrift * drift(drivenM));
    previousM = drivenM;
    return { timeS: timeS + odometer.clockOffsetS, distanceM: Math.floor(countedM / odometer.tickM) * odometer.tickM };
  });
}
