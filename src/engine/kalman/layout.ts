export const MOST_STATES = 10;

/** A symmetric matrix is stored as its lower triangle, row by row. */
export function cellCountOf(size: number): number {
  return (size * (size + 1)) / 2;
}

/** Entry (i, k) of a matrix is its cell `CELL_OF[MOST_STATES * i + k]`. */
export const CELL_OF = new Uint8Array(MOST_STATES ** 2).map((_, at) => {
  const [i, k] = [Math.floor(at / MOST_STATES), at % MOST_STATES];
  return cellCountOf(Math.max(i, k)) + Math.min(i, k);
});

/** A filter, and the steps that wait for it. */
export interface Forward {
  mean: Float64Array;
  covariance: Float64Array;
  /** Of the next measurement. */
  row: Float64Array;
  /** The next transition: x ← diag(kept) · (x + e[target] · (mix · x)), and noise of these variances. */
  mix: Float64Array;
  kept: Float64Array;
  noise: Float64Array;
}

/** The adjoint state and its covariance: smoothed x = x + P·adjoint, and smoothed P = P − P·information·P. */
export interface Backward {
  adjoint: Float64Array;
  information: Float64Array;
  withVariance: boolean;
}

/** The steps of a filter of `size` states. Each forward one leaves a record of two vectors and two numbers at `at`. */
export interface Kernels {
  size: number;
  /** Of the covariance alone. Leaves the transition that changes nothing. */
  transit(filter: Forward, target: number, tape: Float64Array, at: number): void;
  /** Clears the row. */
  observe(
    filter: Forward,
    value: number,
    noiseVariance: number,
    mostSigmas: number,
    tape: Float64Array,
    at: number,
  ): void;
  undoTransit(pass: Backward, tape: Float64Array, at: number): void;
  undoObserve(pass: Backward, tape: Float64Array, at: number): void;
  /** For a record of a mean and then its covariance: fills `mean`, and returns the variance of its first entry. */
  smooth(pass: Backward, tape: Float64Array, at: number, mean: Float64Array): number;
}
