import type { Network } from '../roads/network/network';
import { Place } from '../roads/route/route';
import { ints } from '../workspace';
import type { BestPath } from './best-path';
import type { Course } from './course';
import { distanceToM, type EdgeReader } from './edges';
import { COST } from './model';
import type { Path } from './path';
import { SAME_STREET } from './seeds';
import type { Step } from './steps';
import { LINK, TERMINAL } from './trellis';

/** Errors last longer than the model says, so its odds are too sharp. Costs are divided by this. */
const TEMPERATURE = 1.25;
/** Lower odds leave no way open. */
const OPEN_ODDS = 0.05;
/** Over this distance, two ways that fit the fixes alike come to differ in length by the fixes' sigma. */
const SAME_LENGTH_M = 50;
/** Lines this close, and running the same way, are copies of one road. */
const COPY = { acrossM: 2.5, alongM: 30, cosine: 0.9 };
/** A rival this much further along the same path, beyond the distance between the two, is on another pass. */
const OTHER_PASS_M = 60;

export function oddsOf(excessCost: number): number {
  return Math.exp(-excessCost / TEMPERATURE);
}

/** Whether a place on another line is on the same road all the same. */
export function isSameRoad(own: Place, rival: Place, ownNetwork: Network, rivalNetwork: Network): boolean {
  const cosine = own.east * rival.east + own.north * rival.north;
  const acrossM = Math.abs(own.leftM(rival.lonDeg, rival.latDeg));
  if (Math.abs(own.aheadM(rival.lonDeg, rival.latDeg)) > COPY.alongM) return false;
  if (ownNetwork !== rivalNetwork) return acrossM < SAME_STREET.mostM && cosine > SAME_STREET.cosine;
  return !ownNetwork.line && acrossM < COPY.acrossM && cosine > COPY.cosine;
}

const own = new Place();
const rival = new Place();

/**
 * The backward half of forward-backward, in its max-product form. Each edge that some nearly best whole path takes is a
 * rival of the measurements that it spans, wherever it puts them on another road, direction or pass.
 */
export function weighRivals(reader: EdgeReader, best: BestPath): void {
  const excess = reader.trellis.excessCosts();
  for (const edge of reader.trellis.bestEdges()) excess[edge] = Infinity;
  const rivals = new Rivals(best.path);
  for (let edge = 0; edge < excess.length; edge++) {
    if (excess[edge] < COST.rival) weighEdge(reader, best, edge, oddsOf(excess[edge]), rivals);
  }
  if (!best.path.isRoute) allowForOtherWays(reader, best);
}

/**
 * Where the streets leave several ways open, the true one may be none of those that the search kept. It could be
 * anywhere within reach of the nearest fix, and of another length.
 */
function allowForOtherWays({ measurements }: EdgeReader, { path, courseM }: BestPath): void {
  const isSeen = (i: number): boolean => !Number.isNaN(measurements.lonDeg[i]) && !path.rejected[i];
  for (const { first, end } of path.runs) {
    for (let i = first, before = first, after = first; i < end; i++) {
      if (isSeen(i)) before = i;
      if (!(path.rivalOdds[i] > OPEN_ODDS)) continue;
      while (after + 1 < end && (after < i || !isSeen(after))) after++;
      const share = path.rivalOdds[i] / (1 + path.rivalOdds[i]);
      const unseenM = Math.min(courseM[i] - courseM[before], courseM[after] - courseM[i]);
      path.doubtM2[i] = Math.max(path.doubtM2[i], share * (unseenM / 2) ** 2);
      if (path.stepM[i] > 0) path.slipM2[i] += share * path.stepM[i] * (path.offsetM[i] ** 2 / SAME_LENGTH_M);
    }
  }
}

/** Many edges put a measurement on one arc. The likeliest speaks for them all. */
class Rivals {
  /** Each measurement's arcs are a list, from its `latest` entry by way of `earlier` to -1. */
  private readonly latest: Int32Array;
  private readonly entries: { arc: number; odds: number; earlier: number }[] = [];

  constructor(private readonly path: Path) {
    this.latest = ints(path.run.length, -1);
  }

