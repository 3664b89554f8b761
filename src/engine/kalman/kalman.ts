import { addCross, scaleCross, subtractOuter } from './symmetric';
import type { Tape } from './tape';

/**
 * A small Kalman filter, built from elementary steps. A sparse transition then costs only its non-zero entries, and a
 * tape of the steps is all that the backward pass needs.
 */
export class Kalman {
  readonly mean: Float64Array;
  /** Row-major, symmetric. */
  readonly covariance: Float64Array;
  /** The measurement row. Callers fill it, and `observe` clears it. */
  readonly row: Float64Array;
  private readonly gain: Float64Array;
  tape?: Tape;

  constructor(readonly size: number) {
    const memory = new Float64Array(size * (size + 3));
    this.mean = memory.subarray(0, size);
    this.row = memory.subarray(size, 2 * size);
    this.gain = memory.subarray(2 * size, 3 * size);
    this.covariance = memory.subarray(3 * size);
  }

  copyFrom(other: Kalman): void {
    this.mean.set(other.mean);
    this.covariance.set(other.covariance);
  }

  variance(i: number): number {
    return this.covariance[i * this.size + i];
  }

  /** x[i] ← factor · x[i] */
  scale(i: number, factor: number): void {
    const { size, covariance } = this;
    this.mean[i] *= factor;
    scaleCross(covariance, size, i, factor);
    this.tape?.recordScale(i, factor);
  }

  /** x[i] ← x[i] + factor · x[j] */
  add(i: number, j: number, factor: number): void {
    const { size, covariance } = this;
    this.mean[i] += factor * this.mean[j];
    addCross(covariance, size, i, j, factor);
    this.tape?.recordAdd(i, j, factor);
  }

  addNoise(i: number, variance: number): void {
    this.covariance[i * this.size + i] += variance;
  }

  addSharedNoise(i: number, j: number, covariance: number): void {
    this.covariance[i * this.size + j] += covariance;
    this.covariance[j * this.size + i] += covariance;
  }

  /** Forgets all that was known of x[i]. */
  reset(i: number, mean: number, sigma: number): void {
    this.scale(i, 0);
    this.mean[i] = mean;
    this.addNoise(i, sigma * sigma);
  }

  /** One step of a Gauss-Markov process about zero, of which the share `kept` survives. */
  relax(i: number, kept: number, sigma: number): void {
    this.scale(i, kept);
    this.addNoise(i, sigma * sigma * (1 - kept * kept));
  }

  /** What the filter expects of row · x. */
  expected(): number {
    let sum = 0;
    for (let i = 0; i < this.size; i++) sum += this.row[i] * this.mean[i];
    return sum;
  }

  /** The variance of row · x. */
  spread(): number {
    const { size, covariance, row, gain } = this;
    for (let k = 0; k < size; k++) gain[k] = 0;
    for (let i = 0; i < size; i++) {
      const entry = row[i];
      if (entry !== 0) for (let k = 0, across = i * size; k < size; k++) gain[k] += entry * covariance[across + k];
    }
    let sum = 0;
    for (let i = 0; i < size; i++) sum += row[i] * gain[i];
    return sum;
  }

  /** Takes in the measurement `value` = row · x + noise. */
  observe(value: number, noiseVariance: number): void {
    const { size, mean, covariance, row, gain } = this;
    const innovation = value - this.expected();
    const precision = 1 / (this.spread() + noiseVariance);
    for (let i = 0; i < size; i++) mean[i] += gain[i] * precision * innovation;
    subtractOuter(covariance, gain, precision, size);
    this.tape?.recordObservation(row, gain, innovation, precision);
    for (let i = 0; i < size; i++) row[i] = 0;
  }
}
