import type { PaperSettings } from '../../engine/settings/paper';

/** The values tried for each gate, for k and for γ. Each list reaches from strict to all but switched off. */
const SWEEP_VALUES = {
  maxLineDistanceM: [3, 5, 7, 10, 15, 25, 50],
  maxDistanceErrorM: [0.25, 0.5, 1, 2, 4, 8, 20],
  maxBearingErrorDeg: [2, 5, 10, 20, 45, 90],
  maxResidualM: [0.5, 1, 2, 3, 5, 10, 25],
  calibrationWindowS: [60, 150, 300, 600, 1200, 3600, 7200],
  calibrationDecay: [0.97, 0.99, 0.997, 0.999, 0.9999, 1],
} satisfies Partial<Record<keyof PaperSettings, number[]>>;

export type SweptSettings = Record<keyof typeof SWEEP_VALUES, number>;
export const SWEPT_NAMES = Object.keys(SWEEP_VALUES) as (keyof SweptSettings)[];

const MAX_ROUNDS = 4;
/** A smaller gain is more likely luck at a few beacons than a better setting. */
const LEAST_GAIN = 0.02;

export const MAX_SWEEP_STEPS = MAX_ROUNDS * SWEPT_NAMES.length;

/**
 * Coordinate descent: sweeps one setting at a time with the others held, until a whole round gains nothing.
 * `costsOf` gives the error of each candidate, and is called once a step.
 */
export async function sweep(
  start: SweptSettings,
  costsOf: (candidates: SweptSettings[]) => Promise<number[]>,
): Promise<{ best: SweptSettings; tried: number }> {
  let best = start;
  let [bestCost] = await costsOf([start]);
  let tried = 1;
  let idleSteps = 0;
  for (let step = 0; step < MAX_SWEEP_STEPS && idleSteps < SWEPT_NAMES.length; step++) {
    const name = SWEPT_NAMES[step % SWEPT_NAMES.length];
    const candidates = SWEEP_VALUES[name]
      .filter((value) => value !== best[name])
      .map((value) => ({ ...best, [name]: value }));
    const costs = await costsOf(candidates);
    tried += candidates.length;
    const leastCost = Math.min(...costs);
    idleSteps++;
    if (leastCost < bestCost * (1 - LEAST_GAIN)) {
      [best, bestCost] = [candidates[costs.indexOf(leastCost)], leastCost];
      idleSteps = 1;
    }
  }
  return { best, tried };
}
