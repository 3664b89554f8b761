import { isUndrivable } from '../../odometer/reach';
import type { PlanInput, RoutePiece } from '../plan';
import type { Network } from './network';
import { estimateNoise } from './noise';
import { makePiece } from './piece';
import { quantile } from '../../quantile';
import { chooseSteps, chordM, drivenM } from './steps';
import { lengthOf } from './viewpoint';
import { OFF, type State } from './state';
import { bestStates } from './viterbi';

const MAX_ROUNDS = 3;
/** The distance from a line that nine fixes in ten stay within, in sigmas. */
const NINTH_DECILE_SIGMAS = 1.9;

/** The epochs that have a fix. */
export function fixEpochs({ lonDeg, latDeg }: PlanInput): Int32Array {
  const epochs = new Int32Array(lonDeg.length);
  let count = 0;
  for (let epoch = 0; epoch < lonDeg.length; epoch++)
    if (Number.isFinite(lonDeg[epoch] + latDeg[epoch])) epochs[count++] = epoch;
  return epochs.subarray(0, count);
}

/** The roads driven, in as many pieces as there are unbroken paths. */
export function findPath(network: Network, input: PlanInput, offRouteM: number, isRoute: boolean): RoutePiece[] {
  const fixes = fixEpochs(input);
  if (fixes.length === 0) return [];
  let states = searchWithLearntNoise(network, input, fixes, offRouteM);
  const believed = withoutFalseDetours(fixes, states, offRouteM);
  if (believed.length < fixes.length) states = searchWithLearntNoise(network, input, believed, offRouteM);
  const offReason = isRoute ? 'off_route' : 'no_road_nearby';
  const pieces: RoutePiece[] = [];
  for (let first = 0, end = 1; first < states.length; first = end++) {
    if (states[first].arc === OFF) continue;
    while (end < states.length && states[end].link !== 'none') end++;
    const piece = makePiece(network, input, states.slice(first, end), {
      earlier: first > 0 ? states[first - 1].step : undefined,
      later: states.at(end)?.step,
      freeEpoch: pieces.at(-1)?.endEpoch ?? 0,
      isRoute,
    });
    if (pieces.length > 0) piece.breakReason = states[first - 1].arc === OFF ? offReason : 'no_connection';
    if (piece.line.legs.length > 0) pieces.push(piece);
  }
  return pieces;
}

/** Leaves out the fixes of each stretch off the network that the odometer shows was never driven. */
function withoutFalseDetours(fixes: Int32Array, states: State[], offRouteM: number): Int32Array {
  let kept = fixes;
  for (let left = 0, end = 1; end < states.length; left = end++) {
    while (end < states.length && states[end].arc === OFF) end++;
    if (end === left + 1 || end === states.length || states[left].arc === OFF) continue;
    const [from, to] = [states[left].step, states[end].step];
    const strays = states.slice(left + 1, end).map(({ step }) => ({
      fromStartM: chordM(from.view, step.view.lonDeg, step.view.latDeg),
      fromEndM: chordM(to.view, step.view.lonDeg, step.view.latDeg),
      drivenM: drivenM(from, step),
    }));
    if (!isUndrivable(strays, drivenM(from, to), offRouteM)) continue;
    kept = kept.filter((epoch) => epoch <= from.epoch || epoch >= to.epoch);
  }
  return kept;
}

/** The nearest road flatters a bad receiver in a dense network, so the path found corrects the estimate. */
function searchWithLearntNoise(network: Network, input: PlanInput, fixes: Int32Array, offRouteM: number): State[] {
  let noise = estimateNoise(network.strands, input, fixes, offRouteM);
  for (let round = 1; ; round++) {
    const states = bestStates(network, chooseSteps(network.strands, input, fixes, noise), input.timed);
    const errorsM = states.filter(({ arc }) => arc !== OFF).map(({ eastM, northM }) => lengthOf(eastM, northM));
    const driftM = Math.min(noise.maxDriftM, quantile(errorsM, 0.9) / NINTH_DECILE_SIGMAS);
    const broken = states.some(({ link }, i) => i > 0 && link === 'none');
    if (round === MAX_ROUNDS || !(driftM > (broken ? 1.2 : 1.5) * noise.driftM)) return states;
    noise = { ...noise, driftM };
  }
}
