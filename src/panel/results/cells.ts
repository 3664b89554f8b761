import { columnNamed, type Layer } from '../../reports/layer';
import { LAYER_SPECS } from '../../reports/specs';

/** The input's own columns follow ours, and may have names such as `route_id` too. */
export function hasField({ spec }: Layer, name: string): boolean {
  return LAYER_SPECS[spec.id].fields.some((field) => field.name === name);
}

/** Reads a field by row, rounded as the map and the files have it. NaN stands for no value. */
export function numbersOf(layer: Layer, name: string): (row: number) => number {
  const column = columnNamed(layer, name);
  const decimals = layer.spec.fields.find((field) => field.name === name)?.decimals;
  const valueAt = (row: number): number => Number(column?.[row] ?? NaN);
  return decimals === undefined ? valueAt : (row) => Math.round(valueAt(row) * 10 ** decimals) / 10 ** decimals;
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
