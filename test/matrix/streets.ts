import FlatQueue from 'flatqueue';
import type { LineSet } from '../../src/engine/features';
import { bearingDeg, distanceM, wrapDeg } from '../../src/engine/geodesy/distance';

// The generator's own street graph. It owes nothing to the engine's: lines join only where they share a vertex.

export interface Vertex {
  lonDeg: number;
  latDeg: number;
  out: Edge[];
  neighbours: Set<Vertex>;
}

/** One straight piece of a street, in one direction. */
export interface Edge {
  from: Vertex;
  to: Vertex;
  lengthM: number;
  bearingDeg: number;
  motorway: boolean;
  reverse?: Edge;
}

export interface Street {
  parts: Float64Array[];
  /** 1 as drawn, -1 against, 0 both ways. */
  oneway: number;
  motorway?: boolean;
  /** At the first and the last vertex. Streets on different levels do not join. */
  levels?: number[];
}

export interface Streets {
  /** What the engine is given. A feature's id is its place in the list. */
  lines: LineSet;
  /** Each of these can be reached from every other. */
  edges: Edge[];
}

export const turnDeg = (from: Edge, to: Edge) => Math.abs(wrapDeg(to.bearingDeg - from.bearingDeg));
export const apartM = (a: Vertex, b: Vertex) => distanceM(a.lonDeg, a.latDeg, b.lonDeg, b.latDeg);
export const lengthOfM = (way: Edge[]) => way.reduce((sum, edge) => sum + edge.lengthM, 0);

function join(from: Vertex, to: Vertex, motorway: boolean) {
  if (from === to || from.out.some((edge) => edge.to === to)) return;
  const bearing = bearingDeg(from.lonDeg, from.latDeg, to.lonDeg, to.latDeg);
  const reverse = to.out.find((edge) => edge.to === from);
  const edge = { from, to, lengthM: apartM(from, to), bearingDeg: bearing, motorway, reverse };
  if (reverse) reverse.reverse = edge;
  from.out.push(edge);
  from.neighbours.add(to);
  to.neighbours.add(from);
}

/** The largest set of vertices that all reach each other, among a few tries. */
function coreOf(vertices: Vertex[]) {
  const reach = (start: Vertex, leads: (from: Vertex, to: Vertex) => boolean) => {
    const found = new Set([start]);
    for (const vertex of found) for (const next of vertex.neighbours) if (leads(vertex, next)) found.add(next);
    return found;
  };
  const leads = (from: Vertex, to: Vertex) => from.out.some((edge) => edge.to === to);
  let core = new Set<Vertex>();
  for (let tenth = 0; tenth < 10 && core.size < vertices.length / 2; tenth++) {
    const start = vertices[Math.floor(((tenth + 0.5) * vertices.length) / 10)];
    const before = reach(start, (from, to) => leads(to, from));
    const both = new Set([...reach(start, leads)].filter((vertex) => before.has(vertex)));
    if (both.size > core.size) core = both;
  }
  return core;
}

export function buildStreets(name: string, streets: Street[]): Streets {
  const vertices = new Map<string, Vertex>();
  for (const { parts, oneway, motorway = false, levels = [0, 0] } of streets) {
    for (const part of parts) {
      let last: Vertex;
      for (let i = 0; i < part.length; i += 2) {
        const key = `${Math.round(1e6 * part[i])} ${Math.round(1e6 * part[i + 1])} ${levels[i === 0 ? 0 : 1]}`;
        if (!vertices.has(key))
          vertices.set(key, { lonDeg: part[i], latDeg: part[i + 1], out: [], neighbours: new Set() });
        const vertex = vertices.get(key);
        if (last && oneway >= 0) join(last, vertex, motorway);
        if (last && oneway <= 0) join(vertex, last, motorway);
        last = vertex;
      }
    }
  }
  const core = coreOf([...vertices.values()]);
  for (const vertex of core) vertex.out = vertex.out.filter(({ to }) => core.has(to));
  const features = streets.map(({ parts, oneway }, id) => ({ parts, properties: { id, oneway } }));
  return { lines: { name, features }, edges: [...core].flatMap(({ out }) => out) };
}

/** Dijkstra's search from the end of `start`. The way leaves `start` out, and is empty when no goal can be reached. */
export function cheapestWay(start: Edge, isGoal: (edge: Edge) => boolean, cost: (from: Edge, to: Edge) => number) {
  const reached = new Map<Edge, Edge>();
  const queue = new FlatQueue<{ edge: Edge; before: Edge; spent: number }>();
  const goOn = (before: Edge, spentBefore: number) => {
    for (const edge of before.to.out) {
      const spent = reached.has(edge) ? Infinity : spentBefore + cost(before, edge);
      if (spent < Infinity) queue.push({ edge, before, spent }, spent);
    }
  };
  reached.set(start, start);
  goOn(start, 0);
  while (queue.length > 0) {
    const { edge, before, spent } = queue.pop();
    if (reached.has(edge)) continue;
    reached.set(edge, before);
    if (isGoal(edge)) {
      const way: Edge[] = [];
      for (let at = edge; at !== start; at = reached.get(at)) way.push(at);
      return way.reverse();
    }
    goOn(edge, spent);
  }
  return [];
}
