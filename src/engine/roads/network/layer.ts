import { findCandidates } from './candidates';
import { COST, misfitCost } from './costs';
import { metresInto } from './graph';
import { Hop } from './hop';
import type { Network } from './network';
import { groupByArc, NO_ARCS, offState, stateAt, type Group, type State } from './state';
import type { Step } from './steps';

const MAX_STATES = 150;
/** A U-turn can wait for the hop that needs it, so it need not stay in the beam until then. */
const U_TURN_MARGIN = 4;

/** The states of one step. */
export class Layer {
  /** Those of one arc are together. */
  private onRoad: State[] = [];
  private readonly off: State;
  best: State;

  constructor(
    private readonly network: Network,
    private readonly step: Step,
    private readonly timed: boolean,
  ) {
    const candidates = findCandidates(network, step);
    for (const each of candidates) this.onRoad.push(stateAt(step, 2 * each.edge, each));
    for (const each of candidates) this.onRoad.push(stateAt(step, 2 * each.edge + 1, each));
    this.best = this.off = offState(step);
  }

  /** For the first step of a trip. */
  begin(): void {
    this.accept(this.off, COST.outlier / 2, undefined, 'none', false);
    this.join(undefined, 0);
  }

  advance(before: Layer): void {
    const hop = new Hop(before.step, this.step, this.timed);
    const staysOff = before.off.cost < before.best.cost + COST.offNetwork;
    const leaver = staysOff ? before.off : before.best;
    const leftCost = leaver.cost + (staysOff ? 0 : COST.offNetwork);
    this.accept(this.off, leftCost + hop.offNetworkCost(), leaver, 'none', false);
    this.extend(before, hop, 0, COST.beam);
    this.join(leaver, leftCost + COST.offNetwork);
  }

  /** Carries on from an earlier step, as if the fixes between were outliers, where that beats explaining them. */
  skipFrom(earlier: Layer, skipCost: number): void {
    if (earlier.best.cost + skipCost >= this.best.cost) return;
    this.extend(earlier, new Hop(earlier.step, this.step, this.timed), skipCost, 0);
  }

  prune(): void {
    const limit = this.best.cost + COST.beam;
    this.onRoad = this.onRoad.filter(({ cost }) => cost < limit);
    if (this.onRoad.length <= MAX_STATES) return;
    const lastKept = Float64Array.from(this.onRoad, ({ cost }) => cost).sort()[MAX_STATES];
    this.onRoad = this.onRoad.filter(({ cost }) => cost <= lastKept);
  }

  /** Lets a path start afresh at every place. */
  private join(previous: State | undefined, costSoFar: number): void {
    if (costSoFar >= this.best.cost + COST.beam) return;
    const { wrongWay } = this.network.graph;
    for (const state of this.onRoad) {
      const errorCost = misfitCost((state.eastM ** 2 + state.northM ** 2) / this.step.sigmaM ** 2);
      const cost = costSoFar + errorCost + state.headingCost + wrongWay[state.arc] * COST.enterWrongWay;
      if (cost < state.cost) this.accept(state, cost, previous, 'none', false);
    }
  }

  /** `margin` is how far above the best a new state is still worth finding. */
  private extend(earlier: Layer, hop: Hop, extraCost: number, margin: number): void {
    const { wrongWay } = this.network.graph;
    const groups = groupByArc(earlier.onRoad);
    for (const group of groups) this.carryOn(group, false, hop, extraCost, margin);
    for (const group of groups) {
      const { arc } = group.leader;
      const turnCost = COST.uTurn + (wrongWay[arc ^ 1] > wrongWay[arc] ? COST.enterWrongWay : 0);
      this.carryOn(group, true, hop, extraCost + turnCost, Math.min(margin, U_TURN_MARGIN));
    }
  }

