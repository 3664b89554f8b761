import type { Candidate } from './candidates';
import { COST } from './costs';
import type { Step } from './steps';

/** The arc of a state that is off the network. */
export const OFF = -1;

export const NO_ARCS: number[] = [];

/** The best history that ends in one place, facing one way, at one step. */
export interface State {
  step: Step;
  arc: number;
  atM: number;
  /** From the fix to the place. */
  eastM: number;
  northM: number;
  headingCost: number;
  cost: number;
  /** At the step before, or earlier when outliers were passed over. */
  previous: State | undefined;
  /** How it got here: along one edge, by the arcs `via`, or by no road at all. */
  link: 'edge' | 'route' | 'none';
  /** True when it first turned round on the previous state's edge. */
  turned: boolean;
  via: number[];
}

/** A state that no history has reached yet. */
export function stateAt(step: Step, arc: number, { atM, eastM, northM, headingCosine }: Candidate): State {
  const misalignment = 1 - (arc & 1 ? -headingCosine : headingCosine);
  // Half the full cost at 45 degrees. It levels off, because headings lag in turns and are sometimes plain wrong.
  const headingCost = misalignment > 0 ? (COST.wrongHeading * misalignment) / (0.3 + misalignment) : 0;
  return {
    step,
    arc,
    atM,
    eastM,
    northM,
    headingCost,
    cost: Infinity,
    previous: undefined,
    link: 'none',
    turned: false,
    via: NO_ARCS,
  };
}

export function offState(step: Step): State {
  return stateAt(step, OFF, { edge: OFF, atM: NaN, eastM: NaN, northM: NaN, headingCosine: NaN });
}

/** States on one arc share their searches. */
export interface Group {
  states: State[];
  /** The cheapest of them. */
  leader: State;
}

/** The most promising arc comes first. The states of each arc must be together. */
export function groupByArc(states: State[]): Group[] {
  const groups: Group[] = [];
  let group: Group | undefined;
  for (const state of states) {
    if (group?.leader.arc === state.arc) {
      group.states.push(state);
      if (state.cost < group.leader.cost) group.leader = state;
    } else {
      group = { states: [state], leader: state };
      groups.push(group);
    }
  }
  // An insertion sort: there are only a few, and Array.prototype.sort takes longer just to start.
  for (let i = 1; i < groups.length; i++) {
    const moved = groups[i];
    let j = i;
    for (; j > 0 && groups[j - 1].leader.cost > moved.leader.cost; j--) groups[j] = groups[j - 1];
    groups[j] = moved;
  }
  return groups;
}
