// A made-up town, small enough to check by arithmetic. Buses drive 600 m east and then 400 m north, at 10 m/s.
import { strToU8, zipSync } from 'fflate';
import type { LineSet, PointSet } from '../../src/engine/features';
import { metresPerDegreeLat, metresPerDegreeLon } from '../../src/engine/geodesy/ellipsoid';
import { lonLatGrid, type Terrain } from '../../src/engine/terrain/terrain';

const [LON_DEG, LAT_DEG] = [4, 50];
export const ROWS_A_TRIP = 100;
export const START_MS = Date.UTC(2024, 1, 1, 10);
/** The seconds of each trip without a fix. */
const OUTAGE = { from: 20, to: 40 };
export const MARKUP = '<b>bold</b> <img src="x"> {source}';

export const place = (eastM: number, northM: number) => [
  LON_DEG + eastM / metresPerDegreeLon(LAT_DEG),
  LAT_DEG + northM / metresPerDegreeLat(LAT_DEG),
];
export const northOf = (latDeg: number | string) => (Number(latDeg) - LAT_DEG) * metresPerDegreeLat(LAT_DEG);
const driven = (second: number) => [Math.min(600, 10 * second), Math.max(0, 10 * second - 600)];
export const truthAt = (second: number) => place(driven(second)[0], driven(second)[1]);

const line = (name: string, ...corners: number[][]) => ({
  parts: [Float64Array.from(corners.flatMap(([eastM, northM]) => place(eastM, northM)))],
  properties: { name },
});
/** The fixes lie on the first. The second runs 25 m beside it, so it wins only when it is selected. */
export const LINES: LineSet = {
  name: 'lines',
  features: [
    line('High Street', [-50, 0], [600, 0], [600, 450]),
    line('Back Lane', [-50, -25], [625, -25], [625, 450]),
  ],
};

export function linesFile(name = 'route.geojson', shiftDeg = 0) {
  const features = LINES.features.map(({ parts: [part], properties }) => {
    const coordinates = Array.from({ length: part.length / 2 }, (_, i) => [part[2 * i] + shiftDeg, part[2 * i + 1]]);
    return { type: 'Feature', properties, geometry: { type: 'LineString', coordinates } };
  });
  return { name, bytes: JSON.stringify({ type: 'FeatureCollection', features }) };
}

/** Each trip starts 10 minutes after the one before. */
export function trackRows(trips: number) {
  return Array.from({ length: trips * ROWS_A_TRIP }, (_, row) => {
    const [trip, second] = [Math.floor(row / ROWS_A_TRIP), row % ROWS_A_TRIP];
    const [eastM, northM] = driven(second);
    const hasFix = second < OUTAGE.from || second >= OUTAGE.to;
    const [lon, lat] = hasFix ? place(eastM + 3 * Math.sin(row), northM + 3 * Math.cos(1.7 * row)) : [NaN, NaN];
    const time = new Date(START_MS + 1000 * (600 * trip + second)).toISOString();
    return { trip_id: `bus-${trip + 1}`, time, lon, lat, odometer_m: 10 * second, remark: MARKUP };
  });
}

export function csvFile(name: string, rows: object[]) {
  const cell = (value) =>
    Number.isNaN(value) ? '' : typeof value === 'string' ? `"${value.replaceAll('"', '""')}"` : value;
  return { name, bytes: [Object.keys(rows[0]), ...rows.map((row) => Object.values(row).map(cell))].join('\n') };
}

export const trackFile = (trips = 2) => csvFile('track.csv', trackRows(trips));

/** The first two trips run to time, the third is 7 minutes late, and the fourth, on another route, 2 minutes early. */
export function feedFile() {
  const delaysS = [0, 0, 420, -120];
  const stops = [
    ['Mill', 10],
    ['Market', 50],
    ['Station', 90],
  ] as const;
  // The clocks there are an hour ahead of UTC.
  const due = (trip: number, second: number) =>
    new Date(START_MS + 1000 * (3600 + 600 * trip + second - delaysS[trip])).toISOString().slice(11, 19);
  const tables = {
    agency: [{ agency_name: 'Town', agency_timezone: 'Europe/Brussels' }],
    calendar_dates: [{ service_id: 'day', date: '20240201', exception_type: 1 }],
    routes: ['A', 'B'].map((name) => ({ route_id: `id-${name}`, route_short_name: name, route_type: 3 })),
    shapes: [0, 60, 100].map((second) => ({
      shape_id: 'line',
      shape_pt_lon: truthAt(second)[0],
      shape_pt_lat: truthAt(second)[1],
      shape_pt_sequence: second,
    })),
    stops: stops.map(([name, second]) => ({
      stop_id: second,
      stop_name: name,
      stop_lon: truthAt(second)[0],
      stop_lat: truthAt(second)[1],
    })),
    trips: delaysS.map((_, trip) => ({
      route_id: trip < 3 ? 'id-A' : 'id-B',
      service_id: 'day',
      trip_id: `bus-${trip + 1}`,
      direction_id: 0,
      shape_id: 'line',
    })),
    stop_times: delaysS.flatMap((_, trip) =>
      stops.map(([, second]) => ({
        trip_id: `bus-${trip + 1}`,
        arrival_time: due(trip, second),
        departure_time: due(trip, second),
        stop_id: second,
        stop_sequence: second,
        timepoint: 1,
      })),
    ),
  };
  const files = Object.entries(tables).map(([name, rows]) => [`${name}.txt`, strToU8(csvFile(name, rows).bytes)]);
  return { name: 'feed.zip', bytes: zipSync(Object.fromEntries(files)) };
}

export function trackPoints(trips: number): PointSet {
  const rows = trackRows(trips).filter(({ lon }) => !Number.isNaN(lon));
  return {
    name: 'pings',
    features: rows.map(({ lon, lat, ...properties }) => ({ lonDeg: lon, latDeg: lat, properties })),
  };
}

/** The ground rises 1 m in every 20 m northwards. */
export const heightAt = (latDeg: number | string) => 100 + northOf(latDeg) / 20;

export function terrain(): Terrain {
  const [[westDeg, southDeg], [eastDeg, northDeg]] = [place(-1500, -1500), place(2000, 2000)];
  const size = 71;
  const heightM = new Float32Array(size * size).map((_, cell) =>
    heightAt(northDeg - ((northDeg - southDeg) * Math.floor(cell / size)) / (size - 1)),
  );
  return { grids: [lonLatGrid({ westDeg, southDeg, eastDeg, northDeg }, size, size, heightM)] };
}
