import { wrapDeg } from '../geodesy/distance';
import { arcLengthM } from '../roads/network/graph';
import type { Network } from '../roads/network/network';
import { Arrival } from './arrival';
import type { Front, Hypothesis } from './front';
import type { Hop } from './hop';
import { junctionsOf, type Junctions } from './junctions';
import { MOST_LABELS, sharedLabels } from './labels';
import { COAST, COST, misfitCost, PLAIN, slipCost } from './model';
import type { Seed } from './seeds';
import type { Trellis } from './trellis';

/** Labels allowed for a hop: a least number, and more for each metre of it. */
const LABEL_BUDGET = { least: 400, perM: 4 };
/** On a route the line is the way, however it winds, so length beyond the chord counts for less. */
const LINE_DETOUR_SHARE = 0.3;

/**
 * Finds the ways along one network from the hypotheses of an earlier step to a fix. One best-first search serves them all.
 * With an odometer an arc may be entered by ways of several lengths, since the shortest need not be the one that fits.
 */
export class Transition {
  private readonly labels = sharedLabels();
  private readonly junctions: Junctions;
  private readonly arrival: Arrival;
  private earlier!: Front;
  private front!: Front;
  private hop!: Hop;
  private margin = 0;
  private budget = 0;
  private byOdometer = false;
  private goalLonDeg = 0;
  private detourCostPerM = 0;

  constructor(
    private readonly network: Network,
    index: number,
    trellis: Trellis | undefined,
  ) {
    this.junctions = junctionsOf(network);
    this.arrival = new Arrival(network, index, trellis);
  }

  /** Adds to `front` what the seeds lead to, as far as `margin` above its best. */
  extend(earlier: Front, seeds: Seed[], hop: Hop, front: Front, margin: number): void {
    const { lonDeg } = this.network.strands;
    this.earlier = earlier;
    this.front = front;
    this.hop = hop;
    this.margin = margin;
    this.budget = Math.min(MOST_LABELS, LABEL_BUDGET.least + LABEL_BUDGET.perM * hop.spanM);
    this.goalLonDeg = lonDeg[0] + wrapDeg(hop.to.lonDeg - lonDeg[0]);
    this.detourCostPerM = this.detourCostOf(hop);
    this.arrival.begin(earlier, hop, front, margin, this.detourCostPerM);
    const measured = !Number.isNaN(hop.drivenM);
    // When there are too many ways of the odometer's length to try, the most direct ones must still be found.
    if (!this.search(seeds, measured) && measured) this.search(seeds, false);
  }

  /** Carries the best hypothesis on along its own arc, if that costs little. */
  coast(earlier: Front, hop: Hop, front: Front): void {
    const { labels, arrival } = this;
    const { arc, intoM, cost } = earlier.best;
    labels.clear(this.network.graph.node.length);
    arrival.begin(earlier, hop, front, COAST.mostCost, this.detourCostOf(hop));
    arrival.withoutSlipping(labels.add(arc, -1, 0, intoM, 0, cost), cost + COAST.mostCost);
  }

  private detourCostOf(hop: Hop): number {
    return hop.detourCostPerM * (this.network.line ? LINE_DETOUR_SHARE : 1);
  }

  /** Returns whether it ended within its budget. */
  private search(seeds: Seed[], byOdometer: boolean): boolean {
    const { labels, front } = this;
    this.byOdometer = byOdometer;
    labels.clear(this.network.graph.node.length);
    for (let i = 0; i < seeds.length; i++)
      this.offer(seeds[i].arc, -1, seeds[i].origin, seeds[i].intoM, 0, seeds[i].cost);
    for (let label = labels.queue.pop(); label !== undefined; label = labels.queue.pop()) {
      if (labels.priority[label] > front.best.cost + this.margin) break;
      if (this.isFarFetched(label) || this.loses(label)) continue;
      this.arrival.from(label);
      this.goOn(label);
      this.turnRound(label);
    }
    this.arrival.recordRivals();
    return labels.count < this.budget;
  }

  /** Poor fixes show a turn only little by little, so it must be tried as soon as the way on starts to fit badly. */
  private get turningLimit(): number {
    const { cost } = this.front.best;
    const stepCost = cost - this.earlier.best.cost;
    const { chordM, to } = this.hop;
    const isPlain = stepCost < PLAIN.cost && chordM > PLAIN.sigmas * to.sigmaM && to.blindS <= PLAIN.longestBlindS;
    if (isPlain) return cost + PLAIN.turningCost;
    return cost + Math.min(this.margin, COST.rival + COST.urgency * Math.max(0, stepCost - 1));
  }

  private isFarFetched(label: number): boolean {
    const { labels } = this;
    if (labels.spareM[label] > 0) return labels.priority[label] > this.turningLimit;
    const strained = this.byOdometer && labels.priority[label] > labels.cost[label] + COST.slip;
    return strained && labels.priority[label] > this.front.best.cost + COST.rival;
  }

