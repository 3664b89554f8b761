const CALLS_AT_ONCE = 4;

export function batchesOf<Item>(items: readonly Item[], size: number): Item[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, i) => items.slice(i * size, (i + 1) * size));
}

/** Like `map`, with a few calls under way at once. After a failure no further call is started. */
export async function mapConcurrently<Item, Result>(
  items: readonly Item[],
  work: (item: Item) => Promise<Result>,
  progress?: (done: number, total: number) => void,
): Promise<Result[]> {
  const results: Result[] = [];
  const errors: unknown[] = [];
  let started = 0;
  let done = 0;
  const lane = async (): Promise<void> => {
    while (started < items.length && errors.length === 0) {
      const index = started++;
      results[index] = await work(items[index]);
      progress?.(++done, items.length);
    }
  };
  await Promise.all(Array.from({ length: CALLS_AT_ONCE }, () => lane().catch((error) => errors.push(error))));
  if (errors.length > 0) throw errors[0];
  return results;
}
