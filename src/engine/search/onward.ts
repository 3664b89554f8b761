import type { ArcSpan } from '../roads/network/draw';
import { arcLengthM } from '../roads/network/graph';
import type { Network } from '../roads/network/network';
import { junctionsOf } from './junctions';
import { COST } from './model';

export interface Onward {
  arc: number;
  intoM: number;
  /** How far to go. */
  wantedM: number;
  /** For this far, streets are followed straight on through junctions. */
  guessM: number;
  /** True to go back in time: each arc then stands for its reverse. */
  backward: boolean;
}

/** A junction at which the vehicle may have gone another way. */
export interface Fork {
  /** From the start. */
  afterM: number;
  odds: number;
}

interface Way {
  span: ArcSpan;
  lengthM: number;
  /** Against having entered it. */
  odds: number;
  previous: Way | undefined;
}

/** Lower odds are no choice at all. */
const NEGLIGIBLE_ODDS = 0.03;

/**
 * Carries a path on from a place, with no fix to lead it. Streets are followed for as long as there is no choice. The
 * parts of a route are all meant to be driven, so there the straightest way that is long enough is taken.
 */
export function driveOn(network: Network, onward: Onward): { spans: ArcSpan[]; choices: Fork[] } {
  const extend = (previous: Way | undefined, arc: number, fromM: number, odds: number): Way => {
    const beforeM = previous?.lengthM ?? 0;
    const toM = Math.min(arcLengthM(network.graph, arc), fromM + onward.wantedM - beforeM);
    return { span: { network, arc, fromM, toM }, previous, odds, lengthM: beforeM + toM - fromM };
  };
  let longest = extend(undefined, onward.arc, onward.intoM, 0);
  const tried = new Set<number>();
  const open = [longest];
  for (let way = open.pop(); way; way = open.pop()) {
    if (way.lengthM > longest.lengthM) longest = way;
    if (longest.lengthM >= onward.wantedM - 1e-6) break;
    const options = waysOn(network, way.span.arc, onward.backward);
    const mayGuess = network.isRoute || way.lengthM < onward.guessM;
    for (const { arc, odds } of (network.isRoute ? options : options.slice(0, 1)).reverse()) {
      const isNew = network.line !== undefined || !tried.has(arc >> 1);
      if (isNew && (mayGuess || odds < NEGLIGIBLE_ODDS)) open.push(extend(way, arc, 0, odds));
    }
    tried.add(way.span.arc >> 1);
  }
  const ways: Way[] = [];
  for (let way: Way | undefined = longest; way; way = way.previous) ways.push(way);
  ways.reverse();
  return {
    spans: ways.map(({ span }) => span),
    choices: ways.flatMap(({ previous, odds }) =>
      previous && odds >= NEGLIGIBLE_ODDS ? { afterM: previous.lengthM, odds } : [],
    ),
  };
}

/** Likeliest first, with the odds against each. None turns round, or against one-way. */
function waysOn(network: Network, from: number, backward: boolean): { arc: number; odds: number }[] {
  const { moves, wrongWay, node } = network.graph;
  const junctions = junctionsOf(network);
  const flip = Number(backward);
  const options: { arc: number; weight: number }[] = [];
  for (let move = moves.first[node[from ^ 1]]; move < moves.first[node[from ^ 1] + 1]; move++) {
    const arc = moves.arc[move];
    if (arc === (from ^ 1) || wrongWay[arc ^ flip] > wrongWay[from ^ flip]) continue;
    const cost = moves.cost[move] + junctions.cost(from, arc);
    if (cost < COST.deadEndTurn) options.push({ arc, weight: Math.exp(-cost) });
  }
  const total = options.reduce((sum, { weight }) => sum + weight, 0);
  return options.map(({ arc, weight }) => ({ arc, odds: total / weight - 1 })).sort((a, b) => a.odds - b.odds);
}
