import type { Column, Layer } from '../../engine/reports/layer';
import { TRIP_ID } from './stamp';

export interface Sighting {
  timeMs: number;
  lonDeg: number;
  latDeg: number;
}

export interface TimeSpan {
  startMs: number;
  endMs: number;
}

/** Ids repeat from day to day and from file to file, so a trip is also known by when and where it ran. */
export interface TripIdentity {
  id: string;
  /** When it ran, split at long pauses. Empty for a track without times. */
  spells: TimeSpan[];
  /** In time order. Empty for a trip that could not be placed. */
  sightings: Sighting[];
  /** Of its GPS fixes, which the settings do not change. */
  digest: string;
  /** The value of `trip_key`: start, end and a checksum, such as 2024-05-01T08:00:00Z/2024-05-01T09:00:00Z/… */
  key: string;
}

const LONGEST_PAUSE_MS = 3_600_000;

export function columnNamed(layer: Layer, name: string | undefined): Column | undefined {
  return layer.columns[layer.spec.fields.findIndex((field) => field.name === name)];
}

export function numberAt(column: Column | undefined, row: number): number {
  const value = column?.[row];
  return typeof value === 'number' ? value : NaN;
}

/** A layer that sums up all trips has the one id "". */
export function rowsByTrip(layer: Layer): Map<string, number[]> {
  const ids = columnNamed(layer, TRIP_ID);
  const trips = new Map<string, number[]>();
  for (let row = 0; row < layer.rowCount; row++) {
    const id = String(ids?.[row] ?? '');
    const rows = trips.get(id);
    if (rows) rows.push(row);
    else trips.set(id, [row]);
  }
  return trips;
}

/** Each trip as the most detailed layer shows it. */
export function identifyTrips(layers: Layer[]): TripIdentity[] {
  const rank = ({ spec }: Layer): number => ['track_lines', 'trips', 'positions'].indexOf(spec.id);
  const trips = new Map<string, TripIdentity>();
  for (const layer of layers.filter((each) => columnNamed(each, TRIP_ID)).sort((a, b) => rank(b) - rank(a))) {
    for (const [id, rows] of rowsByTrip(layer)) if (!trips.has(id)) trips.set(id, identify(id, layer, rows));
  }
  return [...trips.values()];
}

/** The identity of a layer that sums up these trips. It replaces only an earlier summary of the same trips. */
export function identifySummary(layer: Layer, trips: TripIdentity[]): TripIdentity {
  if (trips.length === 0) return identify('', layer, rowsByTrip(layer).get('') ?? []);
  const spells = joinSpans(trips.flatMap((trip) => trip.spells));
  const digest = digestOf(trips.map((trip) => `${trip.id}/${trip.digest}`).sort());
  return { id: '', spells, sightings: trips.flatMap((trip) => trip.sightings.slice(0, 1)), digest, key: digest };
}

function identify(id: string, layer: Layer, rows: number[]): TripIdentity {
  const { spec, geometry } = layer;
  const starts = columnNamed(layer, spec.startTimeField);
  const ends = columnNamed(layer, spec.endTimeField) ?? starts;
  const spans = rows.map((row) => ({ startMs: numberAt(starts, row), endMs: numberAt(ends, row) }));
  const spells = joinSpans(spans.filter(({ startMs, endMs }) => startMs <= endMs));

  const sightings = rows
    .map((row) => {
      const [lonDeg, latDeg] =
        geometry.kind === 'point' ? [geometry.lonDeg[row], geometry.latDeg[row]] : (geometry.paths[row][0] ?? []);
      return { timeMs: numberAt(starts, row), lonDeg, latDeg };
    })
    .filter((sighting) => Number.isFinite(sighting.lonDeg + sighting.latDeg))
    .filter((sighting) => spells.length === 0 || Number.isFinite(sighting.timeMs))
    .sort((a, b) => a.timeMs - b.timeMs || 0);

  const [rawLons, rawLats] = [columnNamed(layer, 'raw_lon'), columnNamed(layer, 'raw_lat')];
  const fixes = rows
    .map((row) => ({ lonDeg: numberAt(rawLons, row), latDeg: numberAt(rawLats, row) }))
    .filter((fix) => Number.isFinite(fix.lonDeg));
  const places = fixes.length > 0 ? fixes : sightings;
  // The solver's settings move a fix by metres, so a timed trip is digested by its first fix alone, to a kilometre.
  const digest = digestOf(
    spells.length > 0
      ? [Math.round(spells[0].startMs / 600_000), places[0]?.lonDeg.toFixed(2), places[0]?.latDeg.toFixed(2)]
      : places.map((place) => `${place.lonDeg.toFixed(6)},${place.latDeg.toFixed(6)}`),
  );
  return { id, spells, sightings, digest, key: keyOf(spells, digest, sightings) };
}

/** The middle sighting keeps apart two vehicles that left one depot together under one id. */
function keyOf(spells: TimeSpan[], digest: string, sightings: Sighting[]): string {
  if (spells.length === 0) return digest;
  const second = (timeMs: number): string => `${new Date(timeMs).toISOString().slice(0, 19)}Z`;
  const middle = sightings[sightings.length >> 1];
  const [startMs, endMs] = [spells[0].startMs, Math.ceil(spells[spells.length - 1].endMs / 1000) * 1000];
  return `${second(startMs)}/${second(endMs)}/${digestOf([digest, middle?.lonDeg, middle?.latDeg])}`;
}

export function spanOfKey(key: string): TimeSpan | undefined {
  const [startMs, endMs] = key.split('/').map(Date.parse);
  return startMs <= endMs ? { startMs, endMs } : undefined;
}

function joinSpans(spans: TimeSpan[]): TimeSpan[] {
  const joined: TimeSpan[] = [];
  for (const span of [...spans].sort((a, b) => a.startMs - b.startMs)) {
    const last = joined.at(-1);
    if (last && span.startMs - last.endMs <= LONGEST_PAUSE_MS) last.endMs = Math.max(last.endMs, span.endMs);
    else joined.push({ ...span });
  }
  return joined;
}

/** 64-bit FNV-1a would need BigInt; two 32-bit runs with different primes serve as well. */
function digestOf(parts: unknown[]): string {
  const text = parts.join('|');
  const run = (prime: number): string => {
    let hash = 0x811c9dc5;
    for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), prime);
    return (hash >>> 0).toString(16).padStart(8, '0');
  };
  return run(0x01000193) + run(0x5bd1e995);
}
