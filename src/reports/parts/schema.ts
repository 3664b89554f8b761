import type { Cell } from '../../engine/features';
import { freeName } from '../fields/copied-columns';
import type { Column, FieldSpec, Layer, LayerSpec } from '../layer';

const SHORTEST_TEXT_FIELD = 255;
/** Codes such as 007 and 12E3 are not numbers, nor are ids too long for a double to hold. */
const PLAIN_NUMBER = /^-?(?:0|[1-9]\d{0,14})(?:\.\d+)?$/;

/** What the cells of a copied column have been so far. */
class CellKinds {
  private hasText = false;
  private hasValue = false;
  private length = SHORTEST_TEXT_FIELD;

  add(cells: Cell[]): void {
    for (let row = 0; row < cells.length; row++) {
      const cell = cells[row];
      if (cell === null || cell === '' || (row > 0 && cell === cells[row - 1])) continue;
      this.hasValue = true;
      if (typeof cell === 'number') continue;
      this.hasText ||= !PLAIN_NUMBER.test(cell);
      if (cell.length > this.length) this.length = cell.length;
    }
  }

  /** Never `integer`: the next file may have fractions in a column that is whole in this one. */
  get type(): Pick<FieldSpec, 'type' | 'length'> {
    return this.hasValue && !this.hasText ? { type: 'double' } : { type: 'string', length: this.length };
  }
}

/** `respelt` tells that a number would print differently from its cell, as 1.50 would. */
function asNumbers(cells: Cell[]): { values: Float64Array; respelt: boolean } {
  const values = new Float64Array(cells.length);
  let respelt = false;
  for (let row = 0; row < cells.length; row++) {
    const cell = cells[row];
    if (row > 0 && cell === cells[row - 1]) {
      values[row] = values[row - 1];
      continue;
    }
    values[row] = cell === null || cell === '' ? NaN : Number(cell);
    respelt ||= typeof cell === 'string' && cell !== '' && cell !== String(values[row]);
  }
  return { values, respelt };
}

function asText(cells: Cell[]): Cell[] {
  if (!cells.some((cell) => typeof cell === 'number')) return cells;
  return cells.map((cell) => (typeof cell !== 'number' ? cell : Number.isNaN(cell) ? null : String(cell)));
}

/**
 * A layer's fields, learnt from its parts. Trips may bring different columns, and a copied column is numeric only if
 * it is so in every part.
 */
export class LayerSchema {
  /** By the name that the parts use. */
  private readonly fields = new Map<string, { field: FieldSpec; kinds?: CellKinds }>();

  private base?: LayerSpec;

  add(part: Layer): void {
    this.addFields(part.spec);
    part.spec.fields.forEach(({ name }, c) => this.fields.get(name)?.kinds?.add(part.columns[c] as Cell[]));
  }

  /** For a format whose columns have no types. */
  addFields(spec: LayerSpec): void {
    this.base ??= spec;
    for (const field of spec.fields) {
      if (!this.fields.has(field.name)) this.fields.set(field.name, { field, kinds: field.copied && new CellKinds() });
    }
  }

  /** The fields of `spec`, as the parts have them. */
  get partFields(): FieldSpec[] {
    return [...this.fields.values()].map(({ field }) => field);
  }

  /** The parts' names for the fields of `spec`. */
  get partNames(): string[] {
    return [...this.fields.keys()];
  }

  get spec(): LayerSpec {
    if (!this.base) throw new Error('the layer has had no part');
    const fields: FieldSpec[] = [];
    for (const { field, kinds } of this.fields.values()) {
      // Two files may spell a name in different letter case.
      const name = kinds ? freeName(fields, field.name, 'input', this.partNames) : field.name;
      fields.push(kinds ? { name, alias: name, ...kinds.type } : field);
    }
    return { ...this.base, fields };
  }
}

/** Gives cells the types of the whole layer's fields. `columnOf` is asked once for each field. */
export function typedLayer(
  rows: Pick<Layer, 'spec' | 'rowCount' | 'geometry'>,
  columnOf: (c: number) => Column,
): Layer {
  const layer: Layer = { ...rows, columns: [] };
  rows.spec.fields.forEach(({ name, type }, c) => {
    const column = columnOf(c);
    if (!Array.isArray(column)) layer.columns.push(column);
    else if (type === 'string') layer.columns.push(asText(column));
    else {
      const { values, respelt } = asNumbers(column);
      layer.columns.push(values);
      if (respelt) (layer.asWritten ??= new Map()).set(name, column);
    }
  });
  return layer;
}
