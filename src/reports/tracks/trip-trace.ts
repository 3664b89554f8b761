import { distanceM } from '../../engine/geodesy/distance';
import { SOURCE, type TripResult } from '../../engine/positions';
import { visitPart } from '../geometry/driven-line';
import { Pen, Ruler, type DrawnPaths } from '../geometry/pen';

const OFF_LINE = -1;
const NOT_PLACED = -2;

/** Draws parts of a trip: along the driven line where the vehicle was on it, and from position to position elsewhere. */
export class TripTrace {
  /** For each position, its index in `result.lines`. */
  private readonly lineOfRow: Int32Array;
  /** `routeM` on a line, never going back. Elsewhere it counts on from the last value, by distance. */
  private readonly measureM: Float64Array;

  constructor(private readonly result: TripResult) {
    const { length, lonDeg, latDeg, routeM, source } = result.positions;
    const lineOfRow = (this.lineOfRow = new Int32Array(length).fill(OFF_LINE));
    const measureM = (this.measureM = new Float64Array(length));
    result.lines.forEach(({ firstRow, endRow }, line) => lineOfRow.fill(line, firstRow, endRow));
    let before = -1;
    for (let i = 0; i < length; i++) {
      if (Number.isNaN(lonDeg[i])) {
        lineOfRow[i] = NOT_PLACED;
        continue;
      }
      if (source[i] === SOURCE.off_road || Number.isNaN(routeM[i])) {
        lineOfRow[i] = OFF_LINE;
      }
      if (lineOfRow[i] !== OFF_LINE) {
        measureM[i] =
          before >= 0 && lineOfRow[before] === lineOfRow[i] ? Math.max(measureM[before], routeM[i]) : routeM[i];
      } else if (before >= 0) {
        measureM[i] = measureM[before] + distanceM(lonDeg[before], latDeg[before], lonDeg[i], latDeg[i]);
      }
      before = i;
    }
  }

  /** True when the way from the position before to this one is known. */
  joinsPrevious(row: number): boolean {
    const from = row > 0 ? this.lineOfRow[row - 1] : NOT_PLACED;
    const to = this.lineOfRow[row];
    return from !== NOT_PLACED && to !== NOT_PLACED && (from === to || from === OFF_LINE || to === OFF_LINE);
  }

  draw(firstRow: number, endRow: number, withM: boolean): DrawnPaths {
    const pen = new Pen(withM);
    this.follow(firstRow, endRow, pen);
    return pen.finish();
  }

  /** Of the whole trip, as it would be drawn. */
  lengthM(): number {
    const ruler = new Ruler();
    this.follow(0, this.lineOfRow.length, ruler);
    return ruler.lengthM;
  }

  private follow(firstRow: number, endRow: number, pen: Pen | Ruler): void {
    const { lineOfRow, measureM } = this;
    const { lonDeg, latDeg } = this.result.positions;
    for (let row = firstRow; row < endRow; row++) {
      const line = lineOfRow[row];
      if (!this.joinsPrevious(row)) pen.lift();
      if (line === OFF_LINE) pen.to(lonDeg[row], latDeg[row], measureM[row]);
      if (line < 0) continue;
      // Rows without a position leave no gap between two that are on the same line.
      const fromM = measureM[row];
      for (let next = row + 1; next < endRow && (lineOfRow[next] === line || lineOfRow[next] === NOT_PLACED); next++) {
        if (lineOfRow[next] === line) row = next;
      }
      visitPart(this.result.lines[line], fromM, measureM[row], pen);
    }
  }
}
