import type { ErrorRecord } from '../engine/errors';
import { joined } from '../engine/message';
import { notice, type Notify } from '../engine/notices';
import { quantile } from '../engine/quantile';
import { spanOf } from '../engine/trip-span';
import { errorsAt } from './beacons/beacons';
import { checkPointsOf, missedTruth, truthBasisOf, type TruthBasis } from './evaluation/check-points';
import { scoreErrors, type Score } from './evaluation/statistics';
import { joinTallies, tallyPositions, type Tally } from './evaluation/tally';
import type { MatchedTrip, Truth } from './matched-trip';
import { TripTrace } from './tracks/trip-trace';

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

/** The median of a whole run is found to the millimetre, from a count of each value up to a kilometre. */
const MM_PER_M = 1000;
const MOST_SIGMA_MM = 1_000_000;

function medianM(countOfMm: Uint32Array): number | undefined {
  let rank = Math.round((countOfMm.reduce((sum, count) => sum + count, 0) - 1) / 2);
  const medianMm = countOfMm.findIndex((count) => count > 0 && (rank -= count) < 0);
  return medianMm < 0 ? undefined : medianMm / MM_PER_M;
}

/** Sums a run up as its trips pass. It keeps a few figures of each trip, and an error for each check point. */
export class SummaryReport {
  private readonly basis?: TruthBasis;
  private readonly trips: { place: number; summary: TripSummary }[] = [];
  private readonly errorsM: number[] = [];
  private readonly rawErrorsM: number[] = [];
  private readonly countOfSigmaMm = new Uint32Array(MOST_SIGMA_MM + 1);

  constructor(
    private readonly truths: Truth[],
    private readonly notify: Notify,
  ) {
    this.basis = truthBasisOf(truths);
  }

  add({ result, error, truth = {} }: MatchedTrip, place: number): void {
    const { tripId, positions, routeName, odometerClockOffsetS } = result;
    const checks = this.basis && !error ? checkPointsOf(result, truth, this.basis) : [];
    const [errorsM, rawErrorsM] = [errorsAt(positions, checks), errorsAt(positions, checks, true)];
    for (const errorM of errorsM) this.errorsM.push(errorM);
    for (const errorM of rawErrorsM) this.rawErrorsM.push(errorM);
    const sigmasM = this.countSigmas(positions.sigmaM);
    const summary: TripSummary = {
      tripId,
      ...tallyPositions(positions),
      ...spanOf(positions.timeMs),
      distanceM: new TripTrace(result).lengthM(),
      medianSigmaM: sigmasM.length > 0 ? quantile(sigmasM, 0.5) : undefined,
      odometerFactor: positions.odometerFactor.findLast(Number.isFinite),
      score: scoreErrors(errorsM),
      rawScore: scoreErrors(rawErrorsM),
      routeName,
      odometerClockOffsetS,
      error,
    };
    this.trips.push({ place, summary });
  }

  finish(): RunSummary {
    const { basis } = this;
    const trips = this.trips.sort((a, b) => a.place - b.place).map(({ summary }) => summary);
    if (basis && this.errorsM.length === 0) {
      const { problem, remedy } = missedTruth(this.truths, trips, basis).text;
      this.notify(notice('warning', 'nothing-to-score', joined([problem, remedy])));
    }
    const overall: Figures = {
      ...joinTallies(trips),
      distanceM: trips.reduce((sum, trip) => sum + trip.distanceM, 0),
      medianSigmaM: trips.length === 1 ? trips[0].medianSigmaM : medianM(this.countOfSigmaMm),
      score: scoreErrors(this.errorsM),
      rawScore: scoreErrors(this.rawErrorsM),
    };
    return { overall, trips, scoredAgainst: basis };
  }

  /** Gives those that are not NaN. */
  private countSigmas(sigmaM: Float64Array): Float64Array {
    const known = new Float64Array(sigmaM.length);
    let count = 0;
    for (let i = 0; i < sigmaM.length; i++) {
      if (Number.isNaN(sigmaM[i])) continue;
      known[count++] = sigmaM[i];
      this.countOfSigmaMm[Math.min(MOST_SIGMA_MM, Math.round(sigmaM[i] * MM_PER_M))]++;
    }
    return known.subarray(0, count);
  }
}
