import { clamp } from '../clamp';
import { Level } from '../epochs/noise/level';
import type { Measurement } from '../epochs/measurement';
import type { LineOffset } from '../epochs/noise/noise-model';
import type { ReceiverQuality } from '../epochs/noise/receiver';
import type { Network } from '../roads/network/network';
import { foreseenLeftM, mayCoast } from './coasting';
import { Faults } from './faults';
import { Front, Hypothesis } from './front';
import { Hop } from './hop';
import { COST, misfitCost } from './model';
import { OffRoad } from './off-road';
import { seedsOn } from './seeds';
import { Thinning, type Step } from './steps';
import { Transition } from './transition';
import { LINK, TERMINAL, type Trellis } from './trellis';

const STEP_COST_MEMORY = 20;

export interface SearchSetup {
  /** One, or a route and then the streets around it. */
  networks: Network[];
  offset: LineOffset;
  offRouteM: number;
  /** The least time between steps. */
  intervalS: number;
  /** Whether to leave out the rivals of a step that only bears out the best hypothesis. Needs a trellis. */
  coasts?: boolean;
  /** Without it nothing is remembered, and memory stays bounded. */
  trellis?: Trellis;
}

/**
 * The one search for where on the map a vehicle is: the forward pass of a hidden Markov model over directed arcs,
 * advanced one step at a time. `live` reads its front, and `smooth` the best whole path in its trellis.
 */
export class Search {
  /** Undefined before the first fix. */
  front?: Front;
  /** The front before the latest, if the search coasted from it. */
  private coastedFrom: Front | undefined = undefined;
  /** The latest step, while it is only what the front foresees. The next such step takes its place. */
  private waiting: Step | undefined = undefined;
  private readonly faults = new Faults();
  private readonly start = new Hypothesis();
  private readonly hop = new Hop();
  private readonly stepCost = new Level(0, 1, STEP_COST_MEMORY, COST.offRoad);
  private readonly thinning: Thinning;
  private readonly offRoad: OffRoad;
  private readonly transitions: Transition[];

  constructor(private readonly setup: SearchSetup) {
    const { networks, trellis } = setup;
    this.thinning = new Thinning(setup.offset, setup.offRouteM, setup.intervalS);
    this.offRoad = new OffRoad(networks, trellis);
    this.transitions = networks.map((network, index) => new Transition(network, index, trellis));
    this.start.cost = 0;
    this.start.node = trellis?.addNode(TERMINAL) ?? -1;
  }

  /** How much more it costs to disbelieve the latest step than to believe it. */
  get faultExcess(): number {
    return this.faults.leastCost - (this.front?.best.cost ?? 0);
  }

  /** Returns whether the measurement made a step. */
  add(measurement: Measurement, receiver: ReceiverQuality, index: number, isLast = false): boolean {
    const step = this.thinning.take(measurement, receiver, index, isLast);
    if (!step) return false;
    let leftM = this.foresee(step);
    if (this.waiting && Number.isNaN(leftM)) {
      this.advance(this.waiting);
      leftM = this.foresee(step);
    } else if (this.waiting) {
      step.isMerged = true;
      step.blindS = Math.max(step.blindS, this.waiting.blindS);
      this.thinning.reuse(this.waiting);
    }
    this.waiting = Number.isNaN(leftM) ? undefined : step;
    if (!this.waiting) leftM = this.advance(step);
    if (!Number.isNaN(leftM)) this.setup.offset.add(leftM, receiver);
    return true;
  }

  /** Closes the trellis with a node that every path ends in. */
  finish(trellis: Trellis): void {
    if (this.waiting) this.advance(this.waiting);
    if (this.front) this.regainRivals(this.front);
    this.faults.close(this.thinning.heldS);
    const end = trellis.addNode(TERMINAL);
    for (const { front, cost, isParked } of [{ front: this.front, cost: 0, isParked: false }, ...this.faults.open]) {
      if (!front) continue;
      trellis.isParked = isParked;
      for (const hypothesis of [front.offRoad, ...front.onRoad.slice(0, front.count)]) {
        if (hypothesis.node >= 0) trellis.addEdge(hypothesis.node, end, hypothesis.cost + cost, LINK.none);
      }
    }
  }

