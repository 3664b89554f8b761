// A route's samples are read at scattered places, so all that a filter needs of one lies together in memory.
import type { Polyline, Samples } from './polyline';

/** A sample is this many doubles. The first two are these. */
export const WIDE = 4;
export const LON = 0;
export const LAT = 1;
/** The rest, read as floats: the unit vector of travel, and running sums of the turns, signed and of the sharp ones. */
export const EAST = 4;
export const NORTH = 5;
export const TURNED = 6;
export const BENT = 7;

/** The metres in a degree change by under 0.01% over this many samples. */
export const SAMPLES_PER_SCALE = 64;
/** A bend of this radius or less is a corner. */
const CORNER_RADIUS_M = 25;
/** A drawn line gets a vertex for each this much turning, and at least this often. */
const DRAWN_BEND_RAD = 0.03;
const DRAWN_STEP_M = 50;

export function packSamples(line: Samples, metresPerLon: Float64Array, metresPerLat: Float64Array): Float64Array {
  const { lonDeg, latDeg } = line;
  const wide = new Float64Array(WIDE * lonDeg.length);
  const narrow = new Float32Array(wide.buffer);
  const sharpnessPerRad = CORNER_RADIUS_M / line.stepM;
  let east = 0;
  let north = 1;
  let turnedRad = 0;
  let bentRad = 0;
  for (let i = 0; i < lonDeg.length; i++) {
    const next = Math.min(i + 1, lonDeg.length - 1);
    const eastM = (lonDeg[next] - lonDeg[i]) * metresPerLon[(i / SAMPLES_PER_SCALE) | 0];
    const northM = (latDeg[next] - latDeg[i]) * metresPerLat[(i / SAMPLES_PER_SCALE) | 0];
    const chordM = Math.sqrt(eastM * eastM + northM * northM);
    // The chord vanishes where a sample straddles the tip of a U-turn.
    if (chordM > 1e-9) {
      const turnRad = i === 0 ? 0 : angleRad(east * northM - north * eastM, east * eastM + north * northM);
      const sharpness = Math.abs(turnRad) * sharpnessPerRad;
      turnedRad += turnRad;
      bentRad += Math.abs(turnRad) * (sharpness < 1 ? sharpness : 1);
      const perM = 1 / chordM;
      east = eastM * perM;
      north = northM * perM;
    }
    const at = WIDE * i;
    wide[at + LON] = lonDeg[i];
    wide[at + LAT] = latDeg[i];
    narrow[2 * at + EAST] = east;
    narrow[2 * at + NORTH] = north;
    narrow[2 * at + TURNED] = turnedRad;
    narrow[2 * at + BENT] = bentRad;
  }
  return wide;
}

/** The samples that a drawn line needs, apart from the last. */
export interface Kinks extends Polyline {
  alongM: Float64Array;
}

export function findKinks(wide: Float64Array, sampleCentreM: Float64Array, stepM: number): Kinks {
  const narrow = new Float32Array(wide.buffer);
  const mostSteps = Math.ceil(DRAWN_STEP_M / stepM);
  const kinks = [0];
  for (let i = 1, kink = 0, count = narrow.length / (2 * WIDE); i < count - 1; i++) {
    const turnRad = narrow[2 * WIDE * i + TURNED] - narrow[2 * WIDE * kink + TURNED];
    if (i - kink >= mostSteps || Math.abs(turnRad) >= DRAWN_BEND_RAD) kinks.push((kink = i));
  }
  const [alongM, lonDeg, latDeg, centreM] = [0, 1, 2, 3].map(() => new Float64Array(kinks.length));
  for (let k = 0; k < kinks.length; k++) {
    alongM[k] = kinks[k] * stepM;
    lonDeg[k] = wide[WIDE * kinks[k] + LON];
    latDeg[k] = wide[WIDE * kinks[k] + LAT];
    centreM[k] = sampleCentreM[kinks[k]];
  }
  return { alongM, lonDeg, latDeg, centreM };
}

/** `Math.atan2`, which is slow, with its series for the slight turn that nearly every sample makes. */
function angleRad(left: number, ahead: number): number {
  if (!(Math.abs(left) < 0.02 * ahead)) return Math.atan2(left, ahead);
  const slope = left / ahead;
  const square = slope * slope;
  return slope * (1 - square * (1 / 3 - square * (1 / 5 - square * (1 / 7))));
}
