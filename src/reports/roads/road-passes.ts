import { clamp } from '../../engine/clamp';
import { wrapDeg } from '../../engine/geodesy/distance';
import { metresPerDegreeLat, metresPerDegreeLon } from '../../engine/geodesy/ellipsoid';
import { DOUBTFUL_BELOW, type Traversal, type TripResult } from '../../engine/positions';
import { lastAtOrBelow } from '../../engine/search-sorted';
import { placeAt, type DrivenFoot } from '../geometry/driven-line';
import type { Road, RoadLayer } from './road-layer';

/** A drive along a road, in the road's own measures. `fromM` is the lesser, whichever way it was driven. */
export interface RoadPass {
  road: Road;
  forward: boolean;
  fromM: number;
  toM: number;
  /** Where it starts and ends, as `route_m`. */
  routeM: number[];
  entryMs: number;
  exitMs: number;
  doubtful: boolean;
}

/** A driven line lies this near its road, with its lane and its rounded corners. */
const LANES_M = 35;
/** A route is taken to run along a street if it is this near, and about parallel. */
const [ALONGSIDE_M, PARALLEL_COSINE] = [15, 0.85];
const SAMPLE_M = 10;
/** A pass that stops this short of a road's end, as at a rounded corner, reached it. */
const END_M = 5;

interface Sample {
  lonDeg: number;
  latDeg: number;
  /** The cosine of the angle between a road and the direction of travel. */
  alignment(foot: DrivenFoot): number;
}

function sampleAt({ lines }: TripResult, atM: number): Sample | undefined {
  const line = lines.find(({ routeM }) => routeM[0] <= atM && atM <= routeM[routeM.length - 1]);
  if (!line) return undefined;
  const [[lonDeg, latDeg], ahead] = [placeAt(line, atM), placeAt(line, atM + 1)];
  const [east, north] = [
    wrapDeg(ahead[0] - lonDeg) * metresPerDegreeLon(latDeg),
    (ahead[1] - latDeg) * metresPerDegreeLat(latDeg),
  ];
  return { lonDeg, latDeg, alignment: (foot) => (foot.east * east + foot.north * north) / Math.hypot(east, north) };
}

type Extent = Pick<RoadPass, 'road' | 'forward' | 'fromM' | 'toM'>;

function reachingEnds({ road, forward, fromM, toM }: Extent): Extent {
  return { road, forward, fromM: fromM < END_M ? 0 : fromM, toM: toM > road.lengthM - END_M ? road.lengthM : toM };
}

/** Which of the roads a traversal is of, and which part: found by its middle, since its measures are the trip's own. */
export function extentOn(
  roads: Road[],
  result: TripResult,
  { startRouteM, endRouteM, forward }: Traversal,
): Extent | undefined {
  const halfM = (endRouteM - startRouteM) / 2;
  const middle = sampleAt(result, startRouteM + halfM);
  if (!middle) return undefined;
  const options = roads.flatMap((road) =>
    road.feetNear(middle.lonDeg, middle.latDeg, LANES_M).map((foot) => {
      const overhangM = Math.max(0, halfM - foot.routeM, foot.routeM + halfM - road.lengthM);
      const isAgainst = middle.alignment(foot) * (forward ? 1 : -1) < 0;
      return { road, atM: foot.routeM, cost: foot.distanceM + overhangM + (isAgainst ? LANES_M : 0) };
    }),
  );
  const best = options.sort((a, b) => a.cost - b.cost).at(0);
  if (!best || 2 * halfM > 1.1 * best.road.lengthM + LANES_M) return undefined;
  const { road } = best;
  const fromM = clamp(best.atM - halfM, 0, Math.max(0, road.lengthM - 2 * halfM));
  return reachingEnds({ road, forward, fromM, toM: fromM + 2 * halfM });
}

