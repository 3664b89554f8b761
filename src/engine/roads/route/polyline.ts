import type { LonLatDeg } from '../../features';
import { wrapDeg } from '../../geodesy/distance';
import { metresPerDegreeLat, metresPerDegreeLon } from '../../geodesy/ellipsoid';
import { dirtyDoubles, doubles } from '../../workspace';

/** A line whose vertices remember where on the centre-line they came from. Longitudes run on past 180°. */
export interface Polyline {
  lonDeg: Float64Array;
  latDeg: Float64Array;
  centreM: Float64Array;
}

export interface Samples extends Polyline {
  stepM: number;
}

/** Within this latitude, about 30 m, the metres in a degree change by under 0.003%. */
const SAME_SCALE_DEG = 3e-4;

/** Fills `alongM` from its second entry on. */
function cumulativeM(lonDeg: Float64Array, latDeg: Float64Array, alongM: Float64Array): Float64Array {
  let scaleLatDeg = NaN;
  let metresPerLon = NaN;
  let metresPerLat = NaN;
  let sumM = 0;
  for (let i = 1; i < alongM.length; i++) {
    const midLatDeg = (latDeg[i - 1] + latDeg[i]) / 2;
    if (!(Math.abs(midLatDeg - scaleLatDeg) < SAME_SCALE_DEG)) {
      scaleLatDeg = midLatDeg;
      metresPerLon = metresPerDegreeLon(midLatDeg);
      metresPerLat = metresPerDegreeLat(midLatDeg);
    }
    const eastM = (lonDeg[i] - lonDeg[i - 1]) * metresPerLon;
    const northM = (latDeg[i] - latDeg[i - 1]) * metresPerLat;
    alongM[i] = sumM += Math.sqrt(eastM * eastM + northM * northM);
  }
  return alongM;
}

export function centreLine(vertices: LonLatDeg, reversed: boolean): Polyline {
  const count = vertices.length / 2;
  const lonDeg = dirtyDoubles(count);
  const latDeg = dirtyDoubles(count);
  for (let i = 0; i < count; i++) {
    const at = 2 * (reversed ? count - 1 - i : i);
    lonDeg[i] = i === 0 ? vertices[at] : lonDeg[i - 1] + wrapDeg(vertices[at] - lonDeg[i - 1]);
    latDeg[i] = vertices[at + 1];
  }
  return { lonDeg, latDeg, centreM: cumulativeM(lonDeg, latDeg, new Float64Array(count)) };
}

/** Evenly spaced vertices, at most `maxStepM` apart, from end to end. */
export function resample({ lonDeg, latDeg, centreM }: Polyline, maxStepM: number): Samples {
  const alongM = cumulativeM(lonDeg, latDeg, doubles(lonDeg.length));
  const last = alongM.length - 1;
  const count = Math.max(1, Math.ceil(alongM[last] / maxStepM)) + 1;
  const stepM = alongM[last] / (count - 1);
  const lonsDeg = dirtyDoubles(count);
  const latsDeg = dirtyDoubles(count);
  const centresM = dirtyDoubles(count);
  const samples = { lonDeg: lonsDeg, latDeg: latsDeg, centreM: centresM, stepM };
  for (let k = 0, i = 0; k < lonsDeg.length; k++) {
    const atM = k * stepM;
    while (i < last - 1 && alongM[i + 1] <= atM) i++;
    const share = (atM - alongM[i]) / (alongM[i + 1] - alongM[i] || 1);
    lonsDeg[k] = lonDeg[i] + share * (lonDeg[i + 1] - lonDeg[i]);
    latsDeg[k] = latDeg[i] + share * (latDeg[i + 1] - latDeg[i]);
    centresM[k] = centreM[i] + share * (centreM[i + 1] - centreM[i]);
  }
  return samples;
}

/** Moving mean, in place. Values are mirrored through the end points, which therefore stay where they are. */
function boxFilter(values: Float64Array, halfWidth: number, padded: Float64Array): void {
  const last = values.length - 1;
  const origin = values[0];
  padded.set(values, halfWidth);
  for (let i = 1; i <= halfWidth; i++) {
    padded[halfWidth - i] = 2 * origin - values[i];
    padded[halfWidth + last + i] = 2 * values[last] - values[last - i];
  }
  const span = 2 * halfWidth;
  const share = 1 / (span + 1);
  // Summed from the origin, to keep the digits.
  let sum = 0;
  for (let i = 0; i < span; i++) sum += padded[i] - origin;
  for (let i = 0; i <= last; i++) {
    const entering = padded[i + span];
    values[i] = origin + (sum + (entering - origin)) * share;
    sum += entering - padded[i];
  }
}

/** Cuts corners as a vehicle does, in place. Three box filters of half-width h make a Gaussian of variance h(h + 1). */
export function roundCorners(line: Samples, sigmaM: number): Polyline {
  const wanted = Math.round(Math.sqrt((sigmaM / line.stepM) ** 2 + 0.25) - 0.5);
  const halfWidth = Math.min(wanted, line.lonDeg.length - 1) | 0;
  const padded = dirtyDoubles(line.lonDeg.length + 2 * halfWidth);
  for (let pass = 0; pass < 3; pass++) {
    boxFilter(line.lonDeg, halfWidth, padded);
    boxFilter(line.latDeg, halfWidth, padded);
  }
  return line;
}
