/** Sigma over the median of |x|, for a normal x. */
export const SIGMA_PER_MEDIAN = 1.4826;

/** The value below which the given share of `values` lies, by nearest rank. NaN when there are none. */
export function quantile(values: ArrayLike<number>, share: number): number {
  return Float64Array.from(values).sort()[Math.round(share * (values.length - 1))] ?? NaN;
}
