import { dirtyDoubles } from '../workspace';
import { cellOf } from './cells';
import {
  addOuters,
  addScaled,
  cellCountOf,
  copy,
  dot,
  fill,
  firstColumn,
  multiply,
  scaleBothSides,
  scaleEach,
  SIZE,
} from './kernels';

const TRANSITION = 0;
const OBSERVATION = 1;
const STATE = 2;
/** How many values such a record has. */
const TRANSITION_VALUES = 2 * SIZE + 1;
const OBSERVATION_VALUES = 2 * SIZE + 2;

/** The adjoint state and its covariance: smoothed x = x + P·adjoint, smoothed P = P − P·information·P. */
const adjoint = new Float64Array(SIZE);
const information = new Float64Array(cellCountOf(SIZE));
/** The vectors of the record that is being undone. */
const first = new Float64Array(SIZE);
const second = new Float64Array(SIZE);
const product = new Float64Array(SIZE);

/** Receives a smoothed state, and the variance of its first entry. `mean` is reused. */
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
  private readonly stateValues: number;

  constructor(
    private readonly size: number,
    expectedEpochs: number,
  ) {
    this.stateValues = SIZE + 1 + cellCountOf(size);
    // Two observations an epoch, and the kind of each record.
    const count = expectedEpochs * (TRANSITION_VALUES + 2 * OBSERVATION_VALUES + this.stateValues + 4);
    this.values = dirtyDoubles(count);
  }

  /** As in `Kalman`. */
  recordTransition(target: number, mix: Float64Array, kept: Float64Array): void {
    const at = this.reserve(TRANSITION_VALUES, TRANSITION);
    copy(mix, 0, this.values, at);
    copy(kept, 0, this.values, at + SIZE);
    this.values[at + 2 * SIZE] = target;
  }

  /** `covarianceRow` is P · row, taken before the update. */
  recordObservation(row: Float64Array, covarianceRow: Float64Array, innovation: number, precision: number): void {
    const at = this.reserve(OBSERVATION_VALUES, OBSERVATION);
    copy(row, 0, this.values, at);
    copy(covarianceRow, 0, this.values, at + SIZE);
    this.values[at + 2 * SIZE] = innovation;
    this.values[at + 2 * SIZE + 1] = precision;
  }

  recordState(epoch: number, mean: Float64Array, covariance: Float64Array): void {
    const at = this.reserve(this.stateValues, STATE);
    copy(mean, 0, this.values, at);
    this.values[at + SIZE] = epoch;
    this.values.set(covariance, at + SIZE + 1);
  }

  /** Reports every recorded state, last first, and leaves the tape empty. */
  playBack(report: SmoothedState): void {
    const { values } = this;
    fill(adjoint, 0);
    information.fill(0);
    while (this.length > 0) {
      const kind = values[--this.length];
      const at = (this.length -=
        kind === STATE ? this.stateValues : kind === OBSERVATION ? OBSERVATION_VALUES : TRANSITION_VALUES);
      copy(values, at, first, 0);
      if (kind === STATE) firstColumn(values, at + SIZE + 1, this.size, second);
      else copy(values, at + SIZE, second, 0);
      if (kind === STATE) this.smooth(at, first, second, report);
      else if (kind === OBSERVATION) this.undoObservation(at, first, second);
      else this.undoTransition(at, first, second);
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

  private undoTransition(at: number, mix: Float64Array, kept: Float64Array): void {
    const target = this.values[at + 2 * SIZE] | 0;
    scaleEach(adjoint, kept);
    if (target >= 0) addScaled(adjoint, adjoint[target], mix);
    if (!this.withVariance) return;
    scaleBothSides(information, this.size, kept);
    if (target < 0) return;
    for (let k = 0; k < SIZE; k++) product[k] = information[cellOf(target, k)];
    addScaled(product, product[target] / 2, mix);
    addOuters(information, this.size, mix, product);
  }

  private undoObservation(at: number, row: Float64Array, covarianceRow: Float64Array): void {
    const innovation = this.values[at + 2 * SIZE];
    const precision = this.values[at + 2 * SIZE + 1];
    addScaled(adjoint, precision * (innovation - dot(covarianceRow, adjoint)), row);
    if (!this.withVariance) return;
    // With the gain g and s = information · g, it gains (precision + g·s) h·hᵀ − h·sᵀ − s·hᵀ, which is h·uᵀ + u·hᵀ.
    multiply(information, 0, this.size, covarianceRow, product);
    const curvature = precision * (1 + precision * dot(covarianceRow, product));
    const u = covarianceRow;
    fill(u, 0);
    addScaled(u, curvature / 2, row);
    addScaled(u, -precision, product);
    addOuters(information, this.size, row, u);
  }

  private smooth(at: number, mean: Float64Array, column: Float64Array, report: SmoothedState): void {
    multiply(this.values, at + SIZE + 1, this.size, adjoint, product);
    addScaled(mean, 1, product);
    if (this.withVariance) multiply(information, 0, this.size, column, product);
    const firstVariance = this.withVariance ? column[0] - dot(column, product) : NaN;
    report(this.values[at + SIZE] | 0, mean, Math.max(0, firstVariance));
  }
}
