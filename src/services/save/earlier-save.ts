import { distanceM } from '../../engine/geodesy/distance';
import { spanOfKey, type Sighting, type TimeSpan, type TripIdentity } from './trip-identity';

/** A feature in the target that has a trip's id. Its time and place are those of its start, or NaN. */
export interface Namesake extends Sighting {
  /** Its `trip_key`, or "". */
  key: string;
}

export interface EarlierSave<Stored> {
  /** The features that this trip replaces. */
  own: Stored[];
  /** Features that adjoin or partly overlap the trip, and stay. */
  neighbours: number;
  /** The target has another vehicle under this id at this time, and no `trip_key` to keep the two apart. */
  clash: boolean;
}

/** Two results for one drive differ by less, and two vehicles soon differ by more. */
const SAME_PLACE_M = 300;
const TOP_SPEED_MPS = 40;
const SHARE_ELSEWHERE = 0.25;
/** Some stores drop the milliseconds. */
const SLACK_MS = 1000;
const OVERHANG_MS = 300_000;

/** Decides which namesakes are an earlier save of this very trip. In doubt a feature stays. */
export function findEarlierSave<Stored extends Namesake>(trip: TripIdentity, namesakes: Stored[]): EarlierSave<Stored> {
  const groups = new Map<string, Stored[]>();
  for (const stored of namesakes) {
    const group = groups.get(stored.key);
    if (group) group.push(stored);
    else groups.set(stored.key, [stored]);
  }
  const saves = [...groups].map(([key, group]) => (key ? withKey(trip, key, group) : withoutKey(trip, group)));
  return {
    own: saves.flatMap((save) => save.own),
    neighbours: saves.reduce((sum, save) => sum + save.neighbours, 0),
    clash: saves.some((save) => save.clash),
  };
}

/** One key is one save of one trip, so the group goes or stays whole. */
function withKey<Stored extends Namesake>(trip: TripIdentity, key: string, group: Stored[]): EarlierSave<Stored> {
  if (key === trip.key) return { own: group, neighbours: 0, clash: false };
  const span = spanOfKey(key);
  const sharedMs = span ? overlapMs(trip.spells, span) : -1;
  if (!span || sharedMs < 0 || isElsewhere(trip, group)) return { own: [], neighbours: 0, clash: false };
  const tripMs = trip.spells.reduce((sum, spell) => sum + spell.endMs - spell.startMs, 0);
  const same = sharedMs >= Math.min(tripMs, span.endMs - span.startMs - 2 * SLACK_MS) / 2;
  return { own: same ? group : [], neighbours: same ? 0 : group.length, clash: false };
}

/** Nothing says where one trip ends and the next begins, so only the trip's own time is replaced. */
function withoutKey<Stored extends Namesake>(trip: TripIdentity, group: Stored[]): EarlierSave<Stored> {
  const untimed = group.filter((stored) => Number.isNaN(stored.timeMs));
  if (trip.spells.length === 0) return { own: untimed, neighbours: 0, clash: isOffTrack(trip, untimed) };

  const during = group.filter((stored) => runsAt(trip, stored.timeMs));
  if (during.length === 0) return { own: [], neighbours: 0, clash: false };
  const [startMs, endMs] = [trip.spells[0].startMs - SLACK_MS, trip.spells[trip.spells.length - 1].endMs + SLACK_MS];
  const own = [during];
  let neighbours = 0;
  for (const beyondMs of [(timeMs: number) => startMs - timeMs, (timeMs: number) => timeMs - endMs]) {
    // A short overhang with nothing beyond it is what another interval or a trimmed file leaves.
    const near = group.filter(({ timeMs }) => beyondMs(timeMs) > 0 && beyondMs(timeMs) <= 2 * OVERHANG_MS);
    const longestMs = Math.min(OVERHANG_MS, (endMs - startMs) * 0.9);
    if (near.every(({ timeMs }) => beyondMs(timeMs) <= longestMs)) own.push(near);
    else neighbours += near.length;
  }
  // Rows without a time can be told to be this trip's only when no other trip has the id.
  if (own.flat().length + untimed.length === group.length) own.push(untimed);
  return { own: own.flat(), neighbours, clash: isElsewhere(trip, during) };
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

/** Whether the vehicle of these features was somewhere else at the time. */
function isElsewhere(trip: TripIdentity, group: Namesake[]): boolean {
  const comparable = group.filter((stored) => Number.isFinite(stored.lonDeg) && runsAt(trip, stored.timeMs));
  if (trip.sightings.length === 0) return false;
  const far = comparable.filter((stored) => {
    const seen = nearestInTime(trip.sightings, stored.timeMs);
    return apartM(seen, stored) > SAME_PLACE_M + (TOP_SPEED_MPS * Math.abs(seen.timeMs - stored.timeMs)) / 1000;
  });
  return far.length > SHARE_ELSEWHERE * comparable.length;
}

/** For tracks without times: whether a sample of the features lies away from the whole track. */
function isOffTrack(trip: TripIdentity, group: Namesake[]): boolean {
  const step = Math.ceil(group.length / 50);
  const sample = group.filter((stored, i) => i % step === 0 && Number.isFinite(stored.lonDeg));
  const far = sample.filter((stored) => trip.sightings.every((seen) => apartM(seen, stored) > SAME_PLACE_M));
  return trip.sightings.length > 0 && far.length > SHARE_ELSEWHERE * sample.length;
}

function apartM(a: Sighting, b: Sighting): number {
  return distanceM(a.lonDeg, a.latDeg, b.lonDeg, b.latDeg);
}

function nearestInTime(sightings: Sighting[], timeMs: number): Sighting {
  let [low, high] = [0, sightings.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (sightings[middle].timeMs <= timeMs) low = middle;
    else high = middle;
  }
  return timeMs - sightings[low].timeMs <= sightings[high].timeMs - timeMs ? sightings[low] : sightings[high];
}
