// Fleet servers give each signal a list of its own beside the positions.

import type { Cell, Properties } from '../../../engine/features';
import { lastAtOrBelow } from '../../../engine/search-sorted';
import { isJsonObject } from '../../text/json';
import { flatten, momentMs, timeKeyOf, toCell, type JsonObject } from './record-cells';

/** Beyond this, a reading says little about the moment of a fix. */
const LONGEST_STEP_MS = 120_000;
/** Keys that add nothing to the name of what holds them. */
const PLAIN_KEY = /^(v|val|values?|data|readings?|samples|series|points)$/i;

const numberIn = (cell: unknown): number => (typeof cell === 'number' ? cell : Number(String(cell).trim() || NaN));

export const innerName = (outer: string, key: string): string =>
  outer === '' ? key : PLAIN_KEY.test(key) ? outer : `${outer}.${key}`;

function interpolator(readings: Properties[], time: string, key: string): (timeMs: number) => Cell {
  const known = readings
    .map((reading) => ({ timeMs: momentMs(reading[time]), value: numberIn(reading[key]) }))
    .filter(({ timeMs, value }) => !Number.isNaN(timeMs + value))
    .sort((a, b) => a.timeMs - b.timeMs);
  const timesMs = Float64Array.from(known, ({ timeMs }) => timeMs);
  return (timeMs) => {
    const at = lastAtOrBelow(timesMs, timeMs);
    const [before, after] = [known[at], known[at + 1]];
    if (before?.timeMs === timeMs) return before.value;
    if (!(before?.timeMs < timeMs && after?.timeMs - before.timeMs <= LONGEST_STEP_MS)) return null;
    const share = (timeMs - before.timeMs) / (after.timeMs - before.timeMs);
    return Number((before.value + share * (after.value - before.value)).toPrecision(12));
  };
}

/** From records or pairs of a time and values. False when the list is something else. */
function addReadings(fixes: Properties[], name: string, list: unknown[]): boolean {
  const readings = list.flatMap((item): Properties[] => {
    if (isJsonObject(item)) return [flatten(item)];
    return Array.isArray(item) && item.length === 2 ? [{ time: toCell(item[0]), value: toCell(item[1]) }] : [];
  });
  const [fixTime, time] = [fixes, readings].map((records) => timeKeyOf(records[0] ?? {}));
  if (fixTime === undefined || time === undefined) return false;
  const keys = Object.keys(readings[0]).filter((key) => key !== time && !Number.isNaN(numberIn(readings[0][key])));
  const fixesMs = keys.length > 0 ? fixes.map((fix) => momentMs(fix[fixTime])) : [];
  const added = keys.filter((key) => {
    const [column, values] = [innerName(name, key), fixesMs.map(interpolator(readings, time, key))];
    // A few laps or events are no signal.
    if (values.filter((value) => value !== null).length < fixes.length / 2 && !/odo/i.test(column)) return false;
    fixes.forEach((fix, i) => (fix[column] = values[i]));
    return true;
  });
  return added.length > 0;
}

function addList(fixes: Properties[], name: string, list: unknown[]): boolean {
  if (list.length === fixes.length && list.length > 4 && list.every((item) => typeof (item ?? 0) === 'number')) {
    fixes.forEach((fix, i) => (fix[name] = toCell(list[i])));
    return true;
  }
  if (addReadings(fixes, name, list)) return true;
  // Each item may be a signal, with its name and its own list.
  const found = list.filter(isJsonObject).map(({ name: title, signal, type, ...rest }) => {
    const own = title ?? signal ?? type;
    const left = typeof own === 'string' && withoutSideSeries(fixes, rest, own);
    if (!left || Object.keys(left).length === Object.keys(rest).length) return false;
    for (const fix of fixes) flatten(left, fix, `${own}.`);
    return true;
  });
  return found.includes(true);
}

/** Gives each fix the value at its moment of every signal in the record, and returns the rest of the record. */
export function withoutSideSeries(fixes: Properties[], record: JsonObject, name = ''): JsonObject {
  const rest = Object.entries(record).flatMap(([key, value]) => {
    if (isJsonObject(value)) return [[key, withoutSideSeries(fixes, value, innerName(name, key))]];
    return Array.isArray(value) && addList(fixes, innerName(name, key), value) ? [] : [[key, value]];
  });
  return Object.fromEntries(rest) as JsonObject;
}
