import { OmmgpsError } from '../../engine/errors';
import type { Cell } from '../../engine/features';
import { msg } from '../../engine/message';
import type { Notify } from '../../engine/notices';
import { groupBy } from '../../engine/group-by';
import type { Witnesses } from '../evidence/inquiry';
import { columnOfTrips, fleetOfLog } from '../evidence/fleet-log';
import { settleTimes } from '../evidence/settle';
import type { InputFile } from '../input-file';
import type { ReadOptions } from '../read-options';
import type { Recognition } from '../recognition';
import { chosenColumn, hasWord, headerName, isNumeric, missingColumn, namedColumns } from '../table/find-column';
import { numberColumn } from '../table/numbers';
import { sampledQuantile, stepSizes } from '../table/statistics';
import type { Table } from '../table/table';
import { readTimes } from '../time/read-times';
import { findTimeColumns } from '../time/time-columns';
import { readEachFile } from './each-file';
import { readYawRate } from '../tracks/measures';
import { describeRows, reportCounts } from '../tracks/report';
import { withDefaults, type Rows } from '../table/rows';
import { findSeries, joinKey, vehicleColumn } from '../tracks/series';
import { sortByTime } from '../tracks/split';
import { joinLogs, type LogPart, type OdometerLogs } from '../odometer/join-logs';
import { looksCumulative, readOdometerColumn } from '../odometer/readings';
import { withSignalColumns } from '../odometer/signal-rows';

const LEAST_SHARE_OF_CHANGES = 0.1;
const STALL_STEPS = 5;

export interface ReadOdometer extends OdometerLogs {
  recognised: Recognition[];
}

function countChanges(cells: Cell[]): number {
  const readings = cells.filter((cell) => cell !== null);
  return readings.filter((cell, i) => i > 0 && cell !== readings[i - 1]).length;
}

/** True when one total stands still while another goes on for many of its usual steps. */
function stallsBeside(table: Table, column: number, other: number): boolean {
  const [own, theirs] = [column, other].map((each) => numberColumn(table, each));
  const vehicles = table.columns[vehicleColumn(table, false) ?? -1] ?? [];
  return [...groupBy([...own.keys()], (row) => vehicles[row]).values()].some((all) => {
    const rows = all.filter((row) => !Number.isNaN(own[row] + theirs[row]));
    if (!looksCumulative(theirs, [rows])) return false;
    const usualStep = sampledQuantile(stepSizes(rows.map((row) => theirs[row])), 0.5);
    let from = rows[0];
    return rows.some((row) => {
      if (own[row] !== own[from]) from = row;
      return theirs[row] - theirs[from] > STALL_STEPS * usualStep;
    });
  });
}

/**
 * By name: a distance serves before a speed, since it loses nothing across a gap, and the receiver's own speed comes
 * last. A dashboard's whole kilometres seldom change, and are passed over. So is a total that stalls beside another.
 */
export function namedOdometerColumn(table: Table): number | undefined {
  const isFromGps = (column: number): number => Number(hasWord(table, column, /^(gps|gnss)$/));
  const columns = [...namedColumns(table, 'odometer'), ...namedColumns(table, 'speed')]
    .map(({ column }) => column)
    .filter((column) => isNumeric(table, column))
    .sort((a, b) => isFromGps(a) - isFromGps(b));
  const changes = columns.map((column) => countChanges(table.columns[column]));
  const lively = columns.filter((_, i) => changes[i] >= LEAST_SHARE_OF_CHANGES * Math.max(...changes));
  const [first, second] = lively;
  const isRival = (column: number): boolean => !isFromGps(column) && hasWord(table, column, /odo|mileage|dist/);
  const yields = second !== undefined && [first, second].every(isRival) && stallsBeside(table, first, second);
  return yields && !stallsBeside(table, second, first) ? second : first;
}

function valueColumn(table: Table, taken: (number | undefined)[], options: ReadOptions): number {
  const rest = [...table.names.keys()].filter((column) => !taken.includes(column) && isNumeric(table, column));
  const column =
    chosenColumn(table, 'odometer', options) ??
    namedOdometerColumn(table) ??
    rest.find((each) => headerName(table, each).unit !== undefined) ??
    (rest.length === 1 ? rest[0] : undefined);
  if (column === undefined) throw missingColumn(table, msg`distance or speed`, 'odometer');
  return column;
}

