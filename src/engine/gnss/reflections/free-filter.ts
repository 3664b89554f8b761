import type { Fixes } from '../../fixes';
import type { Geoid } from '../../ground';
import { distanceM, headingDeg, wrapDeg } from '../../geodesy/distance';
import { metresPerDegreeLat, metresPerDegreeLon, type Geodetic } from '../../geodesy/ellipsoid';
import type { Ranges } from '../ranges';
import { advanceHeight, startHeight, type HeightAt } from './height';
import { Kalman } from '../../kalman/kalman';
import { PeakStrength } from './peak-strength';
import { SignalView, STANDING_NEWS } from './signals';

const [EAST, NORTH, UP, EAST_SPEED, NORTH_SPEED] = [0, 1, 2, 3, 4];

const FREE = {
  /** Sigma of the change in velocity for each √second. */
  accelerationMps: 2,
  startSpeedSigmaMps: 10,
  /** A plain fix may be this far off in a canyon. It keeps the filter from settling on the wrong satellites. */
  fixSigmaM: 40,
  fixMemoryS: 10,
  /** Beyond this the filter has nothing worth keeping, and starts again from the plain fix. */
  lostM: 300,
  /** With too few satellites for a plain fix, a position less sure than this is not reported. */
  usableSigmaM: 18,
  /** Ranges, and Doppler shifts, are independent of others this much later. */
  rangeMemoryS: 3,
  dopplerMemoryS: 1,
  /** Doppler errors persist, so the position wanders by this much for each √metre driven. */
  wanderM: 1.5,
  /** When strong signals do not fit, the filter may be the one that is wrong: it loses this much for each √second. */
  unsettleM: 25,
  /** Added to the filter's own doubt when signals are judged. */
  leastDoubtM: 3,
  /** The filter does not know which reflections have fooled it, so its error is this many times its own sigma. */
  accuracyPerSigma: 3,
};

/**
 * The best position that pseudoranges and Doppler give with no road: reflections are weighed down, not averaged in.
 * It chooses the roads, tells when the vehicle has left them, and stands in while it is away.
 */
export class FreeFilter {
  /** NaN when this epoch gave no usable value. */
  lonDeg = NaN;
  latDeg = NaN;
  speedMps = NaN;
  headingDeg = NaN;
  heightM = NaN;
  peakDbHz = NaN;
  /** As a receiver would report it. */
  accuracyM = NaN;
  private readonly filter = new Kalman(5);
  private readonly rough = new Kalman(5);
  private readonly signals = new SignalView();
  private readonly peak = new PeakStrength();
  /** The filter's east and north are measured from here. */
  private readonly origin = { lonDeg: NaN, latDeg: NaN };
  private terrainM = NaN;

  constructor(
    private readonly antennaHeightM: HeightAt,
    private readonly geoid?: Geoid,
  ) {}

  step(stepS: number, fixes: Fixes, ranges: Ranges, epoch: number): void {
    const { filter, origin } = this;
    const fix = { lonDeg: fixes.lonDeg[epoch], latDeg: fixes.latDeg[epoch], heightM: fixes.heightM[epoch] };
    this.peakDbHz = this.peak.update(ranges, epoch, stepS);
    this.lonDeg = this.latDeg = this.speedMps = this.headingDeg = NaN;
    if (!Number.isNaN(origin.lonDeg)) this.advance(stepS);
    const hasFix = !Number.isNaN(fix.lonDeg);
    const lost = !(this.doubtM2() < FREE.lostM ** 2) || Number.isNaN(origin.lonDeg);
    if (hasFix && lost) this.start(fix);
    else if (lost) return;
    const newsS = lost ? Infinity : stepS;
    if (!(newsS > 0)) return;

    if (hasFix) this.observeFix(fix, Math.min(1, newsS / FREE.fixMemoryS));
    this.recentre();
    this.signals.look(ranges, epoch, this.peakDbHz, origin.lonDeg, origin.latDeg, filter.mean[UP]);
    const heightM = filter.mean[UP];
    const standing = Math.hypot(filter.mean[EAST_SPEED], filter.mean[NORTH_SPEED]) < 0.3;
    const weight = Math.min(1, (newsS * (standing ? STANDING_NEWS : 1)) / FREE.rangeMemoryS);
    const doubt = { horizontalM2: this.doubtM2() + FREE.leastDoubtM ** 2, verticalM2: filter.variance(UP) };
    const placed = this.signals.weighRanges(doubt).applyTo(filter, weight, (east, north, up) => {
      filter.row[EAST] = east;
      filter.row[NORTH] = north;
      filter.row[UP] = up;
      return up * heightM;
    });
    const unsettledM2 = (FREE.unsettleM * Math.max(0, 0.9 - this.signals.foundShare)) ** 2 * Math.min(newsS, 10);
    for (const state of [EAST, NORTH, UP]) filter.addNoise(state, state === UP ? unsettledM2 / 4 : unsettledM2);
    this.observeRates(Math.min(1, newsS / FREE.dopplerMemoryS));
    this.recentre();

    this.heightM = filter.mean[UP];
    this.accuracyM = FREE.accuracyPerSigma * Math.sqrt(this.doubtM2());
    if (hasFix || (placed && this.doubtM2() < FREE.usableSigmaM ** 2)) {
      [this.lonDeg, this.latDeg] = [origin.lonDeg, origin.latDeg];
    }
  }

