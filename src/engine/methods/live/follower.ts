import { SURE_ODDS } from '../../compass/hindsight';
import type { Measurement } from '../../epochs/measurement';
import { ColumnCheck } from '../../epochs/noise/columns';
import {
  FixNoise,
  isOutlier,
  LineOffset,
  LOCAL_MEMORY_S,
  squareMissM2,
  trustOf,
  USUAL_OFFSET_M,
} from '../../epochs/noise/noise-model';
import { ReceiverJudge } from '../../epochs/noise/receiver';
import { ALONG, FACTOR, SPEED } from '../../filter/model';
import { reportedLeftM, reportedSigmaM } from '../../filter/reported';
import { VehicleFilter, type FilterSetup } from '../../filter/vehicle-filter';
import { headingDeg, wrapDeg } from '../../geodesy/distance';
import { REASON, SOURCE } from '../../positions';
import type { Network } from '../../roads/network/network';
import { Place } from '../../roads/route/route';
import { oddsOf } from '../../search/confidence';
import type { Front } from '../../search/front';
import { confidenceOf } from '../../search/path';
import { Search } from '../../search/search';
import type { Trellis } from '../../search/trellis';
import type { Settings } from '../../settings/table';
import { sourceOf } from '../estimates';
import { Doubt, doubtAt } from './doubt';
import { Pilot } from './pilot';
import { RoadAhead } from './road-ahead';

const STEP_INTERVAL_S = 1;
/** A position still rests on GPS this long after a fix, which covers the ticks of a clock between two fixes. */
const FRESH_S = 0.99;
/** With neither GPS nor odometer, the speed is carried on for this long, and then there is no position. */
const LONGEST_COAST_S = 30;
/** A correction smaller than this never moves a standing vehicle, nor any vehicle backwards. */
const HELD_WITHIN_M = 4;

const place = new Place();

/** The front of the search, with a filter along its best road. The fields describe the latest epoch; NaN is no value. */
export class Follower {
  readonly search: Search;
  readonly takesRanges: boolean;
  readonly pilot = new Pilot();
  source = SOURCE.none;
  reason = 0;
  confidence = NaN;
  sigmaM = NaN;
  /** NaN when off the lines or not placed. The rest then mean nothing. */
  routeM = NaN;
  lonDeg = NaN;
  latDeg = NaN;
  headingDeg = NaN;
  speedMps = NaN;
  factor = NaN;
  heightM = NaN;
  lagS = 0;

  private readonly isRoute: boolean;
  private readonly judge = new ReceiverJudge();
  private readonly columns = new ColumnCheck();
  private readonly offset = new LineOffset();
  private readonly noise = new FixNoise();
  private filter?: VehicleFilter;
  /** Undefined while off the lines. */
  private road?: RoadAhead;
  private doubt = new Doubt();
  /** Where the search last put the vehicle, and whether the odometer was stuck on the way there. */
  private seenM = NaN;
  private slipping = false;
  private localM2 = USUAL_OFFSET_M ** 2;
  private trust = 0;
  private leftM = 0;
  private sinceGpsS = Infinity;
  private blindS = 0;
  private lastFixS = 0;

  constructor(
    private readonly networks: Network[],
    private readonly setup: FilterSetup,
    private readonly settings: Settings,
    trellis?: Trellis,
  ) {
    this.takesRanges = setup.antennaHeightM !== undefined;
    this.isRoute = networks.every(({ isRoute }) => isRoute);
    const { offRouteM } = settings;
    this.search = new Search({ networks, offset: this.offset, offRouteM, intervalS: STEP_INTERVAL_S, trellis });
  }

