/** `Map.groupBy`, which Node 20 lacks. Groups, and the items in each, keep their order. */
export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** The same for the row numbers from 0 up to `rowCount`. */
export function groupRows<Key>(rowCount: number, keyOf: (row: number) => Key): Map<Key, number[]> {
  return groupBy(new Array(rowCount).keys(), keyOf);
}
