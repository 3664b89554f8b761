import { addCross, dot, scaleCross } from './symmetric';

const SCALE = 0;
const ADD = 1;
const OBSERVATION = 2;
const CHECKPOINT = 3;

const MOST_SPARE_VALUES = 2 ** 20;
let spare: Float64Array | undefined;

/** Receives a smoothed state, and the variance of its first entry. `mean` is reused, and is NaN where it is not reported. */
type SmoothedState = (epoch: number, mean: Float64Array, firstVariance: number) => void;

/**
 * Records the steps of a Kalman filter and plays them backwards as the modified Bryson-Frazier smoother, which equals
 * Rauch-Tung-Striebel but inverts no matrix. About 1 kB an epoch.
 */
export class Tape {
  /** Off, the backward pass takes a third of the time, and reports NaN for the variance. */
  withVariance = true;
  private values: Float64Array;
  private length = 0;
  /** The adjoint state and its covariance: smoothed x = x + P·adjoint, smoothed P = P − P·information·P. */
  private readonly adjoint: Float64Array;
  private readonly information: Float64Array;
  private readonly scratch: Float64Array;
  private readonly smoothed: Float64Array;

  /** @param reported the states that the backward pass is to give, from 0 up. Each costs a row of P an epoch. */
  constructor(
    private readonly size: number,
    expectedEpochs: number,
    private readonly reported = Array.from({ length: size }, (_, state) => state),
  ) {
    const count = expectedEpochs * (size * (reported.length + 5) + 40);
    this.values = spare && spare.length >= count ? spare : new Float64Array(count);
    spare = undefined;
    this.adjoint = new Float64Array(size);
    this.information = new Float64Array(size * size);
    this.scratch = new Float64Array(size);
    this.smoothed = new Float64Array(size).fill(NaN);
  }

  /** Leaves its memory to the next tape, since fresh memory costs as much as the recording does. */
  release(): void {
    if (this.values.length <= MOST_SPARE_VALUES) spare = this.values;
    this.values = new Float64Array();
  }

  recordScale(i: number, factor: number): void {
    const at = this.reserve(2, SCALE);
    this.values[at] = i;
    this.values[at + 1] = factor;
  }

  recordAdd(i: number, j: number, factor: number): void {
    const at = this.reserve(3, ADD);
    this.values[at] = i;
    this.values[at + 1] = j;
    this.values[at + 2] = factor;
  }

  /** `covarianceRow` is P · row, taken before the update. */
  recordObservation(row: Float64Array, covarianceRow: Float64Array, innovation: number, precision: number): void {
    const { size } = this;
    const at = this.reserve(2 * size + 2, OBSERVATION);
    const { values } = this;
    for (let i = 0; i < size; i++) {
      values[at + i] = row[i];
      values[at + size + i] = covarianceRow[i] * precision;
    }
    this.values[at + 2 * size] = innovation;
    this.values[at + 2 * size + 1] = precision;
  }

  /** Marks a state that the backward pass is to report. */
  checkpoint(epoch: number, mean: Float64Array, covariance: Float64Array): void {
    const { size, reported } = this;
    let at = this.reserve(1 + reported.length * (size + 1), CHECKPOINT);
    const { values } = this;
    values[at++] = epoch;
    for (let r = 0; r < reported.length; r++) {
      const across = reported[r] * size;
      values[at++] = mean[reported[r]];
      for (let k = 0; k < size; k++) values[at++] = covariance[across + k];
    }
  }

  /** Reports every checkpoint, last first, and leaves the tape empty. */
  playBack(report: SmoothedState): void {
    const { size, values } = this;
    this.adjoint.fill(0);
    this.information.fill(0);
    while (this.length > 0) {
      const kind = values[--this.length];
      if (kind === SCALE) this.undoScale((this.length -= 2));
      else if (kind === ADD) this.undoAdd((this.length -= 3));
      else if (kind === OBSERVATION) this.undoObservation((this.length -= 2 * size + 2));
      else this.smooth((this.length -= 1 + this.reported.length * (size + 1)), report);
    }
  }

  /** The kind goes last, since the tape is read backwards. */
  private reserve(count: number, kind: number): number {
    const at = this.length;
    this.length += count + 1;
    if (this.length > this.values.length) this.grow();
    this.values[at + count] = kind;
    return at;
  }

  private grow(): void {
    const longer = new Float64Array(Math.ceil(1.5 * this.length));
    longer.set(this.values);
    this.values = longer;
  }

  private undoScale(at: number): void {
    const { size, information } = this;
    const i = this.values[at] | 0;
    const factor = this.values[at + 1];
    this.adjoint[i] *= factor;
    if (this.withVariance) scaleCross(information, size, i, factor);
  }

  private undoAdd(at: number): void {
    const { size, information } = this;
    const i = this.values[at] | 0;
    const j = this.values[at + 1] | 0;
    const factor = this.values[at + 2];
    this.adjoint[j] += factor * this.adjoint[i];
    if (this.withVariance) addCross(information, size, j, i, factor);
  }

  private undoObservation(at: number): void {
    const { size, values, adjoint, information, scratch } = this;
    const gainAt = at + size;
    let curvature = values[at + 2 * size + 1];
    let pull = values[at + 2 * size] * curvature;
    for (let i = 0; i < size; i++) pull -= values[gainAt + i] * adjoint[i];
    for (let i = 0; i < size; i++) adjoint[i] += values[at + i] * pull;
    if (!this.withVariance) return;
    for (let i = 0; i < size; i++) {
      const sum = dot(information, i * size, values, gainAt, size);
      scratch[i] = sum;
      curvature += values[gainAt + i] * sum;
    }
    // With s = information · gain, it gains curvature · h·hᵀ − h·sᵀ − s·hᵀ, which is h·uᵀ + u·hᵀ for this u.
    for (let k = 0; k < size; k++) scratch[k] = (curvature / 2) * values[at + k] - scratch[k];
    for (let i = 0; i < size; i++) {
      const entry = values[at + i];
      if (entry === 0) continue;
      for (let k = 0, across = i * size, down = i; k < size; k++, down = (down + size) | 0) {
        const change = entry * scratch[k];
        information[(across + k) | 0] += change;
        information[down] += change;
      }
    }
  }

  private smooth(at: number, report: SmoothedState): void {
    const { size, values, adjoint, information, reported, smoothed } = this;
    for (let r = 0, meanAt = at + 1; r < reported.length; r++, meanAt += size + 1)
      smoothed[reported[r]] = values[meanAt] + dot(values, meanAt + 1, adjoint, 0, size);
    const covarianceAt = at + 2;
    let firstVariance = this.withVariance ? values[covarianceAt] : NaN;
    for (let i = 0; i < size && this.withVariance; i++) {
      const entry = values[covarianceAt + i];
      // The information is symmetric.
      const across = 2 * dot(information, i * size, values, covarianceAt, i) + information[i * size + i] * entry;
      firstVariance -= entry * across;
    }
    report(values[at] | 0, smoothed, Math.max(0, firstVariance));
  }
}
