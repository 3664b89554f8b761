import { OmmgpsError } from '../../errors';
import { headingDeg, wrapDeg } from '../../geodesy/distance';
import { solveGnss } from '../../gnss/solve';
import type { MatchContext } from '../../match';
import { OdometerMender } from '../../odometer/mender';
import { extrapolatedShare } from '../../odometer/series';
import { REASON, REASONS, SOURCE, SOURCES, type Reason, type Source } from '../../positions';
import type { RouteLine } from '../../roads/plan';
import { Place } from '../../roads/route/route';
import { resolveSettings, type Settings } from '../../settings/table';
import type { RawGnss } from '../../trip';
import { FreeFilter } from '../../gnss/reflections/free-filter';
import { antennaHeightOf } from '../../gnss/reflections/height';
import { MODEL } from '../../filter/model';
import { Measurement } from '../../epochs/measurement';
import { routesOf } from '../measurements';
import { Follower } from './follower';

/** What a vehicle reports at one moment. Leave out what it lacks. */
export interface LiveEpoch {
  /** UTC milliseconds since 1970. */
  timeMs: number;
  lonDeg?: number;
  latDeg?: number;
  hdop?: number;
  /** Cumulative metres, read at `timeMs`. Resets and roll-overs are survived. */
  odometerM?: number;
  /** Instead of coordinates: the pseudoranges of epoch number `gnssEpoch` (default 0) of these observations. */
  gnss?: RawGnss;
  gnssEpoch?: number;
}

/** As the output fields of the same names. NaN stands for no value. */
export interface LivePosition {
  timeMs: number;
  lonDeg: number;
  latDeg: number;
  source: Source;
  reason: Reason;
  /** From the start of the line in the direction of travel. It keeps rising round a closed loop. */
  routeM: number;
  /** False when the vehicle drives against the way that the line is drawn. */
  forward: boolean;
  speedMps: number;
  headingDeg: number;
  sigmaM: number;
  odometerFactor: number;
}

const place = new Place();

/** Follows one vehicle along one route line as its reports come in. Time and memory for each are constant. */
export class LiveMatcher {
  private readonly line: RouteLine;
  private readonly settings: Settings;
  private readonly measurement = new Measurement();
  private readonly odometer = new OdometerMender();
  private readonly free: FreeFilter;
  private follower?: Follower;
  private readonly lastFix = { lonDeg: NaN, latDeg: NaN };
  private timeMs = NaN;
  private rangesTimeMs = NaN;
  /** The mended odometer at the previous epoch, and what has been guessed since its last reading. */
  private counted = { distanceM: NaN, run: -1, stepM: NaN, timeMs: NaN, gapS: NaN };
  private guessedM = 0;

  /** @throws OmmgpsError unless the context's guide is a route that is one line. */
  constructor(
    private readonly context: MatchContext,
    settings: Partial<Settings> = {},
  ) {
    const lines = context.guide?.lines;
    if (!lines || 'graph' in lines) {
      const problem = 'Live matching needs a route that is one line: choosing among roads would need later fixes.';
      throw new OmmgpsError('unsupported', problem, 'Give the line as the guide, or use matchTrip on the whole trip.');
    }
    this.line = lines;
    this.settings = resolveSettings(settings);
    this.free = new FreeFilter(antennaHeightOf(context, this.settings), context.geoid);
  }

  /** @throws OmmgpsError when `timeMs` is before the previous epoch's. The matcher is then as it was. */
  step(epoch: LiveEpoch): LivePosition {
    const { measurement } = this;
    if (!Number.isFinite(epoch.timeMs) || epoch.timeMs < this.timeMs) {
      const problem = `The time ${epoch.timeMs} is not a time at or after the previous epoch's (${this.timeMs}).`;
      throw new OmmgpsError('bad-value', problem, 'Give epochs in time order, in milliseconds since 1970.');
    }
    const missingFixReason = epoch.gnss ? this.readRanges(epoch, epoch.gnss) : this.readFix(epoch);
    const stepS = (epoch.timeMs - this.timeMs) / 1000 || 0;
    measurement.advance(stepS, this.odometerStepM(epoch), 0);
    this.timeMs = epoch.timeMs;
    if (measurement.hasFix) [this.lastFix.lonDeg, this.lastFix.latDeg] = [measurement.lonDeg, measurement.latDeg];
    // Whether the filter needs a height is known only once it has seen what kind of GPS there is.
    if (measurement.hasFix) this.follower ??= this.newFollower(epoch.gnss !== undefined);
    this.follower?.step(measurement, missingFixReason);
    return this.position(missingFixReason);
  }