  private doubtM2(): number {
    return this.filter.variance(EAST) + this.filter.variance(NORTH);
  }

  private start(fix: Geodetic): void {
    [this.origin.lonDeg, this.origin.latDeg] = [fix.lonDeg, fix.latDeg];
    for (const state of [EAST, NORTH]) this.filter.reset(state, 0, FREE.fixSigmaM);
    for (const state of [EAST_SPEED, NORTH_SPEED]) this.filter.reset(state, 0, FREE.startSpeedSigmaMps);
    this.terrainM = this.antennaHeightM(fix.lonDeg, fix.latDeg);
    startHeight(this.filter, UP, this.terrainM, fix.heightM + (this.geoid?.(fix.lonDeg, fix.latDeg) ?? 0));
  }

  private advance(stepS: number): void {
    const { filter } = this;
    const power = FREE.accelerationMps ** 2;
    for (let position = EAST, speed = EAST_SPEED; position <= NORTH; position++, speed++) {
      filter.add(position, speed, stepS);
      filter.addNoise(position, (power * stepS ** 3) / 3);
      filter.addSharedNoise(position, speed, (power * stepS ** 2) / 2);
      filter.addNoise(speed, power * stepS);
    }
    const stepM = Math.hypot(filter.mean[EAST], filter.mean[NORTH]);
    for (const state of [EAST, NORTH]) filter.addNoise(state, FREE.wanderM ** 2 * stepM);
    this.recentre();
    const terrainM = this.antennaHeightM(this.origin.lonDeg, this.origin.latDeg);
    advanceHeight(filter, UP, stepM, this.terrainM, terrainM);
    this.terrainM = terrainM;
  }

  private recentre(): void {
    const { origin, filter } = this;
    origin.lonDeg = wrapDeg(origin.lonDeg + filter.mean[EAST] / metresPerDegreeLon(origin.latDeg));
    origin.latDeg += filter.mean[NORTH] / metresPerDegreeLat(origin.latDeg);
    filter.mean[EAST] = filter.mean[NORTH] = 0;
  }

  private observeFix(fix: Geodetic, weight: number): void {
    const { origin, filter } = this;
    const offM = distanceM(origin.lonDeg, origin.latDeg, fix.lonDeg, fix.latDeg);
    // A filter that stays far from the fixes is the one at fault, so it grows less sure until they draw it back.
    if (offM > FREE.lostM) for (const state of [EAST, NORTH]) filter.addNoise(state, weight * FREE.fixSigmaM ** 2);
    const varianceM2 = (FREE.fixSigmaM ** 2 + offM ** 2 / 4) / weight;
    filter.row[EAST] = 1;
    filter.observe(wrapDeg(fix.lonDeg - origin.lonDeg) * metresPerDegreeLon(origin.latDeg), varianceM2);
    filter.row[NORTH] = 1;
    filter.observe((fix.latDeg - origin.latDeg) * metresPerDegreeLat(origin.latDeg), varianceM2);
  }

  /** Two rounds: the first finds the velocity roughly, and the second weighs the signals against that. */
  private observeRates(weight: number): void {
    const apply = (filter: Kalman, about: Kalman): boolean => {
      const doubtMps = Math.sqrt((about.variance(EAST_SPEED) + about.variance(NORTH_SPEED)) / 2);
      const equations = this.signals.weighRates(about.mean[EAST_SPEED], about.mean[NORTH_SPEED], doubtMps);
      return equations.applyTo(filter, weight, (east, north) => {
        filter.row[EAST_SPEED] = east;
        filter.row[NORTH_SPEED] = north;
        return 0;
      });
    };
    const { filter, rough } = this;
    rough.copyFrom(filter);
    if (!apply(rough, filter)) return;
    apply(filter, rough);
    if (filter.variance(EAST_SPEED) + filter.variance(NORTH_SPEED) > 1) return;
    this.speedMps = Math.hypot(filter.mean[EAST_SPEED], filter.mean[NORTH_SPEED]);
    if (this.speedMps > 2) this.headingDeg = headingDeg(filter.mean[EAST_SPEED], filter.mean[NORTH_SPEED]);
  }
}
