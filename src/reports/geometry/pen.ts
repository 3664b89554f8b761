import { distanceM } from '../../engine/geodesy/distance';

export interface DrawnPaths {
  /** Interleaved as longitude, latitude and, if asked for, M. Empty when the vehicle did not move. */
  paths: Float64Array[];
  lengthM: number;
}

/** ArcGIS refuses a line whose vertices are all within its tolerance of each other. */
const SHORTEST_STEP_M = 0.02;

/** Gathers vertices into paths, leaving out repeated vertices and paths of no length. */
export class Pen {
  private readonly drawing: DrawnPaths = { paths: [], lengthM: 0 };
  private values: number[] = [];
  private readonly stride: number;

  constructor(withM: boolean) {
    this.stride = withM ? 3 : 2;
  }

  readonly to = (lonDeg: number, latDeg: number, measureM: number): void => {
    const { values, stride } = this;
    const last = values.length - stride;
    if (last >= 0) {
      const stepM = distanceM(values[last], values[last + 1], lonDeg, latDeg);
      if (stepM < SHORTEST_STEP_M) return;
      this.drawing.lengthM += stepM;
    }
    values.push(lonDeg, latDeg);
    // Where a detour rejoins, the route's measure can be behind the distance driven.
    if (stride === 3) values.push(last >= 0 ? Math.max(values[last + 2], measureM) : measureM);
  };

  lift(): void {
    if (this.values.length > this.stride) this.drawing.paths.push(Float64Array.from(this.values));
    this.values = [];
  }

  finish(): DrawnPaths {
    this.lift();
    return this.drawing;
  }
}
