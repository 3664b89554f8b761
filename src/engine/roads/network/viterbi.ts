import { findCandidates, type Candidate } from './candidates';
import { COST, misfitCost } from './costs';
import { arcLengthM, metresInto } from './graph';
import { Hop } from './hop';
import type { Network } from './network';
import type { Step } from './steps';
import { lengthOf } from './viewpoint';

/** The arc of a state that is off the network. */
export const OFF = -1;

/** The best history that ends in one place, facing one way, at one step. */
export interface State {
  step: Step;
  arc: number;
  atM: number;
  eastM: number;
  northM: number;
  /** What the place and the heading cost whatever the history. */
  ownCost: number;
  cost: number;
  /** At the step before, or earlier when outliers were passed over. */
  previous: State | undefined;
  /** How it got here: along one edge, by the arcs `via`, or by no road at all. */
  link: 'edge' | 'route' | 'none';
  /** True when it first turned round on the previous state's edge. */
  turned: boolean;
  via: number[];
}

const MAX_STATES = 150;
/** A longer run of bad fixes counts as leaving the network. A run that holds a jump is the receiver's fault. */
const MAX_SKIPPED = { smooth: 3, faulty: 15 };
const NO_ARCS: number[] = [];

/**
 * The most likely sequence of states of a hidden Markov model (Newson and Krumm, 2009), by a beam search.
 * Only histories that are still in the beam stay in memory, and those soon share one past.
 */
export function bestStates(network: Network, steps: Step[], timed: boolean): State[] {
  const recent = [firstLayer(network, steps[0])];
  for (let i = 1; i < steps.length; i++) {
    const layer = new Layer(network, steps[i]);
    layer.advance(recent[0], timed);
    let faulty = steps[i].jumped;
    for (let skipped = 1; skipped < recent.length; skipped++) {
      faulty ||= steps[i - skipped].jumped;
      const cost = skipCost(skipped, faulty);
      const { onRoad, bestCost } = recent[skipped];
      if (onRoad.length > 0 && bestCost + cost < layer.bestCost) layer.extend(onRoad, timed, cost, 0);
    }
    if (recent.unshift(layer.prune()) > MAX_SKIPPED.faulty + 1) recent.pop();
  }
  const states = [];
  for (let state: State | undefined = recent[0].best(); state; state = state.previous) states.push(state);
  return states.reverse();
}

/** For passing over steps as outliers. */
function skipCost(skipped: number, faulty: boolean): number {
  if (faulty) return COST.fault + skipped * COST.stepOfFault;
  return skipped > MAX_SKIPPED.smooth ? Infinity : skipped * COST.outlier;
}

function firstLayer(network: Network, step: Step): Layer {
  const layer = new Layer(network, step);
  layer.start(undefined, 0);
  layer.off.cost = COST.outlier / 2;
  return layer.prune();
}

function stateAt(step: Step, arc: number, place: Omit<Candidate, 'edge'>): State {
  const { atM, eastM, northM, headingCosine } = place;
  const misalignment = 1 - (arc & 1 ? -headingCosine : headingCosine);
  const ownCost = misalignment > 0 ? (COST.wrongHeading * misalignment) / (0.3 + misalignment) : 0;
  return {
    step,
    arc,
    atM,
    eastM,
    northM,
    ownCost,
    cost: Infinity,
    previous: undefined,
    link: 'none',
    turned: false,
    via: NO_ARCS,
  };
}

/** The states of one step. */
class Layer {
  /** Those of one arc are together. */
  onRoad: State[] = [];
  readonly off: State;
  bestCost = Infinity;

  constructor(
    private readonly network: Network,
    private readonly step: Step,
  ) {
    const candidates = findCandidates(network, step);
    for (const each of candidates) this.onRoad.push(stateAt(step, 2 * each.edge, each));
    for (const each of candidates) this.onRoad.push(stateAt(step, 2 * each.edge + 1, each));
    this.off = stateAt(step, OFF, { atM: NaN, eastM: 0, northM: 0, headingCosine: NaN });
  }

  best(): State {
    return this.onRoad.reduce((best, state) => (state.cost < best.cost ? state : best), this.off);
  }

  /** Lets a path start afresh at every place. */
  start(previous: State | undefined, costSoFar: number): void {
    const { wrongWay } = this.network.graph;
    for (const state of this.onRoad) {
      if (costSoFar >= state.cost) continue;
      const sigmas = lengthOf(state.eastM, state.northM) / this.step.sigmaM;
      const cost = costSoFar + state.ownCost + misfitCost(sigmas * sigmas) + wrongWay[state.arc] * COST.enterWrongWay;
      if (cost >= state.cost) continue;
      this.accept(state, cost, previous, 'none', false);
    }
  }

  advance(before: Layer, timed: boolean): void {
    const best = before.best();
    const hop = new Hop(before.step, this.step, timed);
    const leaver = before.off.cost < best.cost + COST.offNetwork ? before.off : best;
    const leftCost = leaver.cost + (leaver === before.off ? 0 : COST.offNetwork);
    this.accept(this.off, leftCost + hop.offNetworkCost(), leaver, 'none', false);
    if (before.onRoad.length > 0) this.extend(before.onRoad, timed, 0, COST.beam, hop);
    if (leftCost + COST.offNetwork < this.bestCost + COST.beam) this.start(leaver, leftCost + COST.offNetwork);
  }

