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
  let hasSeconds = false;

  cells.forEach((cell, row) => {
    if (row > 0 && cell === cells[row - 1]) {
      clockMs[row] = clockMs[row - 1];
      dateIndex[row] = dateIndex[row - 1];
      zone[row] = zone[row - 1];
      return;
    }
    if (cell === null || isBlank(cell)) return;
    const stamp = parseStamp(holds === 'dates' ? dateCellText(cell, table) : String(cell), holds === 'clocks');
    if (!stamp) return;
    if (!zoneTexts.includes(stamp.zoneText) && zoneTexts.length < MOST_ZONES) zoneTexts.push(stamp.zoneText);
    if (!zoneTexts.includes(stamp.zoneText)) return;
    zone[row] = zoneTexts.indexOf(stamp.zoneText);
    clockMs[row] = stamp.clockMs;
    hasSeconds ||= stamp.hasSeconds;
    if (stamp.dateText === '') return;
    const date = dates.get(stamp.dateText) ?? { index: dates.size, row };
    if (date.row === row) dates.set(stamp.dateText, date);
    dateIndex[row] = date.index;
  });

  const { startsMs, dateOrder } = resolveDates([...dates.keys()], {
    file: table.name,
    columnName: table.names[column],
    lineOf: (text) => table.lines?.[dates.get(text)?.row ?? 0],
    order: options.dateOrder,
    notify,
  });
  const dayMs = new Float64Array(cells.length).map((_, row) => startsMs[dateIndex[row]] ?? NaN);
  const hasDates = dateIndex.reduce((lead, index, row) => lead + (index >= 0 ? 1 : clockMs[row] >= 0 ? -1 : 0), 0) > 0;
  return { dayMs, clockMs, zone, zoneTexts, hasDates, hasSeconds, dateOrder };
}
