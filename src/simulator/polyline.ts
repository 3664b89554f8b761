import { lastAtOrBelow } from '../engine/search-sorted';
import type { Point } from './plane';

export function separationM(a: Point, b: Point): number {
  return Math.sqrt((b.eastM - a.eastM) ** 2 + (b.northM - a.northM) ** 2);
}

export function between(a: Point, b: Point, share: number): Point {
  return { eastM: a.eastM + share * (b.eastM - a.eastM), northM: a.northM + share * (b.northM - a.northM) };
}

/** Anticlockwise from east. */
export function directionRad(from: Point, to: Point): number {
  return Math.atan2(to.northM - from.northM, to.eastM - from.eastM);
}

/** The size of the turn from one direction to another, 0 to π. */
export function turnRad(fromRad: number, toRad: number): number {
  return Math.acos(Math.cos(toRad - fromRad));
}

/** A point moved to the left of a direction, or to the right by a negative amount. */
export function beside(point: Point, headingRad: number, leftM: number): Point {
  return { eastM: point.eastM - leftM * Math.sin(headingRad), northM: point.northM + leftM * Math.cos(headingRad) };
}

/** The piece that holds a value, given where each piece starts. The first piece also holds all that comes before it. */
export function pieceAt(starts: number[], value: number): number {
  return Math.max(0, lastAtOrBelow(starts, value));
}

/** A line of two or more points, measured from its start. */
export class PlaneLine {
  readonly measuresM = [0];
  readonly lengthM: number;

  constructor(readonly points: Point[]) {
    for (let i = 1; i < points.length; i++)
      this.measuresM.push(this.measuresM[i - 1] + separationM(points[i - 1], points[i]));
    this.lengthM = this.measuresM[points.length - 1];
  }

  /** The segment that holds a measure, and how far into it. Beyond its ends the line goes straight on. */
  locate(measureM: number): { segment: number; share: number } {
    const segment = Math.min(pieceAt(this.measuresM, measureM), this.points.length - 2);
    const spanM = this.measuresM[segment + 1] - this.measuresM[segment];
    return { segment, share: spanM > 0 ? (measureM - this.measuresM[segment]) / spanM : 0 };
  }

  pointAt(measureM: number, leftM = 0): Point {
    const { segment, share } = this.locate(measureM);
    const point = between(this.points[segment], this.points[segment + 1], share);
    return leftM === 0 ? point : beside(point, this.headingRad(measureM), leftM);
  }

  headingRad(measureM: number): number {
    const { segment } = this.locate(measureM);
    return directionRad(this.points[segment], this.points[segment + 1]);
  }
}
