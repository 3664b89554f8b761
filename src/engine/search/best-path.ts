import { arcLengthM } from '../roads/network/graph';
import { Place } from '../roads/route/route';
import { locateOnArc, type Course, type DrawnCourse } from './course';
import { distanceToM, type EdgeReader } from './edges';
import { FIX, ODOMETER } from './model';
import { driveOn } from './onward';
import { Path } from './path';
import type { Step } from './steps';
import { LINK, OFF_ROAD } from './trellis';

/** The line runs this far past its first and last fix, where the road does, to leave the filter room. */
const MARGIN_M = 100;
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
  const { nodes, edges, steps } = trellis;
  const best = { path: new Path(measurements.stepM), courses: [], courseM: new Float64Array(measurements.length) };
  const { path } = best;
  path.isRoute = networks.every(({ isRoute }) => isRoute);
  for (const [k, step] of steps.entries()) {
    path.laneM.fill(step.laneM / FIX.laneShare, k > 0 ? step.index : 0, steps[k + 1]?.index);
    path.offsetM.fill(step.offsetM, k > 0 ? step.index : 0, steps[k + 1]?.index);
  }

  const taken = trellis.bestEdges();
  for (const [k, edge] of taken.entries()) {
    const endStep = nodes.step[edges.to[edge]] + Number(k === taken.length - 1);
    const firstSkipped = steps.at(nodes.step[edges.from[edge]] + 1);
    if (firstSkipped) path.rejected.fill(1, firstSkipped.index, steps.at(endStep)?.index);
    if (!firstSkipped || !edges.parked[edge] || nodes.arc[edges.from[edge]] === OFF_ROAD) continue;
    path.stepM.fill(0, firstSkipped.index, reader.leavesAt(edge) + 1);
    if (k === taken.length - 1) reader.stepOf(edges.from[edge]).endIndex = reader.leavesAt(edge) + 1;
  }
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
  for (const edge of driven) placeHop(reader, best, edge, reader.drive(edge, course));
  noteSlips(reader, best, driven);

  const lastStep = driven.length > 0 ? reader.stepOf(edges.to[driven[driven.length - 1]]) : firstStep;
  const [earlier, later] = [before, after].map((node) => (node === undefined ? undefined : reader.stepOf(node)));
  const freeFrom = Math.max(path.runs.at(-1)?.end ?? 0, earlier?.endIndex ?? 0);
  const first = runOut(reader, best, course, firstStep, -1, freeFrom, earlier);
  const end = runOut(reader, best, course, lastStep, 1, (later?.index ?? courseM.length) - 1, later) + 1;

  const drawn = course.draw(reader.measurements.epochs.settings);
  if (!drawn) return;
  const { route } = drawn;
  const originM = nodes.measureM[start] - drawn.toCentreM(0);
  const followsBreak = before !== undefined && nodes.arc[before] !== OFF_ROAD;
  path.run.fill(path.runs.length, first, end);
  path.runs.push({ route, originM: Math.abs(originM) < 1 ? 0 : originM, first, end, followsBreak, bypassed: [] });
  best.courses.push({ course, drawn });
  for (let i = first; i < end; i++) path.alongM[i] = route.toAlongM(drawn.toCentreM(courseM[i]));
}

function placeHop(reader: EdgeReader, { path, courseM }: BestPath, edge: number, toM: number): void {
  const { edges } = reader.trellis;
  const from = reader.stepOf(edges.from[edge]);
  const to = reader.stepOf(edges.to[edge]);
  const fromM = courseM[from.index];
  for (let i = from.index + 1; i <= to.index; i++) courseM[i] = fromM + reader.shareAt(edge, i) * (toM - fromM);
  // With no odometer, nothing rules out an errand on the streets while the vehicle was unseen.
  const unseenS = to.timeS - reader.measurements.timeS[reader.leavesAt(edge)];
  if (path.isRoute || !to.timed || !Number.isNaN(from.drivenToM(to)) || unseenS < ERRAND.leastS) return;
  for (let i = reader.leavesAt(edge) + 1; i < to.index; i++) path.addRival(i, (unseenS / ERRAND.evenOddsS) ** 1.5, 0);
}