  add(i: number, arc: number, odds: number, distanceM: number): void {
    const { entries, latest, path } = this;
    let at = latest[i];
    while (at >= 0 && entries[at].arc !== arc) at = entries[at].earlier;
    path.addRival(i, odds, distanceM, at < 0);
    if (at < 0) latest[i] = entries.push({ arc, odds, earlier: latest[i] }) - 1;
    else if (odds > entries[at].odds) {
      path.rivalOdds[i] += odds - entries[at].odds;
      entries[at].odds = odds;
    }
  }
}

function weighEdge(reader: EdgeReader, best: BestPath, edge: number, odds: number, rivals: Rivals): void {
  const { path, courses, courseM } = best;
  const { nodes, edges } = reader.trellis;
  const { lonDeg, latDeg, length } = reader.measurements;
  const from = edges.from[edge];
  const to = edges.to[edge];
  const isEnd = nodes.arc[to] === TERMINAL;
  const step: Step = reader.stepOf(isEnd ? from : to);
  const isDriven = edges.link[edge] !== LINK.none;
  // An edge that follows no line still has a place at the end that is on one.
  const anchor = isDriven || isEnd ? from : to;
  const course = nodes.arc[anchor] >= 0 ? reader.courseFrom(anchor) : undefined;
  const lengthM = course && isDriven ? reader.drive(edge, course) : 0;
  if (course && isDriven) noteBypass(best, reader.stepOf(from), step, course, odds);
  own.metresPerLon = rival.metresPerLon = step.eastPerDeg;
  own.metresPerLat = rival.metresPerLat = step.northPerDeg;

  const isOuter = isEnd || from === 0;
  const first = from === 0 ? 0 : reader.stepOf(from).index + 1;
  for (let i = first; i <= (isEnd ? length - 1 : step.index); i++) {
    const ownCourse: Course | undefined = path.run[i] < 0 ? undefined : courses[path.run[i]].course;
    // Before the first step and after the last, the doubt is that of the step itself.
    const at =
      isOuter && path.run[i] === path.run[step.index] && !(isEnd && i >= step.endIndex && lonDeg[i]) ? step.index : i;
    if (ownCourse) ownCourse.locate(courseM[at], own);
    else {
      own.lonDeg = Number.isNaN(lonDeg[i]) ? step.lonDeg : lonDeg[i];
      own.latDeg = Number.isNaN(lonDeg[i]) ? step.latDeg : latDeg[i];
    }

    if (!course || !(isDriven || isOuter || i === step.index)) {
      const trustsFix = !reader.skipsSteps(edge) || i >= step.index;
      const distanceM =
        trustsFix && !Number.isNaN(lonDeg[i])
          ? own.distanceToM(lonDeg[i], latDeg[i])
          : distanceToM(step, own.lonDeg, own.latDeg);
      if (ownCourse || trustsFix === (path.rejected[i] === 1)) rivals.add(i, -1, odds, distanceM);
      continue;
    }
    const rivalM = isDriven ? reader.shareAt(edge, i) * lengthM : 0;
    const span = course.spanAt(rivalM);
    const { network, arc } = course.spans[span];
    course.locate(rivalM, rival);
    const distanceM = own.distanceToM(rival.lonDeg, rival.latDeg);
    const agrees =
      ownCourse &&
      (!Number.isNaN(
        ownCourse.passM(
          network,
          arc,
          course.intoM(span, rivalM),
          courseM[at],
          OTHER_PASS_M + 2 * distanceM,
          step.sigmaM,
        ),
      ) ||
        isSameRoad(own, rival, ownCourse.spans[ownCourse.spanAt(courseM[at])].network, network));
    if (!agrees) rivals.add(i, arc, odds, distanceM);
    else if (distanceM > 2 * step.sigmaM) path.addRival(i, odds, distanceM, false);
  }
}

/** Sparse fixes can be sure of their own roads, and leave in doubt those that lie between them. */
function noteBypass({ path, courses, courseM }: BestPath, from: Step, to: Step, other: Course, odds: number): void {
  const run = path.run[from.index];
  if (run < 0 || path.run[to.index] !== run) return;
  const { course, drawn } = courses[run];
  for (let k = course.spanAt(courseM[from.index]) + 1, end = course.spanAt(courseM[to.index]); k < end; k++) {
    const { network, arc } = course.spans[k];
    if (other.spans.some((span) => span.arc === arc || span.network !== network)) continue;
    path.runs[run].bypassed.push({
      fromM: drawn.toCentreM(course.startM[k]),
      toM: drawn.toCentreM(course.startM[k + 1]),
      odds,
    });
  }
}