  /** @param missingFixReason why the epoch has no fix, or undefined for a tick of the clock that expects none. */
  step(measurement: Measurement, index: number, missingFixReason: number | undefined): void {
    const { search } = this;
    const receiver = this.judge.add(measurement);
    if (measurement.hasFix) this.lastFixS = measurement.timeS;
    this.columns.add(measurement);
    this.columns.screen(measurement);
    const offsetM = this.offset.sigmaM(receiver, this.settings.offRouteM);
    // Misses of the filter's own would count against the receiver, so chords and the odometer judge it here.
    this.trust = trustOf(receiver, Number.isNaN(measurement.stepM) ? NaN : receiver.driftM, this.takesRanges);
    if (this.takesRanges) this.noise.setForRanges(this.filter?.biasM ?? 0, this.trust);
    else this.noise.set(receiver, offsetM, this.localM2, this.trust);

    const stepM = this.slipping && measurement.stepM === 0 ? NaN : measurement.stepM;
    if (this.filter) this.filter.topSpeedMps = receiver.topSpeedMps;
    if (this.road) this.filter?.advance(measurement, stepM, this.noise);
    const travelM = (this.filter?.mean[FACTOR] ?? 1) * stepM || (stepM === 0 ? 0 : this.speedMps * measurement.stepS);
    const reckoned = this.pilot.advance(measurement, travelM);
    if (search.add(this.isRoute ? measurement : reckoned, receiver, index) && search.front)
      this.heed(search.front, measurement);
    if (this.road) this.moveTo(this.road.renewedAt(this.filterM(), this.seenM, this.settings));
    if (this.road)
      this.filter?.observeHeading(measurement, this.filter.alongM, this.filter.variance(ALONG), travelM, this.noise);
    const measured = this.road !== undefined && this.observe(measurement, offsetM, Number.isNaN(stepM));

    const hasOdometer = !Number.isNaN(stepM);
    this.sinceGpsS = measured ? 0 : this.sinceGpsS + measurement.stepS;
    this.blindS = hasOdometer || measurement.hasFix || measured ? 0 : this.blindS + measurement.stepS;
    const usedGps = measured || (missingFixReason === undefined && this.sinceGpsS < FRESH_S);
    this.reason = usedGps ? 0 : (missingFixReason ?? REASON.no_fix) || REASON.outlier;
    this.source = sourceOf(usedGps, hasOdometer);
    if (this.road && this.filter && this.blindS <= LONGEST_COAST_S) this.report(this.road, this.filter, stepM === 0);
    else this.reportOffRoad(measurement, offsetM);
    if (!Number.isNaN(measurement.turn)) this.guidePilot(measurement, travelM);
  }

  /** The road that the latest position is on. */
  leg(): { roadId: string; forward: boolean } | undefined {
    return this.road?.legAt(this.routeM);
  }

  /** Follows the search to its best hypothesis, unless it takes the latest step for the receiver's fault. */
  private heed(front: Front, measurement: Measurement): void {
    const { best } = front;
    const { faultExcess } = this.search;
    const awayM = this.road ? this.locate().distanceToM(front.step.lonDeg, front.step.latDeg) : 0;
    this.doubt = faultExcess < 0 ? new Doubt() : doubtAt(front, this.networks);
    this.doubt.addRival(oddsOf(Math.abs(faultExcess)), awayM);
    if (faultExcess < 0) return;
    this.seenM = best.measureM;
    this.slipping = best.slipping;
    const network = this.networks[best.network];
    const before = this.road;
    const road =
      best === front.offRoad
        ? undefined
        : before?.holds(network, best)
          ? before
          : RoadAhead.of(network, best, this.settings);
    if (road && before) this.moveTo(road);
    this.road = road;
    if (!road) return;

    const filter = (this.filter ??= new VehicleFilter(road.route, this.setup));
    const alongM = road.route.toAlongM(best.measureM - road.originM);
    const gapM = alongM - filter.alongM;
    filter.topSpeedMps = front.step.topSpeedMps;
    if (!before || gapM * gapM > 9 * (best.alongAlongM2 + filter.variance(ALONG)) + 100) {
      filter.placeAt(road.route, alongM, 2 * Math.sqrt(best.alongAlongM2) + 2, measurement.heightM, this.noise);
      this.routeM = NaN;
    } else if (best.slipping || road !== before) filter.addNoise(ALONG, gapM * gapM);
  }

  private guidePilot(measurement: Measurement, travelM: number): void {
    const { pilot, filter, road } = this;
    const isPlaced = !Number.isNaN(this.routeM);
    const isSure = isPlaced && this.confidence > confidenceOf(SURE_ODDS);
    const { lonDeg, latDeg } = isPlaced ? this : measurement;
    pilot.placeAt(lonDeg, latDeg, isSure, travelM);
    if (isSure && road && filter) pilot.sight(road.route, filter.alongM, this.sigmaM);
  }

  private filterM(): number {
    const { road, filter } = this;
    if (!road || !filter) return NaN;
    return road.originM + road.route.toCentreM(filter.alongM) + filter.alongM - road.route.clamp(filter.alongM);
  }

  /** Keeps the filter at its `route_m` on another drawing of the road. */
  private moveTo(road: RoadAhead): void {
    if (road === this.road || !this.filter) return;
    this.filter.mean[ALONG] = road.route.toAlongM(this.filterM() - road.originM);
    this.filter.route = road.route;
    this.road = road;
  }

