import type { Cell } from '../../engine/features';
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

/** Why the field cannot hold a converted value, or undefined when it can. */
export function misfit(value: Cell, from: FieldSpec, to: FieldInfo): string | undefined {
  if (value === null) return to.nullable === false ? 'needs a value in every row' : undefined;
  const problem = typeMisfit(value, from, to) ?? domainMisfit(value, to);
  return problem && `${problem}, and one value is ${JSON.stringify(value).replace(/^(.{40}).{3,}$/s, '$1…')}`;
}

function typeMisfit(value: string | number, from: FieldSpec, to: FieldInfo): string | undefined {
  if (to.type === 'esriFieldTypeString') {
    const { length } = String(value);
    return to.length && length > to.length ? `holds ${to.length} characters where ${length} are needed` : undefined;
  }
  if (TIME_TYPES.includes(to.type)) {
    const wasText = from.type === 'string' && (typeof value === 'number' || ZONED_TIME.test(value));
    return from.type === 'date' || wasText ? undefined : 'holds times';
  }
  // The server checks GUIDs and the newer date types, which are all sent as text.
  if (!isNumeric(to)) return from.type === 'string' ? undefined : `is of type ${to.type.replace('esriFieldType', '')}`;
  if (typeof value !== 'number') return 'holds numbers';
  const largest = LARGEST_INTEGERS[to.type];
  if (largest && !Number.isInteger(value)) return 'holds whole numbers';
  if (largest && Math.abs(value) > largest) return `holds numbers up to ${largest}`;
  const needsDouble = from.type === 'date' || (from.decimals ?? 0) > MOST_DECIMALS_IN_SINGLE;
  return to.type === 'esriFieldTypeSingle' && needsDouble ? 'holds only 7 digits' : undefined;
}

function domainMisfit(value: string | number, { domain }: FieldInfo): string | undefined {
  if (domain?.codedValues && !domain.codedValues.some(({ code }) => code === value)) {
    return 'takes only the values of its list';
  }
  const [least, most] = domain?.range ?? [-Infinity, Infinity];
  return typeof value === 'number' && (value < least || value > most) ? `takes ${least} to ${most}` : undefined;
}

/** What is left of a value after a round trip through the field, for comparing. */
export function comparable(value: Cell | undefined, field: FieldInfo): Cell {
  if (value === undefined || value === null || value === '') return null;
  if (field.type === 'esriFieldTypeSingle') return Math.fround(Number(value));
  return field.type === 'esriFieldTypeTimestampOffset' ? Date.parse(String(value)) : value;
}
