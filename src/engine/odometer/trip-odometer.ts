import { OmmgpsError } from '../errors';
import { spanText } from '../geodesy/time';
import { aside, msg, type Message } from '../message';
import { notice, type Notify } from '../notices';
import { lastAtOrBelow } from '../search-sorted';
import { settingControl } from '../settings/table';
import { bytes, doubles, ints } from '../workspace';
import { alignOdometer, type Alignment, type KnownAlignment } from './alignment';
import { mendReadings, sampleReadings, type OdometerSeries, type Readings } from './series';
import type { TimedFixes } from './spans';

/** How much of a log before and after a trip is read, so that a clock in another time zone can be found. */
const MARGIN_S = 15 * 3600;
/** Live, the alignment is renewed first after this long, and then each time the trip has grown by `RENEWAL`. */
const FIRST_ALIGNMENT_S = 30;
const RENEWAL = 1.25;

/** Smaller changes are left to the filter. */
const RESCALED_BEYOND = 0.1;
const RETIMED_BEYOND_S = 1;

interface OdometerOptions extends KnownAlignment {
  /** Never to use a later reading or fix. */
  causal: boolean;
}

export interface TripOdometer extends OdometerSeries {
  /** For each epoch, the metres in a unit of the log. */
  scale: Float64Array;
  /** For each epoch, how often the alignment has changed before it. */
  stage: Uint8Array;
}

const timesText = (count: number): Message => (count === 1 ? msg`once` : msg`${count} times`);

/** The odometer of one trip: aligned with GPS, mended, and ready to be read at any time. */
export class OdometerReader {
  /** Each holds from its `fromS` until the next. There are several only when causal. */
  private readonly stages: (Alignment & { fromS: number })[] = [];
  private readonly raw: Readings;

  constructor(
    log: Readings,
    course: TimedFixes,
    private readonly options: OdometerOptions,
  ) {
    const [startS, endS] = [course.timeS[0], course.timeS[course.timeS.length - 1]];
    const givenS = options.clockOffsetS ?? 0;
    const first = lastAtOrBelow(log.timeS, startS + givenS - MARGIN_S) + 1;
    const end = lastAtOrBelow(log.timeS, endS + givenS + MARGIN_S) + 1;
    this.raw = { timeS: log.timeS.subarray(first, end), distanceM: log.distanceM.subarray(first, end) };
    const align = (untilS: number): Alignment => alignOdometer(this.raw, course, options, untilS);
    this.stages.push({
      fromS: -Infinity,
      ...(options.causal ? { scale: 1, gpsScale: 1, clockOffsetS: givenS, clockSigmaS: 0 } : align(Infinity)),
    });
    for (let ageS = FIRST_ALIGNMENT_S; options.causal && startS + ageS <= endS; ageS *= RENEWAL) {
      const [next, current] = [align(startS + ageS), this.alignment];
      current.gpsScale = next.gpsScale;
      const rescaled = Math.abs(next.scale / current.scale - 1) > RESCALED_BEYOND;
      if (rescaled || Math.abs(next.clockOffsetS - current.clockOffsetS) > RETIMED_BEYOND_S) {
        this.stages.push({ fromS: startS + ageS, ...next, scale: rescaled ? next.scale : current.scale });
      }
    }
  }

  /** The latest. */
  get alignment(): Alignment {
    return this.stages[this.stages.length - 1];
  }

  /** The times of the readings, on the trip's clock. */
  readingTimesS(): Float64Array {
    return this.raw.timeS.map((timeS) => timeS - this.stages[0].clockOffsetS);
  }

  read(timeS: Float64Array, notify: Notify): TripOdometer {
    const odometer = {
      distanceM: doubles(timeS.length),
      run: ints(timeS.length),
      varianceM2: doubles(timeS.length),
      scale: doubles(timeS.length),
      stage: bytes(timeS.length),
    };
    let firstRun = 0;
    for (const stage of this.stages) {
      const first = lastAtOrBelow(timeS, stage.fromS) + 1;
      const shiftedS = stage.clockOffsetS === 0 ? timeS : timeS.map((time) => time + stage.clockOffsetS);
      // One reading either side of the trip is enough, and faults outside it are not this trip's.
      const from = Math.max(0, lastAtOrBelow(this.raw.timeS, shiftedS[0]) - 1);
      const to = lastAtOrBelow(this.raw.timeS, shiftedS[shiftedS.length - 1]) + 2;
      const within = { timeS: this.raw.timeS.subarray(from, to), distanceM: this.raw.distanceM.subarray(from, to) };
      const readings = mendReadings(within, stage.scale);
      const series = sampleReadings(readings, shiftedS.subarray(first), this.options.causal);
      const carriedM = first > 0 ? odometer.distanceM[first - 1] : 0;
      for (let epoch = first; epoch < timeS.length; epoch++) {
        const run = series.run[epoch - first];
        odometer.distanceM[epoch] = series.distanceM[epoch - first] + carriedM;
        odometer.run[epoch] = run < 0 ? run : run + firstRun;
      }
      odometer.varianceM2.set(series.varianceM2, first);
      odometer.scale.fill(stage.scale, first);
      odometer.stage.fill(this.stages.indexOf(stage), first);
      firstRun += readings.timeS.length + 1;
      if (stage === this.alignment) this.report(readings.faults, notify);
    }
    return odometer;
  }

  private report(faults: { jumps: number; stuck: number }, notify: Notify): void {
    const { scale, gpsScale } = this.alignment;
    if (this.options.unitStated && gpsScale !== 1) {
      const message = msg`The odometer’s unit was taken as stated, but GPS shows ${gpsScale.toPrecision(3)} m for each metre that it counts. Check the unit or tick length, or leave it unset.`;
      notify(notice('warning', 'odometer-unit-doubted', message));
    }
    if (scale !== 1) {
      const message = msg`GPS shows that one unit of the odometer is ${scale.toPrecision(3)} m, not 1 m, so it was scaled. State its unit or tick length to be sure.`;
      notify(notice('assumption', 'odometer-scale', message));
    }
    if (faults.jumps > 0) {
      const message = msg`The odometer was reset, rolled over or leapt ${timesText(faults.jumps)}. GPS and speed bridge those steps.`;
      notify(notice('info', 'odometer-jump', message));
    }
    if (faults.stuck > 0) {
      const message = msg`The odometer stopped dead at speed ${timesText(faults.stuck)}. It was ignored until it counted again.`;
      notify(notice('warning', 'odometer-stuck', message));
    }
  }
}

/** Refuses a log that shares no time with the trip, since matching without it would pass unnoticed. */
export function requireOverlap(logMs: Float64Array, tripMs: Float64Array, clockOffsetS: number): void {
  const [logStartMs, logEndMs] = [logMs[0], logMs[logMs.length - 1]];
  const [startMs, endMs] = [tripMs[0], tripMs[tripMs.length - 1]];
  if (logStartMs - 1000 * clockOffsetS <= endMs && logEndMs - 1000 * clockOffsetS >= startMs) return;
  throw new OmmgpsError(
    'no-overlap',
    logMs.length === 0
      ? msg`The odometer log has no readings.`
      : msg`The odometer log (${spanText(logStartMs, logEndMs)}) does not overlap in time with the trip (${spanText(startMs, endMs)}).`,
    msg`Check that it is the log of this trip, and its time zone; or give the odometer clock offset ${aside(settingControl('odometerClockOffsetS'))}.`,
  );
}
