/** The last index up to `high` whose value is at most `value`, or else `low`. `sorted` must never decrease. */
export function lastAtOrBelow(sorted: ArrayLike<number>, value: number, low = -1, high = sorted.length - 1): number {
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (sorted[middle] <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** The same for inner loops. V8 compiles a function once for all its callers, and this copy meets one kind of array. */
export function lastInSeries(sorted: Float64Array, value: number, low: number, high: number): number {
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (sorted[middle] <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** The index of the item whose key is nearest to `value`, the earlier of two. Keys must never decrease. */
export function nearestIndex<Item>(items: ArrayLike<Item>, value: number, keyOf: (item: Item) => number): number {
  let [low, high] = [0, items.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (keyOf(items[middle]) <= value) low = middle;
    else high = middle;
  }
  return value - keyOf(items[low]) <= keyOf(items[high]) - value ? low : high;
}

/** Linear interpolation of `ys` at `x`, held constant beyond the ends. `xs` must never decrease. */
export function interpolate(xs: ArrayLike<number>, ys: ArrayLike<number>, x: number): number {
  const i = lastAtOrBelow(xs, x);
  if (i < 0) return ys[0];
  if (i === xs.length - 1) return ys[i];
  return ys[i] + ((ys[i + 1] - ys[i]) * (x - xs[i])) / (xs[i + 1] - xs[i]);
}
