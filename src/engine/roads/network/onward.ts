import { spanLengthM, type Span } from './course';
import { metresInto, placeAhead } from './graph';
import type { Network } from './network';

/** Another way must cost this much more than the best, or the vehicle might have taken it. */
const CLEAR_MARGIN = 3;
/** About 45 degrees. */
const STRAIGHT_ON_COST = 0.4;

/**
 * Carries a path on from a place. For `guessM` metres it goes straight on at junctions, and up to `wantedM` it follows
 * the road for as long as there is no choice. With `backward`, the arcs stand for their reverses.
 */
export function driveOn(
  network: Network,
  start: { arc: number; atM: number },
  reach: { guessM: number; wantedM: number },
  backward: boolean,
): Span[] {
  const { graph } = network;
  const spans: Span[] = [];
  let doneM = 0;
  for (let { arc, atM } = start; arc >= 0; atM = graph.startM[arc]) {
    const leftM = metresInto(graph, arc ^ 1, atM);
    const last = doneM + leftM >= reach.wantedM;
    const span = { arc, fromM: atM, toM: last ? placeAhead(arc, atM, reach.wantedM - doneM) : graph.startM[arc ^ 1] };
    spans.push(span);
    doneM += spanLengthM(span);
    arc = last ? -1 : nextArc(network, arc, doneM < reach.guessM, backward ? 1 : 0);
  }
  return spans;
}

function nextArc({ graph, junctions }: Network, arc: number, mayGuess: boolean, flip: number): number {
  const { moves, wrongWay } = graph;
  const node = graph.node[arc ^ 1];
  const options = [];
  for (let move = moves.first[node]; move < moves.first[node + 1]; move++) {
    const next = moves.arc[move];
    if (next === (arc ^ 1) || wrongWay[next ^ flip] > wrongWay[arc ^ flip]) continue;
    options.push({ next, cost: moves.cost[move] + junctions.cost(arc, next) });
  }
  const [best, second] = options.sort((a, b) => a.cost - b.cost);
  if (!best || best.cost > CLEAR_MARGIN) return -1;
  const clear = !second || second.cost > best.cost + CLEAR_MARGIN;
  return clear || (mayGuess && best.cost < STRAIGHT_ON_COST) ? best.next : -1;
}
