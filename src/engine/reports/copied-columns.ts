import type { Cell, Properties } from '../features';
import type { Column, FieldSpec, Layer } from './layer';

const SHORTEST_TEXT_FIELD = 255;

/**
 * Adds a column of the user's own to a layer. Its name stays unless a field has it already, in any letter case: it then
 * gets `prefix` in front. `reserved` holds the names of columns yet to come, which a renamed one must not take.
 */
export function addCopiedColumn(
  layer: Layer,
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
  const { column, ...kind } = typedColumn(cells);
  layer.spec = { ...layer.spec, fields: [...layer.spec.fields, { name: freeName, alias: freeName, ...kind }] };
  layer.columns.push(column);
}

/** A column becomes numeric only if every cell would be written back exactly as it came: 007 and 1.50 stay text. */
function typedColumn(cells: Cell[]): Pick<FieldSpec, 'type' | 'length'> & { column: Column } {
  const isBlank = (cell: Cell): boolean => cell === null || cell === '';
  const isNumber = (cell: Cell): boolean =>
    typeof cell === 'number' || (Number.isFinite(Number(cell)) && String(Number(cell)) === cell);
  if (!cells.every(isBlank) && cells.every((cell) => isBlank(cell) || isNumber(cell))) {
    const column = new Float64Array(cells.length);
    for (let row = 0; row < cells.length; row++) column[row] = isBlank(cells[row]) ? NaN : Number(cells[row]);
    // Never `integer`: the next file may have fractions in a column that is whole in this one.
    return { type: 'double', column };
  }
  let length = SHORTEST_TEXT_FIELD;
  for (let row = 0; row < cells.length; row++) {
    const cell = cells[row];
    if (typeof cell === 'number') cells[row] = Number.isNaN(cell) ? null : String(cell);
    else if (cell !== null && cell.length > length) length = cell.length;
  }
  return { type: 'string', length, column: cells };
}

/** A feature's value for a field, whatever the letter case of its name. */
export function propertyOf(properties: Properties, name: string): Cell {
  if (Object.hasOwn(properties, name)) return properties[name];
  const found = Object.keys(properties).find((key) => key.toLowerCase() === name.toLowerCase());
  return found === undefined ? null : properties[found];
}
