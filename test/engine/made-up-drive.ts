import { unsafeUniformIntDistribution, xoroshiro128plus } from 'pure-rand';
import { distanceM } from '../../src/engine/geodesy/distance';
import { metresPerDegreeLat, metresPerDegreeLon } from '../../src/engine/geodesy/ellipsoid';
import { matchTrip } from '../../src/engine/match';
import { REASONS, SOURCES } from '../../src/engine/positions';
import { prepareGuide } from '../../src/engine/roads/guide';
import { interpolate } from '../../src/engine/search-sorted';

// Made-up drives on a plane, in metres east and north of an origin.
export const START_MS = Date.UTC(2024, 4, 14, 10);
const ORIGIN = [10, 55];

export function lonLat([eastM, northM], [lonDeg, latDeg] = ORIGIN) {
  const lon = lonDeg + eastM / metresPerDegreeLon(latDeg);
  return [lon > 180 ? lon - 360 : lon, latDeg + northM / metresPerDegreeLat(latDeg)];
}

export const toPlane = (lonDeg, latDeg) => [
  (lonDeg - ORIGIN[0]) * metresPerDegreeLon(ORIGIN[1]),
  (latDeg - ORIGIN[1]) * metresPerDegreeLat(ORIGIN[1]),
];

export function guideOf(points, origin = ORIGIN) {
  const parts = [Float64Array.from(points.flatMap((point) => lonLat(point, origin)))];
  return prepareGuide({ name: 'made-up route', features: [{ parts, properties: { id: 'A' } }] }, 'route');
}

function gaussians(seed) {
  const generator = xoroshiro128plus(seed);
  const uniform = () => unsafeUniformIntDistribution(1, 2 ** 30, generator) / 2 ** 30;
  return () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
}

/** Speeds up and slows down between 3 and 13 m/s, with no period that would hide a clock offset. */
export const townSpeed = (timeS) => 8 + 3 * Math.sin(timeS / 9) + 2 * Math.sin(timeS / 3.7 + timeS ** 2 / 9000);

/** Drives along `points` to their end. GPS errors persist for about 10 s. `factor` is the odometer's true C. */
export function drive(points, options = {}) {
  const { intervalS = 1, noiseM = 3, factor = 1.01, speedAt = townSpeed, seed = 1, origin = ORIGIN } = options;
  const cornersM = [0];
  points.slice(1).forEach(([x, y], i) => cornersM.push(cornersM[i] + Math.hypot(x - points[i][0], y - points[i][1])));
  const [xs, ys] = [0, 1].map((axis) => points.map((point) => point[axis]));
  const gaussian = gaussians(seed);
  const kept = Math.exp(-intervalS / 10);
  const rows = [];
  let error = [gaussian(), gaussian()];
  for (let timeS = 0, drivenM = 0; drivenM <= cornersM.at(-1); timeS += intervalS) {
    const truth = [interpolate(cornersM, xs, drivenM), interpolate(cornersM, ys, drivenM)];
    error = error.map((value) => kept * value + Math.sqrt(1 - kept ** 2) * gaussian());
    const fix = lonLat([truth[0] + noiseM * error[0], truth[1] + noiseM * error[1]], origin);
    rows.push({ timeS, drivenM, truth: lonLat(truth, origin), fix });
    for (let k = 0; k < 20; k++) drivenM += (speedAt(timeS + ((k + 0.5) * intervalS) / 20) * intervalS) / 20;
  }
  const column = (valueOf) => Float64Array.from(rows, valueOf);
  const track = {
    timeMs: column((row) => START_MS + Math.round(1000 * row.timeS)),
    lonDeg: column((row) => row.fix[0]),
    latDeg: column((row) => row.fix[1]),
    odometerM: column((row) => 5000 + row.drivenM / factor),
  };
  return { track, rows };
}

export const withoutOdometer = (track) => ({ ...track, odometerM: undefined });

export function hideFixes(track, from, to) {
  return {
    ...track,
    lonDeg: track.lonDeg.slice().fill(NaN, from, to),
    latDeg: track.latDeg.slice().fill(NaN, from, to),
  };
}

export function shiftFixes(track, from, to, [eastM, northM]) {
  const shift = (values, byDeg) => values.map((value, i) => (i >= from && i < to ? value + byDeg : value));
  return {
    ...track,
    lonDeg: shift(track.lonDeg, eastM / metresPerDegreeLon(ORIGIN[1])),
    latDeg: shift(track.latDeg, northM / metresPerDegreeLat(ORIGIN[1])),
  };
}

/** Matches a track, and scores each row against the truth. A row without a position has the error NaN. */
export function match({ track, rows, odometer }, guide, settings = {}) {
  const result = matchTrip({ id: 'trip', track, odometer }, { guide }, settings);
  const { lonDeg, latDeg, source, reason } = result.positions;
  return {
    ...result,
    errorsM: rows.map((row, i) => distanceM(row.truth[0], row.truth[1], lonDeg[i], latDeg[i])),
    sources: Array.from(source, (code) => SOURCES[code]),
    reasons: Array.from(reason, (code) => REASONS[code]),
    codes: result.notices.map((notice) => notice.code),
  };
}

// prettier-ignore
export const ZIGZAG = [[0, 0], [800, 0], [800, 600], [1700, 600], [1700, -200], [2600, -200]];
// prettier-ignore
export const BLOCK = [[0, 0], [500, 0], [500, 400], [0, 400], [0, 0]];
