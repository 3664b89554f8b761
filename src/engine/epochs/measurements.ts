import { stepBetweenM } from '../odometer/series';
import { doubles, floats } from '../workspace';
import type { Epochs } from './epochs';
import { Measurement } from './measurement';
import { ColumnCheck } from './noise/columns';
import { CHORD_MEMORY_S, ReceiverJudge, ReceiverQuality, WHITE_MEMORY_S } from './noise/receiver';

const at = (values: Float64Array | undefined, row: number): number => (values && row >= 0 ? values[row] : NaN);

/** Anticlockwise from east, one entry a measurement. */
export interface Headings {
  headingRad: Float64Array;
  varianceRad2: Float64Array;
}

/** Positions by dead reckoning, one entry a measurement; NaN where a fix serves, or nothing does. */
export interface Reckoning {
  lonDeg: Float64Array;
  latDeg: Float64Array;
  sigmaM: Float64Array;
}

/** Chosen epochs of a trip, read as measurements. An index here counts the chosen ones. */
export class Measurements {
  readonly length: number;
  readonly timeS: Float64Array;
  /** The free position, or NaN. */
  readonly lonDeg: Float64Array;
  readonly latDeg: Float64Array;
  /** The odometer's step into each, or NaN. */
  readonly stepM: Float64Array;
  /** Set once a first match has shown what the gyro's turns mean. */
  headings: Headings | undefined = undefined;
  /** Once it is set, it takes out of each measurement what cannot be believed. */
  protected columns: ColumnCheck | undefined = undefined;

  constructor(
    readonly epochs: Epochs,
    readonly picked: Int32Array,
  ) {
    const { row, odometer, recording } = epochs;
    this.length = picked.length;
    this.timeS = doubles(picked.length);
    this.lonDeg = doubles(picked.length);
    this.latDeg = doubles(picked.length);
    this.stepM = doubles(picked.length);
    for (let i = 0; i < picked.length; i++) {
      this.timeS[i] = epochs.timeS[picked[i]];
      this.lonDeg[i] = at(recording.free.lonDeg, row[picked[i]]);
      this.latDeg[i] = at(recording.free.latDeg, row[picked[i]]);
      this.stepM[i] = odometer && i > 0 ? stepBetweenM(odometer, picked[i - 1], picked[i]) : NaN;
    }
  }

  /** Since the one before, by the gyro and in its own unit. NaN without one. */
  turnAt(i: number): number {
    const { picked } = this;
    const { turn } = this.epochs;
    if (!turn) return NaN;
    let sum = 0;
    for (let epoch = picked[Math.max(0, i - 1)] + 1; epoch <= picked[i]; epoch++) sum += turn[epoch];
    return sum;
  }

  /** Moves `measurement` on to `i`. It sums up what came before, so it starts new at 0 and skips none. */
  read(i: number, measurement: Measurement): void {
    const { picked, timeS, headings } = this;
    const { odometer, recording } = this.epochs;
    const { free, ranges } = recording;
    measurement.timed = recording.timed;
    const epoch = picked[i];
    const before = picked[Math.max(0, i - 1)];
    const row = this.epochs.row[epoch];
    measurement.lonDeg = this.lonDeg[i];
    measurement.latDeg = this.latDeg[i];
    measurement.heightM = at(free.heightM, row);
    measurement.accuracyM = at(free.accuracyM, row);
    measurement.hdop = at(free.hdop, row);
    measurement.speedMps = at(free.speedMps, row);
    measurement.headingDeg = at(free.headingDeg, row);
    measurement.peakDbHz = at(free.peakDbHz, row);
    measurement.ranges = ranges && row >= 0 && ranges.first[row + 1] > ranges.first[row] ? ranges : undefined;
    measurement.rangeEpoch = row;
    measurement.turn = this.turnAt(i);
    if (headings) {
      measurement.compassRad = headings.headingRad[i];
      measurement.compassVarianceRad2 = headings.varianceRad2[i];
    }
    measurement.realigned = odometer !== undefined && odometer.stage[epoch] !== odometer.stage[before];
    const varianceM2 = odometer ? Math.max(0, odometer.varianceM2[epoch] - odometer.varianceM2[before]) : 0;
    measurement.advance(timeS[i] - timeS[Math.max(0, i - 1)], this.stepM[i], varianceM2);
    this.columns?.screen(measurement);
  }
}

const JUDGED = ['whiteM', 'surgeM', 'driftM', 'statedM', 'outageShare', 'intervalS'] as const;

/** Measurements with hindsight: the receiver at each is judged by the fixes after it too. */
export class JudgedMeasurements extends Measurements {
  private readonly judged: Record<(typeof JUDGED)[number], Float32Array>;
  private readonly quality = new ReceiverQuality();

  constructor(epochs: Epochs, picked: Int32Array) {
    super(epochs, picked);
    const [whiteM, surgeM, driftM, statedM, outageShare, intervalS] = JUDGED.map(() => floats(this.length));
    const judge = new ReceiverJudge();
    const columns = new ColumnCheck();
    const measurement = new Measurement();
    for (let i = 0; i < this.length; i++) {
      this.read(i, measurement);
      const quality = judge.add(measurement);
      columns.add(measurement);
      whiteM[i] = quality.whiteM;
      surgeM[i] = quality.surgeM;
      driftM[i] = quality.driftM;
      statedM[i] = quality.statedM;
      outageShare[i] = quality.outageShare;
      intervalS[i] = quality.intervalS;
    }
    this.columns = columns;
    this.quality.topSpeedMps = judge.quality.topSpeedMps;
    // A level trails its samples, so a later one is centred on this epoch.
    this.judged = {
      whiteM: this.later(whiteM, WHITE_MEMORY_S),
      surgeM: this.later(surgeM, WHITE_MEMORY_S / 2),
      driftM: this.later(driftM, WHITE_MEMORY_S),
      statedM,
      outageShare: this.later(outageShare, 4 * CHORD_MEMORY_S),
      intervalS: this.later(intervalS, CHORD_MEMORY_S),
    };
  }

  /** The object is reused. */
  receiverAt(i: number): ReceiverQuality {
    const { quality, judged } = this;
    quality.whiteM = judged.whiteM[i];
    quality.surgeM = judged.surgeM[i];
    quality.driftM = judged.driftM[i];
    quality.statedM = judged.statedM[i];
    quality.outageShare = judged.outageShare[i];
    quality.intervalS = judged.intervalS[i];
    return quality;
  }

  private later(values: Float32Array, leadS: number): Float32Array {
    const { timeS } = this;
    for (let i = 0, ahead = 0; i < values.length; i++) {
      while (ahead + 1 < values.length && timeS[ahead] < timeS[i] + leadS) ahead++;
      values[i] = values[ahead];
    }
    return values;
  }
}