  /** Carries on from earlier states of one step, the most promising arc first, as far as `margin` above the best. */
  extend(
    origins: State[],
    timed: boolean,
    extraCost: number,
    margin: number,
    hop = new Hop(origins[0].step, this.step, timed),
  ): void {
    const groups = groupByArc(origins);
    for (const group of groups) this.carryOn(group, false, hop, extraCost, margin);
    for (const group of groups) this.carryOn(group, true, hop, extraCost + COST.uTurn, margin);
  }

  prune(): this {
    let limit = this.bestCost + COST.beam;
    this.onRoad = this.onRoad.filter(({ cost }) => cost < limit);
    if (this.onRoad.length > MAX_STATES) {
      limit = Float64Array.from(this.onRoad, ({ cost }) => cost).sort()[MAX_STATES];
      this.onRoad = this.onRoad.filter(({ cost }) => cost <= limit);
    }
    return this;
  }

  private carryOn({ states, leastCost }: Group, turned: boolean, hop: Hop, extraCost: number, margin: number): void {
    const { graph, router } = this.network;
    const arc = turned ? states[0].arc ^ 1 : states[0].arc;
    const wrongCostPerM = graph.wrongWay[arc] * hop.wrongWayCostPerM;
    if (graph.wrongWay[arc] > graph.wrongWay[states[0].arc]) extraCost += COST.enterWrongWay;
    if (leastCost + extraCost >= this.bestCost + margin) return;

    for (const to of this.onRoad) {
      if (to.arc !== arc) continue;
      for (const from of states) {
        const aheadM = arc & 1 ? from.atM - to.atM : to.atM - from.atM;
        // Turning round may take the vehicle further on first, as far as the odometer says.
        const lengthM = turned
          ? Math.max(Math.abs(aheadM), Math.min(hop.drivenM || 0, 2 * metresInto(graph, arc, from.atM) + aheadM))
          : aheadM;
        this.offer(from, to, hop, lengthM, extraCost + wrongCostPerM * Math.abs(aheadM), 'edge', turned);
      }
    }

    const targets: number[] = [];
    let budget = 0;
    for (const to of this.onRoad) {
      const room = Math.min(to.cost, this.bestCost + margin) - to.ownCost - leastCost - extraCost;
      if (room <= 0 || (to.arc === arc && room < COST.uTurn)) continue;
      budget = Math.max(budget, room);
      if (targets[targets.length - 1] !== to.arc) targets.push(to.arc);
    }
    if (targets.length === 0) return;
    const leastLeftM = states.reduce(
      (leastM, { atM }) => Math.min(leastM, metresInto(graph, arc ^ 1, atM)),
      arcLengthM(graph, arc),
    );
    router.run(arc, hop, budget + (hop.freeM - leastLeftM) * hop.costPerM, targets);

    for (const to of this.onRoad) {
      if (!router.reached(to.arc)) continue;
      const intoM = metresInto(graph, to.arc, to.atM);
      const penalty = extraCost + router.penalty[to.arc] + graph.wrongWay[to.arc] * hop.wrongWayCostPerM * intoM;
      let improved = false;
      for (const from of states) {
        const leftM = metresInto(graph, arc ^ 1, from.atM);
        const lengthM = leftM + router.lengthM[to.arc] + intoM;
        if (this.offer(from, to, hop, lengthM, penalty + wrongCostPerM * leftM, 'route', turned)) improved = true;
      }
      if (improved) to.via = router.arcsBefore(to.arc);
    }
  }

  private offer(
    from: State,
    to: State,
    hop: Hop,
    lengthM: number,
    penalty: number,
    link: State['link'],
    turned: boolean,
  ): boolean {
    const limit = Math.min(to.cost, this.bestCost + COST.beam);
    let cost = from.cost + to.ownCost + penalty;
    if (cost >= limit) return false;
    cost += hop.lengthCost(from, to, lengthM);
    if (cost >= limit) return false;
    cost += hop.errorCost(from, to);
    if (cost >= limit) return false;
    this.accept(to, cost, from, link, turned);
    return true;
  }

  private accept(state: State, cost: number, previous: State | undefined, link: State['link'], turned: boolean): void {
    state.cost = cost;
    state.previous = previous;
    state.link = link;
    state.turned = turned;
    state.via = NO_ARCS;
    this.bestCost = Math.min(this.bestCost, cost);
  }
}

/** States on one arc share their searches. */
interface Group {
  states: State[];
  leastCost: number;
}

function groupByArc(states: State[]): Group[] {
  const groups: Group[] = [];
  for (const state of states) {
    const group = groups.at(-1);
    if (group?.states[0].arc === state.arc) {
      group.states.push(state);
      group.leastCost = Math.min(group.leastCost, state.cost);
    } else {
      groups.push({ states: [state], leastCost: state.cost });
    }
  }
  return groups.sort((a, b) => a.leastCost - b.leastCost);
}
