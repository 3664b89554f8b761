import { COST } from './costs';
import { arcLengthM, metresInto } from './graph';
import { Hop } from './hop';
import type { Network } from './network';
import { quantile } from '../../quantile';
import type { State } from './state';

/** Shorter hops leave no room for another way round. */
const MIN_DETOUR_HOP_M = 150;

/**
 * Where the odometer shows more metres than the best way between two fixes, as it may after an outage, looks for a
 * way that has them. `states` are one unbroken path, and are changed in place.
 */
export function fitDetours(network: Network, states: State[], timed: boolean): void {
  const hops = [];
  for (let i = 1; i < states.length; i++) {
    const hop = new Hop(states[i - 1].step, states[i].step, timed);
    const surplus = (hop.drivenM - lengthBetweenM(network, states[i - 1], states[i])) / hop.slackM;
    if (!Number.isNaN(surplus)) hops.push({ from: states[i - 1], to: states[i], hop, surplus });
  }
  // An odometer that disagrees everywhere is itself at fault.
  if (
    hops.length >= 5 &&
    quantile(
      hops.map(({ surplus }) => surplus),
      0.5,
    ) > 2
  )
    return;
  for (const { from, to, hop, surplus } of hops) {
    if (surplus > 3 && hop.drivenM > MIN_DETOUR_HOP_M) fitDetour(network, from, to, hop);
  }
}

function lengthBetweenM({ graph }: Network, from: State, to: State): number {
  if (to.link === 'edge') return to.turned ? NaN : Math.abs(to.atM - from.atM);
  const endsM = metresInto(graph, to.turned ? from.arc : from.arc ^ 1, from.atM) + metresInto(graph, to.arc, to.atM);
  return to.via.reduce((sumM, arc) => sumM + arcLengthM(graph, arc), endsM);
}

/** Tries each arc within reach as a waypoint, with the best way to it and the best way on from it. */
function fitDetour(network: Network, from: State, to: State, hop: Hop): void {
  const { graph, router } = network;
  const endsM = metresInto(graph, from.arc ^ 1, from.atM) + metresInto(graph, to.arc, to.atM);
  const maxCost = (hop.freeM - endsM) * hop.costPerM + COST.beam;
  const backward = { ...hop, goal: from.step.view, backward: true };

  const onward = new Map<number, { lengthM: number; penalty: number }>();
  for (const arc of router.runAll(to.arc ^ 1, backward, maxCost)) {
    onward.set(arc ^ 1, { lengthM: router.lengthM[arc], penalty: router.penalty[arc] });
  }
  let best = { arc: -1, cost: Infinity };
  for (const arc of router.runAll(from.arc, hop, maxCost)) {
    const after = onward.get(arc);
    if (!after) continue;
    const arcM = arcLengthM(graph, arc);
    const penalty = router.penalty[arc] + graph.wrongWay[arc] * arcM * hop.wrongWayCostPerM + after.penalty;
    const cost = hop.odometerCost(endsM + router.lengthM[arc] + arcM + after.lengthM) + penalty;
    if (cost < best.cost) best = { arc, cost };
  }
  const directPenalty = to.link === 'route' && router.reached(to.arc) ? router.penalty[to.arc] : 0;
  if (best.cost >= hop.odometerCost(lengthBetweenM(network, from, to)) + directPenalty) return;

  const before = router.arcsBefore(best.arc);
  router.run(to.arc ^ 1, backward, maxCost, [best.arc ^ 1]);
  const after = router.arcsBefore(best.arc ^ 1).map((arc) => arc ^ 1);
  to.via = [...before, best.arc, ...after.reverse()];
  to.link = 'route';
  to.turned = false;
}
