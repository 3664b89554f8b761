import { bytes, dirtyDoubles, dirtyInts, floats } from '../workspace';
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

interface Nodes {
  /** An index into `steps`; -1 before the first. */
  step: Int32Array;
  network: Uint8Array;
  arc: Int32Array;
  intoM: Float64Array;
  measureM: Float64Array;
  /** Of the best path to here, which comes by `bestEdge`. */
  cost: Float64Array;
  bestEdge: Int32Array;
}

interface Edges {
  from: Int32Array;
  to: Int32Array;
  /** Of the best path that ends with this edge. */
  cost: Float64Array;
  link: Uint8Array;
  /** 1 if the vehicle stood through the steps that it skips. */
  parked: Uint8Array;
  /** Its arcs are `ways.arc[firstArc]` up to the next edge's, and it starts `startM` into the first. */
  firstArc: Int32Array;
  startM: Float64Array;
  /** What the odometer adds to the least distance that its U-turns need. */
  overshootM: Float64Array;
}

function nodeColumns(size: number): Nodes {
  return {
    step: dirtyInts(size),
    network: bytes(size),
    arc: dirtyInts(size),
    intoM: dirtyDoubles(size),
    measureM: dirtyDoubles(size),
    cost: dirtyDoubles(size),
    bestEdge: dirtyInts(size),
  };
}

function edgeColumns(size: number): Edges {
  return {
    from: dirtyInts(size),
    to: dirtyInts(size),
    cost: dirtyDoubles(size),
    link: bytes(size),
    parked: bytes(size),
    firstArc: dirtyInts(size),
    startM: dirtyDoubles(size),
    overshootM: dirtyDoubles(size),
  };
}

function copied<Table extends { [Name in keyof Table]: Float64Array | Int32Array | Uint8Array }>(
  from: Table,
  to: Table,
): Table {
  for (const name of Object.keys(from) as (keyof Table)[]) to[name].set(from[name]);
  return to;
}

/** Enough for most trips. Columns grow when they must. */
const SIZE_PER_MEASUREMENT = 4;
const MOST_FIRST_SIZE = 2 ** 16;

/**
 * Every hypothesis of a trip as a node, and the ways between them as edges, in time order. Beside the best edge into
 * a node it keeps those that nearly won, which is what a backward pass needs to find the rivals of the best path.
 */
export class Trellis {
  readonly steps: Step[] = [];
  nodeCount = 0;
  edgeCount = 0;
  /** Marks the edges that are added meanwhile. */
  isParked = false;
  private wayLength = 0;

  nodes: Nodes;
  edges: Edges;
  ways: { arc: Int32Array };

  constructor(measurementCount: number) {
    const size = Math.min(MOST_FIRST_SIZE, SIZE_PER_MEASUREMENT * (measurementCount + 1));
    this.nodes = nodeColumns(size);
    this.edges = edgeColumns(size);
    this.ways = { arc: dirtyInts(2 * size) };
  }

  /** Takes back the latest step, with its nodes and the edges that end in them. */
  dropStep(): void {
    const { nodes, edges, steps } = this;
    steps.pop();
    while (nodes.step[this.nodeCount - 1] === steps.length) this.nodeCount--;
    while (edges.to[this.edgeCount - 1] >= this.nodeCount) this.wayLength = edges.firstArc[--this.edgeCount];
  }

  /** At the latest step. */
  addNode(arc: number): number {
    if (this.nodeCount === this.nodes.step.length) this.nodes = copied(this.nodes, nodeColumns(2 * this.nodeCount));
    const node = this.nodeCount++;
    this.nodes.step[node] = this.steps.length - 1;
    this.nodes.arc[node] = arc;
    this.nodes.network[node] = this.nodes.intoM[node] = this.nodes.measureM[node] = 0;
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
    if (this.edgeCount === this.edges.from.length) this.edges = copied(this.edges, edgeColumns(2 * this.edgeCount));
    const { edges, nodes } = this;
    const edge = this.edgeCount++;
    edges.from[edge] = from;
    edges.to[edge] = to;
    edges.cost[edge] = cost;
    edges.link[edge] = link;
    edges.parked[edge] = Number(this.isParked);
    edges.firstArc[edge] = this.wayLength;
    edges.startM[edge] = startM;
    edges.overshootM[edge] = overshootM;
    if (cost >= nodes.cost[to]) return;
    nodes.cost[to] = cost;
    nodes.bestEdge[to] = edge;
  }

  addArc(arc: number): void {
    if (this.wayLength === this.ways.arc.length) this.ways = copied(this.ways, { arc: dirtyInts(2 * this.wayLength) });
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
    const ofNode = floats(this.nodeCount, Infinity);
    const ofEdge = floats(this.edgeCount);
    ofNode[this.nodeCount - 1] = 0;
    for (let edge = this.edgeCount - 1; edge >= 0; edge--) {
      const to = edges.to[edge];
      ofEdge[edge] = edges.cost[edge] - nodes.cost[to] + ofNode[to];
      ofNode[edges.from[edge]] = Math.min(ofNode[edges.from[edge]], ofEdge[edge]);
    }
    return ofEdge;
  }
}
