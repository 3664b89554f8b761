import type { ErrorRecord } from '../engine/errors';
import type { Score } from '../engine/reports/evaluation/statistics';
import type { Tally } from '../engine/reports/evaluation/tally';

/** Headline figures. One that cannot be known is absent. */
export interface Figures extends Tally {
  /** Driven, along the matched positions. */
  distanceM: number;
  medianSigmaM?: number;
  /** Against the beacons, or else the reference track. */
  score?: Score;
  /** The same for GPS alone. */
  rawScore?: Score;
}

export interface TripSummary extends Figures {
  tripId: string;
  startMs?: number;
  endMs?: number;
  routeName?: string;
  /** The median of the paper's C. */
  odometerFactor?: number;
  odometerClockOffsetS?: number;
  error?: ErrorRecord;
}

export interface RunSummary {
  overall: Figures;
  trips: TripSummary[];
  scoredAgainst?: 'beacons' | 'reference';
}
