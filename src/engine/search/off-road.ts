import { arcLengthM } from '../roads/network/graph';
import type { Network } from '../roads/network/network';
import { Emission } from './emission';
import type { Front, Hypothesis } from './front';
import type { Hop } from './hop';
import { COST } from './model';
import { arcsNear } from './nearby';
import { LINK, OFF_ROAD, type Trellis } from './trellis';

/** A route that is rejoined less than this far back is still on the same lap. */
const SAME_LAP_M = 200;

/** Leaving the lines, staying off them, and joining them: the moves of the search that follow no line. */
export class OffRoad {
  private readonly emission = new Emission();
  private readonly leaveCost: number;
  private readonly rejoinCost: number;

  constructor(
    private readonly networks: Network[],
    private readonly trellis: Trellis | undefined,
  ) {
    const kind = networks.some(({ isRoute }) => !isRoute) ? 'roads' : 'route';
    this.leaveCost = COST.leave[kind];
    this.rejoinCost = COST.rejoin[kind];
  }

  /** Starts the trip at this step, for `cost` on top of the start's own. */
  begin(start: Hypothesis, front: Front, cost: number, strayCost: number): void {
    this.stray(start, front, cost + this.leaveCost + strayCost, false, 0);
    this.join([start], front, cost, 0, COST.beam);
  }

  /** Ends the hop off the lines. This comes first, since it gives the other moves a cost to beat. */
  leave(earlier: Front, hop: Hop, front: Front, extraCost: number): void {
    const { offRoad } = earlier;
    const slipping = hop.gainSigmas > 2;
    const cost = extraCost + hop.strayCost;
    this.stray(offRoad, front, cost + hop.freeMotionCost(offRoad.slipping), slipping, hop.spanM);
    if (earlier.count === 0) return;
    const leaveCost = cost + this.leaveCost + hop.freeMotionCost(earlier.onRoad[0].slipping);
    for (let i = 0; i < earlier.count; i++) this.stray(earlier.onRoad[i], front, leaveCost, slipping, hop.spanM);
  }

  /** Ends the hop on a line that no line leads to: from off the lines, or by breaking the path. */
  rejoin(earlier: Front, hop: Hop, front: Front, extraCost: number, margin: number): void {
    const { offRoad, onRoad } = earlier;
    const limit = front.best.cost + margin - extraCost - this.rejoinCost;
    // It can as well rejoin at a later step, so only a near rival need do so now.
    if (offRoad.cost < limit - margin + COST.rival) {
      // A fix that lay on a line shows no more of a detour than a break does.
      const { best, step } = earlier;
      const wasOnLine = best !== offRoad && best.eastM ** 2 + best.northM ** 2 < step.sigmaM ** 2;
      const cost =
        extraCost + this.rejoinCost + hop.freeMotionCost(offRoad.slipping) + Number(wasOnLine) * COST.unseenDetour;
      this.join([offRoad], front, cost, offRoad.awayM + hop.spanM, COST.rival);
    }
    const breakCost = this.leaveCost + COST.unseenDetour;
    if (earlier.count === 0 || onRoad[0].cost + breakCost >= limit) return;
    const cost = extraCost + breakCost + this.rejoinCost + hop.freeMotionCost(onRoad[0].slipping);
    const origins = onRoad.slice(0, earlier.count).filter((origin) => origin.cost < onRoad[0].cost + COST.rival);
    this.join(origins, front, cost, hop.spanM, Math.min(margin, COST.rival));
  }

  private stray(origin: Hypothesis, front: Front, addedCost: number, slipping: boolean, movedM: number): void {
    const { trellis } = this;
    const { offRoad } = front;
    const cost = origin.cost + addedCost;
    if (!(cost < offRoad.cost + COST.rival)) return;
    if (trellis && offRoad.node < 0) offRoad.node = trellis.addNode(OFF_ROAD);
    trellis?.addEdge(origin.node, offRoad.node, cost, LINK.none);
    if (cost >= offRoad.cost) return;
    offRoad.network = origin.network;
    offRoad.arc = origin.arc;
    offRoad.intoM = origin.intoM;
    offRoad.measureM = origin.measureM;
    offRoad.awayM = origin.awayM + movedM;
    offRoad.slipping = slipping;
    offRoad.inherit(origin);
    front.setCost(offRoad, cost);
  }

