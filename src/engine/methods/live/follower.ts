import { REASON, SOURCE } from '../../positions';
import { Place, type Route } from '../../roads/route/route';
import type { Settings } from '../../settings/table';
import { sourceOf } from '../estimates';
import { isOutlier } from '../filter/fix-quality';
import type { Hypothesis } from '../filter/hypothesis';
import { ALONG, FACTOR, HEIGHT, LAG, SPEED } from '../../filter/model';
import { reportedLeftM, reportedSigmaM, LIVE_SIGMA_SHARE } from '../../filter/reported';
import type { Measurement } from '../../epochs/measurement';
import { Tracker, type TrackerSetup } from '../filter/tracker';

/** A position still rests on GPS this long after a fix, which covers the ticks of a clock between two fixes. */
const FRESH_S = 0.99;
/** With neither GPS nor odometer, the speed is carried on for this long, and then there is no position. */
const LONGEST_COAST_S = 30;
/** A correction smaller than this never moves a standing vehicle, nor any vehicle backwards. */
const HELD_WITHIN_M = 4;
const NEW_RUN_BEYOND_M = 150;

const place = new Place();

/** The tracker's best hypothesis, as a position fit to show. The fields describe the latest epoch. */
export class Follower {
  /** Undefined when off the route or not placed. */
  route?: Route;
  /** Whether this epoch does not follow on from the one before. */
  fresh = true;
  alongM = NaN;
  leftM = 0;
  speedMps = NaN;
  sigmaM = NaN;
  factor = NaN;
  heightM = NaN;
  lagS = 0;
  source = SOURCE.none;
  reason = 0;
  readonly takesRanges: boolean;
  private readonly tracker: Tracker;
  private sinceGpsS = Infinity;
  private blindS = 0;

  constructor(
    setup: Omit<TrackerSetup, 'keepStory'>,
    private readonly settings: Settings,
  ) {
    this.takesRanges = setup.antennaHeightM !== undefined;
    this.tracker = new Tracker({ ...setup, keepStory: false });
  }

  /** @param missingFixReason why the epoch has no fix, or undefined for a tick of the clock that expects none. */
  step(measurement: Measurement, missingFixReason: number | undefined): void {
    const best = this.tracker.step(measurement);
    const hasOdometer = best?.mode === 'on' && !Number.isNaN(measurement.stepM);
    const measured = best !== undefined && best.measured && !this.rejects(best, measurement);
    this.sinceGpsS = measured ? 0 : this.sinceGpsS + measurement.stepS;
    this.blindS = hasOdometer || measurement.hasFix || measured ? 0 : this.blindS + measurement.stepS;
    const usedGps = measured || (missingFixReason === undefined && this.sinceGpsS < FRESH_S);
    this.reason = usedGps ? 0 : (missingFixReason ?? REASON.no_fix) || REASON.outlier;
    this.source = sourceOf(usedGps, hasOdometer);
    if (best?.mode === 'off') [this.source, this.reason] = [SOURCE.off_road, REASON.off_route];
    else if (!best || this.blindS > LONGEST_COAST_S) this.source = SOURCE.none;
    else return this.follow(best, measurement);
    this.route = undefined;
  }

  private rejects({ filter }: Hypothesis, measurement: Measurement): boolean {
    if (measurement.ranges) return false;
    const distanceM = filter.route.locate(filter.alongM, place).distanceToM(measurement.lonDeg, measurement.latDeg);
    return isOutlier(distanceM, this.tracker.quality.scaleM);
  }

  private follow({ filter, mode }: Hypothesis, measurement: Measurement): void {
    const alongM = filter.route.clamp(filter.alongM);
    const moveM = alongM - this.alongM;
    this.fresh =
      filter.route !== this.route || moveM < -NEW_RUN_BEYOND_M || moveM > 50 * measurement.stepS + NEW_RUN_BEYOND_M;
    const standing = mode === 'on' && measurement.stepM === 0;
    if (this.fresh || Math.abs(moveM) > HELD_WITHIN_M || (moveM > 0 && !standing)) {
      this.alongM = alongM;
      this.leftM = reportedLeftM(filter.leftM, this.settings);
    }
    this.route = filter.route;
    this.speedMps = Math.max(0, filter.mean[SPEED]);
    this.sigmaM = reportedSigmaM(filter.variance(ALONG) + (filter.alongM - this.alongM) ** 2, LIVE_SIGMA_SHARE);
    this.factor = filter.mean[FACTOR];
    this.heightM = filter.size > HEIGHT ? filter.mean[HEIGHT] : NaN;
    this.lagS = filter.mean[LAG];
  }
}
