import { clamp } from '../../clamp';
import { metresPerDegreeLat, metresPerDegreeLon } from '../../geodesy/ellipsoid';
import type { Strands } from './strands';
import { footShare, lengthOf, type Viewpoint } from './viewpoint';

/** Sine of 15 degrees. */
const PARALLEL_SINE = 0.26;
/** The index is asked once for this many segments in a row. */
const SEGMENTS_A_QUERY = 6;

/** The pairs of segments, one after the other, whose boxes come within the tolerance and that share no point. */
export function closePairs(strands: Strands, toleranceM: number): number[] {
  const { lonDeg, latDeg, direction, index, indexedVertex } = strands;
  const pairs: number[] = [];
  for (let first = 0, last = 0; first + 1 < lonDeg.length; first = direction[last] < 0 ? ++last : last) {
    let [west, south, east, north] = [lonDeg[first], latDeg[first], lonDeg[first], latDeg[first]];
    while (direction[last] >= 0 && last - first < SEGMENTS_A_QUERY) {
      last++;
      west = Math.min(west, lonDeg[last]);
      east = Math.max(east, lonDeg[last]);
      south = Math.min(south, latDeg[last]);
      north = Math.max(north, latDeg[last]);
    }
    const wideDeg = toleranceM / metresPerDegreeLon(north);
    const highDeg = toleranceM / metresPerDegreeLat(0);
    for (const item of index.search(west - wideDeg, south - highDeg, east + wideDeg, north + highDeg)) {
      const b = indexedVertex[item];
      for (let a = first; a < last && a < b; a++) {
        if (overlap(lonDeg, a, b, wideDeg) && overlap(latDeg, a, b, highDeg) && !meet(strands, a, b)) pairs.push(a, b);
      }
    }
  }
  return pairs;
}

const overlap = (axis: Float64Array, a: number, b: number, margin: number): boolean =>
  Math.min(axis[a], axis[a + 1]) - margin <= Math.max(axis[b], axis[b + 1]) &&
  Math.min(axis[b], axis[b + 1]) - margin <= Math.max(axis[a], axis[a + 1]);

const meet = ({ point }: Strands, a: number, b: number): boolean =>
  point[a] === point[b] || point[a] === point[b + 1] || point[a + 1] === point[b] || point[a + 1] === point[b + 1];

interface Pass {
  shareA: number;
  shareB: number;
  gapM: number;
  /** From the nearest of the four vertices to the other segment. */
  vertexGapM: number;
  parallel: boolean;
}

/** Where two segments come closest: at a vertex of one, or where they cross. The viewpoint is at the start of `a`. */
export function closestPass(view: Viewpoint, a: number, b: number): Pass {
  const ax = view.eastM(a + 1);
  const ay = view.northM(a + 1);
  const ox = view.eastM(b);
  const oy = view.northM(b);
  const bx = view.eastM(b + 1) - ox;
  const by = view.northM(b + 1) - oy;
  const cross = ax * by - ay * bx;
  const parallel = Math.abs(cross) < PARALLEL_SINE * lengthOf(ax, ay) * lengthOf(bx, by);
  const sharesA = [
    0,
    1,
    footShare(-ox, -oy, ax - ox, ay - oy),
    footShare(-ox - bx, -oy - by, ax - ox - bx, ay - oy - by),
    (ox * by - oy * bx) / cross,
  ];
  const sharesB = [
    footShare(ox, oy, ox + bx, oy + by),
    footShare(ox - ax, oy - ay, ox + bx - ax, oy + by - ay),
    0,
    1,
    (ox * ay - oy * ax) / cross,
  ];
  const pass = { shareA: 0, shareB: 0, gapM: Infinity, vertexGapM: Infinity, parallel };
  for (let i = 0; i < sharesA.length; i++) {
    const shareA = clamp(sharesA[i], 0, 1);
    const shareB = clamp(sharesB[i], 0, 1);
    const gapM = lengthOf(ox + shareB * bx - shareA * ax, oy + shareB * by - shareA * ay);
    pass.vertexGapM = pass.gapM;
    if (!(gapM < pass.gapM)) continue;
    pass.shareA = shareA;
    pass.shareB = shareB;
    pass.gapM = gapM;
  }
  return pass;
}
