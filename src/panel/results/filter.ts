import type { JobResult } from '../../pipeline/job';
import type { Layer, LayerId } from '../../reports/layer';
import { ALL_DAY } from '../../reports/local-time';
import { allRows, hasField, textsOf } from './cells';

export const FILTER_FIELDS = ['route_id', 'direction_id', 'service_date', 'period'] as const;
export type FilterField = (typeof FILTER_FIELDS)[number];

/** The one value wanted of each field. An absent or empty one lets all through. */
export type Filter = Partial<Record<FilterField, string>>;

/** These have a row for each period and one for the whole day, which lie on one another. */
const BY_PERIOD: LayerId[] = ['stop_performance', 'segment_speeds'];

export function passes(filter: Filter, record: Partial<Record<FilterField, unknown>>): boolean {
  return FILTER_FIELDS.every((field) => !filter[field] || record[field] === filter[field]);
}

/** The values that a field has in a result, in the order in which people list them. */
export function choicesOf({ layers, service }: JobResult, field: FilterField, within: Filter = {}): string[] {
  const found = new Set<string>();
  for (const layer of [layers.trips, field === 'period' ? layers.segment_speeds : undefined]) {
    if (layer) for (const row of rowsWith(layer, within)) found.add(textsOf(layer, field)(row));
  }
  for (const total of service?.totals ?? []) if (passes(within, total)) found.add(total[field] ?? '');
  if (field === 'period') return service?.periods.filter((period) => found.has(period)) ?? [];
  return [...found].filter(Boolean).sort(new Intl.Collator('en', { numeric: true }).compare);
}

function rowsWith(layer: Layer, wanted: Record<string, string | undefined>): number[] {
  const tests = Object.entries(wanted)
    .filter(([field, value]) => value && hasField(layer, field))
    .map(([field, value]) => ({ valueAt: textsOf(layer, field), value }));
  return allRows(layer).filter((row) => tests.every(({ valueAt, value }) => valueAt(row) === value));
}

/** The date that the summaries by period show: none when they cover all dates together. */
export function summaryDateOf(result: JobResult, filter: Filter): string | undefined {
  return result.settings.byDate ? filter.service_date || choicesOf(result, 'service_date')[0] : undefined;
}

/** Undefined when every trip passes. */
export function tripsPassing({ layers: { trips } }: JobResult, filter: Filter): Set<string> | undefined {
  if (!trips || !Object.values(filter).some(Boolean)) return undefined;
  return new Set(rowsWith(trips, filter).map(textsOf(trips, 'trip_id')));
}

/** The rows of a layer that a filter lets through. The figures, the lists and the map all come from these. */
export function rowsPassing(result: JobResult, id: LayerId, filter: Filter): number[] {
  const layer = result.layers[id];
  if (!layer) return [];
  if (BY_PERIOD.includes(id)) {
    const period = filter.period || ALL_DAY;
    return rowsWith(layer, { ...filter, period, first_service_date: summaryDateOf(result, filter) });
  }
  const trips = hasField(layer, 'trip_id') && !hasField(layer, 'period') && tripsPassing(result, filter);
  if (!trips) return rowsWith(layer, filter);
  const tripAt = textsOf(layer, 'trip_id');
  return allRows(layer).filter((row) => trips.has(tripAt(row)));
}
