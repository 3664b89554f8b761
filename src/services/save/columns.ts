import { OmmgpsError } from '../../engine/errors';
import type { Cell } from '../../engine/features';
import { joined, listed, msg, type Message } from '../../engine/message';
import type { Layer, LayerSpec } from '../../reports/layer';
import { esriFields } from '../../formats/write/esri-features';
import { valueReader } from '../../formats/write/values';
import { hostedFields } from '../field-names';
import type { ServiceLayer } from '../query/service-layer';
import type { FieldInfo } from '../rest-types';
import { because, type ColumnLeftOut } from '../save-report';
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
  const fields = pairFields(spec, target.fields);
  const columns: SavedColumn[] = [];
  const leftOut: ColumnLeftOut[] = [];

  spec.fields.forEach((from, c) => {
    const { name } = from;
    const field = fields[c];
    const leaveOut = (kind: ColumnLeftOut['kind'], why: Message): void =>
      void leftOut.push({ name, kind, ...because(why) });
    if (!field) return leaveOut('absent', msg`There is no such field.`);
    if (!isWritable(field)) return leaveOut('read-only', msg`The field is read-only.`);
    const read = stamps.get(name) ?? valueReader(from, layer.columns[layer.spec.fields.indexOf(from)]);
    const valueAt = (row: number): Cell => convertValue(read(row), from, field);
    for (let row = 0; row < layer.rowCount; row++) {
      const value = valueAt(row);
      const altersId = name === TRIP_ID && isNumeric(field) && String(value) !== String(read(row));
      const problem = misfit(value, from, field) ?? (altersId && msg`holds numbers, unlike "${String(read(row))}"`);
      if (problem) return leaveOut('unfit', msg`The field ${field.name} ${problem}.`);
    }
    columns.push({ name, field, valueAt });
  });

  const fieldOf = (name?: string): FieldInfo | undefined => columns.find((column) => column.name === name)?.field;
  const plan = { columns, leftOut, tripId: fieldOf(TRIP_ID), tripKey: fieldOf(TRIP_KEY) };
  return checked({ ...plan, time: fieldOf(spec.startTimeField) }, layer, target);
}

/** By name, else as ArcGIS or a shapefile would have renamed the column. Letter case never matters. */
function pairFields(spec: LayerSpec, fields: FieldInfo[]): (FieldInfo | undefined)[] {
  const [specs, hosted, inFile] = [spec.fields, hostedFields(spec), esriFields(spec)];
  const cut = specs.map(({ name }) => name.slice(0, SHAPEFILE_NAME_LENGTH));
  const same = (a: string | undefined, b: string): boolean => a?.toLowerCase() === b.toLowerCase();
  const rules: ((field: FieldInfo, c: number) => boolean)[] = [
    (field, c) => same(field.name, hosted[c].name),
    (field, c) => same(field.name, inFile[c].name),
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
  const refuse = (names: string[], problem: Message, remedy: Message): never => {
    const reasons = plan.leftOut.filter(({ name, kind }) => names.includes(name) && kind !== 'absent');
    throw new OmmgpsError('missing-column', joined([problem, ...reasons.map(({ text }) => text)]), remedy, {
      file: target.connection.url,
    });
  };
  const byTrip = spec.fields.some(({ name }) => name === TRIP_ID);
  if (byTrip && !plan.tripId) {
    refuse(
      [TRIP_ID],
      msg`The layer "${target.name}" has no usable ${TRIP_ID} field, so a trip that is saved again could not replace itself.`,
      msg`Add a text field ${TRIP_ID}, or save to a new feature service.`,
    );
  }
  if (!plan.tripKey && !plan.time) {
    const names = spec.startTimeField ? [spec.startTimeField, TRIP_KEY] : [TRIP_KEY];
    refuse(
      names,
      msg`The layer "${target.name}" has no usable ${listed(names, 'or')} field, so one day’s results could not be told from another’s.`,
      msg`Add a text field ${TRIP_KEY} of ${TRIP_KEY_LENGTH} characters, or save to a new feature service.`,
    );
  }
  const unfilled = target.fields
    .filter((field) => field.nullable === false && isWritable(field) && (field.defaultValue ?? null) === null)
    .filter((field) => !plan.columns.some((column) => column.field === field))
    .map((field) => field.name);
  if (unfilled.length > 0) {
    refuse(
      [],
      msg`The layer "${target.name}" needs values in ${unfilled.join(', ')} that the result does not have.`,
      msg`Allow empty values there, or save to a new feature service.`,
    );
  }
  return plan;
}
