import { columnNamed, type Layer } from '../../reports/layer';
import { LAYER_SPECS } from '../../reports/specs';

/** The input's own columns follow ours, and may have names such as `route_id` too. */
export function hasField({ spec }: Layer, name: string): boolean {
  return LAYER_SPECS[spec.id].fields.some((field) => field.name === name);
}

/** Reads a field by row. NaN stands for no value. */
export function numbersOf(layer: Layer, name: string): (row: number) => number {
  const column = columnNamed(layer, name);
  return (row) => Number(column?.[row] ?? NaN);
}

/** Reads a field by row. An empty text stands for no value. */
export function textsOf(layer: Layer, name: string): (row: number) => string {
  const column = columnNamed(layer, name);
  return (row) => String(column?.[row] ?? '');
}

export function allRows(layer: Layer | undefined): number[] {
  return Array.from({ length: layer?.rowCount ?? 0 }, (_, row) => row);
}

export function sumOf<Item>(items: Item[], valueOf: (item: Item) => number): number {
  return items.reduce((sum, item) => sum + (valueOf(item) || 0), 0);
}
