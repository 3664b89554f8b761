import type { Cell, Properties } from '../../engine/features';
import type { FieldSpec, Layer } from '../layer';

/**
 * The name of a column of the user's own. It stays unless a field has it already, in any letter case: it then gets
 * `prefix` in front. `reserved` holds the names of columns yet to come, which a renamed one must not take.
 */
export function freeName(fields: FieldSpec[], name: string, prefix: string, reserved: string[]): string {
  const taken = new Set(fields.map((field) => field.name.toLowerCase()));
  if (!taken.has(name.toLowerCase())) return name;
  for (const other of reserved) taken.add(other.toLowerCase());
  let free = `${prefix}_${name}`;
  for (let n = 2; taken.has(free.toLowerCase()); n++) free = `${prefix}_${name}_${n}`;
  return free;
}

export function copiedField(fields: FieldSpec[], name: string, prefix: string, reserved: string[] = []): FieldSpec {
  const free = freeName(fields, name, prefix, reserved);
  return { name: free, alias: free, type: 'string', copied: true };
}

/** Adds a column of the user's own to a part of a layer. */
export function addCopiedColumn(
  layer: Pick<Layer, 'spec' | 'columns'>,
  name: string,
  cells: Cell[],
  prefix: string,
): void {
  layer.spec = { ...layer.spec, fields: [...layer.spec.fields, copiedField(layer.spec.fields, name, prefix)] };
  layer.columns.push(cells);
}

/** A feature's value for a field, whatever the letter case of its name. */
export function propertyOf(properties: Properties, name: string): Cell {
  if (Object.hasOwn(properties, name)) return properties[name];
  const found = Object.keys(properties).find((key) => key.toLowerCase() === name.toLowerCase());
  return found === undefined ? null : properties[found];
}
