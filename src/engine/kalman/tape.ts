import { dirtyDoubles, doubles } from '../workspace';
import { cellCountOf, MOST_STATES, type Backward, type Kernels } from './layout';

/** A record ends with its kind, since the tape is read backwards. That of a state is its epoch. */
export const RECORD = { transition: -1, observation: -2 } as const;

/** Receives a smoothed state, and the variance of its first entry. `mean` is reused, and is NaN beyond the filter's size. */
type SmoothedState = (epoch: number, mean: Float64Array, firstVariance: number) => void;

/**
 * Records the steps of a Kalman filter and plays them backwards as the modified Bryson-Frazier smoother, which equals
 * Rauch-Tung-Striebel but inverts no matrix. About 1 kB an epoch.
 */
export class Tape {
  /** May be another after `reserve`. */
  values: Float64Array;
  private length = 0;
  /** The lengths of records, without their kind. */
  private readonly stepCount: number;
  private readonly stateCount: number;

  constructor(
    private readonly kernels: Kernels,
    expectedEpochs: number,
  ) {
    this.stepCount = 2 * kernels.size + 2;
    this.stateCount = kernels.size + cellCountOf(kernels.size);
    // A transition and two observations an epoch.
    this.values = dirtyDoubles(expectedEpochs * (3 * this.stepCount + this.stateCount + 4));
  }

  /** Where a record of this kind is to be written. */
  reserve(kind: number): number {
    const at = this.length;
    this.length += (kind < 0 ? this.stepCount : this.stateCount) + 1;
    if (this.length > this.values.length) this.grow();
    this.values[this.length - 1] = kind;
    return at;
  }

  recordState(epoch: number, moments: Float64Array): void {
    const at = this.reserve(epoch);
    this.values.set(moments, at);
  }

  /**
   * Reports every recorded state, last first, and leaves the tape empty.
   * @param withVariance false takes a third of the time, and reports NaN for it.
   */
  playBack(report: SmoothedState, withVariance = true): void {
    const { values, kernels } = this;
    const pass: Backward = {
      adjoint: doubles(kernels.size),
      information: doubles(cellCountOf(kernels.size)),
      withVariance,
    };
    const mean = doubles(MOST_STATES, NaN);
    while (this.length > 0) {
      const kind = values[--this.length] | 0;
      const at = (this.length -= kind < 0 ? this.stepCount : this.stateCount);
      if (kind === RECORD.observation) kernels.undoObserve(pass, values, at);
      else if (kind === RECORD.transition) kernels.undoTransit(pass, values, at);
      else report(kind, mean, Math.max(0, kernels.smooth(pass, values, at, mean)));
    }
  }

  private grow(): void {
    const longer = new Float64Array(Math.ceil(1.5 * this.length));
    longer.set(this.values);
    this.values = longer;
  }
}
