import type { Ground } from '../ground';
import { msg, type Message } from '../message';
import { notice, type Notify } from '../notices';
import { sampleTurns } from '../odometer/gyro';
import { OdometerReader, requireOverlap, type TripOdometer } from '../odometer/trip-odometer';
import type { Settings } from '../settings/table';
import type { Trip } from '../trip';
import type { Recording } from './recording';
import { buildTimeline, type Timeline } from './timeline';

/** Everything that the methods know of a trip, apart from its route. */
export interface Epochs extends Timeline {
  recording: Recording;
  odometer?: TripOdometer;
  /** Set for a separate log: the clock offset that has already been taken out. */
  odometerClockOffsetS?: number;
  /** How much of an offset may be left for the filter to find. */
  lagSigmaS: number;
  /** The gyro's turn into each epoch, in its own unit. */
  turn?: Float64Array;
  ground: Ground;
  settings: Settings;
}

/** How late an odometer's readings may be: those of a separate log, and of a column of the track. */
export const LAG_SIGMA_S = { log: 0.3, column: 0.1 };

/** Below this share of the epochs, the odometer's absence is worth a warning. */
const WELL_COVERED = 0.8;

function odometerOf(trip: Trip, recording: Recording, settings: Settings, notify: Notify): OdometerReader | undefined {
  const { timeS, startMs, free, fixes } = recording;
  const course = { timeS, lonDeg: free.lonDeg, latDeg: free.latDeg };
  const causal = settings.method === 'live';
  const unitStated = trip.odometerUnitStated;
  const counts = (distanceM: Float64Array): boolean => {
    const first = distanceM.find(Number.isFinite);
    // Live cannot know that a count will never change. Its search finds a stuck sensor in time.
    if (first !== undefined && (causal || distanceM.some((metres) => Math.abs(metres - first) > 0))) return true;
    if (first !== undefined)
      notify(notice('warning', 'odometer-dead', msg`The odometer never changes, so it was not used.`));
    return false;
  };
  if (trip.odometer && recording.timed) {
    const clockOffsetS = settings.odometerClockOffsetS;
    const log = { timeS: trip.odometer.timeMs.map((ms) => (ms - startMs) / 1000), distanceM: trip.odometer.distanceM };
    const reader = new OdometerReader(log, course, { clockOffsetS, causal, unitStated });
    requireOverlap(trip.odometer.timeMs, fixes.timeMs, clockOffsetS ?? 0);
    return counts(log.distanceM) ? reader : undefined;
  }
  const distanceM = trip.track?.odometerM?.subarray(0, timeS.length);
  if (!distanceM || !counts(distanceM)) return undefined;
  return new OdometerReader({ timeS, distanceM }, course, { clockOffsetS: 0, causal, unitStated });
}

function coveredShare({ run }: TripOdometer): number {
  let count = 0;
  for (let epoch = 0; epoch < run.length; epoch++) if (run[epoch] >= 0) count++;
  return count / run.length;
}

function turnsOf(
  trip: Trip,
  recording: Recording,
  timeS: Float64Array,
  clockOffsetS: number,
): Float64Array | undefined {
  const { odometer, track } = trip;
  if (!recording.timed) return undefined;
  if (!odometer?.yawRate) return track?.yawRate && sampleTurns({ timeS: recording.timeS, rate: track.yawRate }, timeS);
  const logS = odometer.timeMs.map((timeMs) => (timeMs - recording.startMs) / 1000 - clockOffsetS);
  return sampleTurns({ timeS: logS, rate: odometer.yawRate }, timeS);
}

export function prepareEpochs(
  trip: Trip,
  recording: Recording,
  ground: Ground,
  settings: Settings,
  notify: Notify,
): Epochs {
  const warn = (code: string, text: Message): void => notify(notice('warning', code, text));
  const usesOdometer = settings.method !== 'raw' && settings.method !== 'mmgps';
  const reader = usesOdometer ? odometerOf(trip, recording, settings, notify) : undefined;
  const log = trip.odometer && recording.timed ? reader : undefined;
  const { timeS, timeMs, row, shown } = buildTimeline(
    recording,
    settings.intervalS ?? (trip.track ? 0 : 1),
    log?.readingTimesS(),
  );
  const odometer = reader?.read(timeS, notify);

  const covered = odometer ? coveredShare(odometer) : 1;
  if (covered < WELL_COVERED) {
    warn(
      'odometer-partial',
      msg`The odometer covers only ${Math.round(100 * covered)}% of the trip. GPS alone places the rest.`,
    );
  }
  if (!recording.timed && (trip.odometer || settings.intervalS)) {
    warn(
      'no-times',
      msg`The track has no times, so it can use neither a separate odometer log nor a regular interval.`,
    );
  }
  if (!reader && settings.method === 'ommgps') {
    warn(
      'no-odometer',
      msg`There is no odometer, so positions between accepted fixes are interpolated, as mmgps does.`,
    );
  }
  // Live must not know yet what the alignment will find.
  const foundSigmaS = settings.method === 'live' ? 0 : (log?.alignment.clockSigmaS ?? 0);
  const lagSigmaS = log ? Math.max(LAG_SIGMA_S.log, foundSigmaS) : LAG_SIGMA_S.column;
  const clockOffsetS = settings.method === 'live' ? settings.odometerClockOffsetS : log?.alignment.clockOffsetS;
  // No spread: V8 gives a spread object a new shape for each trip, and recompiles every loop that reads it.
  return {
    timeS,
    timeMs,
    row,
    shown,
    recording,
    odometer,
    turn: turnsOf(trip, recording, timeS, clockOffsetS ?? 0),
    lagSigmaS,
    odometerClockOffsetS: log?.alignment.clockOffsetS,
    ground,
    settings,
  };
}
