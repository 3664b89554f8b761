import { dirtyDoubles, doubles } from '../workspace';
import { cellCountOf, MOST_STATES, type Backward, type Kernels } from './layout';

/** A record ends with its kind, since the tape is read backwards. That of a state is its epoch. */
export const RECORD = { transition: -1, observation: -2 } as const;

/** Records the steps of a Kalman filter. About 1 kB an epoch. */
export class Tape {
  /** May be another after `reserve`. */
  values: Float64Array;
  length = 0;
  /** The lengths of records, without their kind. */
  readonly stepCount: number;
  readonly stateCount: number;

  constructor(
    readonly kernels: Kernels,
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

  private grow(): void {
    const longer = new Float64Array(Math.ceil(1.5 * this.length));
    longer.set(this.values);
    this.values = longer;
  }
}

/** Empties a tape backwards as the modified Bryson-Frazier smoother, which equals Rauch-Tung-Striebel but inverts no matrix. */
export class Playback implements Backward {
  readonly adjoint: Float64Array;
  readonly information: Float64Array;
  /** The smoothed state, NaN beyond the filter's size, and the variance of its first entry. */
  readonly mean = doubles(MOST_STATES, NaN);
  firstVariance = NaN;

  /** @param withVariance false takes a third of the time, and leaves it NaN. */
  constructor(
    private readonly tape: Tape,
    readonly withVariance: boolean,
  ) {
    this.adjoint = doubles(tape.kernels.size);
    this.information = doubles(cellCountOf(tape.kernels.size));
  }

  /** Goes back to the latest recorded state, and returns its epoch: -1 when none is left. */
  next(): number {
    const { tape } = this;
    const { values, kernels } = tape;
    while (tape.length > 0) {
      const kind = values[--tape.length] | 0;
      const at = (tape.length -= kind < 0 ? tape.stepCount : tape.stateCount);
      if (kind === RECORD.observation) kernels.undoObserve(this, values, at);
      else if (kind === RECORD.transition) kernels.undoTransit(this, values, at);
      else {
        this.firstVariance = Math.max(0, kernels.smooth(this, values, at, this.mean));
        return kind;
      }
    }
    return -1;
  }
}
