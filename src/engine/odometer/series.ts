import { doubles, ints } from '../workspace';
import { OdometerMender, type OdometerFaults } from './mender';

/** Cumulative readings on the trip's own clock, in time order. */
export interface Readings {
  timeS: Float64Array;
  distanceM: Float64Array;
}

/** A mended odometer. The distance between two entries is known only when they share a `run` that is not -1. */
export interface OdometerSeries {
  distanceM: Float64Array;
  run: Int32Array;
  /** Cumulative, like the distance: what guessing between readings has cost. */
  varianceM2: Float64Array;
}

interface MendedReadings extends Readings {
  run: Int32Array;
  faults: OdometerFaults;
}

/** Typical of town driving. Between readings T seconds apart, a straight line is wrong by up to a·T²/8, and beyond them by four times that. */
const ACCELERATION_MPS2 = 0.6;
/** A pause this long, and this many times the interval before it, is a hole that is not interpolated. */
const SHORTEST_HOLE_S = 30;
const HOLE_INTERVALS = 10;

/**
 * The share of its last step that an odometer is taken to have repeated, `sinceS` after that step's end. It waits at one
 * step, so that the next reading can still take back what was too much. NaN once that reading is overdue, and for
 * a step that took no time.
 */
export function extrapolatedShare(sinceS: number, gapS: number): number {
  return gapS > 0 && sinceS <= 3 * gapS + 1 ? Math.min(1, sinceS / gapS) : NaN;
}

export function mendReadings(readings: Readings, scale: number): MendedReadings {
  const mender = new OdometerMender();
  const timeS = doubles(readings.timeS.length);
  const distanceM = doubles(timeS.length);
  const run = ints(timeS.length);
  let count = 0;
  for (let i = 0; i < timeS.length; i++) {
    if (!mender.push(readings.timeS[i], scale * readings.distanceM[i])) continue;
    timeS[count] = readings.timeS[i];
    distanceM[count] = mender.distanceM;
    run[count++] = mender.run;
  }
  return {
    timeS: timeS.subarray(0, count),
    distanceM: distanceM.subarray(0, count),
    run: run.subarray(0, count),
    faults: mender.faults,
  };
}

/** Reads the odometer at each of `timeS`. When `causal`, no reading later than that time is used. */
export function sampleReadings(readings: MendedReadings, timeS: Float64Array, causal: boolean): OdometerSeries {
  const series = {
    distanceM: doubles(timeS.length),
    run: ints(timeS.length, -1),
    varianceM2: doubles(timeS.length),
  };
  const count = readings.timeS.length;
  for (let k = 0, i = -1, varianceM2 = 0; k < timeS.length; k++) {
    while (i + 1 < count && readings.timeS[i + 1] <= timeS[k] + 1e-6) i++;
    const sinceS = i < 0 ? NaN : timeS[k] - readings.timeS[i];
    const other = causal || i + 1 === count ? i - 1 : i + 1;
    if (sinceS < 1e-6) {
      series.distanceM[k] = readings.distanceM[i];
      series.run[k] = readings.run[i];
    } else if (i >= 0 && other >= 0 && readings.run[other] === readings.run[i]) {
      const gapS = Math.abs(readings.timeS[other] - readings.timeS[i]);
      const gapM = Math.abs(readings.distanceM[other] - readings.distanceM[i]);
      const isHole =
        gapS > SHORTEST_HOLE_S && gapM > 0 && gapS > HOLE_INTERVALS * (readings.timeS[i] - readings.timeS[i - 1]);
      const share = other < i ? extrapolatedShare(sinceS, gapS) : isHole ? NaN : sinceS / gapS;
      if (!Number.isNaN(share)) {
        series.distanceM[k] = readings.distanceM[i] + share * gapM;
        series.run[k] = readings.run[i];
        const errorM = Math.min((ACCELERATION_MPS2 * gapS * gapS) / 8, gapM / 4) * (other > i ? 1 : 4);
        if (k > 0) varianceM2 += (2 * errorM * errorM * Math.min(gapS, timeS[k] - timeS[k - 1])) / gapS;
      }
    }
    series.varianceM2[k] = varianceM2;
  }
  return series;
}

/** The distance driven from entry `from` to entry `to`, or NaN when it is not known. */
export function stepBetweenM(series: OdometerSeries, from: number, to: number): number {
  const known = from >= 0 && series.run[from] >= 0 && series.run[from] === series.run[to];
  return known ? series.distanceM[to] - series.distanceM[from] : NaN;
}
