/** Sigma over the median of |x|, for a normal x. */
export const SIGMA_PER_MEDIAN = 1.4826;

const scratch = new Float64Array(1024);
/** Some orders defeat the choice of pivots, and what is left of those is sorted. */
const MOST_ROUNDS = 40;

/** The value below which the given share of `values` lies, by nearest rank. NaN when there are none. */
export function quantile(values: ArrayLike<number>, share: number): number {
  const rank = Math.round(share * (values.length - 1));
  if (!(rank >= 0 && rank < values.length)) return NaN;
  const copy = values.length <= scratch.length ? scratch : new Float64Array(values.length);
  copy.set(values);
  return select(copy, values.length, rank);
}

/** What sorting the first `count` would put at `rank`, with NaN last (Hoare's FIND). */
function select(values: Float64Array, count: number, rank: number): number {
  let low = 0;
  let high = -1;
  for (let i = 0; i < count; i++) if (!Number.isNaN(values[i])) values[++high] = values[i];
  if (rank > high) return NaN;
  for (let round = 0; low < high; round++) {
    if (round === MOST_ROUNDS) return values.subarray(low, high + 1).sort()[rank - low];
    const pivot = values[rank];
    let i = low;
    let j = high;
    while (i <= j) {
      while (values[i] < pivot) i++;
      while (values[j] > pivot) j--;
      if (i > j) break;
      const value = values[i];
      values[i++] = values[j];
      values[j--] = value;
    }
    if (j < rank) low = i;
    if (rank < i) high = j;
  }
  return values[rank];
}
