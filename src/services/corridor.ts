import { joinBounds, padBounds, type Bounds } from '../engine/geodesy/bounds';
import { distanceM, wrapDeg } from '../engine/geodesy/distance';
import { metresPerDegreeLat, RAD_PER_DEG } from '../engine/geodesy/ellipsoid';

interface Coordinates {
  lonDeg: ArrayLike<number>;
  latDeg: ArrayLike<number>;
  odometerM?: ArrayLike<number>;
}

/** About 2 km: small enough to follow a winding trip, large enough to need few requests. */
const CELL_DEG = 0.02;
const CELLS_IN_ROW = 360 / CELL_DEG + 1;
const STEP_M = 500;
/** A longer jump is a wild fix or a ferry, and the roads along it are of no use. */
const LONGEST_BRIDGED_GAP_M = 50_000;
const WIDEST_DETOUR_M = 5000;
/** Two boxes become one when that adds at most a quarter to their area. */
const MERGED_AREA_FACTOR = 1.25;

/**
 * Boxes that hold everything within the margin of the tracks. Between two fixes the vehicle may have left the
 * straight line, so there the corridor widens by half the gap, or by half of what the odometer counted.
 */
export function corridorAround(tracks: readonly Coordinates[], marginM: number): Bounds[] {
  const cells = new Map<number, Bounds>();
  coverTracks(cells, tracks);
  return corridorBoxes(cells, marginM);
}

/** Widens each cell's box to what the tracks reach from it. */
export function coverTracks(cells: Map<number, Bounds>, tracks: readonly Coordinates[]): void {
  const cover = (lonDeg: number, latDeg: number, reachM: number): void => {
    const key = Math.floor((latDeg + 90) / CELL_DEG) * CELLS_IN_ROW + Math.floor((lonDeg + 180) / CELL_DEG);
    const latReachDeg = reachM / metresPerDegreeLat(0);
    const lonReachDeg = latReachDeg / Math.max(0.02, Math.cos(latDeg * RAD_PER_DEG));
    const box = {
      westDeg: lonDeg - lonReachDeg,
      southDeg: latDeg - latReachDeg,
      eastDeg: lonDeg + lonReachDeg,
      northDeg: latDeg + latReachDeg,
    };
    cells.set(key, joinBounds(cells.get(key) ?? box, box));
  };

  for (const { lonDeg, latDeg, odometerM } of tracks) {
    let last = -1;
    for (let i = 0; i < lonDeg.length; i++) {
      if (!Number.isFinite(lonDeg[i] + latDeg[i])) continue;
      cover(wrapDeg(lonDeg[i]), latDeg[i], 0);
      const gapM = last < 0 ? 0 : distanceM(lonDeg[last], latDeg[last], lonDeg[i], latDeg[i]);
      const drivenM = Math.max(gapM, (odometerM && odometerM[i] - odometerM[last]) || 0);
      const steps = drivenM > 0 && gapM <= LONGEST_BRIDGED_GAP_M ? Math.floor(gapM / STEP_M) + 1 : 0;
      for (let step = 0; step < steps; step++) {
        const share = (step + 0.5) / steps;
        cover(
          wrapDeg(lonDeg[last] + share * wrapDeg(lonDeg[i] - lonDeg[last])),
          latDeg[last] + share * (latDeg[i] - latDeg[last]),
          Math.min(drivenM / 2, WIDEST_DETOUR_M),
        );
      }
      last = i;
    }
  }
}

export function corridorBoxes(cells: Map<number, Bounds>, marginM: number): Bounds[] {
  const inRows = [...cells].sort(([a], [b]) => a - b).map(([, box]) => padBounds(box, marginM));
  return merged(merged(inRows)).flatMap(splitAtAntimeridian);
}

function areaOf(box: Bounds): number {
  return (box.eastDeg - box.westDeg) * (box.northDeg - box.southDeg);
}

function sharedArea(a: Bounds, b: Bounds): number {
  const widthDeg = Math.min(a.eastDeg, b.eastDeg) - Math.max(a.westDeg, b.westDeg);
  const heightDeg = Math.min(a.northDeg, b.northDeg) - Math.max(a.southDeg, b.southDeg);
  return Math.max(0, widthDeg) * Math.max(0, heightDeg);
}

function merged(boxes: Bounds[]): Bounds[] {
  // The area truly wanted is carried along, so that waste does not compound from merge to merge.
  const groups: { box: Bounds; wantedArea: number }[] = [];
  for (const box of boxes) {
    const wantedWith = (group: (typeof groups)[number]): number =>
      group.wantedArea + areaOf(box) - sharedArea(group.box, box);
    const group = groups.findLast((each) => areaOf(joinBounds(each.box, box)) <= MERGED_AREA_FACTOR * wantedWith(each));
    if (group) Object.assign(group, { wantedArea: wantedWith(group), box: joinBounds(group.box, box) });
    else groups.push({ box, wantedArea: areaOf(box) });
  }
  return groups.map((group) => group.box);
}

function splitAtAntimeridian(box: Bounds): Bounds[] {
  if (box.westDeg >= -180 && box.eastDeg <= 180) return [box];
  return [
    { ...box, westDeg: wrapDeg(box.westDeg), eastDeg: 180 },
    { ...box, westDeg: -180, eastDeg: wrapDeg(box.eastDeg) },
  ];
}
