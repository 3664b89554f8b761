import { Place } from '../roads/route/route';
import { doubles } from '../workspace';
import { locateOnArc, type Course } from './course';
import { drawCourse, type DrawnCourse } from './draw-course';
import { distanceToM, type EdgeReader } from './edges';
import { COAST, FIX, ODOMETER } from './model';
import { Path } from './path';
import { runOut, type Beyond } from './run-out';
import { LINK, OFF_ROAD } from './trellis';

const UNTELLING_OFF_ROUTES = 3;
const PARDONED_SIGMAS = 4;
const ERRAND = { leastS: 30, evenOddsS: 900 };
/** An odometer that counted less than this share of a hop was stuck. */
const STUCK_SHARE = 0.6;
/** Fixes of this sigma and worse drag the search along the road by more than their sigma, which is no slip. */
const POOR_FIX_M = 50;

/** The best path, and for each of its runs the course that `confidence` compares rivals with. */
export interface BestPath {
  path: Path;
  courses: { course: Course; drawn: DrawnCourse }[];
  /** For each measurement of a run, how far along that course it lies. */
  courseM: Float64Array;
}

const place = new Place();

/** Reads the best whole path out of a finished trellis. */
export function traceBestPath(reader: EdgeReader): BestPath {
  const { trellis, measurements, networks } = reader;
  const { nodes, edges } = trellis;
  const best = { path: new Path(measurements.stepM), courses: [], courseM: doubles(measurements.length) };
  const { path } = best;
  path.isRoute = networks.every(({ isRoute }) => isRoute);
  noteOffsets(reader, path);
  const taken = trellis.bestEdges();
  noteRejected(reader, path, taken);
  // The last edge only ends the trip.
  const visited = taken.slice(0, -1).map((edge) => edges.to[edge]);
  for (let first = 0, end = 1; first < visited.length; first = end++) {
    if (nodes.arc[visited[first]] === OFF_ROAD) continue;
    while (end < visited.length && edges.link[taken[end]] !== LINK.none) end++;
    // A detour is noticed only once it is far out. It began where the fixes left the line.
    let kept = end;
    while (nodes.arc[visited[end]] === OFF_ROAD && kept > first + 1 && isLeaving(reader, visited[kept - 1])) kept--;
    addRun(reader, best, visited[first], taken.slice(first + 1, kept), visited[first - 1], visited[kept]);
  }
  return best;
}

function noteOffsets({ trellis: { steps }, measurements }: EdgeReader, { laneM, offsetM, rivalOdds }: Path): void {
  // Fixes that are this poor could as well be those of a vehicle that was never on these lines.
  const evenOddsM = UNTELLING_OFF_ROUTES * measurements.epochs.settings.offRouteM;
  for (let i = 0, k = 0; i < laneM.length && steps.length > 0; i++) {
    while (k + 1 < steps.length && steps[k + 1].index <= i) k++;
    laneM[i] = steps[k].laneM / FIX.laneShare;
    offsetM[i] = steps[k].offsetM;
    const share = offsetM[i] / evenOddsM;
    rivalOdds[i] = share * share * share;
  }
}

/** The fixes of the steps that the path passes over. */
function noteRejected(reader: EdgeReader, path: Path, taken: number[]): void {
  const { nodes, edges, steps } = reader.trellis;
  for (let k = 0; k < taken.length; k++) {
    const edge = taken[k];
    const first = nodes.step[edges.from[edge]] + 1;
    const end = nodes.step[edges.to[edge]] + Number(k === taken.length - 1);
    if (first < end) path.rejected.fill(1, steps[first].index, steps.at(end)?.index);
    if (first >= steps.length || !edges.parked[edge] || nodes.arc[edges.from[edge]] === OFF_ROAD) continue;
    path.stepM.fill(0, steps[first].index, reader.leavesAt(edge) + 1);
    if (k === taken.length - 1) reader.stepOf(edges.from[edge]).endIndex = reader.leavesAt(edge) + 1;
  }
}

function isLeaving(reader: EdgeReader, node: number): boolean {
  const step = reader.stepOf(node);
  const { arc, intoM } = reader.trellis.nodes;
  locateOnArc(reader.networkOf(node), arc[node], intoM[node], place);
  return distanceToM(step, place.lonDeg, place.latDeg) > step.onLineM;
}

