import type { Point } from '../plane';
import { Random } from '../random';
import type { Scenario } from '../scenario';

/** Heights above sea level. */
export interface Land {
  trueHeightM: (point: Point) => number;
  /** As a survey would have it. */
  mappedHeightM: (point: Point) => number;
}

export function shapeLand({ town }: Scenario): Land {
  const random = new Random(town.seed, 'land');
  const [hills, folds, surveyError] = [5000, 1200, 700].map((lengthM) => random.waves(lengthM));
  const trueHeightM = ({ eastM, northM }: Point): number =>
    5 + town.reliefM * (2 + 0.6 * hills(eastM, northM) + 0.12 * folds(eastM, northM));
  return {
    trueHeightM,
    mappedHeightM: (point) => trueHeightM(point) + town.terrainErrorM * surveyError(point.eastM, point.northM),
  };
}
