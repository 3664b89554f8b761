import type { LonLatDeg } from '../../features';
import { wrapDeg } from '../../geodesy/distance';
import { metresPerDegreeLat, metresPerDegreeLon } from '../../geodesy/ellipsoid';

/** A line whose vertices remember where on the centre-line they came from. Longitudes run on past 180°. */
export interface Polyline {
  lonDeg: Float64Array;
  latDeg: Float64Array;
  centreM: Float64Array;
}

/** Within this latitude, about 30 m, the metres in a degree change by under 0.003%. */
const SAME_SCALE_DEG = 3e-4;

function cumulativeM(lonDeg: Float64Array, latDeg: Float64Array): Float64Array {
  const alongM = new Float64Array(lonDeg.length);
  let [scaleLatDeg, metresPerLon, metresPerLat] = [NaN, NaN, NaN];
  for (let i = 1; i < alongM.length; i++) {
    const midLatDeg = (latDeg[i - 1] + latDeg[i]) / 2;
    if (!(Math.abs(midLatDeg - scaleLatDeg) < SAME_SCALE_DEG)) {
      scaleLatDeg = midLatDeg;
      metresPerLon = metresPerDegreeLon(midLatDeg);
      metresPerLat = metresPerDegreeLat(midLatDeg);
    }
    const eastM = (lonDeg[i] - lonDeg[i - 1]) * metresPerLon;
    const northM = (latDeg[i] - latDeg[i - 1]) * metresPerLat;
    alongM[i] = alongM[i - 1] + Math.sqrt(eastM * eastM + northM * northM);
  }
  return alongM;
}

export function centreLine(vertices: LonLatDeg, reversed: boolean): Polyline {
  const count = vertices.length / 2;
  const lonDeg = new Float64Array(count);
  const latDeg = new Float64Array(count);
  for (let i = 0; i < count; i++) {
    const at = 2 * (reversed ? count - 1 - i : i);
    lonDeg[i] = i === 0 ? vertices[at] : lonDeg[i - 1] + wrapDeg(vertices[at] - lonDeg[i - 1]);
    latDeg[i] = vertices[at + 1];
  }
  return { lonDeg, latDeg, centreM: cumulativeM(lonDeg, latDeg) };
}

/** Evenly spaced vertices, at most `maxStepM` apart, from end to end. */
export function resample(line: Polyline, maxStepM: number): Polyline & { stepM: number } {
  const alongM = cumulativeM(line.lonDeg, line.latDeg);
  const last = alongM.length - 1;
  const steps = Math.max(1, Math.ceil(alongM[last] / maxStepM));
  const stepM = alongM[last] / steps;
  const lonDeg = new Float64Array(steps + 1);
  const latDeg = new Float64Array(steps + 1);
  const centreM = new Float64Array(steps + 1);
  for (let k = 0, i = 0; k <= steps; k++) {
    while (i < last - 1 && alongM[i + 1] <= k * stepM) i++;
    const share = (k * stepM - alongM[i]) / (alongM[i + 1] - alongM[i] || 1);
    lonDeg[k] = line.lonDeg[i] + share * (line.lonDeg[i + 1] - line.lonDeg[i]);
    latDeg[k] = line.latDeg[i] + share * (line.latDeg[i + 1] - line.latDeg[i]);
    centreM[k] = line.centreM[i] + share * (line.centreM[i + 1] - line.centreM[i]);
  }
  return { lonDeg, latDeg, centreM, stepM };
}

/** Moving mean. Values are mirrored through the end points, which therefore stay where they are. */
function boxFilter(values: Float64Array, halfWidth: number): Float64Array {
  const last = values.length - 1;
  const origin = values[0];
  const padded = new Float64Array(values.length + 2 * halfWidth);
  padded.set(values, halfWidth);
  for (let i = 1; i <= halfWidth; i++) {
    padded[halfWidth - i] = 2 * origin - values[i];
    padded[halfWidth + last + i] = 2 * values[last] - values[last - i];
  }
  const means = new Float64Array(values.length);
  // Summed from the origin, to keep the digits.
  let sum = 0;
  for (let i = 0; i < 2 * halfWidth; i++) sum += padded[i] - origin;
  for (let i = 0; i <= last; i++) {
    sum += padded[i + 2 * halfWidth] - origin;
    means[i] = origin + sum / (2 * halfWidth + 1);
    sum -= padded[i] - origin;
  }
  return means;
}

/** Cuts corners as a vehicle does. Three box filters of half-width h make a Gaussian of variance h(h + 1). */
export function roundCorners(line: Polyline & { stepM: number }, sigmaM: number): Polyline {
  const wanted = Math.round(Math.sqrt((sigmaM / line.stepM) ** 2 + 0.25) - 0.5);
  const halfWidth = Math.min(wanted, line.lonDeg.length - 1);
  const smooth = (values: Float64Array): Float64Array =>
    boxFilter(boxFilter(boxFilter(values, halfWidth), halfWidth), halfWidth);
  return { lonDeg: smooth(line.lonDeg), latDeg: smooth(line.latDeg), centreM: line.centreM };
}
