/** The value that a share of the numbers lie below. NaN is left out, and is the result when nothing is left. */
export function quantile(values: ArrayLike<number>, share: number): number {
  const sorted = Float64Array.from(values)
    .filter((value) => !Number.isNaN(value))
    .sort();
  return sorted[Math.min(sorted.length - 1, Math.floor(share * sorted.length))] ?? NaN;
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
