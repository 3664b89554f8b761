import { HOUR_MS } from '../../engine/geodesy/time';
import type { Notify } from '../../engine/notices';
import type { Track } from '../../engine/trip';
import { accumulate } from '../odometer/accumulate';
import { optionName, type ReadOptions } from '../read-options';
import type { Recognition } from '../recognition';
import { assumer } from '../table/table';
import { readTimes, type Times } from '../time/read-times';
import { findTimeColumns } from '../time/time-columns';
import { hiddenVehicleColumn } from './hidden-vehicles';
import type { Piece } from './join-pieces';
import {
  movingSteps,
  readAccuracy,
  readYawRate,
  readHdop,
  readHeading,
  readHeight,
  readSatellites,
  readSpeed,
  type Motion,
} from './measures';
import { describeRows, reportCounts } from './report';
import { readRowPositions } from './row-positions';
import { withDefaults, type Rows } from '../table/rows';
import { findSeries, type Series } from './series';
import { splitIntoRuns, spreadOverMinutes } from './split';
import { readTrackOdometer } from './track-odometer';

/** Longer than an outage or a layover. */
const VEHICLE_GAP_S = 3600;
/** A trip that the file names is left whole, unless its number comes round again on another day. */
const NAMED_TRIP_GAP_S = 8 * 3600;
const FASTEST_MPS = 150;

function gapMsOf(series: Series, { tripGapS }: ReadOptions): number {
  return 1000 * ((tripGapS ?? (series.namesTrips ? NAMED_TRIP_GAP_S : VEHICLE_GAP_S)) || Infinity);
}

function pick(values: Float64Array, rows: number[]): Float64Array {
  const picked = new Float64Array(rows.length);
  for (let i = 0; i < rows.length; i++) picked[i] = values[rows[i]];
  return picked;
}

/** Mends times that have lost their seconds, and says where the times do not fit the positions. */
function reviewTimes(rows: Rows, times: Times | undefined, motion: Motion, notify: Notify): void {
  const warn = (code: string, message: string): void => notify({ level: 'warning', code, message, file: rows.name });
  const untimed = motion.runs.filter((run) => !run.timed);
  if (!times) {
    assumer(rows, notify)(
      'no-times',
      `No times were found, so the rows are matched in their order. If there are times, set ${optionName('columns')} to time=NAME.`,
    );
    return;
  }
  if (untimed.length > 0) {
    warn(
      'untimed-trips',
      `Trips matched in row order, because their times are mostly missing or all the same: ${untimed.length}.`,
    );
    for (const run of untimed) for (const row of run.rows) motion.timeMs[row] = NaN;
  }
  if (
    times.wholeMinutes &&
    motion.runs.filter((run) => run.timed && spreadOverMinutes(run.rows, motion.timeMs)).length > 0
  ) {
    warn(
      'times-without-seconds',
      'The times have no seconds, so the rows of each minute were spread evenly over it. For true times, export them with seconds.',
    );
  }
  const steps = movingSteps(motion);
  const leaps = steps.filter(
    ({ from, to, lengthM }) => lengthM > FASTEST_MPS * (1 + (motion.timeMs[to] - motion.timeMs[from]) / 1000),
  );
  if (leaps.length > Math.max(3, 0.25 * steps.length)) {
    warn(
      'impossible-speeds',
      `The positions jump faster than any vehicle moves. If the file holds several vehicles, set ${optionName('tripFields')}; if not, check ${optionName('timeUnit')}.`,
    );
  }
}