/** `before` and `after` are the path's nodes on either side of the run, where it has any. */
function addRun(
  reader: EdgeReader,
  best: BestPath,
  start: number,
  driven: number[],
  before?: number,
  after?: number,
): void {
  const { path, courseM } = best;
  const { nodes, edges } = reader.trellis;
  const course = reader.courseFrom(start);
  const firstStep = reader.stepOf(start);
  courseM[firstStep.index] = 0;
  for (const edge of driven) {
    placeHop(reader, best, edge, reader.drive(edge, course));
    heedForeseen(reader, best, edge, course);
  }
  noteSlips(reader, best, driven);

  const lastStep = driven.length > 0 ? reader.stepOf(edges.to[driven[driven.length - 1]]) : firstStep;
  const [earlier, later] = [before, after].map((node) => (node === undefined ? undefined : reader.stepOf(node)));
  const freeFrom = Math.max(path.runs.at(-1)?.end ?? 0, earlier?.endIndex ?? 0);
  const followsBreak = before !== undefined && nodes.arc[before] !== OFF_ROAD;
  const endsInBreak = after !== undefined && nodes.arc[after] !== OFF_ROAD;
  const beyondAt = (node: number | undefined, slackShare: number): Beyond | undefined => {
    if (node === undefined) return undefined;
    const { lonDeg, latDeg, index } = reader.stepOf(node);
    return { lonDeg, latDeg, index, slackShare };
  };
  const behind = (followsBreak && endOfLastRun(path)) || beyondAt(before, 1);
  const first = runOut(reader, best, course, firstStep, -1, freeFrom, behind);
  // The runs on either side of a break share the outage between them.
  const ahead = beyondAt(after, endsInBreak ? 0.5 : 1);
  const end = runOut(reader, best, course, lastStep, 1, (later?.index ?? courseM.length) - 1, ahead) + 1;

  const drawn = drawCourse(course, reader.measurements.epochs.settings);
  if (!drawn) return;
  const { route } = drawn;
  const originM = nodes.measureM[start] - drawn.toCentreM(0);
  path.run.fill(path.runs.length, first, end);
  path.runs.push({ route, originM: Math.abs(originM) < 1 ? 0 : originM, first, end, followsBreak, bypassed: [] });
  best.courses.push({ course, drawn });
  const { lonDeg, latDeg } = reader.measurements;
  for (let i = first; i < end; i++) {
    path.alongM[i] = route.toAlongM(drawn.toCentreM(courseM[i]));
    if (!path.rejected[i] || !(path.stepM[i] > 0)) continue;
    // A fault is passed over whole. Those of its fixes that lie near the path still tell the filter something.
    const missM = route.locate(path.alongM[i], place).distanceToM(lonDeg[i], latDeg[i]);
    if (missM < PARDONED_SIGMAS * path.offsetM[i]) path.rejected[i] = 0;
  }
}

function endOfLastRun({ runs, alongM }: Path): Beyond | undefined {
  const run = runs.at(-1);
  if (!run) return undefined;
  const { lonDeg, latDeg } = run.route.locate(alongM[run.end - 1], place);
  return { lonDeg, latDeg, index: run.end - 1, slackShare: 1 };
}

function placeHop(reader: EdgeReader, { path, courseM }: BestPath, edge: number, toM: number): void {
  const { edges } = reader.trellis;
  const from = reader.stepOf(edges.from[edge]);
  const to = reader.stepOf(edges.to[edge]);
  const fromM = courseM[from.index];
  for (let i = from.index + 1; i <= to.index; i++) courseM[i] = fromM + reader.shareAt(edge, i) * (toM - fromM);
  // Only the fixes show where a vehicle turned round, and each metre of that is two of the way.
  if (reader.turnsRound(edge)) path.slipM2[to.index] += to.offsetM ** 2;
  // With no odometer, nothing rules out an errand on the streets while the vehicle was unseen.
  const unseenS = to.timeS - reader.measurements.timeS[reader.leavesAt(edge)];
  if (path.isRoute || !to.timed || !Number.isNaN(from.drivenToM(to)) || unseenS < ERRAND.leastS) return;
  for (let i = reader.leavesAt(edge) + 1; i < to.index; i++) path.addRival(i, (unseenS / ERRAND.evenOddsS) ** 1.5, 0);
}

/** The filter judges the receiver by these places, and the odometer's own errors must not count against that. */
function heedForeseen(reader: EdgeReader, { courseM }: BestPath, edge: number, course: Course): void {
  const to = reader.stepOf(reader.trellis.edges.to[edge]);
  if (!to.isMerged || reader.skipsSteps(edge)) return;
  const { lonDeg, latDeg, stepM } = reader.measurements;
  place.metresPerLon = to.eastPerDeg;
  place.metresPerLat = to.northPerDeg;
  for (let i = reader.leavesAt(edge) + 1; i < to.index; i++) {
    if (stepM[i] === 0) courseM[i] = courseM[i - 1];
    else courseM[i] += COAST.foreseenGain * course.locate(courseM[i], place).aheadM(lonDeg[i], latDeg[i]) || 0;
  }
}

/** Frees the filter from the odometer wherever the search found it stuck, or the line longer or shorter than it counted. */
function noteSlips(reader: EdgeReader, { path, courseM }: BestPath, driven: number[]): void {
  const { edges } = reader.trellis;
  let [lineM, odometerM] = [ODOMETER.provenM, ODOMETER.provenM];
  for (let k = 0; k < driven.length; k++) {
    const from = reader.stepOf(edges.from[driven[k]]);
    const to = reader.stepOf(edges.to[driven[k]]);
    if (edges.link[driven[k]] === LINK.slipped || !(from.drivenToM(to) > 0)) continue;
    lineM += courseM[to.index] - courseM[from.index];
    odometerM += from.drivenToM(to);
  }
  for (let k = 0; k < driven.length; k++) {
    const from = reader.stepOf(edges.from[driven[k]]);
    const to = reader.stepOf(edges.to[driven[k]]);
    const slipped = edges.link[driven[k]] === LINK.slipped;
    const drivenM = from.drivenToM(to);
    const lengthM = courseM[to.index] - courseM[from.index];
    const slipM = lengthM - (lineM / odometerM) * drivenM;
    // The search lets a small slip pass over several hops, so it counts even where no one hop is called slipped.
    const noiseM = to.sigmaM ** 2 / POOR_FIX_M + (slipped ? 0 : to.sigmaM + ODOMETER.startSigma * drivenM);
    if (!(Math.abs(slipM) > noiseM)) continue;
    for (let i = from.index + 1; i <= to.index; i++) {
      if (slipped && drivenM < STUCK_SHARE * lengthM) path.stepM[i] = NaN;
      else path.slipM2[i] += (2 * slipM * slipM * Math.abs(path.stepM[i])) / drivenM || 0;
    }
  }
}
