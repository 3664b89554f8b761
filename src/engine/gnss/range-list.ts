import type { Observations } from './observations';
import type { Ranges } from './ranges';
import type { Signal } from './signals';

/** Packs signals into `Ranges`, one epoch at a time. */
export class RangeList {
  private readonly ranges: Ranges;
  private epochs = 0;

  /** Makes room for every signal that was observed at those epochs. */
  constructor(observations: Observations, epochs: ArrayLike<number>) {
    let capacity = 0;
    for (let i = 0; i < epochs.length; i++)
      capacity += observations.first[epochs[i] + 1] - observations.first[epochs[i]];
    this.ranges = {
      first: new Uint32Array(epochs.length + 1),
      satellite: new Uint16Array(capacity),
      satelliteXM: new Float64Array(capacity),
      satelliteYM: new Float64Array(capacity),
      satelliteZM: new Float64Array(capacity),
      rangeM: new Float64Array(capacity),
      rangeRateMps: new Float32Array(capacity),
      strengthDbHz: new Float32Array(capacity),
    };
  }

  addEpoch(signals: Signal[]): void {
    const { ranges } = this;
    let row = ranges.first[this.epochs];
    for (let i = 0; i < signals.length; i++) {
      const signal = signals[i];
      ranges.satellite[row] = signal.satellite;
      ranges.satelliteXM[row] = signal.xM;
      ranges.satelliteYM[row] = signal.yM;
      ranges.satelliteZM[row] = signal.zM;
      ranges.rangeM[row] = signal.rangeM;
      ranges.rangeRateMps[row] = signal.rangeRateMps;
      ranges.strengthDbHz[row] = signal.strengthDbHz;
      row++;
    }
    ranges.first[++this.epochs] = row;
  }

  finish(): Ranges {
    const { ranges } = this;
    const count = ranges.first[this.epochs];
    return {
      first: ranges.first,
      satellite: ranges.satellite.subarray(0, count),
      satelliteXM: ranges.satelliteXM.subarray(0, count),
      satelliteYM: ranges.satelliteYM.subarray(0, count),
      satelliteZM: ranges.satelliteZM.subarray(0, count),
      rangeM: ranges.rangeM.subarray(0, count),
      rangeRateMps: ranges.rangeRateMps.subarray(0, count),
      strengthDbHz: ranges.strengthDbHz.subarray(0, count),
    };
  }
}
