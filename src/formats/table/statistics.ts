import { quantile } from '../../engine/quantile';

/** Enough for a guess about a column, which is all that these serve. */
const MOST_SAMPLED = 20_000;

const sample = new Float64Array(MOST_SAMPLED);

/** The value that a share of the numbers lie below, from an even sample. NaN is left out, and is the result of none. */
export function sampledQuantile(values: ArrayLike<number>, share: number): number {
  const stride = Math.ceil(values.length / MOST_SAMPLED);
  let count = 0;
  for (let i = 0; i < values.length; i += Number.isNaN(values[i]) ? 1 : stride) {
    if (!Number.isNaN(values[i])) sample[count++] = values[i];
  }
  return quantile(sample.subarray(0, count), share);
}

/** The sizes of the steps between neighbours, where they differ. */
export function stepSizes(values: ArrayLike<number>, mostSteps = Infinity): number[] {
  const steps: number[] = [];
  for (let i = 1; i < values.length && steps.length < mostSteps; i++) {
    const step = Math.abs(values[i] - values[i - 1]);
    if (step > 0) steps.push(step);
  }
  return steps;
}
