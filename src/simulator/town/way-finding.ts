import FlatQueue from 'flatqueue';
import { turnRad } from '../polyline';
import type { Junction } from './street-grid';

export type Exit = Junction['exits'][number];

/** A bus driver would go this much further to save a right-angled turn. */
const TURN_COST_M = 60;
const SHARPEST_TURN_RAD = 2.1;

function turnCostM(from: Exit | undefined, to: Exit): number {
  if (!from) return 0;
  const angleRad = turnRad(from.block.line.headingRad(Infinity), to.block.line.headingRad(0));
  return ((angleRad > SHARPEST_TURN_RAD ? 30 : 1) * TURN_COST_M * angleRad) / (Math.PI / 2);
}

/** Dijkstra's search over exits, so that turns can have a cost. Undefined when there is no way. */
export function cheapestWay(
  start: { at: Junction; arrivedBy?: Exit },
  goal: Junction,
  costM: (exit: Exit) => number,
): Exit[] | undefined {
  interface Step {
    exit: Exit;
    totalM: number;
    previous?: Step;
  }
  const queue = new FlatQueue<Step>();
  const settled = new Set<Exit>();
  const leave = (at: Junction, previous?: Step): void => {
    for (const exit of at.exits) {
      const totalM = (previous?.totalM ?? 0) + costM(exit) + turnCostM(previous?.exit ?? start.arrivedBy, exit);
      if (totalM < Infinity && !settled.has(exit)) queue.push({ exit, totalM, previous }, totalM);
    }
  };
  leave(start.at);
  for (let step = queue.pop(); step; step = queue.pop()) {
    if (settled.has(step.exit)) continue;
    settled.add(step.exit);
    if (step.exit.to === goal) {
      const way: Exit[] = [];
      for (let back: Step | undefined = step; back; back = back.previous) way.unshift(back.exit);
      return way;
    }
    leave(step.exit.to, step);
  }
  return undefined;
}
