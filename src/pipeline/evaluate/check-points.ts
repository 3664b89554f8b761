import { OmmgpsError } from '../../engine/errors';
import type { Detection } from '../../engine/features';
import { spanText } from '../../engine/geodesy/time';
import { detectionsOf, truePlaces } from '../../reports/beacons';
import type { LoadedJob } from '../load/load-job';
import type { TripMatch } from '../match/match-trips';
import { spanOf } from '../trip-span';

type TruthBasis = 'beacons' | 'reference';

/** What the jobs can be scored against. Beacons come first, as in the paper. */
export function truthBasisOf(jobs: LoadedJob[]): TruthBasis | undefined {
  return (['beacons', 'reference'] as const).find((basis) => jobs.some((job) => job[basis]));
}

/** Where the vehicle truly was. A beacon stands beside the road, so its foot on the driven line counts instead. */
export function checkPointsOf({ job, result }: TripMatch, basis: TruthBasis): Detection[] {
  const detections = detectionsOf(result, job[basis] ?? []);
  return basis === 'beacons' ? truePlaces(result, detections) : detections;
}

function describeSpan(timesMs: number[]): string {
  const span = spanOf(Float64Array.from(timesMs).sort());
  return span ? `from ${spanText(span.startMs, span.endMs)}` : 'without times';
}

/** For when not one check point falls within a trip. */
export function missedTruth(matches: TripMatch[], basis: TruthBasis): OmmgpsError {
  const jobs = [...new Set(matches.map(({ job }) => job))];
  const truth = describeSpan(jobs.flatMap((job) => job[basis] ?? []).map(({ timeMs }) => timeMs));
  const trips = describeSpan(matches.flatMap(({ result }) => Object.values(spanOf(result.positions.timeMs) ?? {})));
  return new OmmgpsError(
    'no-overlap',
    `Nothing in the ${basis} (${truth}) belongs to a trip (${trips}).`,
    'Check that both are of the same day and time zone, and that any trip ids agree.',
  );
}
