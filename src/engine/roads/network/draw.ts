import { clamp } from '../../clamp';
import { distanceM, wrapDeg } from '../../geodesy/distance';
import type { Leg, RouteLine } from '../route/route-line';
import { placeAhead } from './graph';
import { nameLegs, type SegmentPass } from './legs';
import type { Network } from './network';
import { lonLatAt, vertexAt } from './strands';

/** Less than this of a segment is rounding. */
const MIN_PASS_M = 1e-3;
/** A smaller gap at a link is closed by moving a vertex, since a tiny sideways step would look like two sharp turns. */
const MAX_HIDDEN_GAP_M = 2;

/** A stretch of one arc, from one distance into it to a later one. */
export interface ArcSpan {
  network: Network;
  arc: number;
  fromM: number;
  toM: number;
}

interface DrawnSpans {
  line: RouteLine;
  /** How far along the spans each vertex lies. */
  vertexM: number[];
}

interface Drawing {
  lonLatDeg: number[];
  vertexM: number[];
  /** Those that have no leg yet. */
  passes: SegmentPass[];
}

/** Draws spans as one line, with a leg for each pass along a feature. */
export function drawSpans(spans: ArcSpan[]): DrawnSpans {
  const drawing: Drawing = { lonLatDeg: [], vertexM: [], passes: [] };
  const legs: Leg[] = [];
  const joined = joinSpans(spans);
  for (let i = 0; i < joined.length; i++) {
    const { network } = joined[i];
    drawSpan(joined[i], drawing);
    if (joined[i + 1]?.network === network) continue;
    for (const leg of nameLegs(network, drawing.passes.splice(0), legs.at(-1)?.lastVertex ?? 0)) legs.push(leg);
  }
  return { line: { lonLatDeg: new Float64Array(drawing.lonLatDeg), legs }, vertexM: drawing.vertexM };
}

function drawSpan({ network: { strands }, arc, fromM, toM }: ArcSpan, { lonLatDeg, vertexM, passes }: Drawing): void {
  const { lonDeg, latDeg, atM } = strands;
  const lowM = Math.min(fromM, toM);
  const highM = Math.max(fromM, toM);
  const count = vertexM.length;
  let doneM = count > 0 ? vertexM[count - 1] : 0;
  const start = lonLatAt(strands, fromM);
  if (
    count === 0 ||
    distanceM(lonLatDeg[2 * count - 2], lonLatDeg[2 * count - 1], start[0], start[1]) > MAX_HIDDEN_GAP_M
  ) {
    lonLatDeg.push(wrapDeg(start[0]), start[1]);
    vertexM.push(doneM);
  }

  const first = vertexAt(strands, lowM);
  let end = first;
  while (end < atM.length && atM[end] < highM) end++;
  for (let k = first; k < end; k++) {
    const segment = arc & 1 ? first + end - 1 - k : k;
    const nearM = Math.max(lowM, atM[segment]);
    const farM = Math.min(highM, atM[segment + 1]);
    if (farM - nearM < MIN_PASS_M / 2) continue;
    const share = ((arc & 1 ? nearM : farM) - atM[segment]) / (atM[segment + 1] - atM[segment]);
    lonLatDeg.push(wrapDeg(lonDeg[segment] + share * (lonDeg[segment + 1] - lonDeg[segment])));
    lonLatDeg.push(latDeg[segment] + share * (latDeg[segment + 1] - latDeg[segment]));
    vertexM.push((doneM += farM - nearM));
    passes.push({
      direction: strands.direction[segment] ^ (arc & 1),
      segment,
      middleM: (nearM + farM) / 2,
      lengthM: farM - nearM,
      lastVertex: vertexM.length - 1,
    });
  }
}

/** On the strands' own scale, and joined where they run on, so that the cuts made for links leave no vertices. */
function joinSpans(spans: ArcSpan[]): ArcSpan[] {
  const joined: ArcSpan[] = [];
  for (const { network, arc, fromM: fromIntoM, toM: toIntoM } of spans) {
    if (toIntoM - fromIntoM < MIN_PASS_M) continue;
    const { startM } = network.graph;
    const fromM = clamp(placeAhead(arc, startM[arc], fromIntoM), startM[arc & ~1], startM[arc | 1]);
    const toM = clamp(placeAhead(arc, startM[arc], toIntoM), startM[arc & ~1], startM[arc | 1]);
    const last = joined.at(-1);
    const runsOn = last?.network === network && (last.arc & 1) === (arc & 1) && Math.abs(last.toM - fromM) < MIN_PASS_M;
    if (last && runsOn) last.toM = toM;
    else joined.push({ network, arc, fromM, toM });
  }
  return joined;
}
