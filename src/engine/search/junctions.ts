import type { Graph } from '../roads/network/graph';
import type { Network } from '../roads/network/network';
import { COST } from './model';

/** Cosines of the angle turned. */
const COSINE = { bend: 0.9, hairpin: -0.7 };

/** What each turn of a network costs. */
export class Junctions {
  /** The arc that carries each one's road on through the junction at its end, or -1. */
  private readonly straightOn: Int32Array;

  private readonly graph: Graph;
  private readonly isLine: boolean;

  constructor({ graph, line }: Network) {
    this.graph = graph;
    this.isLine = line !== undefined;
    const straightest = graph.node.map((_, arc) => this.straightestFrom(arc));
    this.straightOn = straightest.map((next, arc) => (next >= 0 && straightest[next ^ 1] === (arc ^ 1) ? next : -1));
  }

  isDeadEnd(arc: number): boolean {
    const { node, moves } = this.graph;
    return this.isLine || moves.first[node[arc ^ 1] + 1] - moves.first[node[arc ^ 1]] === 1;
  }

  /** For turning from the end of one arc into another, which is not its reverse. */
  cost(arc: number, next: number, forkCost: number = COST.fork): number {
    const { startM } = this.graph;
    const back = arc ^ 1;
    if (this.isLine) return 0;
    if (startM[next] === startM[back]) return 0;
    const cost = angleCost(this.cosine(arc, next));
    // A road that merges into another has no choice to pay for. Leaving one that runs on is a choice at any angle.
    if (next === this.straightOn[arc] || this.straightOn[arc] < 0) return cost;
    const crossroads = this.straightOn[next ^ 1] >= 0;
    return Math.max(cost, crossroads ? COST.crossroads : forkCost);
  }

  private cosine(arc: number, next: number): number {
    const { east, north } = this.graph;
    return -east[arc ^ 1] * east[next] - north[arc ^ 1] * north[next];
  }

  private straightestFrom(arc: number): number {
    const { node, moves, wrongWay } = this.graph;
    let best = -1;
    let bestScore = -Infinity;
    for (let move = moves.first[node[arc ^ 1]]; move < moves.first[node[arc ^ 1] + 1]; move++) {
      const next = moves.arc[move];
      const opposed = wrongWay[next] !== wrongWay[arc] && wrongWay[next ^ 1] !== wrongWay[arc ^ 1];
      const score = this.cosine(arc, next) - moves.cost[move] - Number(opposed);
      if (next === (arc ^ 1) || score <= bestScore) continue;
      best = next;
      bestScore = score;
    }
    return best;
  }
}

/** Bends under 25 degrees are free, and a hairpin costs as much as a U-turn. */
function angleCost(cosine: number): number {
  if (cosine > COSINE.bend) return 0;
  const hairpin = Math.max(0, (COSINE.hairpin - cosine) / (1 + COSINE.hairpin));
  return (1 - hairpin) * COST.rightAngle * (1 - cosine / COSINE.bend) + hairpin * COST.uTurn;
}

const known = new WeakMap<Network, Junctions>();

/** Prices a network's turns once, for all its trips. */
export function junctionsOf(network: Network): Junctions {
  const junctions = known.get(network) ?? new Junctions(network);
  known.set(network, junctions);
  return junctions;
}