  private locate(): Place {
    return this.filter?.route.locate(this.filter.alongM, place) ?? place;
  }

  /** Returns whether GPS had a say. */
  private observe(measurement: Measurement, offsetM: number, bySpeed: boolean): boolean {
    const { filter, road, search } = this;
    if (!filter || !road || (search.faultExcess < 0 && !measurement.ranges)) return false;
    if (bySpeed) filter.observeSpeed(measurement.speedMps);
    // Where the filter is unsure of its place, the bends must be those at the search's.
    const { front } = search;
    const isFresh = front?.step.timeS === measurement.timeS && filter.variance(ALONG) > front.best.alongAlongM2;
    const aboutM = isFresh ? road.route.toAlongM(this.seenM - road.originM) : filter.alongM;
    if (measurement.ranges) {
      // Far from the truth no signal looks direct, so the free position brings the filter within reach first.
      if (measurement.hasFix) filter.approachFix(measurement, aboutM);
      return filter.observeRanges(measurement, filter.guess());
    }
    if (!measurement.hasFix) return false;
    const { lonDeg, latDeg, newsS } = measurement;
    road.route.locate(aboutM, place);
    const aheadM2 = Math.max(0, place.aheadM(lonDeg, latDeg) ** 2 - filter.variance(ALONG));
    this.localM2 +=
      Math.min(1, newsS / LOCAL_MEMORY_S) *
      (squareMissM2(place.leftM(lonDeg, latDeg) - this.offset.laneM, aheadM2) - this.localM2);
    // With no odometer, a trusted receiver that misses the filter shows the filter to be late.
    const localM2 = bySpeed ? this.localM2 * (1 - this.trust) : this.localM2;
    filter.observeFix(measurement, aboutM, this.noise.set(this.judge.quality, offsetM, localM2, this.trust));
    return !isOutlier(this.locate().distanceToM(lonDeg, latDeg), offsetM);
  }

  private report(road: RoadAhead, filter: VehicleFilter, standing: boolean): void {
    const { route, originM } = road;
    const filterM = this.filterM();
    const routeM = originM + route.toCentreM(filter.alongM);
    const moveM = routeM - this.routeM;
    if (!(Math.abs(moveM) <= HELD_WITHIN_M) || (moveM > 0 && !standing)) {
      this.routeM = routeM;
      this.leftM = reportedLeftM(filter.leftM, this.settings);
    }
    route.locate(route.toAlongM(this.routeM - originM), place).moveLeft(this.leftM);
    this.lonDeg = wrapDeg(place.lonDeg);
    this.latDeg = place.latDeg;
    this.headingDeg = headingDeg(place.east, place.north);

    const doubt = Object.assign(new Doubt(), this.doubt);
    for (const { afterM, odds } of road.choices)
      if (afterM >= this.seenM && afterM < filterM) doubt.addRival(odds, filterM - afterM);
    if (filterM - routeM > HELD_WITHIN_M) doubt.addRival((filterM - routeM) / this.settings.offRouteM, 0);
    this.confidence = confidenceOf(doubt.odds);
    this.sigmaM = reportedSigmaM(
      filter.variance(ALONG),
      this.takesRanges,
      doubt.varianceM2 + (filterM - this.routeM) ** 2,
    );
    this.speedMps = Math.max(0, filter.mean[SPEED]);
    this.factor = filter.mean[FACTOR];
    this.heightM = filter.heightM;
    this.lagS = filter.lagS;
  }

  private reportOffRoad(measurement: Measurement, offsetM: number): void {
    const { front } = this.search;
    this.routeM = this.lonDeg = this.latDeg = this.confidence = this.sigmaM = NaN;
    this.source = SOURCE.none;
    if (!front || this.road) return;
    const isFaulty = this.search.faultExcess < 0 && measurement.hasFix;
    this.source = SOURCE.off_road;
    this.reason = isFaulty ? REASON.outlier : this.isRoute ? REASON.off_route : REASON.no_road_nearby;
    const blindM =
      measurement.hasFix && !isFaulty
        ? 0
        : (front.step.topSpeedMps / 2) * (measurement.timeS - Math.min(front.step.timeS, this.lastFixS) + 1);
    this.confidence = confidenceOf(this.doubt.odds + blindM / this.settings.offRouteM);
    this.sigmaM = Math.sqrt(offsetM ** 2 + blindM ** 2 + this.doubt.varianceM2);
  }
}
