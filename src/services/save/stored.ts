import type { Cell } from '../../engine/features';
import { queryFeatures } from '../query/query-features';
import { objectIdOf, queryIds } from '../query/query-ids';
import { allOf, anyValue, timeBetween } from '../query/where';
import type { Feature, FieldInfo } from '../rest-types';
import { referenceParam } from '../spatial-reference';
import type { Namesake } from './earlier-save';
import { comparable, isCoarseDate, isNumeric, isSameCoarseDate } from './field-value';
import type { SavePlan } from './prepare';
import { subjectOf } from './summary-scope';
import type { TripIdentity } from './trip-identity';

export interface StoredFeature extends Namesake, Feature {
  objectId: number;
  tripId: string;
  hasPosition: boolean;
  /** Of a summary's row: its dates, route and direction. */
  subject: string;
}

const TWO_DAYS_MS = 172_800_000;
/** Reading this many features of other days costs less than a second query might. */
const FEW_FEATURES = 2000;

export function valueOf({ attributes }: Feature, field: FieldInfo | undefined): Cell {
  if (!field) return null;
  if (Object.hasOwn(attributes, field.name)) return attributes[field.name];
  return Object.entries(attributes).find(([name]) => name.toLowerCase() === field.name.toLowerCase())?.[1] ?? null;
}

/** Equal for two features whose saved fields have equal values, leaving aside dates that the store may alter. */
export function fingerprint(plan: SavePlan, feature: Feature): string {
  return JSON.stringify(
    plan.columns.map(({ field }) => isCoarseDate(field) || comparable(valueOf(feature, field), field)),
  );
}

/** For two features with one fingerprint. */
export function isStoredAs(plan: SavePlan, sent: Feature, stored: Feature): boolean {
  const hasSameDates = plan.columns.every(
    ({ field }) => !isCoarseDate(field) || isSameCoarseDate(valueOf(sent, field), valueOf(stored, field)),
  );
  return hasSameDates && plan.isSame(sent.geometry ?? undefined, stored.geometry);
}

function namesakeClause({ tripId, tripKey, scope }: SavePlan, trips: TripIdentity[]): string {
  if (tripId)
    return anyValue(
      tripId.name,
      trips.map(({ id }) => (isNumeric(tripId) ? Number(id) || 0 : id)),
    );
  const byKey = anyValue(
    tripKey?.name ?? '',
    trips.map(({ key }) => key),
  );
  return scope?.firstDates.length ? `${byKey} OR ${anyValue(scope.fields[0].name, scope.firstDates)}` : byKey;
}

/** A clause for the days around these trips, where the target has a date field. */
export function aroundTrips({ time }: SavePlan, trips: TripIdentity[]): string | undefined {
  const spells = trips.flatMap((trip) => trip.spells);
  if (time?.type !== 'esriFieldTypeDate' || spells.length === 0) return undefined;
  const startMs = spells.reduce((least, spell) => Math.min(least, spell.startMs), Infinity);
  const endMs = spells.reduce((most, spell) => Math.max(most, spell.endMs), -Infinity);
  return timeBetween(time.name, startMs - TWO_DAYS_MS, endMs + TWO_DAYS_MS);
}

/** A clause that selects every feature of these trips, and perhaps others, with the ids that it selects now. */
export async function findNamesakes(
  plan: SavePlan,
  trips: TripIdentity[],
  rowCount: number,
): Promise<{ where: string; ids: number[] }> {
  const { target } = plan;
  const where = namesakeClause(plan, trips);
  const ids = await queryIds(target, { where });
  const days = aroundTrips(plan, trips);
  if (ids.length <= 2 * rowCount + FEW_FEATURES || !days) return { where, ids };
  // A timetable's trip ids come round every day, and a year of them is too much to read.
  const narrow = allOf(where, days);
  return queryIds(target, { where: narrow }).then(
    (found) => ({ where: narrow, ids: found }),
    () => ({ where, ids }),
  );
}

export async function readStored(plan: SavePlan, ids: number[]): Promise<StoredFeature[]> {
  const { target, columns, spatialReference } = plan;
  const { features } = await queryFeatures(target, ids, {
    outFields: [target.idField, ...columns.map(({ field }) => field.name)].join(','),
    returnGeometry: 'true',
    returnZ: String(target.info.hasZ === true),
    returnM: String(target.info.hasM === true),
    outSR: referenceParam(spatialReference),
  });
  const rawFields = ['raw_lon', 'raw_lat'].flatMap((raw) => columns.find(({ name }) => name === raw)?.field ?? []);
  return features.map((feature) => {
    const start = plan.startOf(feature.geometry);
    // The GPS fix, where the layer keeps it, does not depend on the method.
    const [lonDeg, latDeg] =
      rawFields.length === 2 ? rawFields.map((raw) => Number(valueOf(feature, raw) ?? NaN)) : start;
    const time = valueOf(feature, plan.time);
    return {
      ...feature,
      objectId: objectIdOf(target, feature),
      tripId: String(valueOf(feature, plan.tripId) ?? ''),
      key: String(valueOf(feature, plan.tripKey) ?? ''),
      timeMs: typeof time === 'number' ? time : Date.parse(time ?? ''),
      subject: subjectOf(plan.scope?.fields.map((field) => valueOf(feature, field)) ?? []),
      hasPosition: Number.isFinite(start[0]),
      lonDeg,
      latDeg,
    };
  });
}
