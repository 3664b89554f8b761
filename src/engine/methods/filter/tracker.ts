import { distanceM } from '../../geodesy/distance';
import { findFeet, type Foot } from '../../roads/route/feet';
import { Place, type Route } from '../../roads/route/route';
import { COST, farCost, jumpCost, misfitCost, offRouteCost, startCost } from './costs';
import { FixQuality } from './fix-quality';
import { Hypothesis, type Mode } from './hypothesis';
import { ALONG, FACTOR, HEIGHT, MODEL } from '../../filter/model';
import { ReceiverHealth } from './receiver-health';
import type { Measurement } from '../../epochs/measurement';
import { VehicleFilter, type FilterSetup } from '../../filter/vehicle-filter';

export interface TrackerSetup extends FilterSetup {
  /** The line in each direction that may be driven. */
  routes: Route[];
  offRouteM: number;
  /** Whether hypotheses remember their past. Without it, memory stays bounded. */
  keepStory: boolean;
}

const MOST_HYPOTHESES = 10;
/** Lanes and the map's own error, added to the GPS error when a fix is compared with the line. */
const LINE_SIGMA_M = 4;
/** A best hypothesis more than three sigma from the fix sends the search over the whole route. */
const DOUBTFUL_MISFIT = 9;
const HINT_REACH_M = 100;

const place = new Place();

/**
 * Follows a vehicle along a route, one epoch at a time, with a few competing Kalman filters. They differ in what a single
 * Gaussian cannot hold: the direction, the lap, which pass of a retraced street, a stuck odometer, being off the route.
 */
export class Tracker {
  readonly quality = new FixQuality();
  private readonly health = new ReceiverHealth();
  private hypotheses: Hypothesis[] = [];
  /** The cost of calling every fix so far wrong, which is what starting afresh means. */
  private restartCost = 0;
  private readonly lastFix = { lonDeg: NaN, latDeg: NaN };
  private sinceFixS = Infinity;
  /** By the odometer; NaN when not known. */
  private sinceFixM = NaN;

  constructor(private readonly setup: TrackerSetup) {}

  /** Returns the best hypothesis, or undefined before the first fix. */
  step(measurement: Measurement): Hypothesis | undefined {
    this.sinceFixS += measurement.stepS;
    this.sinceFixM += measurement.stepM;
    for (const hypothesis of this.hypotheses) this.advance(hypothesis, measurement);
    if (measurement.hasFix) this.weighFix(measurement);
    else for (const hypothesis of this.hypotheses) this.update(hypothesis, measurement, hypothesis.filter.alongM);
    if (this.setup.keepStory) for (const hypothesis of this.hypotheses) remember(hypothesis);
    return this.hypotheses[0];
  }

  private advance(hypothesis: Hypothesis, measurement: Measurement): void {
    hypothesis.jumped = hypothesis.measured = false;
    if (hypothesis.mode === 'off') {
      hypothesis.awayM += Number.isNaN(measurement.stepM) ? MODEL.usualSpeedMps * measurement.stepS : measurement.stepM;
      return;
    }
    hypothesis.filter.advance(measurement, hypothesis.mode === 'stuck' ? NaN : measurement.stepM, this.quality.noise);
    if (measurement.stepM > 0) hypothesis.mode = 'on';
  }

  private weighFix(measurement: Measurement): void {
    const { quality, health, lastFix, sinceFixM, sinceFixS } = this;
    const movedM = distanceM(lastFix.lonDeg, lastFix.latDeg, measurement.lonDeg, measurement.latDeg);
    health.note({ gapS: sinceFixS, drivenM: sinceFixM, movedM }, measurement.hdop, quality.agreesWithRoute);
    const scaleM = Math.max(quality.scaleM, health.scaleM);
    const standing = !(sinceFixM > 0) && movedM < (sinceFixM === 0 ? 3 : 1) * sinceFixS;
    const newsS = sinceFixS * (standing ? 0.15 : 1);
    const weight = Math.min(1, newsS / COST.memoryS);
    const sigmaM = Math.sqrt(scaleM ** 2 + LINE_SIGMA_M ** 2);
    const offRouteM = Math.max(this.setup.offRouteM * health.distrust, 4 * scaleM);

    this.branchWhereUnsure(measurement, sigmaM);
    for (const hypothesis of this.hypotheses) this.measureMisfit(hypothesis, measurement, sigmaM);
    const leader = this.hypotheses.at(0);
    if (!leader || leader.mode === 'off' || leader.misfit > DOUBTFUL_MISFIT)
      this.search(measurement, sigmaM, offRouteM);

    // Off the route the vehicle still cannot outrun its odometer, so fixes that do are errors, not a detour.
    const leapCost = misfitCost((Math.max(0, movedM - 1.1 * sinceFixM - sigmaM) / sigmaM || 0) ** 2, 1);
    const offMisfit = (offRouteM / sigmaM) ** 2;
    const beyond = this.hypotheses.every(({ mode, misfit }) => mode === 'off' || misfit > offMisfit);
    const offCost = offRouteCost(offMisfit, weight, beyond) + leapCost / 2;
    for (const hypothesis of this.hypotheses) {
      hypothesis.cost += hypothesis.mode === 'off' ? offCost : misfitCost(hypothesis.misfit, weight);
    }
    this.restartCost += weight * COST.outlier;
    this.prune(sigmaM);

    const best = this.hypotheses[0];
    if (best.mode !== 'off') {
      const { route } = best.filter;
      route.locate(best.aboutM, place);
      const aheadM2 = Math.max(
        0,
        place.aheadM(measurement.lonDeg, measurement.latDeg) ** 2 - best.filter.variance(ALONG),
      );
      quality.learn(
        place.leftM(measurement.lonDeg, measurement.latDeg),
        aheadM2,
        sinceFixS,
        beyond ? 0 : newsS,
        health.distrust,
      );
    }
    for (const hypothesis of this.hypotheses) this.update(hypothesis, measurement, hypothesis.aboutM);
    lastFix.lonDeg = measurement.lonDeg;
    lastFix.latDeg = measurement.latDeg;
    this.sinceFixS = this.sinceFixM = 0;
  }

