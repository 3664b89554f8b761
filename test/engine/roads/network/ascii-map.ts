import { unsafeUniformIntDistribution, xoroshiro128plus } from 'pure-rand';
import { distanceM, wrapDeg } from '../../../../src/engine/geodesy/distance';
import { metresPerDegreeLat, metresPerDegreeLon } from '../../../../src/engine/geodesy/ellipsoid';
import { matchTrip } from '../../../../src/engine/match';
import { REASONS, SOURCES } from '../../../../src/engine/positions';
import { prepareGuide } from '../../../../src/engine/roads/guide';
import { interpolate } from '../../../../src/engine/search-sorted';

/**
 * A map drawn in text. Letters and digits are points, and anything else is only for the reader. A road is named by its
 * points, as in "ABC", and a space starts another part. A column is 20 m and a row 40 m, unless `scale` says otherwise.
 */
export function asciiMap(art: string, { scale = 1, lonDeg = 13.4, latDeg = 52.5 } = {}) {
  const points = new Map<string, number[]>();
  art.split('\n').forEach((text, row) => {
    for (const { 0: name, index } of text.matchAll(/[A-Za-z0-9]/g))
      points.set(name, [20 * scale * index, -40 * scale * row]);
  });
  const toLonLat = ([eastM, northM]: number[]) => [
    wrapDeg(lonDeg + eastM / metresPerDegreeLon(latDeg)),
    latDeg + northM / metresPerDegreeLat(latDeg),
  ];
  const lonLatOf = (name: string) => toLonLat(points.get(name)!);

  return {
    lonLatOf,

    /** Adds or moves a point, for details finer than a character. */
    place(name: string, near: string, eastM: number, northM: number) {
      const [x, y] = points.get(near)!;
      points.set(name, [x + eastM, y + northM]);
      return this;
    },

    /** Each road is its name, or its name and its fields. */
    lines: (...roads) => ({
      name: 'map',
      features: roads.map((road) => {
        const [id, fields] = Array.isArray(road) ? road : [road, {}];
        return {
          parts: id.split(' ').map((part) => Float64Array.from([...part].flatMap(lonLatOf))),
          properties: { id, ...fields },
        };
      }),
    }),

    /** A drive through the points at 10 m/s, where "." stands still for a minute. `truth` has no error. */
    drive(way: string, { intervalS = 1, noiseM = 0, driftS = 10, seed = 1, odometer = false, heading = false } = {}) {
      const knots = [];
      for (const name of way) {
        const last = knots.at(-1);
        const [x, y] = name === '.' ? [last.x, last.y] : points.get(name)!;
        const stepM = last ? Math.hypot(x - last.x, y - last.y) : 0;
        knots.push({ x, y, m: (last?.m ?? 0) + stepM, s: (last?.s ?? 0) + (name === '.' ? 60 : stepM / 10) });
      }
      const endS = knots.at(-1).s;
      const timeS = Float64Array.from({ length: Math.ceil(endS / intervalS) + 1 }, (_, i) =>
        Math.min(endS, i * intervalS),
      );
      const [knotS, xs, ys, ms] = ['s', 'x', 'y', 'm'].map((key) => knots.map((knot) => knot[key]));
      const at = (values, s) => interpolate(knotS, values, s);
      const [eastErrorM, northErrorM] = [0, 1].map((axis) =>
        drift(timeS.length, noiseM, intervalS / driftS, 2 * seed + axis),
      );
      const fixes = Array.from(timeS, (s, i) => toLonLat([at(xs, s) + eastErrorM[i], at(ys, s) + northErrorM[i]]));
      const headingAt = (s) =>
        (Math.atan2(at(xs, s + 0.1) - at(xs, s - 0.1), at(ys, s + 0.1) - at(ys, s - 0.1)) * 180) / Math.PI;
      return {
        timeMs: timeS.map((s) => 1.7e12 + Math.round(1000 * s)),
        lonDeg: Float64Array.from(fixes, ([lon]) => lon),
        latDeg: Float64Array.from(fixes, ([, lat]) => lat),
        odometerM: odometer ? timeS.map((s) => at(ms, s)) : undefined,
        headingDeg: heading ? timeS.map((s) => (headingAt(s) + 360) % 360) : undefined,
        truth: Array.from(timeS, (s) => toLonLat([at(xs, s), at(ys, s)])),
      };
    },
  };
}

/** A Gauss-Markov error. `decay` is the interval over the correlation time. */
function drift(length: number, sigmaM: number, decay: number, seed: number) {
  const random = xoroshiro128plus(seed).jump!();
  const uniform = () => unsafeUniformIntDistribution(1, 2 ** 30, random) / 2 ** 30;
  const keep = Math.exp(-decay);
  let errorM = 0;
  return Array.from({ length }, () => {
    const normal = Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
    return (errorM = keep * errorM + sigmaM * Math.sqrt(1 - keep * keep) * normal);
  });
}

/** Takes away the fixes from one row up to another. */
export function blind(track, firstRow: number, endRow?: number) {
  track.lonDeg.fill(NaN, firstRow, endRow);
  track.latDeg.fill(NaN, firstRow, endRow);
  return track;
}

/** `roads` is the path in short form, with a minus before a road that was driven against the way it is drawn. */
export function match(lines, track, settings = {}, role: 'route' | 'roads' = 'roads') {
  const notices = [];
  const guide = prepareGuide(lines, role, settings, (notice) => notices.push(notice));
  const result = matchTrip({ id: 'trip', track }, { guide }, settings);
  const { lonDeg, latDeg, source, reason } = result.positions;
  return {
    ...result,
    roads: result.path.map(({ roadId, forward }) => (forward ? '' : '-') + roadId).join(' '),
    sources: Array.from(source, (code) => SOURCES[code]),
    reasons: Array.from(reason, (code) => REASONS[code]),
    notices: [...notices, ...result.notices],
    worstErrorM: Math.max(...track.truth.map(([lon, lat], row) => distanceM(lon, lat, lonDeg[row], latDeg[row]))),
  };
}
