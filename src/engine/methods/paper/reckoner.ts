import { quantile } from '../../quantile';
import type { Calibration } from './calibration';

/** Fixes vote on the position for this far. Longer than a reflection lasts, shorter than C's error matters. */
const VOTING_M = 500;
/** In a canyon few fixes are near the line, and the vote reaches back as far as it must to gather these. */
const FEWEST_VOTES = 100;
const OLDEST_VOTE_M = 3000;
/** Line and odometer part at corners, so a vote lasts for no more than two of them. */
const VOTING_RAD = 3;
/** The start is itself the median of many fixes. */
export const START_VOTES = 20;
/** The odometer's error over one step, and its drift since the last accepted fix: neither may be blamed on GPS. */
const STEP_LEEWAY = 0.03;
const DRIFT_LEEWAY = 0.003;

/** The paper's odometer position: the last accepted fix, carried on by C·Δd. */
export class Reckoner {
  /** Since the previous fix. */
  private stepM = NaN;
  private countedM = 0;
  private votes: { countedM: number; alongM: number; cornerRad: number }[] = [];
  private acceptedM = NaN;
  /** Σ Δd and Σ Δd² since the last accepted fix. */
  private sinceM = 0;
  private squaresM2 = 0;

  /** @param alongM where the stretch starts, or NaN. The position is NaN whenever the odometer cannot give one. */
  constructor(
    public alongM: number,
    private readonly calibration: Calibration,
  ) {
    if (!Number.isNaN(alongM))
      this.votes = Array.from({ length: START_VOTES }, () => ({ countedM: 0, alongM, cornerRad: 0 }));
  }

  advance(stepM: number): void {
    this.stepM += stepM;
    this.alongM += this.calibration.factor * stepM;
    this.sinceM += stepM;
    this.squaresM2 += stepM * stepM;
    if (Number.isNaN(stepM)) this.votes.length = 0;
    else this.countedM += stepM;
  }

  /**
   * Every fix near the line votes, accepted or not, so that one wrong fix cannot lock the right ones out.
   * @param cornerRad the line's turning since the first fix.
   */
  passFix(alongM: number, nearLine: boolean, cornerRad: number): void {
    const { votes, countedM } = this;
    if (nearLine && this.stepM > 0) votes.push({ countedM, alongM, cornerRad });
    while (votes.length > 0 && countedM - votes[0].countedM > (votes.length > FEWEST_VOTES ? VOTING_M : OLDEST_VOTE_M))
      votes.shift();
    while (votes.length > START_VOTES && cornerRad - votes[0].cornerRad > VOTING_RAD) votes.shift();
    this.stepM = 0;
  }

  /**
   * By how much a Ref position disagrees with the odometer, beyond the odometer's own error: in its step from the Ref
   * position before, or with the median of the recent ones. NaN without an odometer.
   */
  disagreementM(alongM: number, beforeM: number): number {
    const { factor } = this.calibration;
    const stepErrorM = Math.abs(alongM - beforeM - factor * this.stepM) - STEP_LEEWAY * this.stepM;
    const votedM = quantile(
      this.votes.map((vote) => vote.alongM + factor * (this.countedM - vote.countedM)),
      0.5,
    );
    return Math.max(stepErrorM, Math.abs(alongM - votedM) - DRIFT_LEEWAY * this.sinceM || 0);
  }

  accept(timeS: number, alongM: number): void {
    const gpsM = alongM - this.acceptedM;
    if (this.sinceM > 0 && !Number.isNaN(gpsM)) this.calibration.add(timeS, gpsM, this.sinceM, this.squaresM2);
    this.alongM = alongM;
    // Standing, the distance counts on from the fix at which the vehicle stopped, so that no error of GPS drops out of C.
    if (this.sinceM !== 0 || Number.isNaN(gpsM)) this.acceptedM = alongM;
    this.sinceM = this.squaresM2 = 0;
  }
}
