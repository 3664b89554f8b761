import type { Cell } from '../../engine/features';
import type { FieldSpec, LayerSpec } from '../../reports/layer';
import { LAYER_SPECS } from '../../reports/specs';
import type { Text } from './text';

/** The input's own columns follow ours. Their names and values are the user's, and are never translated. */
function isOurs(spec: LayerSpec, field: FieldSpec): boolean {
  return spec.fields.indexOf(field) < LAYER_SPECS[spec.id].fields.length;
}

export function fieldAlias(spec: LayerSpec, field: FieldSpec, text: Text): string {
  return isOurs(spec, field) ? text.lookUp(`field_${field.name}`, field.alias) : field.alias;
}

const CODED_FIELDS: Record<string, string | undefined> = {
  source: 'source',
  reason: 'reason',
  main_reason: 'reason',
  period: 'period',
  punctuality: 'punctuality',
};

/** A number whose field's name ends in a unit that the reader may not use, in one that they do. */
function quantityOf({ name, decimals }: FieldSpec, value: number, text: Text): string | undefined {
  if (name.endsWith('_mps')) return text.measure(value, 'speed', 1);
  if (name.endsWith('_m')) return text.measure(value, 'short', Math.abs(value) < 1000 ? Math.min(decimals ?? 1, 1) : 0);
  if (name.endsWith('_percent')) return text.percent(value / 100);
  if (name.endsWith('delay_s')) return text.delay(value);
  return name.endsWith('_s') && value >= 60 ? text.duration(value) : undefined;
}

/** A field's name and value, for a pop-up. */
export function fieldFact(spec: LayerSpec, field: FieldSpec, value: Exclude<Cell, null>, text: Text): [string, string] {
  const alias = fieldAlias(spec, field, text);
  if (!isOurs(spec, field)) return [alias, field.type === 'date' ? text.dateTime(Number(value)) : String(value)];
  // An alias ends in the stored unit or time zone, in brackets.
  const bare = alias.replace(/ ?\([^()]*\)$/, '');
  if (field.type === 'date') return [bare, text.dateTime(Number(value))];
  if (typeof value !== 'number') {
    return [alias, CODED_FIELDS[field.name] ? text.lookUp(`${CODED_FIELDS[field.name]}_${value}`, value) : value];
  }
  const quantity = quantityOf(field, value, text);
  return quantity ? [bare, quantity] : [alias, text.number(value, field.decimals)];
}
