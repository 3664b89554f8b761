import type { PlanInput, RoutePiece } from '../plan';
import { spanLengthM, traceCourse, type Span } from './course';
import { fitDetours } from './detour';
import type { Network } from './network';
import { driveOn } from './onward';
import { drawCourse } from './route-line';
import { chordM } from './steps';
import type { State } from './state';

/** The line runs this far past its first and last fix, where the road does, to leave the methods room. */
const MARGIN_M = 100;

/** Turns one unbroken path into a piece. `atStart` and `atEnd` say whether it holds the trip's first and last fix. */
export function makePiece(
  network: Network,
  input: PlanInput,
  states: State[],
  { atStart, atEnd }: { atStart: boolean; atEnd: boolean },
): RoutePiece {
  if (input.odometerM) fitDetours(network, states, input.timed);
  const { spans, stateM } = traceCourse(network, input, states);
  const first = states[0];
  const last = states[states.length - 1];
  const lastSpan = spans[spans.length - 1];
  const before = runOut(network, input, first, { arc: first.arc ^ 1, atM: first.atM }, first.step.epoch, -1, atStart);
  const after = runOut(network, input, last, { arc: last.arc, atM: lastSpan.toM }, last.step.endEpoch - 1, 1, atEnd);
  const leadIn = before.spans.map(({ arc, fromM, toM }) => ({ arc: arc ^ 1, fromM: toM, toM: fromM })).reverse();
  const { line, vertexM } = drawCourse(network, [...leadIn, ...spans, ...after.spans]);

  const firstEpoch = before.epoch;
  const endEpoch = after.epoch + 1;
  const hintVertex = new Float64Array(endEpoch - firstEpoch).fill(NaN);
  let vertex = 0;
  for (const [i, { step }] of states.entries()) {
    let aheadM = 0;
    for (let epoch = step.epoch; epoch < step.endEpoch; epoch++) {
      if (Number.isNaN(input.lonDeg[epoch])) continue;
      const drivenM = input.odometerM ? input.odometerM[epoch] - input.odometerM[step.epoch] : NaN;
      aheadM = Math.max(aheadM, drivenM >= 0 ? drivenM : chordM(step.view, input.lonDeg[epoch], input.latDeg[epoch]));
      const alongM = before.lengthM + Math.min(stateM[i] + aheadM, stateM[i + 1] ?? Infinity);
      while (vertex + 2 < vertexM.length && vertexM[vertex + 1] <= alongM) vertex++;
      hintVertex[epoch - firstEpoch] =
        vertex + Math.min(1, (alongM - vertexM[vertex]) / (vertexM[vertex + 1] - vertexM[vertex]));
    }
  }
  return { firstEpoch, endEpoch, line, hintVertex };
}

/**
 * The road beyond one end of a path, and the furthest epoch that it serves. Where the trip has no more fixes, the
 * odometer carries the path on for as long as the way is certain. `sense` is 1 for later epochs and -1 for earlier.
 */
function runOut(
  network: Network,
  { odometerM }: PlanInput,
  { step }: State,
  start: { arc: number; atM: number },
  epoch: number,
  sense: number,
  isTripEnd: boolean,
): { spans: Span[]; lengthM: number; epoch: number } {
  const blindM = (to: number): number =>
    isTripEnd && odometerM ? sense * (odometerM[to] - odometerM[step.epoch]) : NaN;
  let furthest = epoch;
  while (blindM(furthest + sense) >= 0) furthest += sense;
  const wantedM = MARGIN_M + 1.05 * (blindM(furthest) || 0);
  const spans = driveOn(network, start, { guessM: Math.min(MARGIN_M, 2 * step.sigmaM), wantedM }, sense < 0);
  const lengthM = spans.reduce((sumM, span) => sumM + spanLengthM(span), 0);
  while (furthest !== epoch && blindM(furthest) > 1.02 * lengthM + 2 * step.sigmaM) furthest -= sense;
  return { spans, lengthM, epoch: furthest };
}
