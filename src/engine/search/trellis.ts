import type { Hypothesis } from './front';
import type { Step } from './steps';

/** How an edge gets from its node to the next. */
export const LINK = {
  /** By no line: the start or the end of the trip, off the lines, or a break. */
  none: 0,
  driven: 1,
  /** Driven, over a length that the odometer does not bear out. */
  slipped: 2,
} as const;

/** The arc of a node that is off the lines, and of the two nodes that every path starts and ends in. */
export const OFF_ROAD = -1;
export const TERMINAL = -2;

type Columns = Record<string, Float64Array | Int32Array | Uint8Array>;

function doubled<Table extends Columns>(table: Table): Table {
  const longer = Object.entries(table).map(([name, values]) => {
    const copy = new (values.constructor as new (length: number) => typeof values)(2 * values.length);
    copy.set(values);
    return [name, copy];
  });
  return Object.fromEntries(longer);
}

const FIRST_SIZE = 1024;

/**
 * Every hypothesis of a trip as a node, and the ways between them as edges, in time order. Beside the best edge into
 * a node it keeps those that nearly won, which is what a backward pass needs to find the rivals of the best path.
 */
export class Trellis {
  readonly steps: Step[] = [];
  nodeCount = 0;
  edgeCount = 0;
  private wayLength = 0;

  nodes = {
    /** An index into `steps`; -1 before the first. */
    step: new Int32Array(FIRST_SIZE),
    network: new Uint8Array(FIRST_SIZE),
    arc: new Int32Array(FIRST_SIZE),
    intoM: new Float64Array(FIRST_SIZE),
    measureM: new Float64Array(FIRST_SIZE),
    /** Of the best path to here, which comes by `bestEdge`. */
    cost: new Float64Array(FIRST_SIZE),
    bestEdge: new Int32Array(FIRST_SIZE),
  };

  edges = {
    from: new Int32Array(FIRST_SIZE),
    to: new Int32Array(FIRST_SIZE),
    /** Of the best path that ends with this edge. */
    cost: new Float64Array(FIRST_SIZE),
    link: new Uint8Array(FIRST_SIZE),
    /** Its arcs are `ways.arc[firstArc]` up to the next edge's, and it starts `startM` into the first. */
    firstArc: new Int32Array(FIRST_SIZE),
    startM: new Float64Array(FIRST_SIZE),
    /** What the odometer adds to the least distance that its U-turns need. */
    overshootM: new Float64Array(FIRST_SIZE),
  };

  ways = { arc: new Int32Array(FIRST_SIZE) };

  /** At the latest step. */
  addNode(arc: number): number {
    if (this.nodeCount === this.nodes.step.length) this.nodes = doubled(this.nodes);
    const node = this.nodeCount++;
    this.nodes.step[node] = this.steps.length - 1;
    this.nodes.arc[node] = arc;
    this.nodes.cost[node] = node === 0 ? 0 : Infinity;
    this.nodes.bestEdge[node] = -1;
    return node;
  }

  place({ node, network, intoM, measureM }: Hypothesis): void {
    this.nodes.network[node] = network;
    this.nodes.intoM[node] = intoM;
    this.nodes.measureM[node] = measureM;
  }

  /** The arcs of a driven edge follow, by `addArc`. */
  addEdge(from: number, to: number, cost: number, link: number, startM = NaN, overshootM = 0): void {
    if (this.edgeCount === this.edges.from.length) this.edges = doubled(this.edges);
    const { edges, nodes } = this;
    const edge = this.edgeCount++;
    edges.from[edge] = from;
    edges.to[edge] = to;
    edges.cost[edge] = cost;
    edges.link[edge] = link;
    edges.firstArc[edge] = this.wayLength;
    edges.startM[edge] = startM;
    edges.overshootM[edge] = overshootM;
    if (cost >= nodes.cost[to]) return;
    nodes.cost[to] = cost;
    nodes.bestEdge[to] = edge;
  }

  addArc(arc: number): void {
    if (this.wayLength === this.ways.arc.length) this.ways = doubled(this.ways);
    this.ways.arc[this.wayLength++] = arc;
  }

  /** One past the last of an edge's arcs. */
  endArc(edge: number): number {
    return edge + 1 < this.edgeCount ? this.edges.firstArc[edge + 1] : this.wayLength;
  }

  /** The edges of the best path to the last node, in order. */
  bestEdges(): number[] {
    const { nodes, edges } = this;
    const best: number[] = [];
    for (let edge = nodes.bestEdge[this.nodeCount - 1]; edge >= 0; edge = nodes.bestEdge[edges.from[edge]]) {
      best.push(edge);
    }
    return best.reverse();
  }

  /** The backward pass: for each edge, how much more than the best whole path the best one through it costs. */
  excessCosts(): Float32Array {
    const { nodes, edges } = this;
    const ofNode = new Float32Array(this.nodeCount).fill(Infinity);
    const ofEdge = new Float32Array(this.edgeCount);
    ofNode[this.nodeCount - 1] = 0;
    for (let edge = this.edgeCount - 1; edge >= 0; edge--) {
      const to = edges.to[edge];
      ofEdge[edge] = edges.cost[edge] - nodes.cost[to] + ofNode[to];
      ofNode[edges.from[edge]] = Math.min(ofNode[edges.from[edge]], ofEdge[edge]);
    }
    return ofEdge;
  }
}
