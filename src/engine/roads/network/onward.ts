import { COST } from './costs';
import { spanLengthM, type Span } from './course';
import { metresInto, placeAhead } from './graph';
import type { Network } from './network';

/** Another way must cost this much more than the best, or the vehicle might have taken it. */
const CLEAR_MARGIN = 3;
/** About 45 degrees. */
const STRAIGHT_ON_COST = 0.4;

export interface Onward {
  arc: number;
  atM: number;
  /** How far to go. */
  wantedM: number;
  /** For this far, a road is followed straight on through junctions. */
  guessM: number;
  /** True to go back in time: each arc then stands for its reverse. */
  backward: boolean;
}

interface Way {
  span: Span;
  lengthM: number;
  previous: Way | undefined;
}

/**
 * Carries a path on from a place. Roads are followed for as long as there is no choice. The parts of a route are all
 * meant to be driven, so there the straightest way that is long enough is taken, or else the longest.
 */
export function driveOn(network: Network, onward: Onward, isRoute: boolean): Span[] {
  const { graph } = network;
  const extend = (previous: Way | undefined, arc: number, fromM: number): Way => {
    const leftM = onward.wantedM - (previous?.lengthM ?? 0);
    const endsWithin = leftM < metresInto(graph, arc ^ 1, fromM);
    const span = { arc, fromM, toM: endsWithin ? placeAhead(arc, fromM, leftM) : graph.startM[arc ^ 1] };
    return { span, previous, lengthM: endsWithin ? onward.wantedM : (previous?.lengthM ?? 0) + spanLengthM(span) };
  };
  let longest = extend(undefined, onward.arc, onward.atM);
  const tried = new Set<number>();
  const open = [longest];
  for (let way = open.pop(); way && longest.lengthM < onward.wantedM; way = open.pop()) {
    if (way.lengthM > longest.lengthM) longest = way;
    const options = waysOn(network, way.span.arc, onward.backward);
    const arcs = isRoute
      ? options.filter(({ arc, cost }) => cost < COST.deadEndTurn && !tried.has(arc >> 1)).map(({ arc }) => arc)
      : certainArc(options, way.lengthM < onward.guessM);
    for (const arc of arcs.reverse()) open.push(extend(way, arc, graph.startM[arc]));
    tried.add(way.span.arc >> 1);
  }
  const spans: Span[] = [];
  for (let way: Way | undefined = longest; way; way = way.previous) spans.push(way.span);
  return spans.reverse();
}

interface Option {
  arc: number;
  cost: number;
}

/** Cheapest first. None turns round, or against one-way. */
function waysOn({ graph, junctions }: Network, from: number, backward: boolean): Option[] {
  const { moves, wrongWay } = graph;
  const node = graph.node[from ^ 1];
  const flip = Number(backward);
  const options: Option[] = [];
  for (let move = moves.first[node]; move < moves.first[node + 1]; move++) {
    const arc = moves.arc[move];
    if (arc === (from ^ 1) || wrongWay[arc ^ flip] > wrongWay[from ^ flip]) continue;
    options.push({ arc, cost: moves.cost[move] + junctions.cost(from, arc) });
  }
  return options.sort((a, b) => a.cost - b.cost);
}

function certainArc([best, second]: (Option | undefined)[], mayGuess: boolean): number[] {
  if (!best || best.cost > CLEAR_MARGIN) return [];
  const clear = !second || second.cost > best.cost + CLEAR_MARGIN;
  return clear || (mayGuess && best.cost < STRAIGHT_ON_COST) ? [best.arc] : [];
}
