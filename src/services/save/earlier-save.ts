import { distanceM } from '../../engine/geodesy/distance';
import { groupBy } from '../../engine/group-by';
import { nearestIndex } from '../../engine/search-sorted';
import type { TripIdentity } from './trip-identity';
import { readTimedKey, type KeyedPlace, type TimeSpan } from './trip-key';

/** A feature in the target that has a trip's id. Its time and place are those of its start, or NaN. */
export interface Namesake extends KeyedPlace {
  /** Its `trip_key`, or "". */
  key: string;
}

interface EarlierSave<Stored> {
  /** The features that this trip replaces. */
  own: Stored[];
  /** Others stay that adjoin or overlap it in time, which the user should know. */
  hasNeighbours?: boolean;
  /** The target has another vehicle under this id at this time, and no `trip_key` to keep the two apart. */
  clashes?: boolean;
}

/** Two receivers on one vehicle differ by less, and two vehicles soon differ by more. */
const SAME_PLACE_M = 300;
const TOP_SPEED_MPS = 40;
/** Some stores drop the milliseconds. */
const SLACK_MS = 1000;
const OVERHANG_MS = 300_000;
const UNTIMED_SAMPLES = 50;

/** Decides which namesakes are an earlier save of this very trip. In doubt a feature stays. */
export function findEarlierSave<Stored extends Namesake>(trip: TripIdentity, namesakes: Stored[]): EarlierSave<Stored> {
  const groups = groupBy(namesakes, ({ key }) => key);
  const saves = [...groups].map(([key, group]) => (key ? withKey(trip, key, group) : withoutKey(trip, group)));
  return {
    own: saves.flatMap((save) => save.own),
    hasNeighbours: saves.some((save) => save.hasNeighbours),
    clashes: saves.some((save) => save.clashes),
  };
}

/** One key is one save of one trip, so the group goes or stays whole. */
function withKey<Stored extends Namesake>(trip: TripIdentity, key: string, group: Stored[]): EarlierSave<Stored> {
  if (key === trip.key) return { own: group };
  const earlier = readTimedKey(key);
  const sharedMs = earlier ? overlapMs(trip.spells, earlier) : -1;
  if (!earlier || sharedMs < 0) return { own: [] };

  const tripMs = trip.spells.reduce((sum, spell) => sum + spell.endMs - spell.startMs, 0);
  const sameTime = sharedMs >= Math.min(tripMs, earlier.endMs - earlier.startMs - 2 * SLACK_MS) / 2;
  const anchors = earlier.anchors.filter(({ timeMs }) => runsAt(trip, timeMs));
  const samePlace = shareElsewhere(trip, anchors.length > 0 ? anchors : group) < 1 / 2;
  return sameTime && samePlace ? { own: group } : { own: [], hasNeighbours: true };
}

/** Nothing says where one trip ends and the next begins, so only the trip's own time is replaced. */
function withoutKey<Stored extends Namesake>(trip: TripIdentity, group: Stored[]): EarlierSave<Stored> {
  const untimed = group.filter((stored) => Number.isNaN(stored.timeMs));
  if (trip.spells.length === 0) return { own: untimed, clashes: shareOffTrack(trip, untimed) > 1 / 4 };

  const during = group.filter((stored) => runsAt(trip, stored.timeMs));
  if (during.length === 0) return { own: [] };
  const [startMs, endMs] = [trip.spells[0].startMs - SLACK_MS, trip.spells[trip.spells.length - 1].endMs + SLACK_MS];
  const own = [during];
  let hasNeighbours = false;
  for (const beyondMs of [(timeMs: number) => startMs - timeMs, (timeMs: number) => timeMs - endMs]) {
    // A short overhang with nothing beyond it is what another interval or a trimmed file leaves.
    const near = group.filter(({ timeMs }) => beyondMs(timeMs) > 0 && beyondMs(timeMs) <= 2 * OVERHANG_MS);
    const longestMs = Math.min(OVERHANG_MS, (endMs - startMs) * 0.9);
    if (near.every(({ timeMs }) => beyondMs(timeMs) <= longestMs)) own.push(near);
    else hasNeighbours = true;
  }
  // Rows without a time can be told to be this trip's only when no other trip has the id.
  if (own.flat().length + untimed.length === group.length) own.push(untimed);
  // The group may hold two vehicles, so a minority is enough.
  return { own: own.flat(), hasNeighbours, clashes: shareElsewhere(trip, during) > 1 / 4 };
}

export function runsAt(trip: TripIdentity, timeMs: number): boolean {
  return trip.spells.some(({ startMs, endMs }) => timeMs >= startMs - SLACK_MS && timeMs <= endMs + SLACK_MS);
}

/** -1 when they do not even touch. */
function overlapMs(spells: TimeSpan[], span: TimeSpan): number {
  const overlaps = spells
    .map((spell) => Math.min(spell.endMs, span.endMs) - Math.max(spell.startMs, span.startMs))
    .filter((ms) => ms >= 0);
  return overlaps.length > 0 ? overlaps.reduce((sum, ms) => sum + ms) : -1;
}

/** The share of the places that this trip's vehicle could not have been at. */
function shareElsewhere(trip: TripIdentity, places: KeyedPlace[]): number {
  const traces = [trip.fixes, trip.positions].filter((trace) => trace.length > 0);
  const comparable = places.filter(({ timeMs, lonDeg }) => Number.isFinite(lonDeg) && runsAt(trip, timeMs));
  const isFarFrom = (trace: KeyedPlace[], other: KeyedPlace): boolean => {
    const seen = trace[nearestIndex(trace, other.timeMs, ({ timeMs }) => timeMs)];
    return apartM(seen, other) > SAME_PLACE_M + (TOP_SPEED_MPS * Math.abs(seen.timeMs - other.timeMs)) / 1000;
  };
  const far = comparable.filter((other) => traces.length > 0 && traces.every((trace) => isFarFrom(trace, other)));
  return far.length / Math.max(1, comparable.length);
}

/** For tracks without times: the share of the places that lie away from the whole track. */
function shareOffTrack({ fixes }: TripIdentity, places: KeyedPlace[]): number {
  const step = Math.ceil(places.length / UNTIMED_SAMPLES);
  const sample = places.filter(({ lonDeg }, i) => i % step === 0 && Number.isFinite(lonDeg));
  const far = sample.filter((other) => fixes.length > 0 && fixes.every((fix) => apartM(fix, other) > SAME_PLACE_M));
  return far.length / Math.max(1, sample.length);
}

function apartM(a: KeyedPlace, b: KeyedPlace): number {
  return distanceM(a.lonDeg, a.latDeg, b.lonDeg, b.latDeg);
}
