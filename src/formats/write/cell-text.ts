import type { Cell } from '../../engine/features';
import { DAY_MS, HOUR_MS } from '../../engine/geodesy/time';
import type { Column, FieldSpec } from '../../reports/layer';
import { valueReader } from './values';

/** How a format spells each kind of value. */
interface Spelling {
  text(value: string): string;
  date(timeMs: number): string;
  none: string;
}

/** Spells a field's value for a row. Most values repeat from row to row, so the last is remembered. */
export function cellWriter(field: FieldSpec, column: Column, spelling: Spelling): (row: number) => string {
  const valueAt = valueReader(field, column);
  const numberText =
    field.type === 'date' ? spelling.date : field.decimals === undefined ? String : decimalWriter(field.decimals);
  let lastValue: Cell = null;
  let lastText = spelling.none;
  return (row) => {
    const value = valueAt(row);
    if (value === lastValue) return lastText;
    lastValue = value;
    return (lastText =
      value === null ? spelling.none : typeof value === 'number' ? numberText(value) : spelling.text(value));
  };
}

/** Without trailing zeros or an exponent. Printing two whole numbers is faster than finding a double's shortest form. */
export function decimalWriter(decimals: number): (value: number) => string {
  const scale = 10 ** decimals;
  return (value) => {
    const scaled = Math.round(Math.abs(value) * scale);
    if (scaled > Number.MAX_SAFE_INTEGER) return String(value);
    const whole = Math.floor(scaled / scale);
    const sign = value < 0 && scaled > 0 ? '-' : '';
    // The leading 1 keeps the fraction's leading zeros.
    let fraction = scale + (scaled - whole * scale);
    if (fraction === scale) return sign + whole;
    while (fraction % 10 === 0) fraction /= 10;
    return `${sign}${whole}.${String(fraction).slice(1)}`;
  };
}

const lastDay = { number: NaN, text: '' };
const twoDigits = (value: number): string => (value < 10 ? '0' : '') + Math.floor(value);

/** Equal to `Date.toISOString`, and faster. */
export function isoTime(timeMs: number): string {
  const day = Math.floor(timeMs / DAY_MS);
  if (day !== lastDay.number)
    Object.assign(lastDay, { number: day, text: new Date(timeMs).toISOString().slice(0, 11) });
  const ms = timeMs - day * DAY_MS;
  const clock = `${twoDigits(ms / HOUR_MS)}:${twoDigits((ms / 60_000) % 60)}:${twoDigits((ms / 1000) % 60)}`;
  return `${lastDay.text}${clock}.${String(ms % 1000).padStart(3, '0')}Z`;
}

/** Spells the members of a JSON object, without its braces. */
export function jsonMembersWriter(
  names: string[],
  fields: FieldSpec[],
  columns: Column[],
  date: Spelling['date'],
): (row: number) => string {
  const keys = names.map((name, c) => `${c === 0 ? '' : ','}${JSON.stringify(name)}:`);
  const writers = fields.map((field, c) => cellWriter(field, columns[c], { text: JSON.stringify, date, none: 'null' }));
  return (row) => {
    let members = '';
    for (let c = 0; c < keys.length; c++) members += keys[c] + writers[c](row);
    return members;
  };
}