  private newFollower(hasRanges: boolean): Follower {
    const { context, settings } = this;
    const antennaHeightM = hasRanges ? antennaHeightOf(context, settings) : undefined;
    const routes = routesOf(this.line, settings, true);
    return new Follower(
      { routes, antennaHeightM, offRouteM: settings.offRouteM, lagSigmaS: MODEL.columnLagSigmaS },
      settings,
    );
  }

  private readFix({ lonDeg = NaN, latDeg = NaN, hdop = NaN }: LiveEpoch): number {
    const placed = Number.isFinite(lonDeg) && Math.abs(latDeg) <= 90;
    Object.assign(this.measurement, { lonDeg: placed ? lonDeg : NaN, latDeg, hdop, speedMps: NaN, ranges: undefined });
    return placed ? 0 : REASON.no_fix;
  }

  private readRanges(epoch: LiveEpoch, gnss: RawGnss): number {
    const [lonDeg, latDeg] = Number.isNaN(this.lastFix.lonDeg) ? this.line.lonLatDeg : Object.values(this.lastFix);
    const options = { epochs: [epoch.gnssEpoch ?? 0], near: { lonDeg, latDeg } };
    const { fixes, ranges } = solveGnss(gnss, this.context, this.settings, () => undefined, options);
    this.free.step((epoch.timeMs - this.rangesTimeMs) / 1000 || 0, fixes, ranges, 0);
    this.rangesTimeMs = epoch.timeMs;
    const { measurement, free } = this;
    [measurement.lonDeg, measurement.latDeg, measurement.heightM] = [free.lonDeg, free.latDeg, free.heightM];
    [measurement.speedMps, measurement.peakDbHz, measurement.freeFit] = [free.speedMps, free.peakDbHz, free.fit];
    measurement.ranges = ranges.first[1] > 0 && (!this.follower || this.follower.takesRanges) ? ranges : undefined;
    return fixes.reason[0];
  }

  /** Between readings the last speed is carried on, and the next reading makes up the difference. */
  private odometerStepM({ timeMs, odometerM = NaN }: LiveEpoch): number {
    const { odometer, counted, guessedM } = this;
    if (!odometer.push(timeMs / 1000, odometerM)) {
      this.guessedM = counted.stepM * extrapolatedShare((timeMs - counted.timeMs) / 1000, counted.gapS);
      return this.guessedM - guessedM;
    }
    const stepM = odometer.run >= 0 && odometer.run === counted.run ? odometer.distanceM - counted.distanceM : NaN;
    this.counted = {
      distanceM: odometer.distanceM,
      run: odometer.run,
      stepM,
      timeMs,
      gapS: (timeMs - counted.timeMs) / 1000,
    };
    this.guessedM = 0;
    return stepM - guessedM;
  }

  private position(missingFixReason: number): LivePosition {
    const { follower } = this;
    const position: LivePosition = {
      timeMs: this.timeMs,
      lonDeg: NaN,
      latDeg: NaN,
      source: SOURCES[follower?.source ?? SOURCE.none],
      reason: REASONS[follower?.reason ?? missingFixReason],
      routeM: NaN,
      forward: true,
      speedMps: NaN,
      headingDeg: NaN,
      sigmaM: NaN,
      odometerFactor: NaN,
    };
    if (follower?.source === SOURCE.off_road) return { ...position, ...this.lastFix };
    if (!follower?.route) return position;
    follower.route.locate(follower.alongM, place).moveLeft(follower.leftM);
    return {
      ...position,
      lonDeg: wrapDeg(place.lonDeg),
      latDeg: place.latDeg,
      routeM: follower.route.toCentreM(follower.alongM),
      forward: !follower.route.shape.reversed,
      speedMps: follower.speedMps,
      headingDeg: headingDeg(place.east, place.north),
      sigmaM: follower.sigmaM,
      odometerFactor: Number.isNaN(this.counted.distanceM) ? NaN : follower.factor,
    };
  }
}
