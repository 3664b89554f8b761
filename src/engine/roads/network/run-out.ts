import type { PlanInput } from '../plan';
import { spanLengthM, type Span } from './course';
import { placeAhead } from './graph';
import type { Network } from './network';
import { driveOn } from './onward';
import { chordM, type Step } from './steps';
import { lonLatAt } from './strands';

/** The line runs this far past its first and last fix, where the road does, to leave the methods room. */
const MARGIN_M = 100;

/** One end of an unbroken path. */
export interface PathEnd {
  step: Step;
  /** Facing away from the path. */
  arc: number;
  atM: number;
  /** 1 for the end that later epochs follow, and -1 for the other. */
  sense: number;
  /** The furthest epoch that is free to be served. */
  limitEpoch: number;
  /** The nearest step beyond the end, which the path could not reach. Absent at an end of the trip. */
  beyond?: Step;
}

interface RunOut {
  spans: Span[];
  lengthM: number;
  /** The furthest that it serves. */
  epoch: number;
}

/**
 * The road beyond one end of a path. Through an outage the odometer carries the path on, for as long as the way is
 * certain and the vehicle could still get from it to its next fix.
 */
export function runOut(network: Network, { odometerM }: PlanInput, end: PathEnd, isRoute: boolean): RunOut {
  const { step, arc, atM, sense, limitEpoch, beyond } = end;
  const blindM = (to: number): number => (odometerM ? sense * (odometerM[to] - odometerM[step.epoch]) : NaN);
  const ownEpoch = sense > 0 ? step.endEpoch - 1 : step.epoch;
  let epoch = ownEpoch;
  while (epoch !== limitEpoch && blindM(epoch + sense) >= 0) epoch += sense;
  const wantedM = MARGIN_M + 1.05 * (blindM(epoch) || 0);
  const guessM = Math.min(MARGIN_M, 2 * step.sigmaM);
  const spans = driveOn(network, { arc, atM, wantedM, guessM, backward: sense < 0 }, isRoute);
  const lengthM = spans.reduce((sumM, span) => sumM + spanLengthM(span), 0);

  const serves = (drivenM: number): boolean => {
    // A trip that outlasts its route waits at the end, as it does on a single line.
    if (drivenM > 1.02 * lengthM + 2 * step.sigmaM) return isRoute && !beyond;
    if (!beyond) return true;
    const toGoM = blindM(beyond.epoch) - drivenM;
    return chordM(beyond.view, ...lonLatAt(network.strands, placeAlongM(spans, drivenM))) < toGoM;
  };
  while (epoch !== ownEpoch && !serves(blindM(epoch))) epoch -= sense;
  return { spans, lengthM, epoch };
}

function placeAlongM(spans: Span[], alongM: number): number {
  let leftM = alongM;
  for (const span of spans) {
    if (leftM <= spanLengthM(span)) return placeAhead(span.arc, span.fromM, leftM);
    leftM -= spanLengthM(span);
  }
  return spans[spans.length - 1].toM;
}
