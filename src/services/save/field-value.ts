import type { Cell } from '../../engine/features';
import { msg, type Message } from '../../engine/message';
import type { FieldSpec } from '../../reports/layer';
import type { FieldInfo } from '../rest-types';

const LARGEST_INTEGERS: Record<string, number | undefined> = {
  esriFieldTypeSmallInteger: 2 ** 15 - 1,
  esriFieldTypeInteger: 2 ** 31 - 1,
  esriFieldTypeBigInteger: Number.MAX_SAFE_INTEGER,
};
const DECIMAL_TYPES = ['esriFieldTypeDouble', 'esriFieldTypeSingle'];
const TIME_TYPES = ['esriFieldTypeDate', 'esriFieldTypeTimestampOffset'];
const NUMBER = /^\s*[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?\s*$/i;
const ZONED_TIME = /^\d{4}-\d\d-\d\dT\d\d:\d\d(:[\d.]+)?(Z|[-+]\d\d:\d\d)$/;
/** A 32-bit float keeps a measurement well enough, but not a coordinate or a time. */
const MOST_DECIMALS_IN_SINGLE = 5;

export function isNumeric(field: FieldInfo): boolean {
  return DECIMAL_TYPES.includes(field.type) || field.type in LARGEST_INTEGERS;
}

/** The value in the form that the field takes, where there is one. */
export function convertValue(value: Cell, from: FieldSpec, to: FieldInfo): Cell {
  if (value === null) return to.nullable === false && to.type === 'esriFieldTypeString' ? '' : null;
  const isTime = from.type === 'date' && typeof value === 'number';
  if (to.type === 'esriFieldTypeDate') return ZONED_TIME.test(String(value)) ? Date.parse(String(value)) : value;
  if (isNumeric(to)) return typeof value === 'string' && NUMBER.test(value) ? Number(value) : value;
  return isTime ? new Date(value).toISOString() : String(value);
}

/** Why the field cannot hold a converted value, as the end of a sentence. Undefined when it can. */
export function misfit(value: Cell, from: FieldSpec, to: FieldInfo): Message | undefined {
  if (value === null) return to.nullable === false ? msg`needs a value in every row` : undefined;
  const problem = typeMisfit(value, from, to) ?? domainMisfit(value, to);
  return problem && msg`${problem}, and one value is ${JSON.stringify(value).replace(/^(.{40}).{3,}$/s, '$1…')}`;
}

function typeMisfit(value: string | number, from: FieldSpec, to: FieldInfo): Message | undefined {
  if (to.type === 'esriFieldTypeString') {
    const { length } = String(value);
    return to.length && length > to.length ? msg`holds ${to.length} characters where ${length} are needed` : undefined;
  }
  if (TIME_TYPES.includes(to.type)) {
    const wasText = from.type === 'string' && (typeof value === 'number' || ZONED_TIME.test(value));
    return from.type === 'date' || wasText ? undefined : msg`holds times`;
  }
  // The server checks GUIDs and the newer date types, which are all sent as text.
  if (!isNumeric(to))
    return from.type === 'string' ? undefined : msg`is of type ${to.type.replace('esriFieldType', '')}`;
  if (typeof value !== 'number') return msg`holds numbers`;
  const largest = LARGEST_INTEGERS[to.type];
  if (largest && !Number.isInteger(value)) return msg`holds whole numbers`;
  if (largest && Math.abs(value) > largest) return msg`holds numbers up to ${largest}`;
  const needsDouble = from.type === 'date' || (from.decimals ?? 0) > MOST_DECIMALS_IN_SINGLE;
  return to.type === 'esriFieldTypeSingle' && needsDouble ? msg`holds only 7 digits` : undefined;
}

function domainMisfit(value: string | number, { domain }: FieldInfo): Message | undefined {
  if (!domain) return undefined;
  if (domain.codedValues && !domain.codedValues.some(({ code }) => code === value)) {
    return msg`takes only the values of its list`;
  }
  const [least, most] = domain.range ?? [-Infinity, Infinity];
  return typeof value === 'number' && (value < least || value > most) ? msg`takes ${least} to ${most}` : undefined;
}

/** Such a field may keep milliseconds, cut them off or round them. */
export function isCoarseDate({ type, precision }: FieldInfo): boolean {
  return type === 'esriFieldTypeDate' && precision !== 1;
}

export function isSameCoarseDate(sent: Cell, stored: Cell): boolean {
  if (typeof sent !== 'number' || typeof stored !== 'number') return sent === stored;
  return sent === stored || (stored % 1000 === 0 && Math.abs(sent - stored) < 1000);
}

/** What is left of a value after a round trip through the field, for comparing. */
export function comparable(value: Cell | undefined, field: FieldInfo): Cell {
  if (value === undefined || value === null || value === '') return null;
  if (field.type === 'esriFieldTypeSingle') return Math.fround(Number(value));
  return field.type === 'esriFieldTypeTimestampOffset' ? Date.parse(String(value)) : value;
}
