const MOST_BINS = 256;

/** Percentiles in bounded memory: exact to `width` until the values are many, and then in ever wider bins. */
export class Histogram {
  count = 0;
  private bins = new Map<number, number>();

  constructor(private width: number) {}

  add(value: number): void {
    if (!Number.isFinite(value)) return;
    this.count++;
    this.put(value, 1);
    while (this.bins.size > MOST_BINS) {
      const [narrow, width] = [this.bins, this.width];
      // Three, so that each old bin lies wholly inside a new one.
      [this.bins, this.width] = [new Map(), 3 * width];
      for (const [bin, count] of narrow) this.put(bin * width, count);
    }
  }

  /** By linear interpolation between ranks, as spreadsheets do. NaN when there are no values. */
  percentile(percent: number): number {
    const rank = (percent / 100) * (this.count - 1);
    const sorted = [...this.bins].sort((a, b) => a[0] - b[0]);
    const valueAt = (wanted: number): number =>
      this.width * (sorted.find(([, count]) => (wanted -= count) < 0)?.[0] ?? NaN);
    const below = valueAt(Math.floor(rank));
    return below + (rank - Math.floor(rank)) * (valueAt(Math.ceil(rank)) - below);
  }

  private put(value: number, count: number): void {
    const bin = Math.round(value / this.width);
    this.bins.set(bin, (this.bins.get(bin) ?? 0) + count);
  }
}
