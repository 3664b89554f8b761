import Flatbush from 'flatbush';
import type { LineSet } from '../../features';
import { metresPerDegreeLat, metresPerDegreeLon } from '../../geodesy/ellipsoid';

/** A line that a step of a trip ran along. */
export interface FeaturePass {
  feature: number;
  /** In the direction in which the line is drawn. */
  isForward: boolean;
  offsetM: number;
}

interface Step {
  lonDeg: number;
  latDeg: number;
  east: number;
  north: number;
}

type Fixes = { lonDeg: ArrayLike<number>; latDeg: ArrayLike<number> };

/** Long enough to have a direction, and short enough to follow one street. */
const [SHORTEST_STEP_M, LONGEST_STEP_M] = [20, 250];
const MOST_STEPS = 4000;
const REACH_M = 20;
/** Within about 30 degrees. */
const LEAST_COSINE = 0.85;

function stepsOf({ lonDeg, latDeg }: Fixes, mostSteps: number): Step[] {
  const steps: Step[] = [];
  for (let to = 0, from = -1; to < lonDeg.length && steps.length < mostSteps; to++) {
    if (Number.isNaN(lonDeg[to])) continue;
    const eastM = (lonDeg[to] - lonDeg[from]) * metresPerDegreeLon(latDeg[to]);
    const northM = (latDeg[to] - latDeg[from]) * metresPerDegreeLat(latDeg[to]);
    const lengthM = Math.hypot(eastM, northM);
    if (lengthM < SHORTEST_STEP_M) continue;
    if (lengthM < LONGEST_STEP_M) {
      const middle = { lonDeg: (lonDeg[from] + lonDeg[to]) / 2, latDeg: (latDeg[from] + latDeg[to]) / 2 };
      steps.push({ ...middle, east: eastM / lengthM, north: northM / lengthM });
    }
    from = to;
  }
  return steps;
}

/** For a sample of the trips' steps, the lines that each could have been on, the nearest first. No path is searched for. */
export function passesAlong({ features }: LineSet, trips: Fixes[]): FeaturePass[][] {
  const sample = trips.filter((_, i) => i % Math.ceil(trips.length / 40) === 0);
  const steps = sample.flatMap((trip) => stepsOf(trip, MOST_STEPS / sample.length));
  if (steps.length === 0) return [];
  const index = new Flatbush(steps.length);
  for (const { lonDeg, latDeg } of steps) index.add(lonDeg, latDeg);
  index.finish();

  const [eastScale, northScale] = [metresPerDegreeLon(steps[0].latDeg), metresPerDegreeLat(steps[0].latDeg)];
  const [lonReach, latReach] = [REACH_M / eastScale, REACH_M / northScale];
  const passes = steps.map((): FeaturePass[] => []);
  const addSegment = (feature: number, lon0: number, lat0: number, lon1: number, lat1: number): void => {
    const [west, east] = [Math.min(lon0, lon1) - lonReach, Math.max(lon0, lon1) + lonReach];
    const [south, north] = [Math.min(lat0, lat1) - latReach, Math.max(lat0, lat1) + latReach];
    if (west > index.maxX || east < index.minX || south > index.maxY || north < index.minY) return;
    const [eastM, northM] = [(lon1 - lon0) * eastScale, (lat1 - lat0) * northScale];
    const lengthM = Math.hypot(eastM, northM);
    for (const found of index.search(west, south, east, north)) {
      const step = steps[found];
      const [xM, yM] = [(step.lonDeg - lon0) * eastScale, (step.latDeg - lat0) * northScale];
      const alongM = (xM * eastM + yM * northM) / lengthM;
      const offsetM = Math.abs(xM * northM - yM * eastM) / lengthM;
      const cosine = (step.east * eastM + step.north * northM) / lengthM;
      if (alongM >= 0 && alongM <= lengthM && offsetM < REACH_M && Math.abs(cosine) > LEAST_COSINE)
        passes[found].push({ feature, isForward: cosine > 0, offsetM });
    }
  };
  features.forEach(({ parts }, feature) => {
    for (const part of parts)
      for (let i = 2; i < part.length; i += 2) addSegment(feature, part[i - 2], part[i - 1], part[i], part[i + 1]);
  });
  return passes.filter(({ length }) => length > 0).map((near) => near.sort((a, b) => a.offsetM - b.offsetM));
}
