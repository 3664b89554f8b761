import { unsafeUniformIntDistribution, xoroshiro128plus } from 'pure-rand';

export const START_MS = Date.UTC(2023, 5, 15, 15, 20, 57);

/** Whole numbers from `least` to `most`, the same for the same seed. */
export function seeded(seed) {
  const generator = xoroshiro128plus(seed);
  return (least, most) => unsafeUniformIntDistribution(least, most, generator);
}

/** Simulated vehicles in Madrid, where the coordinates are on land either way round. They stop, start and turn. */
export function fleetFixes({ vehicles = 1, count = 80, startMs = START_MS, outage = false } = {}) {
  const between = seeded(7);
  const fixes = Array.from({ length: vehicles }, (_, v) => {
    let [eastM, northM, drivenM, timeMs, heading] = [1500 * v, 900 * (v % 2), 40_000 * (v + 1), startMs + 1000 * v, v];
    return Array.from({ length: count }, (_, i) => {
      const stepS = i === 0 ? 0 : between(4, 6);
      const stepM = stepS * Math.max(0, 9 + 10 * Math.sin(i / 4 + v));
      heading += i % 25 === 24 ? 1.5 : 0;
      [eastM, northM] = [eastM + stepM * Math.sin(heading), northM + stepM * Math.cos(heading)];
      [drivenM, timeMs] = [drivenM + stepM, timeMs + 1000 * stepS];
      const isLost = outage && i >= 52 && i < 60;
      const degrees = (origin, metres, scale) =>
        isLost ? NaN : Number((origin + (metres + between(-2, 2)) / scale).toFixed(6));
      const place = { lon: degrees(-3.7038, eastM, 84_870), lat: degrees(40.4168, northM, 111_040) };
      return { vehicle: `K${17 + 4 * v}`, timeMs, ...place, odometerM: Math.round(drivenM), i };
    });
  });
  return fixes.flat().sort((a, b) => a.timeMs - b.timeMs);
}

export const isoOf = (timeMs) => new Date(timeMs).toISOString().replace('.000', '');
export const wallOf = (timeMs, offsetH = 0) =>
  isoOf(timeMs + 3_600_000 * offsetH)
    .slice(0, 19)
    .replace('T', ' ');
export const cellOf = (value) => (Number.isNaN(value) ? '' : String(value));

/** `columns` gives each column's name, and its cell for a fix. */
export function csvOf(fixes, columns, hasHeader = true) {
  const rows = fixes.map((fix) => Object.values(columns).map((cell: (fix) => unknown) => cellOf(cell(fix))));
  return `${[...(hasHeader ? [Object.keys(columns)] : []), ...rows].map((row) => row.join()).join('\n')}\n`;
}

export const PLACE = { lon: (fix) => fix.lon, lat: (fix) => fix.lat };
export const PLAIN = { time: (fix) => isoOf(fix.timeMs), ...PLACE };
export const MADRID = { westDeg: -3.8, southDeg: 40.3, eastDeg: -3.6, northDeg: 40.5 };

/** Each trip's times and places, in an order that does not depend on the file's. */
export function motionOf(trips) {
  return trips
    .map(({ track }) => Array.from(track.timeMs, (timeMs, i) => [timeMs, track.lonDeg[i], track.latDeg[i]]))
    .sort((a, b) => a[0][0] - b[0][0]);
}

export function trueMotion(fixes) {
  const vehicles = [...new Set(fixes.map(({ vehicle }) => vehicle))];
  return vehicles.map((id) =>
    fixes.filter(({ vehicle }) => vehicle === id).map(({ timeMs, lon, lat }) => [timeMs, lon, lat]),
  );
}
