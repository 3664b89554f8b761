import type { Cell } from '../../engine/features';
import { HOUR_MS } from '../../engine/geodesy/time';
import { hasWord, namedColumns } from '../table/find-column';
import { parseNumber } from '../table/numbers';
import { isBlank, type Table } from '../table/table';
import { findZone, type Zone } from './zones';

/** A column that gives each row's zone, by name or as an offset from UTC. */
export interface ZoneColumn {
  column: number;
  zones: Map<Cell, Zone>;
  /** The first zone, as `findZone` takes it. */
  example: string;
}

/** Hours, minutes, seconds and milliseconds. Offsets are whole quarter hours up to 14, so one unit at most fits. */
const UNITS_PER_HOUR = [1, 60, 3600, HOUR_MS];
const MOST_ZONES = 600;

export function offsetText(hours: number): string {
  return (hours < 0 ? '-' : '+') + new Date(Math.abs(hours) * HOUR_MS).toISOString().slice(11, 16);
}

function zoneNames(table: Table, column: number, cells: Cell[]): string[] {
  const counts = cells.map((cell) => parseNumber(cell, table.decimalMark));
  const perHour = UNITS_PER_HOUR.find((units) =>
    counts.every((count) => Math.abs(count / units) <= 14 && Number.isInteger((4 * count) / units)),
  );
  const texts = cells.map((cell) => String(cell).trim());
  if (perHour === undefined || texts.every((text) => /^[-+][01]\d[034][05]$/.test(text)))
    return texts.map((text) => text.replace(/^(?=\d\d?:)/, '+'));
  // JavaScript's getTimezoneOffset counts minutes westward, so their sign is in doubt unless the name says from UTC.
  if (perHour === 60 && !hasWord(table, column, /^(utc|gmt)/)) return [];
  return counts.map((count) => offsetText(count / perHour));
}

export async function findZoneColumn(table: Table): Promise<ZoneColumn | undefined> {
  for (const { column } of namedColumns(table, 'zone')) {
    const cells = [...new Set(table.columns[column])].filter((cell) => !isBlank(cell));
    const names = cells.length > MOST_ZONES ? [] : zoneNames(table, column, cells);
    const zones = await Promise.all(names.map(findZone));
    if (zones.length > 0 && zones.every((zone) => zone !== undefined))
      return { column, zones: new Map(zones.map((zone, i) => [cells[i], zone])), example: names[0] };
  }
  return undefined;
}
