/** A whole turn can hide between readings further apart than this. */
const LONGEST_GAP_S = 3;

/** Adds up yaw rates as they come, in their own unit. */
export class Gyro {
  private timeS = NaN;
  private rate = NaN;
  private turned = 0;
  private hasGap = true;

  push(timeS: number, rate: number): void {
    if (!Number.isFinite(rate)) return;
    const gapS = timeS - this.timeS;
    if (gapS <= LONGEST_GAP_S) this.turned += (gapS * (rate + this.rate)) / 2;
    else this.hasGap = true;
    this.timeS = timeS;
    this.rate = rate;
  }

  /** The turn since this was last asked; NaN when readings are missing. */
  turnUntil(timeS: number): number {
    const sinceS = timeS - this.timeS;
    const aheadOfReadings = sinceS * this.rate;
    const turn = this.hasGap || sinceS > LONGEST_GAP_S ? NaN : this.turned + aheadOfReadings;
    this.hasGap = !(sinceS <= LONGEST_GAP_S);
    this.turned = -aheadOfReadings || 0;
    return turn;
  }
}

/** The turn into each of `timeS`, by the readings up to it. */
export function sampleTurns(readings: { timeS: Float64Array; rate: Float64Array }, timeS: Float64Array): Float64Array {
  const gyro = new Gyro();
  let next = 0;
  return timeS.map((untilS) => {
    for (; readings.timeS[next] <= untilS + 1e-6; next++) gyro.push(readings.timeS[next], readings.rate[next]);
    return gyro.turnUntil(untilS);
  });
}
