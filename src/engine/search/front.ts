import { COST, ODOMETER } from './model';
import type { Step } from './steps';

/** The best history that ends near one place, facing one way, at one step. */
export class Hypothesis {
  cost = Infinity;
  /** Its node in the trellis. */
  node = -1;
  /** Which of the search's networks. Off the lines, this and the place are where they were left; the arc may be -1. */
  network = 0;
  arc = -1;
  intoM = 0;
  previousArc = -1;
  /** From the fix to the place, and the unit vector of travel. */
  eastM = 0;
  northM = 0;
  east = 0;
  north = 0;
  /** What becomes `route_m`. */
  measureM = 0;
  /** How far it has fallen back from the furthest place that it had. */
  behindM = 0;
  /** Driven since leaving the lines. */
  awayM = 0;

  /** Each history has a small Kalman filter of its own, of the place along the arc and the drift of the fixes. */
  driftEastM = 0;
  driftNorthM = 0;
  alongAlongM2 = 0;
  alongEastM2 = 0;
  alongNorthM2 = 0;
  eastEastM2 = 0;
  eastNorthM2 = 0;
  northNorthM2 = 0;

  /** Whether the odometer disagreed over the last hop, and the sums that give its factor. */
  slipping = false;
  lineM = 0;
  odometerM = 0;

  get factor(): number {
    return (this.lineM + ODOMETER.provenM / 4) / (this.odometerM + ODOMETER.provenM / 4);
  }

  inherit(origin: Hypothesis): void {
    this.lineM = origin.lineM;
    this.odometerM = origin.odometerM;
  }
}

/** These bound the work at a step, however poor the fixes are. */
const MOST_FOUND = 160;
const MOST_KEPT = 40;

/** The hypotheses of one step. Its objects are used again for later steps. */
export class Front {
  step!: Step;
  /** The first `count` are in use. */
  readonly onRoad: Hypothesis[] = [];
  count = 0;
  readonly offRoad = new Hypothesis();
  best = this.offRoad;

  reset(step: Step): this {
    this.step = step;
    this.count = 0;
    this.offRoad.cost = Infinity;
    this.offRoad.node = -1;
    this.best = this.offRoad;
    return this;
  }

  /** The hypothesis that a new one would compete with, or else an unused one of infinite cost. */
  rivalAt(network: number, arc: number, intoM: number, varianceM2: number, slipping: boolean): Hypothesis {
    const { onRoad } = this;
    for (let i = 0; i < this.count; i++) {
      const known = onRoad[i];
      if (known.arc !== arc || known.network !== network || known.slipping !== slipping) continue;
      if ((known.intoM - intoM) ** 2 < 4 + 2 * Math.min(known.alongAlongM2, varianceM2)) return known;
    }
    if (this.count === MOST_FOUND) this.prune();
    const unused = (onRoad[this.count++] ??= new Hypothesis());
    unused.cost = Infinity;
    unused.node = -1;
    return unused;
  }

  setCost(hypothesis: Hypothesis, cost: number): void {
    hypothesis.cost = cost;
    if (cost < this.best.cost) this.best = hypothesis;
  }

  /** Keeps the best few, best first. An insertion sort: there are only a few, and they come nearly in order. */
  prune(): void {
    const { onRoad } = this;
    for (let i = 1; i < this.count; i++) {
      const moved = onRoad[i];
      let j = i;
      for (; j > 0 && onRoad[j - 1].cost > moved.cost; j--) onRoad[j] = onRoad[j - 1];
      onRoad[j] = moved;
    }
    this.count = Math.min(this.count, MOST_KEPT);
    while (this.count > 0 && onRoad[this.count - 1].cost > this.best.cost + COST.beam) this.count--;
  }
}