  /** The first of `origins` is the best. */
  private join(origins: Hypothesis[], front: Front, addedCost: number, awayM: number, margin: number): void {
    const { emission, trellis } = this;
    const { step } = front;
    const origin = origins[0];
    if (origin.cost + addedCost >= front.best.cost + margin) return;
    emission.expectAnything(step);
    const reachM = emission.reachM(front.best.cost + margin - origin.cost - addedCost);
    for (let index = 0; index < this.networks.length; index++) {
      const network = this.networks[index];
      for (const { arc, fromM, toM } of arcsNear(network, step.lonDeg, step.latDeg, reachM)) {
        emission.scan(network, arc, fromM, toM, 0, true);
        for (let i = 0; i < emission.count; i++) {
          const candidate = emission.candidates[i];
          const entryCost = addedCost + candidate.cost + this.entryCost(origin, index, arc, candidate.intoM, awayM);
          const cost = origin.cost + entryCost;
          const isTooFar = origin.awayM > 0 && candidate.eastM ** 2 + candidate.northM ** 2 > step.onLineM ** 2;
          if (isTooFar || cost >= front.best.cost + margin) continue;
          const hypothesis = front.rivalAt(index, arc, candidate.intoM, candidate.varianceM2, false);
          if (cost > hypothesis.cost + COST.rival) continue;
          if (trellis && hypothesis.node < 0) hypothesis.node = trellis.addNode(arc);
          for (const each of origins) trellis?.addEdge(each.node, hypothesis.node, each.cost + entryCost, LINK.none);
          if (cost >= hypothesis.cost) continue;
          hypothesis.network = index;
          hypothesis.arc = arc;
          hypothesis.previousArc = -1;
          hypothesis.slipping = false;
          hypothesis.behindM = 0;
          hypothesis.measureM = this.measureAtM(origin, index, arc, candidate.intoM, awayM);
          hypothesis.inherit(origin);
          emission.update(hypothesis, candidate);
          front.setCost(hypothesis, cost);
          trellis?.place(hypothesis);
        }
      }
    }
  }

  private entryCost(left: Hypothesis, index: number, arc: number, intoM: number, awayM: number): number {
    const { graph, line } = this.networks[index];
    const cost = graph.wrongWay[arc] * COST.enterWrongWay + (index > 0 ? COST.toStreets : 0);
    if (!line) return cost;
    // Of two passes that fit alike, the earlier is taken.
    const lengthM = arcLengthM(graph, arc);
    if (left.arc < 0 || left.network !== index) return cost + (arc & 1) * COST.reverse + (0.1 * intoM) / lengthM;
    const aheadM = intoM - (arc === left.arc ? left.intoM : lengthM - left.intoM);
    const isOdd = arc !== left.arc || aheadM < -SAME_LAP_M / 2 || aheadM > 2 * awayM + SAME_LAP_M;
    const farCost = Math.log1p(Math.abs(aheadM) / 500);
    return cost + (isOdd ? COST.oddRejoin + farCost : 0.1 * farCost);
  }

  /** A route that is one line is measured as it is drawn, lap after lap. Anything else is measured as it is driven. */
  private measureAtM(left: Hypothesis, index: number, arc: number, intoM: number, awayM: number): number {
    const { graph, line } = this.networks[index];
    if (left.arc < 0) return line ? intoM : 0;
    if (!line || left.network !== index) return left.measureM + awayM;
    const sameLap = arc === left.arc && intoM > left.intoM - SAME_LAP_M;
    return left.measureM - left.intoM + (sameLap ? 0 : arcLengthM(graph, arc)) + intoM;
  }
}