/** One file's trips, not yet named. `firstRow` is the place of its first row in the whole input. */
export async function fileTrips(
  rows: Rows,
  given: ReadOptions,
  notify: Notify,
  firstRow: number,
): Promise<{ pieces: Piece[]; recognised: Recognition }> {
  const options = withDefaults(rows, given);
  const positions = await readRowPositions(rows, options, notify);
  const { lonDeg, latDeg } = positions;
  let series = findSeries(rows, options);
  const found = findTimeColumns(rows, options, [...Object.values(positions.columns), ...series.columns]);
  const times = found && (await readTimes(rows, found, options, notify, series.ofRow));
  const timeMs = times?.timeMs ?? new Float64Array(rows.rowCount).fill(NaN);

  const gapMs = gapMsOf(series, options);
  let split = splitIntoRuns(series, timeMs, lonDeg, gapMs);
  if (times && !options.tripFields) {
    const taken = Object.values({ ...positions.columns, ...times.columns });
    const vehicle = hiddenVehicleColumn(rows, { timeMs, lonDeg, latDeg, runs: split.runs }, series.ofRow, taken);
    if (vehicle !== undefined) {
      series = findSeries(rows, options, vehicle);
      split = splitIntoRuns(series, timeMs, lonDeg, gapMs);
    }
  }
  const { runs, counts: timeCounts } = split;
  const motion = { timeMs, lonDeg, latDeg, runs };
  const counts = {
    ...timeCounts,
    noTime: times ? timeCounts.noTime : 0,
    noFix: positions.noFix,
    atZero: positions.atZero,
  };
  reviewTimes(rows, times, motion, notify);
  reportCounts(rows, counts, notify, 'and kept');
  const tripFields = series.columns.map((column) => rows.names[column]);
  if (!options.tripFields && tripFields.length > 0 && series.keys.length > 1) {
    assumer(rows, notify)(
      'trip-fields',
      `Trips were told apart by ${tripFields.join(' and ')}. To use other fields, set ${optionName('tripFields')}.`,
    );
  }
  if (options.tripGapS === undefined && runs.length > series.keys.length) {
    assumer(rows, notify)(
      'trip-gap',
      `A gap of over ${gapMs / HOUR_MS} h starts a new trip. To change that, set ${optionName('tripGapS')}.`,
    );
  }

  const measures = {
    odometer: readTrackOdometer(rows, motion, options, notify),
    height: readHeight(rows, options, notify),
    speed: readSpeed(rows, motion, options, notify),
    heading: readHeading(rows, options),
    satellites: readSatellites(rows, options),
    hdop: readHdop(rows, options),
    accuracy: readAccuracy(rows, options),
    yawRate: readYawRate(rows, options),
  };
  const { odometer, height, speed, heading, satellites, hdop, accuracy, yawRate } = measures;
  const optional = {
    heightM: height,
    speedMps: speed,
    headingDeg: heading,
    satellites,
    hdop,
    accuracyM: accuracy,
    yawRate,
  };

  const pieces = runs.map((run): Piece => {
    const track: Track = {
      timeMs: pick(timeMs, run.rows),
      lonDeg: pick(lonDeg, run.rows),
      latDeg: pick(latDeg, run.rows),
    };
    for (const [name, measure] of Object.entries(optional)) {
      if (measure) track[name as keyof typeof optional] = pick(measure.values, run.rows);
    }
    const odometerM = odometer && accumulate(odometer.kind, pick(odometer.values, run.rows), track.timeMs);
    // In a fleet, some vehicles report no odometer, or always 0.
    if (
      odometerM?.some(
        (value, i) => Math.abs(value - odometerM[i - 1]) > 0 || (value > 0 && Number.isNaN(odometerM[i - 1])),
      )
    )
      track.odometerM = odometerM;
    return {
      file: rows.name,
      label: series.labels[run.series],
      key: series.keys[run.series].some(Boolean) ? JSON.stringify(series.keys[run.series]) : undefined,
      gapMs,
      track,
      attributes: { names: rows.names, columns: rows.columns.map((cells) => run.rows.map((row) => cells[row])) },
      inputOrder: Uint32Array.from(run.rows.map((row) => firstRow + row)),
    };
  });

  const measureColumns = Object.fromEntries(Object.entries(measures).map(([role, measure]) => [role, measure?.column]));
  const recognised: Recognition = {
    ...describeRows(rows, { ...positions.columns, ...measureColumns }, times),
    units: {
      lon: positions.unit,
      lat: positions.unit,
      odometer: odometer?.unit,
      height: height?.unit,
      speed: speed?.unit,
      accuracy: accuracy?.unit,
    },
    odometerKind: odometer?.kind,
    tripFields,
    tripCount: pieces.length,
    counts,
  };
  return { pieces, recognised };
}
