import type { Cell } from '../../engine/features';
import { DAY_MS } from '../../engine/geodesy/time';
import type { Notify } from '../../engine/notices';
import type { ReadOptions } from '../read-options';
import { parseNumber } from '../table/numbers';
import { filledDown, isBlank, type Table } from '../table/table';
import { resolveDates } from './dates';
import { countToMs, epochUnit, isSerialDate, SERIAL_EPOCH_MS } from './numeric';
import { parseStamp } from './stamp';

/** A column of written dates or times, before any zone is applied. NaN stands for a part that a row lacks. */
export interface ClockReadings {
  dayMs: Float64Array;
  clockMs: Float64Array;
  /** Index into `zoneTexts`, whose first entry is empty. */
  zone: Uint16Array;
  zoneTexts: string[];
  hasDates: boolean;
  hasSeconds: boolean;
  /** True when any clock shows more than 00:00. */
  isPastMidnight: boolean;
  dateOrder?: ReadOptions['dateOrder'];
}

/** More distinct zones than this in one column is damage, not geography. */
const MOST_ZONES = 200;

/** A date column can hold spreadsheet serials, a layer's milliseconds, or ddmmyy that has lost its leading zero. */
function dateCellText(cell: string | number, table: Table): string {
  const count = /^\s*[\d.,]+\s*$/.test(String(cell)) ? parseNumber(cell, table.decimalMark) : NaN;
  const unit = epochUnit(count);
  if (unit) return new Date(countToMs(count, unit)).toISOString();
  if (isSerialDate(count) && !String(cell).startsWith('0'))
    return new Date(SERIAL_EPOCH_MS + Math.floor(count) * DAY_MS).toISOString().slice(0, 10);
  return Number.isInteger(count) ? String(count).padStart(6, '0') : String(cell);
}

/** The first row after `row` whose cell is another. */
function endOfRepeats(cells: Cell[], row: number): number {
  let end = row + 1;
  while (end < cells.length && cells[end] === cells[row]) end++;
  return end;
}

/** Gives a row's values to the rows below it, up to `end`. */
function repeatRow(zone: Uint16Array, clockMs: Float64Array, dateIndex: Int32Array, row: number, end: number): void {
  for (let below = row + 1; below < end; below++) {
    zone[below] = zone[row];
    clockMs[below] = clockMs[row];
    dateIndex[below] = dateIndex[row];
  }
}

function dayStartsMs(dateIndex: Int32Array, startsMs: ArrayLike<number>): Float64Array {
  const dayMs = new Float64Array(dateIndex.length);
  for (let row = 0; row < dayMs.length; row++) dayMs[row] = dateIndex[row] < 0 ? NaN : startsMs[dateIndex[row]];
  return dayMs;
}

/** `holds` says whether the column has dates alone, times of day alone, or either. */
export function readClocks(
  table: Table,
  column: number,
  holds: 'dates' | 'clocks' | 'any',
  options: ReadOptions,
  notify: Notify,
): ClockReadings {
  const cells: Cell[] = holds === 'dates' ? filledDown(table.columns[column]) : table.columns[column];
  const clockMs = new Float64Array(cells.length).fill(NaN);
  const dateIndex = new Int32Array(cells.length).fill(-1);
  const zone = new Uint16Array(cells.length);
  const zoneTexts = [''];
  const dates = new Map<string, { index: number; row: number }>();
  let [hasSeconds, isPastMidnight] = [false, false];
  let datedLead = 0;

  for (let row = 0, end; row < cells.length; row = end) {
    end = endOfRepeats(cells, row);
    const cell = cells[row];
    if (cell === null || isBlank(cell)) continue;
    const stamp = parseStamp(holds === 'dates' ? dateCellText(cell, table) : String(cell), holds === 'clocks');
    if (!stamp) continue;
    if (!zoneTexts.includes(stamp.zoneText) && zoneTexts.length < MOST_ZONES) zoneTexts.push(stamp.zoneText);
    const zoneIndex = zoneTexts.indexOf(stamp.zoneText);
    if (zoneIndex < 0) continue;
    hasSeconds ||= stamp.hasSeconds;
    isPastMidnight ||= stamp.clockMs > 0;
    if (stamp.dateText !== '' && !dates.has(stamp.dateText)) dates.set(stamp.dateText, { index: dates.size, row });
    const index = dates.get(stamp.dateText)?.index ?? -1;
    datedLead += (end - row) * (index >= 0 ? 1 : stamp.clockMs >= 0 ? -1 : 0);
    zone[row] = zoneIndex;
    clockMs[row] = stamp.clockMs;
    dateIndex[row] = index;
    repeatRow(zone, clockMs, dateIndex, row, end);
  }

  const { startsMs, dateOrder } = resolveDates([...dates.keys()], {
    file: table.name,
    columnName: table.names[column],
    lineOf: (text) => table.lines?.[dates.get(text)?.row ?? 0],
    order: options.dateOrder,
    notify,
  });
  const dayMs = dayStartsMs(dateIndex, startsMs);
  return { dayMs, clockMs, zone, zoneTexts, hasDates: datedLead > 0, hasSeconds, isPastMidnight, dateOrder };
}
