import Flatbush from 'flatbush';
import { boundsOf, padBounds, type Bounds } from '../../engine/geodesy/bounds';
import { quantile } from '../../engine/quantile';
import { courseOf } from '../../reports/timetable/course';
import type { Pattern } from '../../reports/timetable/timetable';

/** A fix this near a shape may be on it. */
const ON_SHAPE_M = 60;
const ON_CHORD_AT_MOST_M = 1000;

/** How far a vehicle on its pattern may be from the course. Streets stray from a straight line between two stops. */
export function reachOf(pattern: Pattern): number {
  const { drawnFrom, stopM } = courseOf(pattern);
  if (drawnFrom === 'shape') return ON_SHAPE_M;
  const chordsM = stopM.slice(1).map((toM, i) => toM - stopM[i]);
  return Math.min(ON_CHORD_AT_MOST_M, ON_SHAPE_M + 0.35 * quantile(chordsM, 0.75));
}

/** Finds the patterns that pass a place, by the boxes round their pairs of stops, so that few courses need be laid. */
export class PatternIndex {
  private readonly tree: Flatbush;
  private readonly owners: Pattern[];

  constructor(patterns: Pattern[]) {
    this.owners = patterns.flatMap((pattern) => pattern.stops.slice(1).map(() => pattern));
    this.tree = new Flatbush(this.owners.length);
    for (const { stops } of patterns) {
      stops.slice(1).forEach((to, i) => {
        const box = boundsOf([stops[i].lonDeg, to.lonDeg], [stops[i].latDeg, to.latDeg]) as Bounds;
        const marginDeg = 0.3 * Math.max(box.eastDeg - box.westDeg, box.northDeg - box.southDeg);
        const { westDeg, southDeg, eastDeg, northDeg } = padBounds(box, 3 * ON_SHAPE_M);
        this.tree.add(westDeg - marginDeg, southDeg - marginDeg, eastDeg + marginDeg, northDeg + marginDeg);
      });
    }
    this.tree.finish();
  }

  near(lonDeg: number, latDeg: number): Set<Pattern> {
    return new Set(this.tree.search(lonDeg, latDeg, lonDeg, latDeg).map((box) => this.owners[box]));
  }
}
