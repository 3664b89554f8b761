import { LAG_SIGMA_S } from '../../epochs/epochs';
import { Measurement } from '../../epochs/measurement';
import { StaleFixes } from '../../epochs/stale-fixes';
import { OmmgpsError } from '../../errors';
import { FreeFilter } from '../../gnss/reflections/free-filter';
import { antennaHeightOf } from '../../gnss/reflections/height';
import { solveGnss } from '../../gnss/solve';
import { msg } from '../../message';
import { Gyro } from '../../odometer/gyro';
import { OdometerMender } from '../../odometer/mender';
import { extrapolatedShare } from '../../odometer/series';
import { REASON, REASONS, SOURCE, SOURCES, type Reason, type Source } from '../../positions';
import type { MatchContext } from '../../roads/guide';
import type { Network } from '../../roads/network/network';
import { resolveSettings, type Settings } from '../../settings/table';
import type { RawGnss } from '../../trip';
import { Follower } from './follower';

/** What a vehicle reports at one moment. Leave out what it lacks. */
export interface LiveEpoch {
  /** UTC milliseconds since 1970. */
  timeMs: number;
  lonDeg?: number;
  latDeg?: number;
  hdop?: number;
  /** As the receiver reports them, like the columns of a `Track`. */
  accuracyM?: number;
  speedMps?: number;
  headingDeg?: number;
  /** Cumulative metres, read at `timeMs`. Resets and roll-overs are survived. */
  odometerM?: number;
  /** At `timeMs`, and at least every 3 s. Its sign, unit and bias are learnt at the first corners. */
  yawRate?: number;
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
  /** From the start of the line in the direction of travel. It keeps rising round a closed loop. On roads, from the first fix. */
  routeM: number;
  /** False when the vehicle drives against the way that the line is drawn. */
  forward: boolean;
  speedMps: number;
  headingDeg: number;
  sigmaM: number;
  odometerFactor: number;
  confidence: number;
  /** The id of the road or route that the position is on; empty when it is on none. */
  roadId: string;
}

/** Follows one vehicle along a route, a layer of routes or roads, as its reports come in. Time and memory for each are bounded. */
export class LiveMatcher {
  private readonly networks: Network[];
  private readonly stale = new StaleFixes();
  private readonly settings: Settings;
  private readonly measurement = new Measurement();
  private readonly odometer = new OdometerMender();
  private readonly gyro = new Gyro();
  private readonly free: FreeFilter;
  private follower?: Follower;
  private readonly lastFix = { lonDeg: NaN, latDeg: NaN };
  private timeMs = NaN;
  private rangesTimeMs = NaN;
  /** The mended odometer at the previous epoch, and what has been guessed since its last reading. */
  private counted = { distanceM: NaN, run: -1, stepM: NaN, timeMs: NaN, gapS: NaN };
  private guessedM = 0;

  /** @throws OmmgpsError when the context has no lines. */
  constructor(
    private readonly context: MatchContext,
    settings: Partial<Settings> = {},
  ) {
    this.networks = [context.guide, context.roads].flatMap((guide) => guide?.network ?? []);
    if (this.networks.length === 0) {
      throw new OmmgpsError(
        'missing-input',
        msg`Live matching needs lines to match to.`,
        msg`Give a route or roads as the guide.`,
      );
    }
    this.settings = resolveSettings(settings);
    this.free = new FreeFilter(antennaHeightOf(context, this.settings), context.geoid);
  }

