import type { Cell, Properties } from '../engine/features';
import type { Layer } from './layer';

export type CopiedColumns = Pick<Layer, 'spec' | 'columns' | 'asWritten'>;

const SHORTEST_TEXT_FIELD = 255;
/** Codes such as 007 and 12E3 are not numbers, nor are ids too long for a double to hold. */
const PLAIN_NUMBER = /^-?(?:0|[1-9]\d{0,14})(?:\.\d+)?$/;

/**
 * Adds a column of the user's own to a layer. Its name stays unless a field has it already, in any letter case: it then
 * gets `prefix` in front. `reserved` holds the names of columns yet to come, which a renamed one must not take.
 */
export function addCopiedColumn(
  layer: CopiedColumns,
  name: string,
  cells: Cell[],
  prefix: string,
  reserved: string[] = [],
): void {
  const taken = new Set(layer.spec.fields.map((field) => field.name.toLowerCase()));
  let freeName = name;
  if (taken.has(name.toLowerCase())) {
    for (const other of reserved) taken.add(other.toLowerCase());
    freeName = `${prefix}_${name}`;
    for (let n = 2; taken.has(freeName.toLowerCase()); n++) freeName = `${prefix}_${name}_${n}`;
  }
  const numeric = asNumbers(cells);
  // Never `integer`: the next file may have fractions in a column that is whole in this one.
  const kind = numeric ? { type: 'double' as const } : { type: 'string' as const, length: makeText(cells) };
  layer.spec = { ...layer.spec, fields: [...layer.spec.fields, { name: freeName, alias: freeName, ...kind }] };
  layer.columns.push(numeric?.values ?? cells);
  if (numeric?.respelt) (layer.asWritten ??= new Map()).set(freeName, cells);
}

/** The cells as numbers, if all that have a value are plain numbers. `respelt` tells that one would print differently. */
function asNumbers(cells: Cell[]): { values: Float64Array; respelt: boolean } | undefined {
  const isText = (cell: Cell): boolean => typeof cell === 'string' && cell !== '' && !PLAIN_NUMBER.test(cell);
  if (cells.some(isText) || cells.every((cell) => cell === null || cell === '')) return undefined;
  const values = new Float64Array(cells.length);
  let respelt = false;
  for (let row = 0; row < cells.length; row++) {
    const cell = cells[row];
    values[row] = cell === null || cell === '' ? NaN : Number(cell);
    respelt ||= typeof cell === 'string' && cell !== '' && cell !== String(values[row]);
  }
  return { values, respelt };
}

/** Turns numbers into text, in place, and gives the length that a field needs to hold the cells. */
function makeText(cells: Cell[]): number {
  let length = SHORTEST_TEXT_FIELD;
  for (let row = 0; row < cells.length; row++) {
    const cell = cells[row];
    if (typeof cell === 'number') cells[row] = Number.isNaN(cell) ? null : String(cell);
    else if (cell !== null && cell.length > length) length = cell.length;
  }
  return length;
}

/** A feature's value for a field, whatever the letter case of its name. */
export function propertyOf(properties: Properties, name: string): Cell {
  if (Object.hasOwn(properties, name)) return properties[name];
  const found = Object.keys(properties).find((key) => key.toLowerCase() === name.toLowerCase());
  return found === undefined ? null : properties[found];
}
