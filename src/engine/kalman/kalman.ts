import { KERNELS } from './kernels';
import { CELL_OF, cellCountOf, MOST_STATES, type Forward, type Kernels } from './layout';
import { RECORD, Tape } from './tape';

/** Takes the records of a filter that has no tape. */
const unrecorded = new Float64Array(2 * MOST_STATES + 2);

/**
 * A small Kalman filter, built from elementary steps. The mean follows each at once. For the covariance they are gathered
 * into one transition, until it is next needed.
 */
export class Kalman {
  readonly mean: Float64Array;
  /** The measurement row. Callers fill it, and `observe` clears it. */
  readonly row: Float64Array;
  private readonly state: Forward;
  private readonly kernels: Kernels;
  /** The mean and then the covariance. */
  private readonly moments: Float64Array;
  private tape: Tape | undefined = undefined;
  /** The state that is being added to, or -1. */
  private target = -1;
  private isGathering = false;

  constructor(readonly size: number) {
    const kernels = KERNELS.find((each) => each.size >= size);
    if (!kernels) throw new RangeError(`A filter has at most ${MOST_STATES} states.`);
    this.kernels = kernels;
    const memory = new Float64Array(5 * kernels.size + cellCountOf(kernels.size));
    const vector = (place: number): Float64Array => memory.subarray(place * kernels.size, (place + 1) * kernels.size);
    this.row = vector(0);
    this.mean = vector(4);
    this.moments = memory.subarray(4 * kernels.size);
    const covariance = memory.subarray(5 * kernels.size);
    this.state = {
      mean: this.mean,
      covariance,
      row: this.row,
      mix: vector(1),
      kept: vector(2).fill(1),
      noise: vector(3),
    };
  }

  /** Records every step from now on, in `used` if that is the tape of an earlier pass. */
  record(expectedEpochs: number, used?: Tape): Tape {
    this.settle();
    return (this.tape = used ?? new Tape(this.kernels, expectedEpochs));
  }

  copyFrom(other: Kalman): void {
    this.settle();
    other.settle();
    this.moments.set(other.moments);
  }

  variance(i: number): number {
    this.settle();
    return this.state.covariance[CELL_OF[MOST_STATES * i + i]];
  }

  /** x[i] ← x[i] + factor · x[j] */
  add(i: number, j: number, factor: number): void {
    const { mix, kept, noise } = this.state;
    if ((this.target >= 0 && this.target !== i) || kept[i] !== 1 || kept[j] !== 1 || noise[j] !== 0) this.settle();
    this.mean[i] += factor * this.mean[j];
    mix[j] += factor;
    this.target = i;
    this.isGathering = true;
  }

  addNoise(i: number, variance: number): void {
    if (this.isGathering) this.state.noise[i] += variance;
    else this.state.covariance[CELL_OF[MOST_STATES * i + i]] += variance;
  }

  addSharedNoise(i: number, j: number, covariance: number): void {
    this.settle();
    this.state.covariance[CELL_OF[MOST_STATES * i + j]] += covariance;
  }

  /** Forgets all that was known of x[i]. */
  reset(i: number, mean: number, sigma: number): void {
    this.relax(i, 0, sigma);
    this.mean[i] = mean;
  }

  /** One step of a Gauss-Markov process about zero, of which the share `kept` survives. */
  relax(i: number, kept: number, sigma: number): void {
    const { state } = this;
    this.mean[i] *= kept;
    state.kept[i] *= kept;
    state.noise[i] = kept * kept * state.noise[i] + sigma * sigma * (1 - kept * kept);
    this.isGathering = true;
  }

  /**
   * Takes in the measurement `value` = row · x + noise.
   * @param mostSigmas an innovation beyond this is taken for noise, and moves the filter no more than one of this size.
   */
  observe(value: number, noiseVariance: number, mostSigmas = Infinity): void {
    this.settle();
    const at = this.tape?.reserve(RECORD.observation) ?? 0;
    this.kernels.observe(this.state, value, noiseVariance, mostSigmas, this.tape?.values ?? unrecorded, at);
  }

  /** Marks this state as one that the tape's backward pass is to report. */
  checkpoint(epoch: number): void {
    this.settle();
    this.tape?.recordState(epoch, this.moments);
  }

  private settle(): void {
    if (!this.isGathering) return;
    const at = this.tape?.reserve(RECORD.transition) ?? 0;
    this.kernels.transit(this.state, Math.max(0, this.target), this.tape?.values ?? unrecorded, at);
    this.target = -1;
    this.isGathering = false;
  }
}
