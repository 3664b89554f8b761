import type { Detection } from '../../engine/features';
import { distanceM, wrapDeg } from '../../engine/geodesy/distance';
import { SOURCES, type Positions, type Source, type TripResult } from '../../engine/positions';
import { lastAtOrBelow } from '../../engine/search-sorted';
import { passesNear, placeAt } from '../geometry/driven-line';

/** A beacon further than this from the driven line is not beside it, and its own place is the truth. */
const BESIDE_LINE_M = 50;
/** Passes whose distances from a beacon differ by less are on the same road. */
const SAME_ROAD_M = 15;

/** NaN stands for no value. */
export interface BeaconError {
  detection: Detection;
  /** From the estimate to the beacon's foot on the driven line: the paper's measure. */
  errorM: number;
  /** Positive when the estimate is ahead of the foot. */
  alongErrorM: number;
  beaconDistanceM: number;
  /** From the GPS-only fix to the foot. */
  rawErrorM: number;
  estimateLonDeg: number;
  estimateLatDeg: number;
  sigmaM: number;
  /** Of the position nearest in time. */
  source: Source;
}

/** A time as a place between two rows. */
interface Moment {
  row: number;
  share: number;
}

function momentAt({ timeMs }: Positions, atMs: number): Moment {
  const row = lastAtOrBelow(timeMs, atMs);
  return { row, share: timeMs[row] === atMs ? 0 : (atMs - timeMs[row]) / (timeMs[row + 1] - timeMs[row]) };
}

/** NaN outside the trip, and where either of the two rows has no value. */
function valueAt(values: Float64Array, { row, share }: Moment): number {
  return share === 0 ? values[row] : values[row] + share * (values[row + 1] - values[row]);
}

function estimateAt(positions: Positions, moment: Moment, raw: boolean): [number, number] {
  const [lonDeg, latDeg] = raw ? [positions.rawLonDeg, positions.rawLatDeg] : [positions.lonDeg, positions.latDeg];
  const { row, share } = moment;
  return [
    wrapDeg(lonDeg[row] + (share === 0 ? 0 : share * wrapDeg(lonDeg[row + 1] - lonDeg[row]))),
    valueAt(latDeg, moment),
  ];
}

/** Those within the trip's time that name it, or name no trip. */
export function detectionsOf({ tripId, positions }: TripResult, detections: Detection[]): Detection[] {
  const [startMs, endMs] = [positions.timeMs[0], positions.timeMs.findLast((timeMs) => !Number.isNaN(timeMs)) ?? NaN];
  return detections.filter((one) => (one.tripId ?? tripId) === tripId && one.timeMs >= startMs && one.timeMs <= endMs);
}

/** Where a route passes a beacon more than once, the pass that the vehicle was nearest to at the time. */
function footOf({ positions, lines }: TripResult, detection: Detection): { place: Detection; routeM: number } {
  const feet = lines.flatMap((line) =>
    passesNear(line, detection.lonDeg, detection.latDeg, BESIDE_LINE_M).map((foot) => ({ ...foot, line })),
  );
  if (feet.length === 0) return { place: detection, routeM: NaN };
  const nearestM = Math.min(...feet.map((foot) => foot.distanceM));
  const vehicleM = valueAt(positions.routeM, momentAt(positions, detection.timeMs));
  const [foot] = feet
    .filter((one) => one.distanceM <= nearestM + SAME_ROAD_M)
    .sort((a, b) => Math.abs(a.routeM - vehicleM) - Math.abs(b.routeM - vehicleM) || a.distanceM - b.distanceM);
  // The line ends at the last estimate. Holding the foot there would hide that estimate's error.
  const routeM = foot.routeM + foot.beyondM;
  const [lonDeg, latDeg] = placeAt(foot.line, routeM);
  return { place: { ...detection, lonDeg, latDeg }, routeM };
}

/** The detections, each moved to its perpendicular foot on the driven line. */
export function truePlaces(result: TripResult, detections: Detection[]): Detection[] {
  return detections.map((detection) => footOf(result, detection).place);
}

/** Metres from each place to the position at its time, interpolated linearly. NaN where there is no position. */
export function errorsAt(positions: Positions, places: Detection[], raw = false): Float64Array {
  return Float64Array.from(places, ({ timeMs, lonDeg, latDeg }) =>
    distanceM(...estimateAt(positions, momentAt(positions, timeMs), raw), lonDeg, latDeg),
  );
}

/** One entry for each detection of the trip. */
export function beaconErrors(result: TripResult, detections: Detection[]): BeaconError[] {
  const { positions } = result;
  return detectionsOf(result, detections).map((detection) => {
    const { place, routeM } = footOf(result, detection);
    const moment = momentAt(positions, detection.timeMs);
    const [errorM, beaconDistanceM] = errorsAt(positions, [place, detection]);
    const [estimateLonDeg, estimateLatDeg] = estimateAt(positions, moment, false);
    return {
      detection,
      errorM,
      alongErrorM: valueAt(positions.routeM, moment) - routeM,
      beaconDistanceM,
      rawErrorM: errorsAt(positions, [place], true)[0],
      estimateLonDeg,
      estimateLatDeg,
      sigmaM: valueAt(positions.sigmaM, moment),
      source: Number.isNaN(errorM) ? 'none' : SOURCES[positions.source[moment.row + (moment.share > 0.5 ? 1 : 0)]],
    };
  });
}
