import { readdirSync, readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import type { LineSet } from '../../src/engine/features';
import { distanceM } from '../../src/engine/geodesy/distance';
import type { Track } from '../../src/engine/trip';
import { dataPath } from '../shared-data';

/** A track, the roads around it (with fields `id` and `oneway`), and the ids of those that were really driven. */
export interface RoadCase {
  name: string;
  roads: LineSet;
  track: Track;
  truth: string[];
  /** For each of those, whether it was driven as drawn. */
  forward: boolean[];
}

const rowsOf = (text: string) =>
  text
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split('\t'));

const trackOf = (rows: number[][]): Track => ({
  lonDeg: Float64Array.from(rows, (row) => row[0]),
  latDeg: Float64Array.from(rows, (row) => row[1]),
  timeMs: Float64Array.from(rows, (row) => row[2]),
});

export function seattleCase(): RoadCase {
  const read = (name) => readFileSync(dataPath(`seattle/${name}`), 'utf8');
  const features = JSON.parse(read('roads.geojson')).features.map(({ properties, geometry }) => ({
    properties,
    parts: [Float64Array.from(geometry.coordinates.flat())],
  }));
  const fixes = rowsOf(read('gps_data.txt')).slice(1);
  const driven = rowsOf(read('ground_truth_route.txt')).slice(1);
  return {
    name: 'Seattle',
    roads: { name: 'roads.geojson', features },
    track: trackOf(fixes.map(([date, time, lat, lon]) => [+lon, +lat, Date.parse(`${date} ${time} UTC`)])),
    truth: driven.map(([id]) => id),
    forward: driven.map(([, asDrawn]) => asDrawn === '1'),
  };
}

export const kubickaNames = () =>
  readdirSync(dataPath('kubicka'))
    .filter((name) => name.endsWith('.track.gz'))
    .map((name) => name.split('.')[0]);

/** Each directed arc becomes a one-way feature, so a two-way street is two features, one on top of the other. */
export function kubickaCase(name: string): RoadCase {
  const read = (kind) => rowsOf(gunzipSync(readFileSync(dataPath(`kubicka/${name}.${kind}.gz`))).toString());
  const nodes = read('nodes');
  const features = read('arcs').map(([from, to], id) => ({
    properties: { id, oneway: 1 },
    parts: [Float64Array.of(+nodes[from][0], +nodes[from][1], +nodes[to][0], +nodes[to][1])],
  }));
  return {
    name,
    roads: { name, features },
    track: trackOf(read('track').map(([lon, lat, seconds]) => [+lon, +lat, 1e12 + 1000 * +seconds])),
    truth: read('route').map(([id]) => id),
    forward: read('route').map(() => true),
  };
}

/** One fix every so many seconds from the fix `phase`, with the first and the last. At 1 s, the track as published. */
export function thinTrack(track: Track, intervalS: number, phase = 0): Track {
  if (intervalS <= 1) return track;
  const rows: number[][] = [];
  let dueMs = track.timeMs[phase];
  for (const [i, timeMs] of track.timeMs.entries()) {
    if (timeMs < dueMs && i > 0 && i + 1 < track.timeMs.length) continue;
    rows.push([track.lonDeg[i], track.latDeg[i], timeMs]);
    if (timeMs >= dueMs) dueMs = timeMs + 1000 * intervalS;
  }
  return trackOf(rows);
}

/**
 * Scores a list of road ids by Newson and Krumm's route mismatch: the length wrongly added plus the length missed.
 * Roads count whole, without direction and as often as driven. Consecutive repeats count once.
 */
export function mismatchScorer({ roads, truth }: RoadCase) {
  const partOf = new Map(roads.features.map(({ properties, parts }) => [String(properties.id), parts[0]]));
  const tally = (ids: string[]) => {
    const metres = new Map<string, number>();
    let last = '';
    for (const id of ids) {
      const part = partOf.get(id)!;
      const vertices = Array.from({ length: part.length / 2 }, (_, i) => `${part[2 * i]} ${part[2 * i + 1]}`);
      const key = vertices.sort().join();
      if (key !== last) metres.set(key, (metres.get(key) ?? 0) + lengthM(part));
      last = key;
    }
    return metres;
  };
  const wanted = tally(truth);
  const truthM = [...wanted.values()].reduce((sum, metres) => sum + metres);
  return (ids: string[]) => {
    const found = tally(ids);
    let mismatchM = 0;
    for (const key of new Set([...wanted.keys(), ...found.keys()])) {
      mismatchM += Math.abs((wanted.get(key) ?? 0) - (found.get(key) ?? 0));
    }
    return { mismatchM, truthM };
  };
}

function lengthM(part: Float64Array) {
  let sumM = 0;
  for (let i = 2; i < part.length; i += 2) sumM += distanceM(part[i - 2], part[i - 1], part[i], part[i + 1]);
  return sumM;
}
