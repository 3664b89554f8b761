import { wrapDeg } from '../../geodesy/distance';
import type { PlanInput } from '../plan';
import { metresInto, placeAhead, type Graph } from './graph';
import type { Network } from './network';
import { drivenM } from './steps';
import { lonLatAt } from './strands';
import { lengthOf } from './viewpoint';
import type { State } from './state';

/** A stretch of one arc, from one place to a later one. */
export interface Span {
  arc: number;
  fromM: number;
  toM: number;
}

/** A path as stretches of road, with how far along it each state lies. */
interface Course {
  spans: Span[];
  stateM: number[];
}

export const spanLengthM = ({ fromM, toM }: Span): number => Math.abs(toM - fromM);

/** The roads from the first state to the last, of one unbroken path. */
export function traceCourse(network: Network, input: PlanInput, states: State[]): Course {
  const { graph } = network;
  let span = { arc: states[0].arc, fromM: states[0].atM, toM: states[0].atM };
  const spans = [span];
  const stateM = [0];
  let doneM = 0;
  const driveTo = (placeM: number): void => {
    if (metresInto(graph, span.arc, placeM) > metresInto(graph, span.arc, span.toM)) span.toM = placeM;
  };
  const begin = (arc: number, placeM: number): void => {
    doneM += spanLengthM(span);
    span = { arc, fromM: placeM, toM: placeM };
    spans.push(span);
  };

  for (let i = 1; i < states.length; i++) {
    const state = states[i];
    if (state.turned) {
      if (state.link === 'edge') driveTo(state.atM);
      driveTo(turningPlaceM(network, input, states[i - 1], state));
      begin(span.arc ^ 1, span.toM);
    }
    for (const arc of state.link === 'route' ? [...state.via, state.arc] : []) {
      driveTo(graph.startM[span.arc ^ 1]);
      begin(arc, graph.startM[arc]);
    }
    driveTo(state.atM);
    stateM.push(doneM + spanLengthM(span));
  }
  return { spans, stateM };
}

/** Where the vehicle turned round between two states: by the odometer, or else at the furthest fix between them. */
function turningPlaceM({ graph, strands }: Network, input: PlanInput, from: State, to: State): number {
  const { view } = from.step;
  const leftM = metresInto(graph, from.arc ^ 1, from.atM);
  const byOdometerM = to.link === 'edge' ? (drivenM(from.step, to.step) + signedM(graph, from, to.atM)) / 2 : NaN;
  if (byOdometerM >= 0) return placeAhead(from.arc, from.atM, Math.min(leftM, byOdometerM));

  const here = lonLatAt(strands, from.atM);
  const ahead = lonLatAt(strands, placeAhead(from.arc, from.atM, Math.min(leftM, 10)));
  const eastM = (ahead[0] - here[0]) * view.eastPerDeg;
  const northM = (ahead[1] - here[1]) * view.northPerDeg;
  let furthestM = 0;
  for (let epoch = from.step.epoch; epoch < from.step.endEpoch; epoch++) {
    const fixEastM = wrapDeg(input.lonDeg[epoch] - view.lonDeg) * view.eastPerDeg;
    const fixNorthM = (input.latDeg[epoch] - view.latDeg) * view.northPerDeg;
    const alongM = (fixEastM * eastM + fixNorthM * northM) / lengthOf(eastM, northM);
    if (alongM > furthestM) furthestM = alongM;
  }
  return placeAhead(from.arc, from.atM, Math.min(leftM, furthestM));
}

const signedM = (graph: Graph, from: State, placeM: number): number =>
  metresInto(graph, from.arc, placeM) - metresInto(graph, from.arc, from.atM);
