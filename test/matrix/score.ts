import { wrapDeg } from '../../src/engine/geodesy/distance';
import { matchTrip } from '../../src/engine/match';
import type { TripResult } from '../../src/engine/positions';
import { prepareGuide } from '../../src/engine/roads/guide';
import { isBlunder } from '../scoring/blunder';
import { Calibration } from '../scoring/calibration';
import { distanceToLinesM } from '../scoring/near-lines';
import { ROUTE_ID, type Drive } from './drive';

/** Lines closer than this are one road, drawn twice. */
const SAME_LINE_M = 1;
/** A position lies beside its line, by a lane or two and a cut corner. */
const BESIDE_M = 15;

export function matchDrive({ seed, track, route, roads }: Drive, settings = {}) {
  const context = route ? { guide: prepareGuide(route, 'route'), roads } : { guide: roads };
  return matchTrip({ id: String(seed), track }, context, settings);
}

/**
 * Whether a position is on the path that was driven, in the right direction and pass: beside it lies a point of that
 * path, passed within 50 m or five sigma of the true place and in the same direction, and on the road that is named.
 */
function isOnTruePath(drive: Drive, { positions, path }: TripResult, row: number) {
  const pass = path[positions.traversal[row]];
  if (!pass) return false;
  const { plane, edge, lineX, lineY } = drive.course;
  const { metre } = drive.truth[row];
  const slackM = Math.max(50, 5 * positions.sigmaM[row] || 0);
  // Rounded corners shorten a route by a little.
  const routeM = drive.startRouteM + metre;
  if (drive.cell.lines === 'route' && Math.abs(positions.routeM[row] - routeM) > slackM + 0.05 * routeM) return false;

  const { parts } = pass.roadId === ROUTE_ID ? drive.route.features[0] : drive.streets.features[+pass.roadId];
  const [x, y] = plane.toXy(positions.lonDeg[row], positions.latDeg[row]);
  const beside: number[][] = [];
  for (let i = Math.max(0, Math.floor(metre - slackM)); i < Math.min(edge.length, metre + slackM); i++) {
    const apartM2 = (lineX[i] - x) ** 2 + (lineY[i] - y) ** 2;
    if (apartM2 < BESIDE_M ** 2 && Math.abs(wrapDeg(edge[i].bearingDeg - positions.headingDeg[row])) < 80)
      beside.push([apartM2, i]);
  }
  if (beside.length === 0 || drive.cell.lines === 'route') return beside.length > 0;
  return beside
    .sort((a, b) => a[0] - b[0])
    .some(([, i]) => {
      const [lonDeg, latDeg] = plane.toLonLat(lineX[i], lineY[i]);
      return distanceToLinesM(parts, lonDeg, latDeg) < SAME_LINE_M;
    });
}

export function scoreRows(drive: Drive, result: TripResult) {
  const { lonDeg, latDeg, sigmaM, confidence } = result.positions;
  return drive.truth.map((truth, row) => {
    const [x, y] = drive.course.plane.toXy(lonDeg[row], latDeg[row]);
    const errorM = Math.hypot(x - truth.x, y - truth.y);
    const onTruePath = isOnTruePath(drive, result, row);
    return { errorM, blunder: isBlunder(errorM, sigmaM[row]), confidence: confidence[row], onTruePath };
  });
}

/** Running sums over any number of drives. */
export class Tally {
  drives = 0;
  rows = 0;
  blunders = 0;
  unplaced = 0;
  onTruePath = 0;
  calibration = new Calibration();
  private errorSumM = 0;
  private blunderShareSum = 0;

  add(rows: ReturnType<typeof scoreRows>) {
    this.drives++;
    this.rows += rows.length;
    for (const { errorM, blunder, confidence, onTruePath } of rows) {
      if (Number.isNaN(errorM)) this.unplaced++;
      else this.errorSumM += errorM;
      this.blunders += Number(blunder);
      this.blunderShareSum += Number(blunder) / rows.length;
      this.onTruePath += Number(onTruePath);
      this.calibration.add(confidence, onTruePath);
    }
    return this;
  }

  get blunderShare() {
    return this.blunders / this.rows;
  }

  /** Each drive counts the same, so that dense logs do not hide sparse ones. */
  get blunderShareByDrive() {
    return this.blunderShareSum / this.drives;
  }

  get meanErrorM() {
    return this.errorSumM / (this.rows - this.unplaced);
  }
}
