import type { ErrorRecord } from '../../engine/errors';
import type { Method } from '../../engine/positions';
import type { Score } from './statistics';
import type { Tally } from './tally';

/** What the errors are measured against. */
export type Basis = 'beacons' | 'reference' | 'hidden-fixes';

/** One row of the paper's Table 1. */
export interface FixCounts {
  epochs: number;
  withoutAiding: number;
  /** Absent without terrain. */
  withAiding?: number;
}

export interface MethodScore {
  method: Method;
  /** Check points in all. Those at which the method has no position are not in `score`. */
  checks: number;
  score?: Score;
  tally: Tally;
  /** Why the method could not match the trip. */
  error?: ErrorRecord;
}

export interface ScoreCard {
  /** Only for pseudoranges. */
  fixes?: FixCounts;
  /** GPS alone without height aiding, where `raw` has it. */
  unaided?: MethodScore;
  /** GPS alone first, then the paper's methods, then ours. Methods that the inputs do not allow are left out. */
  methods: MethodScore[];
}

/** Every method side by side. */
export interface Comparison {
  simulated: boolean;
  basis: Basis;
  trips: (ScoreCard & { tripId: string })[];
  overall: ScoreCard;
}
