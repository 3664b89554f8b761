// A trip's id depends on the rest of its file. It gains its vehicle ("12/A7") when two vehicles share a trip number, and
// a number ("A7#2") when a name repeats or a timetable splits a day. So a file that has grown can rename a saved trip.
import { groupBy } from '../../engine/group-by';
import { nearestIndex } from '../../engine/search-sorted';
import { queryDistinct } from '../query/query-distinct';
import { queryFeatures } from '../query/query-features';
import { objectIdOf, queryIds } from '../query/query-ids';
import { allOf, anyValue } from '../query/where';
import type { Feature } from '../rest-types';
import type { SavePlan } from './prepare';
import { aroundTrips, valueOf } from './stored';
import type { TripIdentity } from './trip-identity';
import { readTimedKey, type KeyedPlace } from './trip-key';

/** One save of one trip. */
export interface SavedTrip {
  id: string;
  key: string;
}

/** A key rounds its fixes to a second and to 0.001°. */
const [KEY_SLACK_MS, KEY_SLACK_DEG] = [500, 0.0006];

const nameOf = ({ id, key }: SavedTrip): string => `${key} ${id.trimEnd()}`;
const unnumbered = (id: string): string => id.trimEnd().replace(/#[\d.]+$/, '');
const lastPart = (id: string): string | undefined => unnumbered(id).split('/').at(-1);

function isVariant(id: string, other: string): boolean {
  const [a, b] = [id, other].map((each) => `/${unnumbered(each)}`);
  return a.endsWith(b) || b.endsWith(a);
}

function hasFix({ fixes }: TripIdentity, anchor: KeyedPlace): boolean {
  const fix = fixes[nearestIndex(fixes, anchor.timeMs, ({ timeMs }) => timeMs)];
  const apartDeg = Math.max(Math.abs(fix.lonDeg - anchor.lonDeg), Math.abs(fix.latDeg - anchor.latDeg));
  return Math.abs(fix.timeMs - anchor.timeMs) <= KEY_SLACK_MS && apartDeg <= KEY_SLACK_DEG;
}

function savedTripOf({ tripId, tripKey }: SavePlan, feature: Feature): SavedTrip {
  return { id: String(valueOf(feature, tripId) ?? ''), key: String(valueOf(feature, tripKey) ?? '') };
}

/** The target's trips that were made of these very fixes, under a variant of their ids. */
export async function findRenamed(plan: SavePlan): Promise<SavedTrip[]> {
  const { target, tripId, tripKey, trips } = plan;
  const placed = trips.filter(({ spells, positions }) => spells.length > 0 && positions.length > 0);
  if (!tripId || !tripKey || placed.length === 0) return [];
  const current = new Set(trips.map(nameOf));
  const byLastPart = groupBy(placed, ({ id }) => lastPart(id));
  const listed = await queryDistinct(target, [tripId.name, tripKey.name], aroundTrips(plan, placed) ?? '1=1');
  return listed
    .map((feature) => savedTripOf(plan, feature))
    .filter((saved) => {
      const anchors = readTimedKey(saved.key)?.anchors ?? [];
      const variants = (byLastPart.get(lastPart(saved.id)) ?? []).filter(({ id }) => isVariant(id, saved.id));
      const isOurs = (anchor: KeyedPlace): boolean => variants.some((trip) => hasFix(trip, anchor));
      return !current.has(nameOf(saved)) && anchors.length > 0 && anchors.every(isOurs);
    });
}

/** The features of those trips, and a clause that selects at least them. */
export async function featuresOf(plan: SavePlan, trips: SavedTrip[]): Promise<{ where: string; ids: Set<number> }> {
  const { target, tripId, tripKey } = plan;
  const [idField, keyField] = [tripId?.name ?? '', tripKey?.name ?? ''];
  const [ids, keys] = [trips.map(({ id }) => id), trips.map(({ key }) => key)];
  const where = allOf(anyValue(idField, ids), anyValue(keyField, keys));
  const { features } = await queryFeatures(target, await queryIds(target, { where }), {
    outFields: [target.idField, idField, keyField].join(','),
    returnGeometry: 'false',
  });
  const names = new Set(trips.map(nameOf));
  const theirs = features.filter((feature) => names.has(nameOf(savedTripOf(plan, feature))));
  return { where, ids: new Set(theirs.map((feature) => objectIdOf(target, feature))) };
}
