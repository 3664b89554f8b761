import FlatQueue from 'flatqueue';

/** Bounds the work for one hop. */
export const MOST_LABELS = 20_000;

/**
 * The ways tried in one hop, as a tree of labels: each is one way of entering an arc. One object serves every search,
 * since none outlasts its hop.
 */
class Labels {
  count = 0;
  readonly queue = new FlatQueue<number>(MOST_LABELS, Float64Array, Int32Array);
  readonly arc = new Int32Array(MOST_LABELS);
  /** The label before it, or -1 at the start of the hop. */
  readonly previous = new Int32Array(MOST_LABELS);
  /** An index into the earlier front. */
  readonly origin = new Int32Array(MOST_LABELS);
  /** How far into its arc it begins: 0, unless the hop starts there or the vehicle has just turned round. */
  readonly startM = new Float64Array(MOST_LABELS);
  /** From the origin to that place, with each U-turn as early as can be, and what later U-turns could add. */
  readonly lengthM = new Float64Array(MOST_LABELS);
  readonly spareM = new Float64Array(MOST_LABELS);
  /** The origin's cost, and that of turns and one-way since. */
  readonly cost = new Float64Array(MOST_LABELS);
  /** With the least that is still to come. */
  readonly priority = new Float64Array(MOST_LABELS);
  /** A list of the labels that lost to it, each of which points to the next. */
  readonly loser = new Int32Array(MOST_LABELS);
  /** A list of the settled labels of each arc. */
  readonly sibling = new Int32Array(MOST_LABELS);
  private firstOnArc = new Int32Array(0);
  /** The search in which `firstOnArc` was last set, which saves clearing it. */
  private roundOfArc = new Float64Array(0);
  private round = 0;

  clear(arcCount: number): void {
    this.count = 0;
    this.round++;
    this.queue.clear();
    if (arcCount <= this.firstOnArc.length) return;
    this.firstOnArc = new Int32Array(arcCount);
    this.roundOfArc = new Float64Array(arcCount);
  }

  /** The caller sets its priority, and queues it. */
  add(arc: number, previous: number, origin: number, startM: number, lengthM: number, cost: number): number {
    const label = this.count++;
    this.arc[label] = arc;
    this.previous[label] = previous;
    this.origin[label] = origin;
    this.startM[label] = startM;
    this.lengthM[label] = lengthM;
    this.spareM[label] = previous < 0 ? 0 : this.spareM[previous];
    this.cost[label] = cost;
    this.loser[label] = -1;
    return label;
  }

  /** Whether it turned round on the arc of the label before. */
  hasTurned(label: number): boolean {
    return this.previous[label] >= 0 && this.arc[this.previous[label]] === (this.arc[label] ^ 1);
  }

  /** The latest label that was settled on an arc, or -1. */
  settledOn(arc: number): number {
    return this.roundOfArc[arc] === this.round ? this.firstOnArc[arc] : -1;
  }

  settle(label: number): void {
    const arc = this.arc[label];
    this.sibling[label] = this.settledOn(arc);
    this.firstOnArc[arc] = label;
    this.roundOfArc[arc] = this.round;
  }

  lose(label: number, winner: number): void {
    this.loser[label] = this.loser[winner];
    this.loser[winner] = label;
  }
}

let shared: Labels | undefined;

export function sharedLabels(): Labels {
  return (shared ??= new Labels());
}
