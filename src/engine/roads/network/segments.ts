import type { LineFeature } from '../../features';
import { wrapDeg } from '../../geodesy/distance';
import { sortIntoBuckets, type Buckets } from './buckets';
import { KeyTable } from './key-table';
import { ACCESS } from './oneway';

/** Vertices within about a centimetre are one point. */
const GRID_PER_DEG = 1e7;

/** Stands for the level between the two ends of a ramp, which meets nothing. */
const SLOPE_LEVEL = -1;

/**
 * The layer's distinct straight segments. Segment s has two directions: 2s as it was first drawn, and 2s + 1 against
 * that. So `d ^ 1` is the reverse of direction d.
 */
export interface Segments {
  /** Of each point. Longitudes run on across the antimeridian. */
  lonDeg: Float64Array;
  latDeg: Float64Array;
  level: Int32Array;
  /** For each direction, the point it starts from, and 1 if any feature may be driven that way. */
  start: Int32Array;
  open: Uint8Array;
  /** For each direction, the features that are drawn along it. */
  owners: Buckets;
}

/** Merges shared vertices and duplicate segments. `access` and `levels` are as from `accessOf` and `levelsOf`. */
export function mergeSegments(features: LineFeature[], access: Uint8Array, levels: Int32Array): Segments {
  let capacity = 0;
  for (const { parts } of features) for (const part of parts) capacity += part.length >> 1;
  const points = new KeyTable(capacity);
  const pairs = new KeyTable(capacity);
  const lonDeg = new Float64Array(capacity);
  const latDeg = new Float64Array(capacity);
  const level = new Int32Array(capacity);
  const start = new Int32Array(2 * capacity);
  const open = new Uint8Array(2 * capacity);
  const drawnDirection = new Int32Array(capacity);
  const drawnFeature = new Int32Array(capacity);
  let drawnCount = 0;

  const addPoint = (anyLonDeg: number, pointLatDeg: number, pointLevel: number): number => {
    const known = points.size;
    const id = points.idOf(
      Math.round(anyLonDeg * GRID_PER_DEG) | 0,
      Math.round(pointLatDeg * GRID_PER_DEG),
      pointLevel,
    );
    if (id === known) {
      const fromFirstDeg = id === 0 ? 0 : anyLonDeg - lonDeg[0];
      lonDeg[id] = anyLonDeg + (wrapDeg(fromFirstDeg) - fromFirstDeg);
      latDeg[id] = pointLatDeg;
      level[id] = pointLevel;
    }
    return id;
  };

  const addSegment = (from: number, to: number, feature: number): void => {
    const known = pairs.size;
    const id = pairs.idOf(Math.min(from, to), Math.max(from, to), 0);
    if (id === known) {
      start[2 * id] = from;
      start[2 * id + 1] = to;
    }
    const direction = start[2 * id] === from ? 2 * id : 2 * id + 1;
    if (access[feature] & ACCESS.forward) open[direction] = 1;
    if (access[feature] & ACCESS.backward) open[direction ^ 1] = 1;
    drawnDirection[drawnCount] = direction;
    drawnFeature[drawnCount++] = feature;
  };

  for (let feature = 0; feature < features.length; feature++) {
    const startLevel = levels[2 * feature];
    const endLevel = levels[2 * feature + 1];
    const middleLevel = startLevel === endLevel ? startLevel : SLOPE_LEVEL;
    for (const part of features[feature].parts) {
      let previous = -1;
      for (let i = 0; i + 1 < part.length; i += 2) {
        if (!Number.isFinite(part[i] + part[i + 1])) continue;
        const point = addPoint(
          part[i],
          part[i + 1],
          i === 0 ? startLevel : i + 2 < part.length ? middleLevel : endLevel,
        );
        if (previous >= 0 && previous !== point) addSegment(previous, point, feature);
        previous = point;
      }
    }
  }

  const { first, items } = sortIntoBuckets(drawnDirection.subarray(0, drawnCount), 2 * pairs.size);
  return {
    lonDeg: lonDeg.subarray(0, points.size),
    latDeg: latDeg.subarray(0, points.size),
    level: level.subarray(0, points.size),
    start: start.subarray(0, 2 * pairs.size),
    open: open.subarray(0, 2 * pairs.size),
    owners: { first, items: items.map((drawn) => drawnFeature[drawn]) },
  };
}
