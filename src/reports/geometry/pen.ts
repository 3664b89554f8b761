import { distanceM } from '../../engine/geodesy/distance';

export interface DrawnPaths {
  /** Interleaved as longitude, latitude and, if asked for, M. Empty when the vehicle did not move. */
  paths: Float64Array[];
  lengthM: number;
}

/** ArcGIS refuses a line whose vertices are all within its tolerance of each other. */
const SHORTEST_STEP_M = 0.02;

/** Measures the way through vertices, leaving out those that repeat. */
export class Ruler {
  lengthM = 0;
  /** Of the last vertex. NaN while lifted. */
  private lonDeg = NaN;
  private latDeg = NaN;

  /** False for a vertex that is left out. */
  to(lonDeg: number, latDeg: number): boolean {
    const stepM = distanceM(this.lonDeg, this.latDeg, lonDeg, latDeg);
    if (stepM < SHORTEST_STEP_M) return false;
    if (stepM > 0) this.lengthM += stepM;
    this.lonDeg = lonDeg;
    this.latDeg = latDeg;
    return true;
  }

  lift(): void {
    this.lonDeg = NaN;
  }
}

/** Gathers vertices into paths, leaving out repeated vertices and paths of no length. */
export class Pen {
  private readonly ruler = new Ruler();
  private readonly paths: Float64Array[] = [];
  private values: number[] = [];
  private readonly stride: number;

  constructor(withM: boolean) {
    this.stride = withM ? 3 : 2;
  }

  to(lonDeg: number, latDeg: number, measureM: number): void {
    if (!this.ruler.to(lonDeg, latDeg)) return;
    const { values, stride } = this;
    const last = values.length - stride;
    values.push(lonDeg, latDeg);
    // Where a detour rejoins, the route's measure can be behind the distance driven.
    if (stride === 3) values.push(last >= 0 ? Math.max(values[last + 2], measureM) : measureM);
  }

  lift(): void {
    if (this.values.length > this.stride) this.paths.push(Float64Array.from(this.values));
    this.values = [];
    this.ruler.lift();
  }

  finish(): DrawnPaths {
    this.lift();
    return { paths: this.paths, lengthM: this.ruler.lengthM };
  }
}