/** The streets that a traversal of a route runs along, each with the measure of the trip at which it does. */
function extentsAlongside(
  layer: RoadLayer,
  result: TripResult,
  traversal: Traversal,
): (Extent & { routeM: number[] })[] {
  const extents: (Extent & { routeM: number[] })[] = [];
  for (let atM = traversal.startRouteM; atM <= traversal.endRouteM; atM += SAMPLE_M) {
    const sample = sampleAt(result, atM);
    if (!sample) continue;
    const { lonDeg, latDeg, alignment } = sample;
    const nearest = layer
      .near(lonDeg, latDeg, ALONGSIDE_M)
      .flatMap((road) => road.feetNear(lonDeg, latDeg, ALONGSIDE_M).map((foot) => ({ road, foot })))
      .filter(({ foot }) => Math.abs(alignment(foot)) >= PARALLEL_COSINE)
      .sort((a, b) => a.foot.distanceM - b.foot.distanceM)
      .at(0);
    if (!nearest) continue;
    const { road, foot } = nearest;
    const [forward, fromM, toM, last] = [
      alignment(foot) > 0,
      foot.routeM - SAMPLE_M / 2,
      foot.routeM + SAMPLE_M / 2,
      extents.at(-1),
    ];
    if (last?.road !== road || last.forward !== forward)
      extents.push({ road, forward, fromM, toM, routeM: [atM, atM] });
    else
      Object.assign(last, {
        fromM: Math.min(last.fromM, fromM),
        toM: Math.max(last.toM, toM),
        routeM: [last.routeM[0], atM],
      });
  }
  return extents.map((extent) => ({ ...extent, ...reachingEnds(extent) }));
}

/** A pass beside a route rests on the positions during it, or else on those either side. It is doubtful if most of them are. */
function isDoubtful({ positions: { timeMs, confidence } }: TripResult, entryMs: number, exitMs: number): boolean {
  const timed = timeMs.findLastIndex((each) => !Number.isNaN(each));
  const [before, last] = [lastAtOrBelow(timeMs, entryMs, 0, timed), lastAtOrBelow(timeMs, exitMs, 0, timed)];
  const values = last > before ? confidence.subarray(before + 1, last + 1) : confidence.subarray(before, before + 2);
  return timed >= 0 && 2 * values.filter((value) => value < DOUBTFUL_BELOW).length > values.length;
}

/** One pass comes in two pieces where the trip changes between its route and the streets. */
function carriesOn(before: RoadPass, after: RoadPass): boolean {
  const apartM = before.forward ? after.fromM - before.toM : before.fromM - after.toM;
  const isOnward = after.routeM[0] - before.routeM[1] <= LANES_M;
  return before.road === after.road && before.forward === after.forward && isOnward && Math.abs(apartM) <= LANES_M;
}

function joined(before: RoadPass, after: RoadPass): RoadPass {
  return {
    ...before,
    fromM: Math.min(before.fromM, after.fromM),
    toM: Math.max(before.toM, after.toM),
    routeM: [before.routeM[0], after.routeM[1]],
    exitMs: after.exitMs,
    doubtful: (before.toM - before.fromM > after.toM - after.fromM ? before : after).doubtful,
  };
}

/** A trip's passes along the roads of a layer, in order. */
export function roadPasses(result: TripResult, layer: RoadLayer): RoadPass[] {
  const pieces = result.path.flatMap((traversal) => {
    const { startRouteM, endRouteM, entryTimeMs, exitTimeMs } = traversal;
    const timeAt = (atM: number): number =>
      entryTimeMs + ((exitTimeMs - entryTimeMs) * (atM - startRouteM)) / (endRouteM - startRouteM);
    const own = extentOn(layer.withId(traversal.roadId), result, traversal);
    const extents = own ? [{ ...own, routeM: [startRouteM, endRouteM] }] : extentsAlongside(layer, result, traversal);
    return extents.map((extent) => {
      const [entryMs, exitMs] = extent.routeM.map((atM) => Math.round(timeAt(atM)));
      const doubtful = own ? traversal.confidence < DOUBTFUL_BELOW : isDoubtful(result, entryMs, exitMs);
      return { ...extent, entryMs, exitMs, doubtful };
    });
  });
  const passes: RoadPass[] = [];
  for (const piece of pieces) {
    const last = passes.at(-1);
    if (!last || !carriesOn(last, piece)) passes.push(piece);
    else passes[passes.length - 1] = joined(last, piece);
  }
  return passes;
}
