import { COST } from './costs';
import { Layer } from './layer';
import type { Network } from './network';
import type { State } from './state';
import type { Step } from './steps';

/** A longer run of bad steps counts as leaving the network. A run that holds a jump is the receiver's fault. */
const MAX_SKIPPED = { smooth: 3, faulty: 15 };

/** A fault is priced by its duration too, or a few sparse fixes could hide minutes of real driving. */
const FAULT_STEP_S = 4;

function skipCost(skipped: number, durationS: number, faulty: boolean): number {
  const asOutliers = skipped > MAX_SKIPPED.smooth ? Infinity : skipped * COST.outlier;
  const asFault = COST.fault + COST.stepOfFault * Math.max(skipped, durationS / FAULT_STEP_S);
  return faulty ? Math.min(asFault, asOutliers) : asOutliers;
}

/**
 * The most likely sequence of states of a hidden Markov model (Newson and Krumm, 2009), by a beam search.
 * Memory is one state a step and the last few layers, since the histories still in the beam soon share one past.
 */
export function bestStates(network: Network, steps: Step[], timed: boolean): State[] {
  const recent: Layer[] = [];
  for (let i = 0; i < steps.length; i++) {
    const layer = new Layer(network, steps[i], timed);
    if (i === 0) layer.begin();
    else layer.advance(recent[0]);
    let faulty = steps[i].jumped;
    for (let skipped = 1; skipped < recent.length; skipped++) {
      faulty ||= steps[i - skipped].jumped;
      layer.skipFrom(recent[skipped], skipCost(skipped, steps[i - 1].timeS - steps[i - skipped].timeS, faulty));
    }
    layer.prune();
    if (recent.unshift(layer) > MAX_SKIPPED.faulty + 1) recent.pop();
  }
  const states = [];
  for (let state: State | undefined = recent[0].best; state; state = state.previous) states.push(state);
  return states.reverse();
}