async function readOne(
  written: Rows,
  given: ReadOptions,
  notify: Notify,
  witnesses?: Witnesses,
): Promise<{ parts: LogPart[]; recognised: Recognition }> {
  const table = written.names.includes(given.columns?.odometer ?? '') ? written : withSignalColumns(written);
  // Without a header both columns rise, and the time is the one that comes first.
  const taken = table.hasHeader ? [] : [...table.names.keys()].slice(2).concat(table.names.length - 1);
  const options = await settleTimes(table, taken, { options: withDefaults(table, given), witnesses }, notify);
  const found = findTimeColumns(table, options, taken);
  if (!found) throw missingColumn(table, msg`times`, 'time');
  const byName = vehicleColumn(table, false);
  const ofVehicles = columnOfTrips(table, witnesses?.trips ?? [], byName) ?? byName;
  const named = findSeries(table, {
    columns: { vehicle: options.columns?.vehicle ?? table.names[ofVehicles ?? -1] ?? '', trip: '' },
  });
  const times = await readTimes(table, found, options, notify, named.ofRow);
  const yawRate = readYawRate(table, options);
  const column = valueColumn(table, [...Object.values(times.columns), yawRate?.column, named.vehicle], options);
  const isOpen = (options.columns?.vehicle ?? named.vehicle) === undefined;
  const fleet = (isOpen ? fleetOfLog(table, column, times) : undefined) ?? named;

  const timed = [...times.timeMs.keys()].filter((row) => !Number.isNaN(times.timeMs[row]));
  const counts = { noFix: 0, atZero: 0, noTime: table.rowCount - timed.length, outOfOrder: 0, repeatedTime: 0 };
  const sequences = [...groupBy(timed, (row) => fleet.ofRow[row]).values()];
  for (const rows of sequences) sortByTime(rows, times.timeMs, counts);
  const { values, kind, unit } = readOdometerColumn(table, column, sequences, options, notify);
  const parts = sequences.flatMap((rows): LogPart[] => {
    const read = rows.filter((row) => !Number.isNaN(values[row]));
    // Where each signal has its own rows, the others' rows are not gaps in this one.
    const kept = table === written ? rows : read;
    const pick = (all: Float64Array): Float64Array => Float64Array.from(kept, (row) => all[row]);
    if (read.length < 2) return [];
    const vehicle = joinKey(fleet.keys[fleet.ofRow[rows[0]]][0] ?? '');
    return [
      {
        file: table.name,
        vehicle,
        kind,
        timeMs: pick(times.timeMs),
        values: pick(values),
        yawRate: yawRate && pick(yawRate.values),
      },
    ];
  });
  if (parts.length === 0) {
    const problem = msg`Column ${table.names[column]} has fewer than two readings with a time.`;
    const remedy = msg`Export the log again, or choose another column.`;
    throw new OmmgpsError('empty-input', problem, remedy, { file: table.name });
  }
  reportCounts(table, table === written ? counts : { ...counts, repeatedTime: 0 }, notify, 'left out');
  const columns = { odometer: column, yawRate: yawRate?.column, vehicle: fleet.vehicle };
  const described = describeRows(table, columns, times);
  return {
    parts,
    recognised: { ...described, units: { odometer: unit }, odometerKind: kind, counts, reading: times.reading },
  };
}

/** The odometers of one vehicle or a fleet, from any number of files, as cumulative metres. */
export async function readOdometer(
  files: InputFile[],
  options: ReadOptions,
  notify: Notify,
  witnesses?: Witnesses,
): Promise<ReadOdometer> {
  // Positions are of no use here, so they do not draw the choice to a workbook's sheet of fixes.
  const placeless = { ...options, columns: { ...options.columns, lon: '', lat: '', position: '' } };
  const read = await readEachFile(files, placeless, notify, (rows, tell) => readOne(rows, options, tell, witnesses));
  read.sort((a, b) => a.parts[0].timeMs[0] - b.parts[0].timeMs[0]);
  return { ...joinLogs(read.flatMap(({ parts }) => parts)), recognised: read.map(({ recognised }) => recognised) };
}
