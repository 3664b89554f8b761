import { groupRows } from '../../engine/group-by';
import { columnNamed, type Column, type Layer } from '../../reports/layer';
import { TRIP_ID } from './stamp';
import { checksumKey, timedKey, type KeyedPlace, type TimeSpan } from './trip-key';

/** Ids repeat from day to day and from file to file, so a trip is also known by when and where it ran. */
export interface TripIdentity {
  id: string;
  /** When it ran, split at long pauses. Empty for a track without times. */
  spells: TimeSpan[];
  /** In time order. Empty for a trip that could not be placed. */
  positions: KeyedPlace[];
  /** Its GPS fixes, or failing those its positions. Methods can disagree by kilometres, but they share these. */
  fixes: KeyedPlace[];
  /** The value of `trip_key`. */
  key: string;
}

const LONGEST_PAUSE_MS = 3_600_000;
const TEN_MINUTES_MS = 600_000;

export function numberAt(column: Column | undefined, row: number): number {
  const value = column?.[row];
  return typeof value === 'number' ? value : NaN;
}

/** A layer that sums up all trips has the one id "". */
export function rowsByTrip(layer: Layer): Map<string, number[]> {
  const ids = columnNamed(layer, TRIP_ID);
  return groupRows(layer.rowCount, (row) => String(ids?.[row] ?? ''));
}

/** Each trip as the most detailed layer shows it. */
export function identifyTrips(layers: Layer[]): TripIdentity[] {
  const rank = ({ spec }: Layer): number => ['track_lines', 'trips', 'raw_fixes', 'positions'].indexOf(spec.id);
  const trips = new Map<string, TripIdentity>();
  for (const layer of layers.filter((each) => columnNamed(each, TRIP_ID)).sort((a, b) => rank(b) - rank(a))) {
    for (const [id, rows] of rowsByTrip(layer)) if (!trips.has(id)) trips.set(id, identify(id, layer, rows));
  }
  return [...trips.values()];
}

/** The identity of a layer that sums up these trips. It replaces only an earlier summary of the same trips. */
export function identifySummary(layer: Layer, trips: TripIdentity[]): TripIdentity {
  const own = identify('', layer, rowsByTrip(layer).get('') ?? []);
  // Coarse, because the interval and the solver's settings move a trip's start a little.
  const outlines = trips.map(({ id, spells, fixes: [first], key }) =>
    spells.length > 0
      ? [id, Math.round(spells[0].startMs / TEN_MINUTES_MS), first?.lonDeg.toFixed(2), first?.latDeg.toFixed(2)]
      : [id, key],
  );
  return trips.length > 0 ? { ...own, key: checksumKey(outlines.map(String).sort()) } : own;
}

function identify(id: string, layer: Layer, rows: number[]): TripIdentity {
  const { spec, geometry } = layer;
  const starts = columnNamed(layer, spec.startTimeField);
  const ends = columnNamed(layer, spec.endTimeField) ?? starts;
  const spans = rows.map((row) => ({ startMs: numberAt(starts, row), endMs: numberAt(ends, row) }));
  const spells = joinSpans(spans.filter(({ startMs, endMs }) => startMs <= endMs));

  const places = (placeAt: (row: number) => ArrayLike<number>): KeyedPlace[] =>
    rows
      .map((row) => {
        const place = placeAt(row);
        return { timeMs: numberAt(starts, row), lonDeg: place[0], latDeg: place[1] };
      })
      .filter(({ timeMs, lonDeg, latDeg }) => Number.isFinite(lonDeg + latDeg + (spells.length > 0 ? timeMs : 0)))
      .sort((a, b) => a.timeMs - b.timeMs || 0);
  const positions = places((row) =>
    geometry.kind === 'point' ? [geometry.lonDeg[row], geometry.latDeg[row]] : (geometry.paths[row][0] ?? []),
  );
  const [rawLons, rawLats] = [columnNamed(layer, 'raw_lon'), columnNamed(layer, 'raw_lat')];
  const rawFixes = places((row) => [numberAt(rawLons, row), numberAt(rawLats, row)]);
  const fixes = rawFixes.length > 0 ? rawFixes : positions;

  const key =
    spells.length > 0
      ? timedKey({ startMs: spells[0].startMs, endMs: spells[spells.length - 1].endMs }, fixes)
      : checksumKey(fixes.map(({ lonDeg, latDeg }) => `${lonDeg.toFixed(6)},${latDeg.toFixed(6)}`));
  return { id, spells, positions, fixes, key };
}

function joinSpans(spans: TimeSpan[]): TimeSpan[] {
  const joined: TimeSpan[] = [];
  for (const span of spans.sort((a, b) => a.startMs - b.startMs)) {
    const last = joined.at(-1);
    if (last && span.startMs - last.endMs <= LONGEST_PAUSE_MS) last.endMs = Math.max(last.endMs, span.endMs);
    else joined.push(span);
  }
  return joined;
}
