import { arcLengthM } from '../roads/network/graph';
import type { Network } from '../roads/network/network';
import { coveredM } from '../roads/network/tunnels';
import { Emission, type Candidate } from './emission';
import type { Front, Hypothesis } from './front';
import type { Hop } from './hop';
import { sharedLabels } from './labels';
import { COST, misfitCost, slipCost } from './model';
import { LINK, type Trellis } from './trellis';

/** Places are tried this many sigma either side of where the odometer leads. */
const WINDOW_SIGMAS = 5;
/** A hop whose line and odometer differ by less than this share also teaches the odometer's factor. */
const TEACHING_SHARE = 0.3;

/** An edge of the trellis, whose label may yet gain losers. */
interface Arrived {
  label: number;
  hypothesis: Hypothesis;
  node: number;
  cost: number;
  link: number;
}

/** Turns a label into hypotheses, at those places of its arc that fit the fix and the distance driven. */
export class Arrival {
  private readonly labels = sharedLabels();
  private readonly emission = new Emission();
  private readonly arrived: Arrived[] = [];
  private readonly way: number[] = [];
  private earlier!: Front;
  private front!: Front;
  private hop!: Hop;
  private margin = 0;
  private detourCostPerM = 0;
  private mostCost = Infinity;

  constructor(
    private readonly network: Network,
    private readonly index: number,
    private readonly trellis: Trellis | undefined,
  ) {}

  begin(earlier: Front, hop: Hop, front: Front, margin: number, detourCostPerM: number): void {
    this.earlier = earlier;
    this.front = front;
    this.hop = hop;
    this.margin = margin;
    this.mostCost = Infinity;
    this.detourCostPerM = detourCostPerM;
  }

  /** For driving a stretch of an arc. */
  passingCost(arc: number, fromM: number, toM: number): number {
    const { network, hop } = this;
    const lengthM = Math.abs(toM - fromM);
    const cost = network.graph.wrongWay[arc] * lengthM * hop.wrongWayCostPerM;
    // Only tunnels make one way through an outage likelier than another.
    if (!network.covered || hop.tunnelGainPerM === 0) return cost;
    return (
      cost -
      Math.min(hop.spanM, coveredM(network.strands, network.graph, network.covered, arc, fromM, toM)) *
        hop.tunnelGainPerM
    );
  }

  from(label: number): void {
    const { labels, hop } = this;
    const origin = this.earlier.onRoad[labels.origin[label]];
    const drivenM = origin.factor * hop.drivenM;
    const measured = !Number.isNaN(drivenM);
    const varianceM2 = measured ? hop.lengthVarianceM2(origin.odometerM) : NaN;
    if (measured && labels.spareM[label] === 0) {
      this.byOdometer(label, origin, drivenM, varianceM2);
      if (labels.cost[label] + slipCost(0, origin.slipping) > this.front.best.cost + COST.rival) return;
    }
    this.byFix(label, origin, drivenM, varianceM2);
  }

  /** For a label at the start of the hop. */
  withoutSlipping(label: number, mostCost: number): void {
    const { hop } = this;
    const origin = this.earlier.onRoad[this.labels.origin[label]];
    this.mostCost = mostCost;
    if (Number.isNaN(hop.drivenM)) this.byFix(label, origin, NaN, NaN);
    else this.byOdometer(label, origin, origin.factor * hop.drivenM, hop.lengthVarianceM2(origin.odometerM));
  }

  /** Adds an edge for each way that merged into a winning one, at a cost close to it. */
  recordRivals(): void {
    const { labels, arrived } = this;
    for (let i = 0; i < arrived.length; i++) {
      const { label, hypothesis, node, cost, link } = arrived[i];
      if (hypothesis.node !== node || cost > hypothesis.cost || cost > this.front.best.cost + COST.beam) continue;
      for (let merged = label; labels.previous[merged] >= 0; merged = labels.previous[merged]) {
        for (let loser = labels.loser[merged]; loser >= 0; loser = labels.loser[loser]) {
          const excess = Math.max(1e-6, labels.priority[loser] - labels.priority[merged]);
          if (excess < COST.rival) this.addEdge(label, node, cost + excess, link, 0, merged, loser);
        }
      }
    }
    while (arrived.length > 0) arrived.pop();
  }

  /** The place follows from the odometer, and the fix corrects it. */
  private byOdometer(label: number, origin: Hypothesis, drivenM: number, varianceM2: number): void {
    const { labels, emission, network } = this;
    const arc = labels.arc[label];
    const expectedM = labels.startM[label] + drivenM - labels.lengthM[label];
    const windowM = WINDOW_SIGMAS * Math.sqrt(origin.alongAlongM2 + varianceM2);
    const lowM = Math.max(0, expectedM - windowM);
    const highM = Math.min(arcLengthM(network.graph, arc), expectedM + windowM);
    if (lowM >= highM) return;
    emission.expect(origin, this.hop, varianceM2);
    emission.scan(network, arc, lowM, highM, expectedM, this.wantsStart(label));
    for (let i = 0; i < emission.count; i++) {
      const candidate = emission.candidates[i];
      const lengthM = labels.lengthM[label] + candidate.intoM - labels.startM[label];
      this.offer(label, origin, candidate, lengthM, this.hop.leapCost / 2, LINK.driven, 0);
    }
  }

