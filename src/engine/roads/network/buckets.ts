/** The items of bucket b are `items[first[b]]` up to, but not including, `items[first[b + 1]]`. */
export interface Buckets {
  first: Int32Array;
  items: Int32Array;
}

/** A counting sort of the indexes of `bucketOf`, which keeps their order within each bucket. */
export function sortIntoBuckets(bucketOf: ArrayLike<number>, bucketCount: number): Buckets {
  const first = new Int32Array(bucketCount + 1);
  for (let i = 0; i < bucketOf.length; i++) first[bucketOf[i] + 1]++;
  for (let b = 0; b < bucketCount; b++) first[b + 1] += first[b];
  const next = first.slice();
  const items = new Int32Array(bucketOf.length);
  for (let i = 0; i < bucketOf.length; i++) items[next[bucketOf[i]]++] = i;
  return { first, items };
}