  /** Where a hypothesis spans bends, it is linearised at the fix's foot, and split when there are several. */
  private branchWhereUnsure(measurement: Measurement, sigmaM: number): void {
    for (let i = this.hypotheses.length - 1; i >= 0; i--) {
      const hypothesis = this.hypotheses[i];
      const { alongM, route } = hypothesis.filter;
      const doubtM = Math.sqrt(hypothesis.filter.variance(ALONG));
      hypothesis.aboutM = alongM;
      if (hypothesis.mode === 'off' || doubtM < sigmaM) continue;
      const reachM = 4 * doubtM + 2 * sigmaM;
      const feet = this.feetOf(route, measurement, alongM - reachM, alongM + reachM, 3 * sigmaM);
      feet.slice(0, MOST_HYPOTHESES).forEach((foot, rank) => {
        const branch = rank === 0 ? hypothesis : hypothesis.branch(hypothesis.mode, 0);
        branch.aboutM = alongM + ((foot.alongM - alongM) * doubtM ** 2) / (doubtM ** 2 + sigmaM ** 2);
        if (rank > 0) this.hypotheses.push(branch);
      });
    }
  }

  private feetOf(route: Route, measurement: Measurement, fromM: number, toM: number, marginM: number): Foot[] {
    const { hintVertex, lonDeg, latDeg } = measurement;
    if (Number.isNaN(hintVertex)) return findFeet(route, lonDeg, latDeg, { fromM, toM, marginM });
    const hintM = route.alongAtVertexM(hintVertex);
    return findFeet(route, lonDeg, latDeg, { fromM: hintM - HINT_REACH_M, toM: hintM + HINT_REACH_M, marginM });
  }

  private measureMisfit(hypothesis: Hypothesis, measurement: Measurement, sigmaM: number): void {
    if (hypothesis.mode === 'off') return;
    const { filter, aboutM } = hypothesis;
    const offM = filter.route.locate(aboutM, place).distanceToM(measurement.lonDeg, measurement.latDeg);
    // When every signal is reflected the free position strays, but it explains the ranges no better than the truth does.
    const belief = Math.min(1, Math.max(0.01, hypothesis.outdone / COST.outdone) ** 2);
    const backM = Math.max(0, hypothesis.furthestM - aboutM);
    hypothesis.misfit =
      (belief * offM ** 2 + backM ** 2) / sigmaM ** 2 + (aboutM - filter.alongM) ** 2 / filter.variance(ALONG);
  }

  /** Adds a hypothesis at each pass of the route near the fix, and one off the route when there is none. */
  private search(measurement: Measurement, sigmaM: number, offRouteM: number): void {
    const origins = [...this.hypotheses];
    let nearestM = Infinity;
    for (const route of this.setup.routes) {
      const known = origins.find((origin) => origin.filter.route === route);
      const fromM = route.closed && known ? known.filter.alongM - route.lengthM / 4 : 0;
      const feet = this.feetOf(route, measurement, fromM, Infinity, 2 * sigmaM);
      nearestM = Math.min(nearestM, feet[0].distanceM);
      for (const foot of feet.slice(0, MOST_HYPOTHESES)) {
        if (foot.distanceM < offRouteM || origins.length === 0) this.jumpTo(route, foot, origins, measurement, sigmaM);
      }
    }
    const leaver = origins.find((origin) => origin.mode !== 'off') ?? this.hypotheses[0];
    if (nearestM > offRouteM / 2 && leaver.mode !== 'off') {
      // Starting off the route is as ordinary as a depot.
      this.hypotheses.push(leaver.branch('off', origins.length === 0 ? COST.leave / 2 : COST.leave));
    }
  }