  /** The place follows from the fix alone, and the length of the way to it is paid for. */
  private byFix(label: number, origin: Hypothesis, drivenM: number, varianceM2: number): void {
    const { labels, emission, network, hop } = this;
    const arc = labels.arc[label];
    const startM = labels.startM[label];
    const turned = labels.hasTurned(label);
    emission.expect(origin, hop, Infinity);
    const reachM = hop.spanM + 2 * emission.radiusM + this.margin / this.detourCostPerM - labels.lengthM[label];
    const lowM = Math.max(0, startM - (turned ? reachM : 3 * Math.sqrt(origin.alongAlongM2)));
    const highM = Math.min(arcLengthM(network.graph, arc), startM + reachM);
    if (lowM >= highM) return;
    emission.scan(network, arc, lowM, highM, 0, this.wantsStart(label));
    for (let i = 0; i < emission.count; i++) {
      const candidate = emission.candidates[i];
      const aheadM = candidate.intoM - startM;
      const leastM = labels.lengthM[label] + (turned ? Math.abs(aheadM) : aheadM);
      const eastM = hop.eastM + candidate.eastM - origin.eastM;
      const northM = hop.northM + candidate.northM - origin.northM;
      const detourM = leastM - Math.max(Math.sqrt(eastM * eastM + northM * northM), drivenM || 0);
      // A vehicle does not go backwards, but the place that it was given may have been too far on.
      const backCost = leastM < 0 ? (origin.behindM - leastM) ** 2 / (2 * hop.to.sigmaM ** 2) : 0;
      const cost = backCost + hop.leapCost + Math.max(0, detourM) * this.detourCostPerM + hop.speedCost(leastM);
      if (Number.isNaN(drivenM)) {
        this.offer(label, origin, candidate, leastM, cost, LINK.driven, 0);
        continue;
      }
      const spareM = labels.spareM[label] - (turned ? 2 * Math.max(0, -aheadM) : 0);
      const overshootM = Math.max(0, Math.min(spareM, drivenM - leastM));
      const slipM = leastM + overshootM - drivenM;
      const misfit = (slipM * slipM) / (origin.alongAlongM2 + varianceM2 + candidate.varianceM2);
      const asDriven = labels.spareM[label] > 0 && misfit < WINDOW_SIGMAS ** 2 ? misfitCost(misfit) : Infinity;
      const asSlipped =
        cost + slipCost(slipM, origin.slipping, hop.to.sigmaM) + hop.gainCost(origin.slipping) / 2 + hop.dodgedLeapCost;
      const link = asDriven < asSlipped ? LINK.driven : LINK.slipped;
      this.offer(label, origin, candidate, leastM + overshootM, Math.min(asDriven, asSlipped), link, overshootM);
    }
  }

  /** The very start of an arc is the end of the one before, unless a heading can tell them apart. */
  private wantsStart(label: number): boolean {
    const { labels } = this;
    return labels.previous[label] < 0 || labels.hasTurned(label) || !Number.isNaN(this.hop.to.east);
  }

  private offer(
    label: number,
    origin: Hypothesis,
    candidate: Candidate,
    lengthM: number,
    motionCost: number,
    link: number,
    overshootM: number,
  ): void {
    const { labels, front, trellis, hop } = this;
    const arc = labels.arc[label];
    const passingCost = this.passingCost(arc, labels.startM[label], candidate.intoM);
    const cost = labels.cost[label] + passingCost + motionCost + candidate.cost;
    if (!(cost < front.best.cost + this.margin && cost < this.mostCost)) return;
    const slipping = link === LINK.slipped;
    const hypothesis = front.rivalAt(this.index, arc, candidate.intoM, candidate.varianceM2, slipping);
    if (cost > hypothesis.cost + COST.rival) return;
    if (trellis && hypothesis.node < 0) hypothesis.node = trellis.addNode(arc);
    if (trellis) this.addEdge(label, hypothesis.node, cost, link, overshootM, -1, -1);
    if (cost >= hypothesis.cost) return;

    const previous = labels.previous[label];
    hypothesis.network = this.index;
    hypothesis.arc = arc;
    hypothesis.previousArc =
      previous >= 0 ? labels.arc[previous] : origin.network === this.index ? origin.previousArc : -1;
    hypothesis.slipping = slipping;
    hypothesis.measureM = origin.measureM + lengthM;
    hypothesis.behindM = Math.max(0, origin.behindM - lengthM);
    hypothesis.inherit(origin);
    if (Math.abs(lengthM - hop.drivenM) < TEACHING_SHARE * hop.drivenM + (slipping ? 0 : Infinity)) {
      hypothesis.lineM += lengthM;
      hypothesis.odometerM += hop.drivenM;
    }
    this.emission.update(hypothesis, candidate);
    front.setCost(hypothesis, cost);
    trellis?.place(hypothesis);
    if (trellis && previous >= 0) this.arrived.push({ label, hypothesis, node: hypothesis.node, cost, link });
  }

  /** Along the way of `label`, but for coming by `loser` in place of `merged`. */
  private addEdge(
    label: number,
    node: number,
    cost: number,
    link: number,
    overshootM: number,
    merged: number,
    loser: number,
  ): void {
    const { labels, way, trellis } = this;
    let first = label;
    for (let each = label, swapped = false; each >= 0; each = labels.previous[first]) {
      // A loser may have come round a block, through the very label that it lost to.
      first = each === merged && !swapped ? loser : each;
      swapped ||= each === merged;
      way.push(labels.arc[first]);
    }
    trellis?.addEdge(
      this.earlier.onRoad[labels.origin[first]].node,
      node,
      cost,
      link,
      labels.startM[first],
      overshootM,
    );
    for (let arc = way.pop(); arc !== undefined; arc = way.pop()) trellis?.addArc(arc);
  }
}