  /** @throws OmmgpsError when `timeMs` is before the previous epoch's. The matcher is then as it was. */
  step(epoch: LiveEpoch): LivePosition {
    const { measurement } = this;
    if (!Number.isFinite(epoch.timeMs) || epoch.timeMs < this.timeMs) {
      const problem = msg`The time ${epoch.timeMs} is not a time at or after the previous epoch's (${this.timeMs}).`;
      throw new OmmgpsError('bad-value', problem, msg`Give epochs in time order, in milliseconds since 1970.`);
    }
    const missingFixReason = epoch.gnss ? this.readRanges(epoch, epoch.gnss) : this.readFix(epoch);
    const stepS = (epoch.timeMs - this.timeMs) / 1000 || 0;
    measurement.advance(stepS, this.odometerStepM(epoch), 0);
    this.gyro.push(measurement.timeS, epoch.yawRate ?? NaN);
    measurement.turn = this.gyro.turnUntil(measurement.timeS);
    this.timeMs = epoch.timeMs;
    // Whether the filter needs a height is known only once it has seen what kind of GPS there is.
    if (measurement.hasFix) this.follower ??= this.newFollower(epoch.gnss !== undefined);
    this.follower?.step(measurement, 0, missingFixReason);
    if (measurement.hasFix && this.follower?.reason !== REASON.outlier) {
      [this.lastFix.lonDeg, this.lastFix.latDeg] = [measurement.lonDeg, measurement.latDeg];
    }
    return this.position(missingFixReason);
  }

  private newFollower(hasRanges: boolean): Follower {
    const { context, settings } = this;
    const antennaHeightM = hasRanges ? antennaHeightOf(context, settings) : undefined;
    return new Follower(this.networks, { antennaHeightM, lagSigmaS: LAG_SIGMA_S.column }, settings);
  }

  private readFix(epoch: LiveEpoch): number {
    const {
      lonDeg = NaN,
      latDeg = NaN,
      odometerM = NaN,
      hdop = NaN,
      accuracyM = NaN,
      speedMps = NaN,
      headingDeg = NaN,
    } = epoch;
    const placed = Number.isFinite(lonDeg) && Math.abs(latDeg) <= 90;
    const reason = !placed
      ? REASON.no_fix
      : this.stale.isStale(epoch.timeMs / 1000, lonDeg, latDeg, odometerM, speedMps)
        ? REASON.stale_fix
        : 0;
    Object.assign(this.measurement, {
      lonDeg: reason ? NaN : lonDeg,
      latDeg,
      hdop,
      accuracyM,
      speedMps: reason === REASON.stale_fix ? NaN : speedMps,
      headingDeg,
      ranges: undefined,
    });
    return reason;
  }

  private readRanges(epoch: LiveEpoch, gnss: RawGnss): number {
    const { strands } = this.networks[0];
    const near = Number.isNaN(this.lastFix.lonDeg)
      ? { lonDeg: strands.lonDeg[0], latDeg: strands.latDeg[0] }
      : this.lastFix;
    const options = { epochs: [epoch.gnssEpoch ?? 0], near };
    const { fixes, ranges } = solveGnss(gnss, this.context, this.settings, () => undefined, options);
    this.free.step((epoch.timeMs - this.rangesTimeMs) / 1000 || 0, fixes, ranges, 0);
    this.rangesTimeMs = epoch.timeMs;
    const { measurement, free } = this;
    [measurement.lonDeg, measurement.latDeg, measurement.heightM] = [free.lonDeg, free.latDeg, free.heightM];
    [measurement.speedMps, measurement.peakDbHz, measurement.headingDeg] = [
      free.speedMps,
      free.peakDbHz,
      free.headingDeg,
    ];
    measurement.accuracyM = free.accuracyM;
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
      sigmaM: follower?.sigmaM ?? NaN,
      odometerFactor: NaN,
      confidence: follower?.confidence ?? NaN,
      roadId: '',
    };
    if (follower?.source === SOURCE.off_road) return { ...position, ...this.lastFix };
    if (!follower || Number.isNaN(follower.routeM)) return position;
    const { lonDeg, latDeg, routeM, speedMps, headingDeg, factor } = follower;
    const odometerFactor = Number.isNaN(this.counted.distanceM) ? NaN : factor;
    return { ...position, ...follower.leg(), lonDeg, latDeg, routeM, speedMps, headingDeg, odometerFactor };
  }
}
