import { clamp } from '../../clamp';
import { distanceM, wrapDeg } from '../../geodesy/distance';
import type { Leg, RouteLine } from '../route/route-line';
import { placeAhead } from './graph';
import { nameLegs, type Pass } from './legs';
import type { Network } from './network';
import { lonLatAt, vertexAt } from './strands';

/** Less than this of a segment is rounding. */
const MIN_PASS_M = 1e-3;
/** A smaller gap at a link is closed by moving a vertex, since a tiny sideways step would look like two sharp turns. */
const MAX_HIDDEN_GAP_M = 2;

/** A stretch of one arc, from one distance into it to a later one. */
export interface Span {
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

/** Draws spans as one line, with a leg for each pass along a feature. */
export function drawSpans(spans: Span[]): DrawnSpans {
  const lonLatDeg: number[] = [];
  const vertexM: number[] = [];
  const legs: Leg[] = [];
  let passes: Pass[] = [];
  let doneM = 0;
  const addVertex = ([lonDeg, latDeg]: [number, number]): void => {
    lonLatDeg.push(wrapDeg(lonDeg), latDeg);
    vertexM.push(doneM);
  };

  const joined = joinSpans(spans);
  for (const [i, { network, arc, fromM, toM }] of joined.entries()) {
    const { strands } = network;
    const lowM = Math.min(fromM, toM);
    const highM = Math.max(fromM, toM);
    const start = lonLatAt(strands, fromM);
    const [lastLonDeg, lastLatDeg] = lonLatDeg.slice(-2);
    if (vertexM.length === 0 || distanceM(lastLonDeg, lastLatDeg, ...start) > MAX_HIDDEN_GAP_M) addVertex(start);

    const segments = [];
    for (let segment = vertexAt(strands, lowM); strands.atM[segment] < highM; segment++) segments.push(segment);
    for (const segment of arc & 1 ? segments.reverse() : segments) {
      const nearM = Math.max(lowM, strands.atM[segment]);
      const farM = Math.min(highM, strands.atM[segment + 1]);
      if (farM - nearM < MIN_PASS_M / 2) continue;
      doneM += farM - nearM;
      addVertex(lonLatAt(strands, arc & 1 ? nearM : farM, segment));
      passes.push({
        direction: strands.direction[segment] ^ (arc & 1),
        segment,
        middleM: (nearM + farM) / 2,
        lengthM: farM - nearM,
        lastVertex: vertexM.length - 1,
      });
    }
    if (joined[i + 1]?.network === network) continue;
    legs.push(...nameLegs(network, passes, legs.at(-1)?.lastVertex ?? 0));
    passes = [];
  }
  return { line: { lonLatDeg: Float64Array.from(lonLatDeg), legs }, vertexM };
}

/** On the strands' own scale, and joined where they run on, so that the cuts made for links leave no vertices. */
function joinSpans(spans: Span[]): Span[] {
  const joined: Span[] = [];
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
