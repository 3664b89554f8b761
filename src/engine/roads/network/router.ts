import FlatQueue from 'flatqueue';
import { COST } from './costs';
import { arcLengthM, type Graph } from './graph';
import type { Junctions } from './junctions';
import { NO_ARCS } from './state';
import { lengthOf, type Viewpoint } from './viewpoint';

export interface Search {
  /** The search heads for a circle around this point. */
  goal: Viewpoint;
  goalRadiusM: number;
  costPerM: number;
  wrongWayCostPerM: number;
  /** Scales the cost of turns, though not of U-turns. */
  turnWeight: number;
  /** True to search back in time: each arc then stands for its reverse. */
  backward?: boolean;
}

/** Bounded A* over arcs, so that turns can have a cost. Its results hold until the next search. */
export class Router {
  /** From the end of the origin to the start of each arc reached. */
  readonly lengthM: Float64Array;
  /** For turns, links and driving the wrong way: all the cost but that of length. */
  readonly penalty: Float64Array;
  private readonly previous: Int32Array;
  /** These hold the number of the search that last touched each arc, which saves clearing them. */
  private readonly queued: Float64Array;
  private readonly settled: Float64Array;
  private readonly wanted: Float64Array;
  private round = 0;
  private readonly queue = new FlatQueue<number>();

  constructor(
    private readonly graph: Graph,
    private readonly junctions: Junctions,
  ) {
    const arcs = graph.node.length;
    this.lengthM = new Float64Array(arcs);
    this.penalty = new Float64Array(arcs);
    this.previous = new Int32Array(arcs);
    this.queued = new Float64Array(arcs);
    this.settled = new Float64Array(arcs);
    this.wanted = new Float64Array(arcs);
  }

  /** Searches from the end of `origin` until every target is reached, or the goal would cost over `maxCost`. */
  run(origin: number, search: Search, maxCost: number, targets: number[], onReached?: (arc: number) => void): void {
    const round = ++this.round;
    let missing = targets.length;
    for (const arc of targets) this.wanted[arc] = round;
    this.queue.clear();
    this.leave(origin, true, search, maxCost);
    for (let arc = this.queue.pop(); arc !== undefined; arc = this.queue.pop()) {
      if (this.settled[arc] === round) continue;
      this.settled[arc] = round;
      onReached?.(arc);
      if (this.wanted[arc] === round && --missing === 0) return;
      this.leave(arc, false, search, maxCost);
    }
  }

  /** Searches without targets, and lists the arcs reached. */
  runAll(origin: number, search: Search, maxCost: number): number[] {
    const arcs: number[] = [];
    this.run(origin, search, maxCost, [], (arc) => arcs.push(arc));
    return arcs;
  }

  reached(arc: number): boolean {
    return this.settled[arc] === this.round;
  }

  /** The arcs between the origin and one that was reached, without either. */
  arcsBefore(arc: number): number[] {
    if (this.previous[arc] < 0) return NO_ARCS;
    const arcs = [];
    for (let each = this.previous[arc]; each >= 0; each = this.previous[each]) arcs.push(each);
    return arcs.reverse();
  }

  private leave(arc: number, isOrigin: boolean, search: Search, maxCost: number): void {
    const { graph, round } = this;
    const { moves, wrongWay } = graph;
    const { goal, costPerM } = search;
    const flip = search.backward ? 1 : 0;
    const arcM = isOrigin ? 0 : arcLengthM(graph, arc);
    const endM = isOrigin ? 0 : this.lengthM[arc] + arcM;
    const endPenalty = isOrigin ? 0 : this.penalty[arc] + wrongWay[arc ^ flip] * arcM * search.wrongWayCostPerM;
    const toGoalM = lengthOf(
      (graph.lonDeg[arc ^ 1] - goal.lonDeg) * goal.eastPerDeg,
      (graph.latDeg[arc ^ 1] - goal.latDeg) * goal.northPerDeg,
    );
    const leastToCome = Math.max(0, toGoalM - search.goalRadiusM) * costPerM;
    if (endM * costPerM + endPenalty + leastToCome > maxCost) return;

    const node = graph.node[arc ^ 1];
    for (let move = moves.first[node]; move < moves.first[node + 1]; move++) {
      const next = moves.arc[move];
      if (this.settled[next] === round) continue;
      const lengthM = endM + moves.gapM[move];
      const turn = this.junctions.cost(arc, next);
      let penalty = endPenalty + moves.cost[move] + (turn < COST.deadEndTurn ? turn * search.turnWeight : turn);
      if (wrongWay[next ^ flip] > wrongWay[arc ^ flip]) penalty += COST.enterWrongWay;
      const cost = lengthM * costPerM + penalty;
      if (cost + leastToCome > maxCost) continue;
      if (this.queued[next] === round && cost >= this.lengthM[next] * costPerM + this.penalty[next]) continue;
      this.queued[next] = round;
      this.lengthM[next] = lengthM;
      this.penalty[next] = penalty;
      this.previous[next] = isOrigin ? -1 : arc;
      this.queue.push(next, cost + leastToCome);
    }
  }
}
