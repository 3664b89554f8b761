import { OmmgpsError } from '../../engine/errors';
import type { Detection } from '../../engine/features';
import { spanText } from '../../engine/geodesy/time';
import { msg, type Message } from '../../engine/message';
import type { TripResult } from '../../engine/positions';
import { spanOf, type Span } from '../../engine/trip-span';
import { detectionsOf, truePlaces } from '../beacons/beacons';
import type { Truth } from '../matched-trip';

export type TruthBasis = keyof Truth;

/** What the drives can be scored against. Beacons come first, as in the paper. */
export function truthBasisOf(truths: Truth[]): TruthBasis | undefined {
  return (['beacons', 'reference'] as const).find((basis) => truths.some((truth) => truth[basis]));
}

/** Where the vehicle truly was. A beacon stands beside the road, so its foot on the driven line counts instead. */
export function checkPointsOf(result: TripResult, truth: Truth, basis: TruthBasis): Detection[] {
  const detections = detectionsOf(result, truth[basis] ?? []);
  return basis === 'beacons' ? truePlaces(result, detections) : detections;
}

function describeSpan(timesMs: number[]): Message {
  const span = spanOf(Float64Array.from(timesMs).sort());
  return span ? msg`from ${spanText(span.startMs, span.endMs)}` : msg`without times`;
}

/** For when not one check point falls within a trip. */
export function missedTruth(truths: Truth[], tripSpans: Partial<Span>[], basis: TruthBasis): OmmgpsError {
  const truth = describeSpan(truths.flatMap((one) => one[basis] ?? []).map(({ timeMs }) => timeMs));
  const trips = describeSpan(tripSpans.flatMap(({ startMs = NaN, endMs = NaN }) => [startMs, endMs]));
  return new OmmgpsError(
    'no-overlap',
    msg`Nothing in the ${basis === 'beacons' ? msg`beacons` : msg`reference`} (${truth}) belongs to a trip (${trips}).`,
    msg`Check that both are of the same day and time zone, and that any trip ids agree.`,
  );
}
