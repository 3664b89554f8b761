import { clamp } from '../clamp';
import { wrapDeg } from '../geodesy/distance';
import type { JudgedMeasurements } from '../epochs/measurements';
import { LineOffset, USUAL_OFFSET_M, WIDEST_LANE_M, widestOffsetM } from '../epochs/noise/noise-model';
import { quantile, SIGMA_PER_MEDIAN } from '../quantile';
import type { Network } from '../roads/network/network';
import { Viewpoint } from '../roads/network/viewpoint';

type Lines = Pick<Network, 'strands'>;

const SPACING_M = 50;
const OFFSET_SAMPLES = 40;

/** Up to `count` fixes, spread evenly over the distance driven, so that a long stop counts once. */
export function sampleFixes(measurements: JudgedMeasurements, count: number, spacingM = SPACING_M): number[] {
  const { lonDeg, latDeg } = measurements;
  const spaced: number[] = [];
  // Near enough for spacing: a degree of latitude in metres, and the same shortened for longitude.
  const northPerDeg = 111_000;
  let eastPerDeg = NaN;
  for (let i = 0, last = -1; i < lonDeg.length; i++) {
    if (Number.isNaN(lonDeg[i])) continue;
    if (last < 0) eastPerDeg = northPerDeg * Math.cos((latDeg[i] * Math.PI) / 180);
    else if (
      ((lonDeg[i] - lonDeg[last]) * eastPerDeg) ** 2 + ((latDeg[i] - latDeg[last]) * northPerDeg) ** 2 <
      spacingM ** 2
    )
      continue;
    spaced.push((last = i));
  }
  return spaced.length > count ? spread(spaced.length, count).map((k) => spaced[k]) : spaced;
}

/** Up to `count` indexes below `length`, evenly spread. */
function spread(length: number, count: number): number[] {
  const size = Math.min(length, count);
  const indexes: number[] = [];
  for (let k = 0; k < size; k++) indexes.push((((k + 0.5) * length) / size) | 0);
  return indexes;
}

/** How far a fix lies to the left of the nearest line, for a vehicle that heads for the fix `later`. */
function leftOfLinesM(
  { strands }: Lines,
  { lonDeg, latDeg }: JudgedMeasurements,
  i: number,
  later: number,
  mostM: number,
): number {
  const view = new Viewpoint(strands, lonDeg[i], latDeg[i]);
  for (let radiusM = Math.min(20, mostM); ; radiusM = Math.min(4 * radiusM, mostM)) {
    const segments = view.segmentsWithin(radiusM);
    let nearest = -1;
    let nearestM = Infinity;
    for (let k = 0; k < segments.length; k++) {
      const distanceM = view.distanceM(segments[k]);
      if (distanceM >= nearestM) continue;
      nearest = segments[k];
      nearestM = distanceM;
    }
    if (nearestM <= radiusM) {
      const eastM = view.eastM(nearest);
      const northM = view.northM(nearest);
      const alongEastM = view.eastM(nearest + 1) - eastM;
      const alongNorthM = view.northM(nearest + 1) - northM;
      const onward =
        alongEastM * wrapDeg(lonDeg[later] - lonDeg[i]) * view.eastPerDeg +
        alongNorthM * (latDeg[later] - latDeg[i]) * view.northPerDeg;
      return onward * (eastM * alongNorthM - northM * alongEastM) < 0 ? -nearestM : nearestM;
    }
    if (radiusM === mostM) return Infinity;
  }
}

/** How a trip's fixes lie beside the nearest line, for a search with hindsight to start from. */
export function firstOffset(measurements: JudgedMeasurements, networks: Lines[], samples = OFFSET_SAMPLES): LineOffset {
  const spaced = sampleFixes(measurements, Infinity);
  const leftsM = spread(spaced.length - 1, samples)
    .map((k) => {
      const mostM = 3 * widestOffsetM(measurements.receiverAt(spaced[k]), measurements.epochs.settings.offRouteM);
      const ofEachM = networks.map((network) => leftOfLinesM(network, measurements, spaced[k], spaced[k + 1], mostM));
      return ofEachM.reduce((a, b) => (Math.abs(b) < Math.abs(a) ? b : a));
    })
    .filter(Number.isFinite);
  const laneM = clamp(quantile(leftsM, 0.5) || 0, -WIDEST_LANE_M, WIDEST_LANE_M);
  const scatterM =
    SIGMA_PER_MEDIAN *
      quantile(
        leftsM.map((leftM) => Math.abs(leftM - laneM)),
        0.5,
      ) || 0;
  // A few fixes can all be near a line by luck.
  const doubt = 8 / (8 + leftsM.length ** 2);
  return new LineOffset(
    (1 - doubt) * laneM,
    Math.sqrt((1 - doubt) * scatterM ** 2 + doubt * USUAL_OFFSET_M ** 2),
    4 + leftsM.length / 2,
  );
}