  private foresee(step: Step): number {
    const { front, coastedFrom } = this;
    // Fixes that come sooner have been thinned already.
    if (!coastedFrom || !front || step.blindS < this.setup.intervalS) return NaN;
    return foreseenLeftM(step, front, this.setup.networks[0]);
  }

  /** Returns how far the step lies to the left of its line; NaN if it is on none, or is not believed. */
  private advance(step: Step): number {
    const earlier = this.front;
    const front = (this.front = (this.faults.unused.pop() ?? new Front()).reset(step));
    if (!earlier || !this.coast(earlier, front)) {
      if (earlier) this.regainRivals(earlier);
      this.tryEverything(earlier, front);
    }

    const { best } = front;
    if (earlier && best !== front.offRoad && earlier.best !== earlier.offRoad) {
      this.stepCost.add(clamp(best.cost - earlier.best.cost, 0, COST.offRoad));
      this.hop.usualCost = this.stepCost.value;
    }
    const isBelieved = best !== front.offRoad && this.faultExcess > 0 && !step.isReckoned;
    return isBelieved ? step.laneM + best.eastM * best.north - best.northM * best.east : NaN;
  }

  /** Returns whether the best hypothesis alone explains the step well enough. */
  private coast(earlier: Front, front: Front): boolean {
    const { coasts, networks, trellis } = this.setup;
    if (!coasts || !trellis || networks.length > 1 || this.faults.leastCost < earlier.best.cost + COST.fault)
      return false;
    const hop = this.hop.set(earlier.step, front.step, true);
    if (!mayCoast(earlier, hop, networks[0])) return false;
    trellis.steps.push(front.step);
    this.transitions[0].coast(earlier, hop, front);
    if (front.count === 0) {
      trellis.dropStep();
      return false;
    }
    front.prune();
    this.faults.dismiss();
    if (this.coastedFrom) this.faults.unused.push(this.coastedFrom);
    this.coastedFrom = earlier;
    return true;
  }

  /** What ends a stretch of coasting may have begun at its last step, so that is taken again in full. */
  private regainRivals(last: Front): void {
    const { coastedFrom } = this;
    if (!coastedFrom) return;
    this.coastedFrom = undefined;
    this.setup.trellis?.dropStep();
    this.tryEverything(coastedFrom, last.reset(last.step));
  }

  private tryEverything(earlier: Front | undefined, front: Front): void {
    const { trellis } = this.setup;
    const { step } = front;
    trellis?.steps.push(step);
    const strayCost = earlier
      ? this.hop.set(earlier.step, step, true).strayCost
      : misfitCost((step.offRoadM / step.sigmaM) ** 2);
    if (earlier) this.extend(earlier, front, 0, true);
    else this.offRoad.begin(this.start, front, 0, strayCost);
    for (const fault of this.faults.open) {
      const cost = fault.costUntil(step);
      if (fault.baseCost + cost >= front.best.cost + COST.rival) continue;
      const isParked = cost === fault.parkedUntil(step);
      if (trellis) trellis.isParked = isParked;
      if (fault.front) this.extend(fault.front, front, cost, isParked);
      else this.offRoad.begin(this.start, front, cost, strayCost);
    }
    if (trellis) trellis.isParked = false;
    front.prune();
    this.faults.passOver(earlier, front, strayCost, this.hop.usualCost);
  }

  private extend(earlier: Front, front: Front, extraCost: number, wasSeen: boolean): void {
    const { networks } = this.setup;
    const hop = this.hop.set(earlier.step, front.step, wasSeen);
    const margin = extraCost === 0 ? COST.beam : COST.rival;
    this.offRoad.leave(earlier, hop, front, extraCost);
    for (let index = 0; index < networks.length; index++) {
      const seeds = seedsOn(networks, index, earlier, extraCost, hop.weight);
      if (seeds.length > 0) this.transitions[index].extend(earlier, seeds, hop, front, margin);
    }
    this.offRoad.rejoin(earlier, hop, front, extraCost, margin);
  }
}