  /** Whether a better way of about the same length has entered its arc already. */
  private loses(label: number): boolean {
    const { labels, hop } = this;
    if (labels.previous[label] < 0 || labels.hasTurned(label)) return false;
    const lengthM = labels.lengthM[label];
    const spareM = this.byOdometer ? labels.spareM[label] : 0;
    const freeM = Number.isNaN(hop.drivenM) ? NaN : hop.drivenM - lengthM - this.toGoalM(labels.arc[label]);
    const alikeM = this.byOdometer ? Math.max(5 + 0.015 * hop.drivenM, Math.abs(freeM) / 6) : Infinity;
    for (let other = labels.settledOn(labels.arc[label]); other >= 0; other = labels.sibling[other]) {
      if (labels.priority[other] > labels.priority[label]) continue;
      const longerM = lengthM - labels.lengthM[other];
      if (
        longerM < -alikeM ||
        Math.min(longerM + spareM, Math.max(longerM, freeM + longerM)) > labels.spareM[other] + alikeM
      )
        continue;
      labels.lose(label, other);
      return true;
    }
    labels.settle(label);
    return false;
  }

  private goOn(label: number): void {
    const { labels, hop, network } = this;
    const { moves, wrongWay, node } = network.graph;
    const arc = labels.arc[label];
    const endM = arcLengthM(network.graph, arc);
    const lengthM = labels.lengthM[label] + endM - labels.startM[label];
    const cost = labels.cost[label] + this.arrival.passingCost(arc, labels.startM[label], endM);
    const first = moves.first[node[arc ^ 1]];
    const end = moves.first[node[arc ^ 1] + 1];
    // No way on is shorter than the way to the junction, and one test of that saves one for each.
    const origin = this.earlier.onRoad[labels.origin[label]];
    if (end - first > 2 && cost + this.leastMotionCost(origin, lengthM, false) > this.front.best.cost + this.margin)
      return;
    for (let move = first; move < end; move++) {
      const next = moves.arc[move];
      if (next === (arc ^ 1)) continue;
      const turnCost = this.junctions.cost(arc, next, hop.forkCost);
      let penalty = moves.cost[move] + (turnCost < COST.deadEndTurn ? turnCost * hop.turnWeight : turnCost);
      if (wrongWay[next] > wrongWay[arc]) penalty += COST.enterWrongWay;
      this.offer(next, label, labels.origin[label], 0, lengthM + moves.gapM[move], cost + penalty);
    }
  }

  /** Anywhere along the arc: the fix and the odometer will say where. */
  private turnRound(label: number): void {
    const { labels, network, hop } = this;
    if (labels.hasTurned(label) || (labels.spareM[label] > 0 && !this.byOdometer)) return;
    const { wrongWay } = network.graph;
    const arc = labels.arc[label];
    const roomM = arcLengthM(network.graph, arc) - labels.startM[label];
    const reachesEnd = roomM < Math.max(hop.spanM, 0.5 * hop.to.blindS * hop.to.topSpeedMps) + 2 * hop.to.sigmaM;
    let cost = labels.cost[label] + (reachesEnd && this.junctions.isDeadEnd(arc) ? COST.deadEndTurn : COST.uTurn);
    if (wrongWay[arc ^ 1] > wrongWay[arc]) cost += COST.enterWrongWay;
    if (network.line) cost += reachesEnd ? COST.reverse / 2 : COST.reverse;
    if (cost > this.turningLimit) return;
    const turned = this.offer(arc ^ 1, label, labels.origin[label], roomM, labels.lengthM[label], cost);
    if (turned >= 0) labels.spareM[turned] += 2 * roomM + 1e-3;
  }

  private offer(arc: number, previous: number, origin: number, startM: number, lengthM: number, cost: number): number {
    const { labels } = this;
    if (labels.count >= this.budget) return -1;
    const leastM = lengthM + Math.max(0, this.toGoalM(arc) - startM);
    const priority = cost + this.leastMotionCost(this.earlier.onRoad[origin], leastM, startM > 0);
    if (priority > this.front.best.cost + this.margin) return -1;
    const label = labels.add(arc, previous, origin, startM, lengthM, cost);
    labels.priority[label] = priority;
    labels.queue.push(label, priority);
    return label;
  }

  /** From the start of an arc to the nearest place that the fix may stand for. */
  private toGoalM(arc: number): number {
    const { graph } = this.network;
    const { to } = this.hop;
    const eastM = (graph.lonDeg[arc] - this.goalLonDeg) * to.eastPerDeg;
    const northM = (graph.latDeg[arc] - to.latDeg) * to.northPerDeg;
    return Math.max(0, Math.sqrt(eastM * eastM + northM * northM) - 2 * to.sigmaM);
  }

  private leastMotionCost(origin: Hypothesis, leastM: number, isLoose: boolean): number {
    const { hop } = this;
    const chordM = Math.sqrt((hop.eastM - origin.eastM) ** 2 + (hop.northM - origin.northM) ** 2);
    if (!this.byOdometer) {
      const detourM = leastM - chordM;
      return (isLoose ? Math.max(0, detourM) : detourM) * this.detourCostPerM + hop.speedCost(leastM);
    }
    const drivenM = origin.factor * hop.drivenM;
    if (leastM <= drivenM) return 0;
    const varianceM2 = origin.alongAlongM2 + hop.lengthVarianceM2(origin.odometerM);
    const detourCost = Math.max(0, leastM - Math.max(chordM, drivenM)) * this.detourCostPerM;
    const bySlip = slipCost(leastM - drivenM, origin.slipping) + detourCost + hop.speedCost(leastM);
    return Math.min(
      bySlip,
      leastM - drivenM > 5 * Math.sqrt(varianceM2) ? Infinity : misfitCost((leastM - drivenM) ** 2 / varianceM2),
    );
  }
}
