import type { ErrorRecord } from '../engine/errors';
import type { Notify } from '../engine/notices';
import { quantile } from '../engine/quantile';
import { errorsAt } from '../reports/beacons';
import { scoreErrors, type Score } from '../reports/evaluation/statistics';
import { joinTallies, tallyPositions, type Tally } from '../reports/evaluation/tally';
import { TripTrace } from '../reports/trip-trace';
import { checkPointsOf, missedTruth, truthBasisOf } from './evaluate/check-points';
import type { TripMatch } from './match/match-trips';
import { spanOf } from './trip-span';

/** Headline figures. One that cannot be known is absent. */
interface Figures extends Tally {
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
  /** The paper's C, at the end of the trip. */
  odometerFactor?: number;
  odometerClockOffsetS?: number;
  error?: ErrorRecord;
}

export interface RunSummary {
  overall: Figures;
  trips: TripSummary[];
  scoredAgainst?: 'beacons' | 'reference';
}

function median(series: Float64Array[]): number | undefined {
  const values = new Float64Array(series.reduce((sum, one) => sum + one.length, 0));
  let count = 0;
  for (const one of series) for (const value of one) if (!Number.isNaN(value)) values[count++] = value;
  return count > 0 ? quantile(values.subarray(0, count), 0.5) : undefined;
}

export function summarise(matches: TripMatch[], notify: Notify): RunSummary {
  const basis = truthBasisOf(matches.map(({ job }) => job));
  const errorsM: number[][] = [];
  const rawErrorsM: number[][] = [];
  let checkCount = 0;
  const trips = matches.map((match, index): TripSummary => {
    const { tripId, positions, routeName, odometerClockOffsetS } = match.result;
    const checks = basis && !match.error ? checkPointsOf(match, basis) : [];
    checkCount += checks.length;
    errorsM[index] = [...errorsAt(positions, checks)];
    rawErrorsM[index] = [...errorsAt(positions, checks, true)];
    return {
      tripId,
      ...tallyPositions(positions),
      ...spanOf(positions.timeMs),
      distanceM: new TripTrace(match.result).draw(0, positions.length, false).lengthM,
      medianSigmaM: median([positions.sigmaM]),
      odometerFactor: positions.odometerFactor.findLast(Number.isFinite),
      score: scoreErrors(errorsM[index]),
      rawScore: scoreErrors(rawErrorsM[index]),
      routeName,
      odometerClockOffsetS,
      error: match.error,
    };
  });
  if (basis && checkCount === 0)
    notify({ level: 'warning', code: 'nothing-to-score', message: missedTruth(matches, basis).message });
  const overall: Figures = {
    ...joinTallies(trips),
    distanceM: trips.reduce((sum, trip) => sum + trip.distanceM, 0),
    medianSigmaM: median(matches.map(({ result }) => result.positions.sigmaM)),
    score: scoreErrors(errorsM.flat()),
    rawScore: scoreErrors(rawErrorsM.flat()),
  };
  return { overall, trips, scoredAgainst: basis };
}
