import { DAY_MS } from '../../engine/geodesy/time';
import { hasWord, namedColumns } from '../table/find-column';
import { parseNumber } from '../table/numbers';
import { isBlank, type Table } from '../table/table';
import { SECOND_BEST } from '../table/vocabulary';
import { countToMs, epochUnit } from './numeric';
import { parseStamp } from './stamp';
import { zoneInName } from './zones';

const OF_THE_FIX = /^(gps|gnss|fix|pos$|position|location|定位)/;
const OF_THE_VEHICLE = /^(vehicle|device|tracker|avl)$/;
/** A report seldom takes longer than this to reach its server. */
const DELAY_MS = 600_000;
const ZONE_STEP_MS = 900_000;

/** Higher for a clock that is nearer to the receiver. */
function nearness(table: Table, column: number): number {
  // ROS writes the time of recording first, and that of measuring here.
  if (table.names[column].endsWith('header.stamp')) return 2;
  if (hasWord(table, column, SECOND_BEST)) return -1;
  if (hasWord(table, column, OF_THE_FIX)) return 2;
  return hasWord(table, column, OF_THE_VEHICLE) ? 1 : 0;
}

/** What a column shows, before its dates and zone are worked out. */
interface Glance {
  filled: number;
  changes: number;
  /** Of its last row. Only the time of day, where the date is not plain. */
  roughMs: number;
  zoned: boolean;
  hasSeconds: boolean;
}

function glance(table: Table, column: number): Glance {
  const cells = table.columns[column].filter((cell) => !isBlank(cell));
  const last = cells.at(-1) ?? null;
  const count = parseNumber(last, table.decimalMark);
  const [unit, stamp] = [epochUnit(count), parseStamp(String(last))];
  const dayMs = Date.parse(`${stamp?.dateText} UTC`);
  return {
    filled: cells.length,
    changes: cells.reduce((sum: number, cell, i) => sum + Number(cell !== cells[i - 1]), 0),
    roughMs: unit ? countToMs(count, unit) : (dayMs || 0) + (stamp?.clockMs ?? NaN),
    zoned: Boolean(unit ?? (stamp?.zoneText || zoneInName(table.names[column]))),
    hasSeconds: unit !== undefined || stamp?.hasSeconds === true,
  };
}

/** True when two times are nearly a whole number of periods apart. */
function inStep(a: Glance, b: Glance, periodMs: number, withinMs: number): boolean {
  return (Math.abs(a.roughMs - b.roughMs) + withinMs) % periodMs < 2 * withinMs;
}

/** The same clock, with the seconds or the zone that the known column has lost. */
function isFuller(other: Glance, known: Glance): boolean {
  const withinMs = known.hasSeconds ? 2000 : 60_000;
  const addsZone = other.zoned && !known.zoned && !inStep(other, known, DAY_MS, withinMs);
  return (addsZone || (other.hasSeconds && !known.hasSeconds)) && inStep(other, known, ZONE_STEP_MS, withinMs);
}

/**
 * Of several columns of times, the one that best says when the position was measured, and not when it was received.
 * `usual` has the plainest name. It stays if the other is patchy, coarse, counts from another year, or lacks its zone.
 */
export function fixTimeColumn(
  table: Table,
  usual: number,
  others: number[],
  holdsTimes: (column: number) => boolean,
): number {
  const rivals = others
    .filter((column) => column !== usual && nearness(table, column) >= nearness(table, usual) && holdsTimes(column))
    .sort((a, b) => nearness(table, b) - nearness(table, a));
  if (rivals.length === 0) return usual;
  const known = glance(table, usual);
  // A receiver's time stands still in a tunnel, which is just where the odometer's readings need times of their own.
  const leastChanges = namedColumns(table, 'odometer').length > 0 ? 0.98 : 0.5;
  const isBetter = (column: number): boolean => {
    const other = glance(table, column);
    const [early, late] = [Math.min(other.roughMs, known.roughMs), Math.max(other.roughMs, known.roughMs)];
    if (early > 2 * DAY_MS && late - early > 366 * DAY_MS) return false;
    if (other.filled < 0.98 * known.filled || other.changes < leastChanges * known.changes) return false;
    if (nearness(table, column) === nearness(table, usual)) return isFuller(other, known);
    return other.zoned || !known.zoned || inStep(other, known, DAY_MS, DELAY_MS);
  };
  return rivals.find(isBetter) ?? usual;
}