  private carryOn(group: Group, turned: boolean, hop: Hop, extraCost: number, margin: number): void {
    if (group.leader.cost + extraCost >= this.best.cost + margin) return;
    this.alongEdge(group, turned, hop, extraCost);
    this.throughJunctions(group, turned, hop, extraCost, margin);
  }

  private alongEdge({ states, leader }: Group, turned: boolean, hop: Hop, extraCost: number): void {
    const { graph } = this.network;
    const arc = leader.arc ^ Number(turned);
    for (const to of this.onRoad) {
      if (to.arc !== arc) continue;
      for (const from of states) {
        const aheadM = arc & 1 ? from.atM - to.atM : to.atM - from.atM;
        // Before turning round, the vehicle may have gone further on, as far as the odometer says and the edge allows.
        const longestM = 2 * metresInto(graph, arc, from.atM) + aheadM;
        const lengthM = turned ? Math.max(Math.abs(aheadM), Math.min(hop.drivenM || 0, longestM)) : aheadM;
        const penalty = extraCost + graph.wrongWay[arc] * hop.wrongWayCostPerM * Math.abs(aheadM);
        const cost = this.costOf(from, to, hop, lengthM, penalty);
        if (cost < to.cost) this.accept(to, cost, from, 'edge', turned);
      }
    }
  }

  private throughJunctions(
    { states, leader }: Group,
    turned: boolean,
    hop: Hop,
    extraCost: number,
    margin: number,
  ): void {
    const { graph, router } = this.network;
    const arc = leader.arc ^ Number(turned);
    let leastLeftM = Infinity;
    for (const from of states) leastLeftM = Math.min(leastLeftM, metresInto(graph, arc ^ 1, from.atM));
    const spent = leader.cost + extraCost;
    const allowance = (hop.freeM - leastLeftM) * hop.costPerM;
    if (spent - allowance >= this.best.cost + margin) return;

    const targets: number[] = [];
    let budget = 0;
    for (const to of this.onRoad) {
      let room = Math.min(to.cost, this.best.cost + margin) - to.headingCost - spent;
      if (room > 0 && states.length === 1) room -= hop.errorCost(leader, to);
      // To come back to its own arc, a path needs a loop.
      if (room <= (to.arc === arc ? COST.deadEndTurn : 0)) continue;
      budget = Math.max(budget, room);
      if (!targets.includes(to.arc)) targets.push(to.arc);
    }
    if (targets.length === 0) return;
    router.run(arc, hop, budget + allowance, targets);

    for (const to of this.onRoad) {
      if (!router.reached(to.arc)) continue;
      const intoM = metresInto(graph, to.arc, to.atM);
      const costBefore = to.cost;
      for (const from of states) {
        const leftM = metresInto(graph, arc ^ 1, from.atM);
        const wrongM = graph.wrongWay[arc] * leftM + graph.wrongWay[to.arc] * intoM;
        const penalty = extraCost + router.penalty[to.arc] + wrongM * hop.wrongWayCostPerM;
        const cost = this.costOf(from, to, hop, leftM + router.lengthM[to.arc] + intoM, penalty);
        if (cost < to.cost) this.accept(to, cost, from, 'route', turned);
      }
      if (to.cost < costBefore) to.via = router.arcsBefore(to.arc);
    }
  }

  /** Infinity as soon as it is clear that the history cannot be kept. */
  private costOf(from: State, to: State, hop: Hop, lengthM: number, penalty: number): number {
    const limit = Math.min(to.cost, this.best.cost + COST.beam);
    let cost = from.cost + to.headingCost + penalty;
    if (cost < limit) cost += hop.lengthCost(from, to, lengthM);
    return cost < limit ? cost + hop.errorCost(from, to) : Infinity;
  }

  private accept(state: State, cost: number, previous: State | undefined, link: State['link'], turned: boolean): void {
    state.cost = cost;
    state.previous = previous;
    state.link = link;
    state.turned = turned;
    state.via = NO_ARCS;
    if (cost < this.best.cost) this.best = state;
  }
}