  /** Adds the cheapest way of getting to a foot, from any hypothesis or from nothing. */
  private jumpTo(route: Route, foot: Foot, origins: Hypothesis[], measurement: Measurement, sigmaM: number): void {
    const misfit = (foot.distanceM / sigmaM) ** 2;
    const add = (origin: Hypothesis | undefined, mode: Mode, cost: number): void => {
      const covers = (rival: Hypothesis): boolean =>
        rival.mode === mode &&
        rival.filter.route === route &&
        rival.cost <= cost &&
        Math.abs(rival.aboutM - foot.alongM) < 2 * sigmaM + foot.distanceM / 2;
      if (cost > (origins.at(0)?.cost ?? cost) + COST.beam || this.hypotheses.some(covers)) return;
      const filter = origin ? origin.filter.clone() : new VehicleFilter(route, this.setup);
      filter.placeAt(route, foot.alongM, 3 * sigmaM + foot.distanceM, measurement.heightM, this.quality.noise);
      // A slip may equally be a scale that is further out than was thought.
      if (origin?.mode === 'on' && mode === 'on') filter.addNoise(FACTOR, MODEL.factorSigma ** 2);
      const hypothesis = new Hypothesis(filter, mode, cost, origin?.story);
      hypothesis.misfit = misfit;
      this.hypotheses.push(hypothesis);
    };

    let origin: Hypothesis | undefined;
    let cost = this.restartCost + startCost(route, foot.alongM);
    for (const candidate of origins) {
      const total = candidate.cost + jumpCost(candidate, route, foot.alongM, misfit, this.sinceFixM >= 0);
      if (total < cost) [origin, cost] = [candidate, total];
    }
    add(origin, origin?.mode === 'stuck' ? 'stuck' : 'on', cost);

    if (this.sinceFixM !== 0) return;
    const behind = origins.find(
      ({ mode, filter }) => mode === 'on' && filter.route === route && filter.alongM < foot.alongM,
    );
    if (behind) add(behind, 'stuck', behind.cost + COST.stuck + farCost(foot.alongM - behind.filter.alongM));
  }

  /** Keeps the best few, best first, and of those that agree only the best. */
  private prune(sigmaM: number): void {
    if (this.hypotheses.length === 1) return;
    const kept: Hypothesis[] = [];
    for (const hypothesis of this.hypotheses.sort((a, b) => a.cost - b.cost)) {
      if (kept.length === MOST_HYPOTHESES || hypothesis.cost > this.hypotheses[0].cost + COST.beam) break;
      const agrees = (other: Hypothesis): boolean =>
        other.mode === hypothesis.mode &&
        (other.mode === 'off' ||
          (other.filter.route === hypothesis.filter.route && Math.abs(other.aboutM - hypothesis.aboutM) < sigmaM));
      if (!kept.some(agrees)) kept.push(hypothesis);
    }
    this.hypotheses = kept;
  }

  private update(hypothesis: Hypothesis, measurement: Measurement, aboutM: number): void {
    if (hypothesis.mode === 'off') return;
    const { filter } = hypothesis;
    if (hypothesis.mode === 'stuck' || Number.isNaN(measurement.stepM)) filter.observeSpeed(measurement.speedMps);
    if (measurement.ranges) {
      // Far from the truth no signal looks direct, so the free position brings the filter within reach first.
      if (measurement.hasFix) filter.approachFix(measurement, aboutM);
      hypothesis.measured = filter.observeRanges(measurement, filter.guess());
      if (hypothesis.measured && measurement.hasFix)
        hypothesis.noteOutdone(measurement.freeFit - filter.rangeFit, measurement.newsS);
    } else if (measurement.hasFix) {
      filter.observeFix(measurement, aboutM, this.quality.noise);
      hypothesis.measured = true;
    }
    if (!measurement.hasFix) return;
    const fadedM = (hypothesis.furthestM - filter.alongM) * Math.exp(-this.sinceFixS / 60);
    hypothesis.furthestM = filter.alongM + Math.max(0, fadedM);
  }
}

function remember(hypothesis: Hypothesis): void {
  const { filter, mode, jumped, story } = hypothesis;
  const { route, alongM, leftM } = filter;
  const heightM = filter.size > HEIGHT ? filter.mean[HEIGHT] : NaN;
  hypothesis.story = { previous: story, route, mode, alongM, leftM, heightM, jumped };
}
