import { cellOf } from './cells';
import {
  addDiagonal,
  addScaled,
  cellCountOf,
  dot,
  fill,
  multiply,
  scaleBothSides,
  SIZE,
  subtractOuter,
} from './kernels';
import type { Tape } from './tape';

const product = new Float64Array(SIZE);

/**
 * A Kalman filter of up to `SIZE` states, built from elementary steps. The mean follows each at once. For the covariance
 * they are gathered into one transition, x ← diag(kept) · (x + e[target] · (mix · x)) + noise, until it is next needed.
 */
export class Kalman {
  readonly mean: Float64Array;
  /** The measurement row. Callers fill it, and `observe` clears it. */
  readonly row: Float64Array;
  tape: Tape | undefined = undefined;
  private readonly covariance: Float64Array;
  private readonly mix: Float64Array;
  private readonly kept: Float64Array;
  private readonly noise: Float64Array;
  /** -1 while `mix` is all zero. */
  private target = -1;
  private isGathering = false;

  constructor(readonly size: number) {
    const memory = new Float64Array(5 * SIZE + cellCountOf(size));
    this.mean = memory.subarray(0, SIZE);
    this.row = memory.subarray(SIZE, 2 * SIZE);
    this.mix = memory.subarray(2 * SIZE, 3 * SIZE);
    this.kept = memory.subarray(3 * SIZE, 4 * SIZE).fill(1);
    this.noise = memory.subarray(4 * SIZE, 5 * SIZE);
    this.covariance = memory.subarray(5 * SIZE);
  }

  copyFrom(other: Kalman): void {
    this.settle();
    other.settle();
    this.mean.set(other.mean);
    this.covariance.set(other.covariance);
  }

  variance(i: number): number {
    this.settle();
    return this.covariance[cellOf(i, i)];
  }

  /** x[i] ← x[i] + factor · x[j] */
  add(i: number, j: number, factor: number): void {
    const { kept, target } = this;
    if ((target >= 0 && target !== i) || kept[i] !== 1 || kept[j] !== 1 || this.noise[j] !== 0) this.settle();
    this.mean[i] += factor * this.mean[j];
    this.mix[j] += factor;
    this.target = i;
    this.isGathering = true;
  }

  addNoise(i: number, variance: number): void {
    if (this.isGathering) this.noise[i] += variance;
    else this.covariance[cellOf(i, i)] += variance;
  }

  addSharedNoise(i: number, j: number, covariance: number): void {
    this.settle();
    this.covariance[cellOf(i, j)] += covariance;
  }

  /** Forgets all that was known of x[i]. */
  reset(i: number, mean: number, sigma: number): void {
    this.relax(i, 0, sigma);
    this.mean[i] = mean;
  }

  /** One step of a Gauss-Markov process about zero, of which the share `kept` survives. */
  relax(i: number, kept: number, sigma: number): void {
    this.mean[i] *= kept;
    this.kept[i] *= kept;
    this.noise[i] = kept * kept * this.noise[i] + sigma * sigma * (1 - kept * kept);
    this.isGathering = true;
  }

  /**
   * Takes in the measurement `value` = row · x + noise.
   * @param mostSigmas an innovation beyond this is taken for noise, and moves the filter no more than one of this size.
   */
  observe(value: number, noiseVariance: number, mostSigmas = Infinity): void {
    const { size, mean, covariance, row } = this;
    this.settle();
    multiply(covariance, 0, size, row, product);
    const innovation = value - dot(row, mean);
    const precision = 1 / Math.max(dot(row, product) + noiseVariance, (innovation / mostSigmas) ** 2);
    addScaled(mean, precision * innovation, product);
    subtractOuter(covariance, size, precision, product);
    this.tape?.recordObservation(row, product, innovation, precision);
    fill(row, 0);
  }

  /** Marks this state as one that the tape's backward pass is to report. */
  checkpoint(epoch: number): void {
    this.settle();
    this.tape?.recordState(epoch, this.mean, this.covariance);
  }

  private settle(): void {
    if (this.isGathering) this.applyTransition();
  }

  private applyTransition(): void {
    const { size, covariance, target, mix, kept, noise } = this;
    if (target >= 0) {
      multiply(covariance, 0, size, mix, product);
      product[target] = 2 * product[target] + dot(mix, product);
      for (let k = 0; k < size; k++) covariance[cellOf(target, k)] += product[k];
    }
    scaleBothSides(covariance, size, kept);
    addDiagonal(covariance, size, noise);
    this.tape?.recordTransition(target, mix, kept);
    fill(mix, 0);
    fill(kept, 1);
    fill(noise, 0);
    this.target = -1;
    this.isGathering = false;
  }
}
