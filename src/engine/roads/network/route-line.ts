import { distanceM, wrapDeg } from '../../geodesy/distance';
import type { RouteLine } from '../plan';
import type { Span } from './course';
import { nameLegs, type Pass } from './legs';
import type { Network } from './network';
import { lonLatAt, vertexAt } from './strands';

/** Less than this of a segment is rounding. */
const MIN_PASS_M = 1e-3;
/** A smaller gap at a link is closed by moving a vertex, since a tiny sideways step would look like two sharp turns. */
const MAX_HIDDEN_GAP_M = 2;

interface DrawnCourse {
  line: RouteLine;
  /** How far along the spans each vertex lies. */
  vertexM: number[];
}

/** Draws spans as one line, with a leg for each pass along a feature. */
export function drawCourse(network: Network, spans: Span[]): DrawnCourse {
  const { strands } = network;
  const lonLatDeg: number[] = [];
  const vertexM: number[] = [];
  const passes: Pass[] = [];
  let doneM = 0;
  const addVertex = ([lonDeg, latDeg]: [number, number]): void => {
    lonLatDeg.push(wrapDeg(lonDeg), latDeg);
    vertexM.push(doneM);
  };

  for (const { arc, fromM, toM } of joinSpans(spans)) {
    const lowM = Math.min(fromM, toM);
    const highM = Math.max(fromM, toM);
    if (highM - lowM < MIN_PASS_M) continue;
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
  }
  return { line: { lonLatDeg: Float64Array.from(lonLatDeg), legs: nameLegs(network, passes) }, vertexM };
}

/** Joins spans that run on along one strand, so that the cuts made for links leave no vertices. */
function joinSpans(spans: Span[]): Span[] {
  const joined: Span[] = [];
  for (const span of spans) {
    const last = joined.at(-1);
    if (last?.toM === span.fromM && (last.arc & 1) === (span.arc & 1)) last.toM = span.toM;
    else joined.push({ ...span });
  }
  return joined;
}
