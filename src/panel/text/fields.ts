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

const CODED_FIELDS: Record<string, string | undefined> = { source: 'source', reason: 'reason', main_reason: 'reason' };

export function fieldValue(spec: LayerSpec, field: FieldSpec, value: Exclude<Cell, null>, text: Text): string {
  if (field.type === 'date') return text.dateTime(Number(value));
  if (!isOurs(spec, field)) return String(value);
  if (typeof value === 'number') return text.number(value, field.decimals);
  return CODED_FIELDS[field.name] ? text.lookUp(`${CODED_FIELDS[field.name]}_${value}`, value) : value;
}
