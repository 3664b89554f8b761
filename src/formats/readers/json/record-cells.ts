import type { Cell, Properties } from '../../../engine/features';
import { isJsonObject } from '../../text/json';
import { countToMs, epochUnit } from '../../time/numeric';

export type JsonObject = Record<string, unknown>;

export function toCell(value: unknown): Cell {
  if (value === null || value === undefined) return null;
  return typeof value === 'string' || typeof value === 'number' ? value : JSON.stringify(value);
}

/** Nested objects give dotted names, such as position.lat. */
export function flatten(record: JsonObject, into: Properties = {}, prefix = ''): Properties {
  for (const [key, value] of Object.entries(record)) {
    if (isJsonObject(value)) flatten(value, into, `${prefix}${key}.`);
    else into[prefix + key] = toCell(value);
  }
  return into;
}

export const isList = (value: unknown): value is unknown[] =>
  Array.isArray(value) && value.some((item) => typeof item === 'object' && item !== null);

export const recordsIn = (list: unknown[]): Properties[] => list.filter(isJsonObject).map((record) => flatten(record));

/** Good for comparing times of one file, and no more: any zone will do for those that state none. */
export function momentMs(cell: unknown): number {
  const text = String(cell);
  const unit = epochUnit(Number(text));
  if (unit) return countToMs(Number(text), unit);
  if (!/^\d{4}-\d\d-\d\d[T ]\d\d:/.test(text)) return NaN;
  return Date.parse(/\d:\d\d(:[\d.]+)?$/.test(text) && !/[-+]\d\d:\d\d$/.test(text) ? `${text}Z` : text);
}

/** Of the keys that hold a moment, one that is named for it. */
export function timeKeyOf(record: Properties): string | undefined {
  const keys = Object.keys(record).filter((key) => !Number.isNaN(momentMs(record[key])));
  return keys.find((key) => /time|date|^ts?$|at$/i.test(key)) ?? keys[0];
}
