import type { Fixes } from '../fixes';
import { distanceM } from '../geodesy/distance';
import { REASON } from '../positions';
import { quantile } from '../quantile';
import type { Track } from '../trip';

const MOVING_MPS = 2;
/** No receiver that reports this speed is holding its position at a stop. */
const TOO_FAST_TO_HOLD_MPS = 3;
/** An update may come this many of its usual intervals after the last. Later than that, the vehicle has stopped. */
const WAITED_INTERVALS = 2;
/** More than a loaded vehicle's brakes or engine give. */
const TOP_ACCELERATION_MPS2 = 3;
/** A receiver that holds its position at a stop lets go within this distance. */
const HELD_WITHIN_M = 25;

/**
 * Tells, as each row comes, whether it repeats a fix although the vehicle has moved on. A receiver that holds its
 * position at a stop repeats too, so there must be a sign: the odometer has counted on, the vehicle was too fast to
 * have stopped, or the feed is polled faster than it is updated and has done this before.
 */
export class StaleFixes {
  private lonDeg = NaN;
  private latDeg = NaN;
  private timeS = NaN;
  private odometerM = NaN;
  private repeated = false;
  private staleUntilS = -Infinity;
  private speedMps = 0;
  /** The lower of the last two speeds, since one alone may be noise. */
  private heldSpeedMps = 0;
  private frozen = false;

  isStale(timeS: number, lonDeg: number, latDeg: number, odometerM: number, reportedMps: number): boolean {
    const elapsedS = timeS - this.timeS;
    if (lonDeg === this.lonDeg && latDeg === this.latDeg) {
      const stoppedDead = this.heldSpeedMps > TOP_ACCELERATION_MPS2 * (elapsedS + 1);
      const saysMoving = reportedMps > TOO_FAST_TO_HOLD_MPS;
      this.frozen ||= !this.repeated && elapsedS > 0 && (stoppedDead || saysMoving) && odometerM !== this.odometerM;
      this.repeated ||= elapsedS > 0;
      return this.frozen || timeS < this.staleUntilS || odometerM - this.odometerM > HELD_WITHIN_M;
    }
    const speedMps = distanceM(this.lonDeg, this.latDeg, lonDeg, latDeg) / elapsedS || 0;
    const polled = this.repeated && !this.frozen && speedMps > MOVING_MPS;
    this.staleUntilS = polled ? timeS + WAITED_INTERVALS * elapsedS : -Infinity;
    this.heldSpeedMps = Math.min(speedMps, this.speedMps);
    this.speedMps = speedMps;
    this.lonDeg = lonDeg;
    this.latDeg = latDeg;
    this.timeS = timeS;
    this.odometerM = odometerM;
    this.repeated = this.frozen = false;
    return false;
  }
}

/** Rows `first` to `last` hold one position, and row `next` the one after it. */
interface Repeats {
  first: number;
  last: number;
  next: number;
}

/** Gives stale fixes their reason. With hindsight, the leap that ends a freeze shows it too. */
export function markStaleFixes(
  timeS: Float64Array,
  fixes: Fixes,
  { odometerM, speedMps }: Pick<Track, 'odometerM' | 'speedMps'>,
  hindsight: boolean,
): void {
  const { lonDeg, latDeg, reason } = fixes;
  const stale = new StaleFixes();
  const held: Repeats[] = [];
  for (let i = 0, first = -1, last = -1; i < timeS.length; last = reason[i] === REASON.no_fix ? last : i, i++) {
    if (reason[i]) continue;
    if (stale.isStale(timeS[i], lonDeg[i], latDeg[i], odometerM?.[i] ?? NaN, speedMps?.[i] ?? NaN))
      reason[i] = REASON.stale_fix;
    if (first >= 0 && lonDeg[i] === lonDeg[first] && latDeg[i] === latDeg[first]) continue;
    if (last > first) held.push({ first, last, next: i });
    first = i;
  }
  if (hindsight && held.length > 0) reviseByLeaps(timeS, fixes, held);
}

function reviseByLeaps(timeS: Float64Array, { lonDeg, latDeg, reason }: Fixes, held: Repeats[]): void {
  const chordM = (a: number, b: number): number => distanceM(lonDeg[a], latDeg[a], lonDeg[b], latDeg[b]);
  const exits = new Set(held.map(({ next }) => next));
  const speedsMps: number[] = [];
  for (let i = 1; i < timeS.length; i++) {
    const speedMps = chordM(i - 1, i) / (timeS[i] - timeS[i - 1]);
    if (speedMps > MOVING_MPS && speedMps < Infinity && !exits.has(i)) speedsMps.push(speedMps);
  }
  const topSpeedMps = 1.15 * quantile(speedsMps, 0.98) || Infinity;
  for (const { first, last, next } of held) {
    const elapsedS = timeS[next] - timeS[last];
    const leapM = chordM(last, next) - HELD_WITHIN_M;
    const leapt = leapM > Math.min(topSpeedMps, (TOP_ACCELERATION_MPS2 * elapsedS) / 2) * elapsedS;
    const stood = leapM < 0 && chordM(last, next) < (MOVING_MPS / 2) * (timeS[next] - timeS[first]);
    for (let i = first + 1; i <= last && (leapt || stood); i++) {
      if (reason[i] !== REASON.no_fix) reason[i] = leapt ? REASON.stale_fix : 0;
    }
  }
}