/** Frees the filter from the odometer wherever the search found it stuck, or the line longer or shorter than it counted. */
function noteSlips(reader: EdgeReader, { path, courseM }: BestPath, driven: number[]): void {
  const { edges } = reader.trellis;
  const hops = driven.map((edge) => {
    const [from, to] = [reader.stepOf(edges.from[edge]), reader.stepOf(edges.to[edge])];
    const slipped = edges.link[edge] === LINK.slipped;
    return { from, to, slipped, drivenM: from.drivenToM(to), lengthM: courseM[to.index] - courseM[from.index] };
  });
  let [lineM, odometerM] = [ODOMETER.provenM, ODOMETER.provenM];
  for (const { slipped, drivenM, lengthM } of hops) {
    if (!slipped && drivenM > 0) [lineM, odometerM] = [lineM + lengthM, odometerM + drivenM];
  }
  for (const { from, to, slipped, drivenM, lengthM } of hops) {
    const slipM = lengthM - (lineM / odometerM) * drivenM;
    // The search lets a small slip pass over several hops, so it counts even where no one hop is called slipped.
    const noiseM = to.sigmaM ** 2 / POOR_FIX_M + (slipped ? 0 : to.sigmaM + ODOMETER.startSigma * drivenM);
    if (!(Math.abs(slipM) > noiseM)) continue;
    for (let i = from.index + 1; i <= to.index; i++) {
      if (slipped && drivenM < STUCK_SHARE * lengthM) path.stepM[i] = NaN;
      else path.slipM2[i] = (2 * slipM * slipM * Math.abs(path.stepM[i])) / drivenM || 0;
    }
  }
}

/**
 * Carries a run on beyond one of its ends, and returns the furthest measurement that it then serves. Through an outage
 * the odometer leads, for as long as there is a way and the vehicle could still get from it to its next fix.
 * @param sense 1 for the end that later measurements follow, and -1 for the other.
 * @param beyond the nearest step past that end, which no line led to.
 */
function runOut(
  { measurements, odometerM }: EdgeReader,
  { path, courseM }: BestPath,
  course: Course,
  step: Step,
  sense: number,
  limit: number,
  beyond: Step | undefined,
): number {
  const blindM = (i: number): number => sense * (odometerM[i] - odometerM[step.index]);
  const isCounted = (i: number): boolean => !Number.isNaN(measurements.stepM[sense > 0 ? i : i + 1]);
  const own = sense > 0 ? step.endIndex - 1 : step.index;
  let furthest = own;
  while (furthest !== limit && isCounted(furthest + sense)) furthest += sense;

  const { network, arc, fromM, toM } = sense > 0 ? course.last : course.spans[0];
  const { spans, choices } = driveOn(network, {
    arc: sense > 0 ? arc : arc ^ 1,
    intoM: sense > 0 ? toM : arcLengthM(network.graph, arc) - fromM,
    wantedM: MARGIN_M + 1.05 * blindM(furthest),
    guessM: Math.min(MARGIN_M, 2 * step.sigmaM),
    backward: sense < 0,
  });
  const endM = courseM[step.index];
  if (sense > 0) course.append(spans);
  else course.prepend(spans);
  const roomM = sense > 0 ? course.endM - endM : endM - course.firstM;

  place.metresPerLon = step.eastPerDeg;
  place.metresPerLat = step.northPerDeg;
  const serves = (i: number): boolean => {
    // A trip that outlasts its route waits at the end.
    if (blindM(i) > 1.02 * roomM + 2 * step.sigmaM) return network.isRoute && !beyond;
    if (!beyond) return true;
    course.locate(endM + sense * blindM(i), place);
    return distanceToM(beyond, place.lonDeg, place.latDeg) < blindM(beyond.index) - blindM(i);
  };
  while (furthest !== own && !serves(furthest)) furthest -= sense;

  for (let i = step.index + sense; i !== furthest + sense; i += sense) {
    const drivenM = blindM(i);
    courseM[i] = endM + sense * drivenM;
    for (const { afterM, odds } of choices) if (drivenM > afterM) path.addRival(i, odds, drivenM - afterM);
    if (drivenM > roomM + 2 * step.sigmaM) path.addRival(i, 1, drivenM - roomM);
    // The vehicle left the line somewhere in this outage, and is as likely to have done so at any place as another.
    if (beyond && drivenM > step.offRoadM) path.addRival(i, drivenM / (blindM(furthest) + 1 - drivenM), drivenM / 2);
  }
  return furthest;
}
