/** A sample counts as no more than this many times the level, so that one wild fix moves it little. */
const CLIP = 3;
/** The first few samples may raise it faster. */
const FIRST_STRIDES = 12;

/** A running mean of sizes that forgets the past, and resists outliers. */
export class Level {
  /**
   * @param weight what the starting value counts for.
   * @param memory the most weight that the past can have.
   * @param stride lets a level of zero rise.
   */
  constructor(
    public value: number,
    public weight: number,
    private readonly memory: number,
    private readonly stride: number,
  ) {}

  add(size: number, weight = 1): void {
    const clipped = Math.min(size, CLIP * this.value + this.stride * Math.max(1, FIRST_STRIDES - 3 * this.weight));
    this.weight = Math.min(this.memory, this.weight + weight);
    this.value += Math.min(1, weight / this.weight) * (clipped - this.value);
  }
}
