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

/** Higher for a clock that is nearer to the receiver. */
function nearness(table: Table, column: number): number {
  // ROS writes the time of recording first, and that of measuring here.
  if (table.names[column].endsWith('header.stamp')) return 2;
  if (hasWord(table, column, SECOND_BEST)) return -1;
  if (hasWord(table, column, OF_THE_FIX)) return 2;
  return hasWord(table, column, OF_THE_VEHICLE) ? 1 : 0;
}

/** What a column shows, before its dates and zone are worked out. */
function glance(table: Table, column: number): { filled: number; changes: number; roughMs: number; zoned: boolean } {
  const cells = table.columns[column].filter((cell) => !isBlank(cell));
  const last = cells.at(-1) ?? null;
  const count = parseNumber(last, table.decimalMark);
  const [unit, stamp] = [epochUnit(count), parseStamp(String(last))];
  const dayMs = Date.parse(`${stamp?.dateText} UTC`);
  return {
    filled: cells.length,
    changes: cells.filter((cell, i) => cell !== cells[i - 1]).length,
    roughMs: unit ? countToMs(count, unit) : (dayMs || 0) + (stamp?.clockMs ?? NaN),
    zoned: Boolean(unit ?? (stamp?.zoneText || zoneInName(table.names[column]))),
  };
}

/**
 * Of several columns of full times, the one that says when the position was measured, and not when it was received.
 * `usual` has the plainest name. It stays if the other is patchy, coarse, counts from another year, or lacks its zone.
 */
export function fixTimeColumn(
  table: Table,
  usual: number,
  others: number[],
  holdsTimes: (column: number) => boolean,
): number {
  // A receiver's time stands still in a tunnel, which is just where the odometer's readings need times of their own.
  const leastChanges = namedColumns(table, 'odometer').length > 0 ? 0.98 : 0.5;
  const isSound = (column: number): boolean => {
    const known = glance(table, usual);
    const { filled, changes, roughMs, zoned } = glance(table, column);
    const apartMs = Math.abs(roughMs - known.roughMs);
    const agrees = zoned || !known.zoned || (apartMs + DELAY_MS) % DAY_MS < 2 * DELAY_MS;
    const isOtherYear = Math.min(roughMs, known.roughMs) > 2 * DAY_MS && apartMs > 366 * DAY_MS;
    return filled >= 0.98 * known.filled && changes >= leastChanges * known.changes && agrees && !isOtherYear;
  };
  return (
    others
      .filter((column) => nearness(table, column) > nearness(table, usual) && holdsTimes(column))
      .sort((a, b) => nearness(table, b) - nearness(table, a))
      .find(isSound) ?? usual
  );
}
