import { padBounds, type Bounds } from '../../engine/geodesy/bounds';
import { groupBy } from '../../engine/group-by';
import { columnNamed, type Layer } from '../../reports/layer';
import { resultBounds } from '../result-bounds';
import type { FieldInfo } from '../rest-types';
import type { ColumnPlan } from './columns';
import type { Namesake } from './earlier-save';

/** A summary has one row for a place under each of these, so a second one under the same values is a double. */
const SUBJECT_FIELDS = ['first_service_date', 'last_service_date', 'route_id', 'direction_id'];
const SAME_AREA_M = 500;

/** What a result sums up: which dates, of which routes, and where. */
export interface SummaryScope {
  /** The target's, in the order of `SUBJECT_FIELDS`, where the layer has them. */
  fields: FieldInfo[];
  firstDates: string[];
  subjects: Set<string>;
  area?: Bounds;
}

export const subjectOf = (values: unknown[]): string => JSON.stringify(values.map((value) => String(value ?? '')));

/** From all the result's summaries, since one of them, such as the deviations, may now have no row for a route. */
export function summaryScope(layers: Layer[], { columns, leftOut }: ColumnPlan): SummaryScope | undefined {
  const saved = SUBJECT_FIELDS.flatMap((name) => columns.find((column) => column.name === name) ?? []);
  const isWhole = saved.length >= 2 && !leftOut.some(({ name }) => SUBJECT_FIELDS.includes(name));
  if (!isWhole || saved.some(({ field }) => field.type !== 'esriFieldTypeString')) return undefined;

  const [subjects, firstDates] = [new Set<string>(), new Set<string>()];
  for (const layer of layers) {
    const values = saved.map(({ name }) => columnNamed(layer, name));
    for (let row = 0; values.every(Boolean) && row < layer.rowCount; row++) {
      const subject = values.map((column) => column?.[row]);
      // Without dates, only the same trips make the same summary.
      if (!subject[0]) continue;
      subjects.add(subjectOf(subject));
      firstDates.add(String(subject[0]));
    }
  }
  const bounds = resultBounds(layers);
  const area = bounds && padBounds(bounds, SAME_AREA_M);
  return { fields: saved.map(({ field }) => field), firstDates: [...firstDates], subjects, area };
}

/** The rows that sum up the same dates, route and direction, whatever their trips. Another town's stay. */
export function withinScope<Stored extends Namesake & { subject: string }>(
  { subjects, area }: SummaryScope,
  stored: Stored[],
): Stored[] {
  const isHere = ({ lonDeg, latDeg }: Stored): boolean =>
    !area || (lonDeg >= area.westDeg && lonDeg <= area.eastDeg && latDeg >= area.southDeg && latDeg <= area.northDeg);
  // A key of a later format is never taken for ours.
  const alike = stored.filter(({ subject, key }) => subjects.has(subject) && key.startsWith('1/'));
  const saves = groupBy(alike, ({ key, subject }) => key + subject);
  return [...saves.values()].filter((rows) => rows.some(isHere)).flat();
}
