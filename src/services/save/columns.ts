import { OmmgpsError } from '../../engine/errors';
import type { Cell } from '../../engine/features';
import type { FieldSpec, Layer } from '../../reports/layer';
import { esriFields } from '../../formats/write/esri-features';
import { valueReader } from '../../formats/write/values';
import type { ServiceLayer } from '../query/service-layer';
import type { FieldInfo } from '../rest-types';
import type { ColumnLeftOut } from '../save-report';
import { convertValue, isNumeric, misfit } from './field-value';
import { SETTINGS_FIELD, settingsRecord, TRIP_ID, TRIP_KEY, VERSION_FIELD, withSaveFields } from './stamp';
import type { Provenance } from './stamp';
import { TRIP_KEY_LENGTH } from './trip-key';

interface SavedColumn {
  name: string;
  field: FieldInfo;
  valueAt: (row: number) => Cell;
}

export interface ColumnPlan {
  columns: SavedColumn[];
  leftOut: ColumnLeftOut[];
  /** The target's fields by which an earlier save is found. */
  tripId?: FieldInfo;
  tripKey?: FieldInfo;
  time?: FieldInfo;
}

const SHAPEFILE_NAME_LENGTH = 10;
const SYSTEM_TYPES = ['esriFieldTypeOID', 'esriFieldTypeGlobalID', 'esriFieldTypeGeometry'];

const isWritable = (field: FieldInfo): boolean => field.editable !== false && !SYSTEM_TYPES.includes(field.type);

/** Pairs the layer's columns with the target's fields, and tries every value against its field. */
export function planColumns(
  layer: Layer,
  target: ServiceLayer,
  provenance: Provenance,
  tripKeyAt: (row: number) => string,
): ColumnPlan {
  const spec = withSaveFields(layer.spec);
  const settings = settingsRecord(provenance);
  const stamps = new Map<string, (row: number) => Cell>([
    [TRIP_KEY, tripKeyAt],
    [VERSION_FIELD, () => provenance.version],
    [SETTINGS_FIELD, () => settings],
  ]);
  const fields = pairFields(spec.fields, esriFields(spec), target.fields);
  const columns: SavedColumn[] = [];
  const leftOut: ColumnLeftOut[] = [];

  spec.fields.forEach((from, c) => {
    const { name } = from;
    const field = fields[c];
    if (!field) return void leftOut.push({ name, kind: 'absent', reason: 'There is no such field.' });
    if (!isWritable(field)) return void leftOut.push({ name, kind: 'read-only', reason: 'The field is read-only.' });
    const read = stamps.get(name) ?? valueReader(from, layer.columns[layer.spec.fields.indexOf(from)]);
    const valueAt = (row: number): Cell => convertValue(read(row), from, field);
    for (let row = 0; row < layer.rowCount; row++) {
      const value = valueAt(row);
      const altersId = name === TRIP_ID && isNumeric(field) && String(value) !== String(read(row));
      const problem = misfit(value, from, field) ?? (altersId ? `holds numbers, unlike "${read(row)}"` : undefined);
      if (problem) return void leftOut.push({ name, kind: 'unfit', reason: `The field ${field.name} ${problem}.` });
    }
    columns.push({ name, field, valueAt });
  });

  const fieldOf = (name?: string): FieldInfo | undefined => columns.find((column) => column.name === name)?.field;
  const plan = { columns, leftOut, tripId: fieldOf(TRIP_ID), tripKey: fieldOf(TRIP_KEY) };
  return checked({ ...plan, time: fieldOf(spec.startTimeField) }, layer, target);
}

/** By name, else as ArcGIS or a shapefile would have renamed the column. Letter case never matters. */
function pairFields(specs: FieldSpec[], mended: { name: string }[], fields: FieldInfo[]): (FieldInfo | undefined)[] {
  const cut = specs.map(({ name }) => name.slice(0, SHAPEFILE_NAME_LENGTH));
  const same = (a: string | undefined, b: string): boolean => a?.toLowerCase() === b.toLowerCase();
  const rules: ((field: FieldInfo, c: number) => boolean)[] = [
    (field, c) => same(field.name, mended[c].name),
    (field, c) => same(field.name, specs[c].name),
    (field, c) => same(field.alias, specs[c].name),
    (field, c) => same(field.name, cut[c]) && cut.filter((name) => same(name, cut[c])).length === 1,
  ];
  const paired: (FieldInfo | undefined)[] = [];
  for (const rule of rules) {
    specs.forEach((_, c) => (paired[c] ??= fields.find((field) => rule(field, c) && !paired.includes(field))));
  }
  return paired;
}

function checked(plan: ColumnPlan, { spec }: Layer, target: ServiceLayer): ColumnPlan {
  const refuse = (names: (string | undefined)[], purpose: string, remedy: string): never => {
    const reasons = plan.leftOut.filter(({ name, kind }) => names.includes(name) && kind !== 'absent');
    const problem = [`The layer "${target.name}" ${purpose}.`, ...reasons.map(({ reason }) => reason)].join(' ');
    const place = { file: target.connection.url };
    throw new OmmgpsError('missing-column', problem, `${remedy}, or save to a new feature service.`, place);
  };
  const byTrip = spec.fields.some(({ name }) => name === TRIP_ID);
  if (byTrip && !plan.tripId) {
    const purpose = `has no usable ${TRIP_ID} field, so a trip that is saved again could not replace itself`;
    refuse([TRIP_ID], purpose, `Add a text field ${TRIP_ID}`);
  }
  if (!plan.tripKey && !plan.time) {
    const names = [spec.startTimeField, TRIP_KEY].filter(Boolean);
    const purpose = `has no usable ${names.join(' or ')} field, so one day’s results could not be told from another’s`;
    refuse(names, purpose, `Add a text field ${TRIP_KEY} of ${TRIP_KEY_LENGTH} characters`);
  }
  const unfilled = target.fields
    .filter((field) => field.nullable === false && isWritable(field) && (field.defaultValue ?? null) === null)
    .filter((field) => !plan.columns.some((column) => column.field === field))
    .map((field) => field.name);
  if (unfilled.length > 0) {
    refuse([], `needs values in ${unfilled.join(', ')} that the result does not have`, 'Allow empty values there');
  }
  return plan;
}
