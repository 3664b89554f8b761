import type { PlanInput, RoutePiece } from '../plan';
import { traceCourse } from './course';
import { fitDetours } from './detour';
import type { Network } from './network';
import { drawCourse } from './route-line';
import { runOut, type PathEnd } from './run-out';
import { chordM, type Step } from './steps';
import type { State } from './state';

/** What lies around an unbroken path. */
interface Surroundings {
  /** The steps just before and after it, where the trip has any. */
  earlier?: Step;
  later?: Step;
  /** The first epoch that no earlier piece has taken. */
  freeEpoch: number;
  isRoute: boolean;
}

/** Turns one unbroken path into a piece. */
export function makePiece(network: Network, input: PlanInput, states: State[], around: Surroundings): RoutePiece {
  if (input.odometerM) fitDetours(network, states, input.timed);
  const { spans, stateM } = traceCourse(network, input, states);
  const { earlier, later, freeEpoch, isRoute } = around;
  const first = states[0];
  const last = states[states.length - 1];
  const ends: PathEnd[] = [
    {
      step: first.step,
      arc: first.arc ^ 1,
      atM: first.atM,
      sense: -1,
      limitEpoch: Math.max(freeEpoch, earlier?.endEpoch ?? 0),
      beyond: earlier,
    },
    {
      step: last.step,
      arc: last.arc,
      atM: spans[spans.length - 1].toM,
      sense: 1,
      limitEpoch: (later?.epoch ?? input.timeS.length) - 1,
      beyond: later,
    },
  ];
  const [before, after] = ends.map((end) => runOut(network, input, end, isRoute));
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
