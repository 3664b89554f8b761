import { OmmgpsError } from '../../engine/errors';
import type { Cell } from '../../engine/features';
import type { Notify } from '../../engine/notices';
import type { OdometerLog } from '../../engine/trip';
import type { InputFile } from '../input-file';
import type { ReadOptions } from '../read-options';
import type { Recognition } from '../recognition';
import { chosenColumn, hasWord, headerName, isNumeric, missingColumn, namedColumns } from '../table/find-column';
import { isBlank, type Table } from '../table/table';
import { readTimes } from '../time/read-times';
import { findTimeColumns } from '../time/time-columns';
import { readEachFile } from './each-file';
import { readYawRate } from '../tracks/measures';
import { describeRows, reportCounts } from '../tracks/report';
import { withDefaults, type Rows } from '../table/rows';
import { vehicleColumn } from '../tracks/series';
import { sortByTime } from '../tracks/split';
import { accumulate } from '../odometer/accumulate';
import { readOdometerColumn, type OdometerKind } from '../odometer/readings';
import { withSignalColumns } from '../odometer/signal-rows';

const LEAST_SHARE_OF_CHANGES = 0.1;

/** One file's readings in time order, before they are added up. */
interface Readings {
  timeMs: Float64Array;
  values: Float64Array;
  yawRate?: Float64Array;
  kind: OdometerKind;
  recognised: Recognition;
}

function countChanges(cells: Cell[]): number {
  const readings = cells.filter((cell) => cell !== null);
  return readings.filter((cell, i) => i > 0 && cell !== readings[i - 1]).length;
}

/**
 * By name: a distance serves before a speed, since it loses nothing across a gap, and the receiver's own speed comes
 * last. A dashboard's whole kilometres seldom change, and are passed over.
 */
export function namedOdometerColumn(table: Table): number | undefined {
  const isFromGps = (column: number): number => Number(hasWord(table, column, /^(gps|gnss)$/));
  const columns = [...namedColumns(table, 'odometer'), ...namedColumns(table, 'speed')]
    .map(({ column }) => column)
    .filter((column) => isNumeric(table, column))
    .sort((a, b) => isFromGps(a) - isFromGps(b));
  const changes = columns.map((column) => countChanges(table.columns[column]));
  return columns.find((_, i) => changes[i] >= LEAST_SHARE_OF_CHANGES * Math.max(...changes));
}

function valueColumn(table: Table, taken: (number | undefined)[], options: ReadOptions): number {
  const rest = [...table.names.keys()].filter((column) => !taken.includes(column) && isNumeric(table, column));
  const column =
    chosenColumn(table, 'odometer', options) ??
    namedOdometerColumn(table) ??
    rest.find((each) => headerName(table, each).unit !== undefined) ??
    (rest.length === 1 ? rest[0] : undefined);
  if (column === undefined) throw missingColumn(table, 'distance or speed', 'odometer=NAME');
  return column;
}

function refuseFleet(table: Table): void {
  const column = vehicleColumn(table, false);
  const vehicles = new Set(column === undefined ? [] : table.columns[column].filter((cell) => !isBlank(cell)));
  if (column === undefined || vehicles.size <= 1) return;
  const problem = `The odometer log holds ${vehicles.size} vehicles (column ${table.names[column]}), and a separate log serves one.`;
  throw new OmmgpsError('ambiguous', problem, 'Join it to the track as a column, or run one vehicle at a time.', {
    file: table.name,
  });
}

async function readOne(written: Rows, given: ReadOptions, notify: Notify): Promise<Readings> {
  const table = written.names.includes(given.columns?.odometer ?? '') ? written : withSignalColumns(written);
  const options = withDefaults(table, given);
  refuseFleet(table);
  // Without a header both columns rise, and the time is the one that comes first.
  const found = findTimeColumns(
    table,
    options,
    table.hasHeader ? [] : [...table.names.keys()].slice(2).concat(table.names.length - 1),
  );
  if (!found) throw missingColumn(table, 'times', 'time=NAME');
  const times = await readTimes(table, found, options, notify);
  const yawRate = readYawRate(table, options);
  const column = valueColumn(table, [...Object.values(times.columns), yawRate?.column], options);

  const rows = [...times.timeMs.keys()].filter((row) => !Number.isNaN(times.timeMs[row]));
  const counts = { noFix: 0, atZero: 0, noTime: table.rowCount - rows.length, outOfOrder: 0, repeatedTime: 0 };
  sortByTime(rows, times.timeMs, counts);
  const { values, kind, unit } = readOdometerColumn(table, column, [rows], options, notify);
  const read = rows.filter((row) => !Number.isNaN(values[row]));
  if (read.length < 2) {
    const problem = `Column ${table.names[column]} has fewer than two readings with a time.`;
    throw new OmmgpsError('empty-input', problem, 'Export the log again, or choose another column.', {
      file: table.name,
    });
  }
  reportCounts(table, table === written ? counts : { ...counts, repeatedTime: 0 }, notify, 'left out');
  // Where each signal has its own rows, the others' rows are not gaps in this one.
  const kept = table === written ? rows : read;
  return {
    timeMs: Float64Array.from(kept, (row) => times.timeMs[row]),
    values: Float64Array.from(kept, (row) => values[row]),
    yawRate: yawRate && Float64Array.from(kept, (row) => yawRate.values[row]),
    kind,
    recognised: {
      ...describeRows(table, { odometer: column, yawRate: yawRate?.column }, times),
      units: { odometer: unit },
      odometerKind: kind,
      counts,
    },
  };
}

/** One vehicle's odometer, from one file or from several that follow each other, as cumulative metres. */
export async function readOdometer(
  files: InputFile[],
  options: ReadOptions,
  notify: Notify,
): Promise<{ log: OdometerLog; recognised: Recognition[] }> {
  // Positions are of no use here, so they do not draw the choice to a workbook's sheet of fixes.
  const placeless = { ...options, columns: { ...options.columns, lon: '', lat: '', position: '' } };
  const parts = await readEachFile(files, placeless, notify, (rows, notifyOnce) => readOne(rows, options, notifyOnce));
  parts.sort((a, b) => a.timeMs[0] - b.timeMs[0]);
  const length = parts.reduce((sum, part) => sum + part.timeMs.length, 0);
  const [timeMs, values] = [new Float64Array(length), new Float64Array(length)];
  const yawRate = parts.some((part) => part.yawRate) ? new Float64Array(length).fill(NaN) : undefined;
  let at = 0;
  parts.forEach((part, i) => {
    if (i > 0 && (part.timeMs[0] < timeMs[at - 1] || part.kind !== parts[0].kind)) {
      const problem = `It overlaps ${parts[i - 1].recognised.file} in time, or records distance in another way.`;
      throw new OmmgpsError('ambiguous', problem, 'Give the logs of one odometer of one vehicle.', {
        file: part.recognised.file,
      });
    }
    timeMs.set(part.timeMs, at);
    values.set(part.values, at);
    if (part.yawRate) yawRate?.set(part.yawRate, at);
    at += part.timeMs.length;
  });
  return {
    log: { timeMs, distanceM: accumulate(parts[0].kind, values, timeMs), ...(yawRate && { yawRate }) },
    recognised: parts.map((part) => part.recognised),
  };
}
