import type { Ranges } from '../ranges';

/** Some files hold a constant, or a one-digit class, in place of dB-Hz. */
const LEAST_PEAK_DBHZ = 15;
const LEAST_SPREAD_DB = 1;

/** Follows the strength that a receiver reports for its best signals, which differs by 10 dB or more between makes. */
export class PeakStrength {
  private peakDbHz = NaN;
  private varies = false;

  /** Returns NaN while the reported strengths say nothing. */
  update(ranges: Ranges, epoch: number, stepS: number): number {
    let [weakest, strongest] = [Infinity, -Infinity];
    for (let i = ranges.first[epoch]; i < ranges.first[epoch + 1]; i++) {
      if (ranges.strengthDbHz[i] > strongest) strongest = ranges.strengthDbHz[i];
      if (ranges.strengthDbHz[i] < weakest) weakest = ranges.strengthDbHz[i];
    }
    this.varies ||= strongest - weakest >= LEAST_SPREAD_DB;
    if (this.varies && strongest >= LEAST_PEAK_DBHZ) {
      // Quick to rise and slow to fall: a canyon in which every signal is reflected must not become the norm.
      const memoryS = strongest > this.peakDbHz ? 10 : 200;
      this.peakDbHz += Math.min(0.5, stepS / memoryS) * (strongest - this.peakDbHz);
      if (Number.isNaN(this.peakDbHz)) this.peakDbHz = strongest;
    }
    return this.peakDbHz;
  }
}
