/** A value that components can watch. Setting it is harmless when none does. */
export class Watchable<Value> {
  private readonly listeners = new Set<() => void>();

  constructor(private value: Value) {}

  readonly get = (): Value => this.value;

  readonly set = (next: Value | ((old: Value) => Value)): void => {
    this.value = typeof next === 'function' ? (next as (old: Value) => Value)(this.value) : next;
    for (const listener of [...this.listeners]) listener();
  };

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  };
}

/**
 * Holds what must outlast React's components. Experience Builder mounts a widget anew whenever the window's width
 * calls for another layout, and the analyst's files, result and running work would go with the old one.
 */
export class Store {
  private readonly items = new Map<string, unknown>();
  private readonly releases: (() => void)[] = [];

  /** The item under this key, which is created on first use. */
  keep<Item>(key: string, create: () => Item, release?: (item: Item) => void): Item {
    if (!this.items.has(key)) {
      const item = create();
      this.items.set(key, item);
      if (release) this.releases.push(() => release(item));
    }
    return this.items.get(key) as Item;
  }

  /** Ends the work and frees what is held, newest first. */
  release(): void {
    for (const release of this.releases.splice(0).reverse()) release();
    this.items.clear();
  }
}
