import { distanceM } from '../../../src/engine/geodesy/distance';
import { interpolate } from '../../../src/engine/search-sorted';
import type { Job } from '../../../src/pipeline/job';
import { runJob } from '../../../src/pipeline/run-job';
import { Random } from '../../../src/simulator/random';
import { at, rowsOf } from '../drives';

// Made-up timetables, and buses that drive to a script. Places are metres east and north in Berlin.

type Place = [number, number];
type Row = Record<string, string | number | undefined>;

/** VARY="seed interval noise" runs every test with another receiver. */
const [SEED, EVERY_S, NOISE_M] = (process.env.VARY ?? '1 5 3').split(' ').map(Number);
export const WITHIN_S = 6 + NOISE_M + EVERY_S / 2;
const [CRUISE_MPS, ACCELERATION_MPS2, DWELL_S] = [9, 1.2, 22];

export function table(name: string, rows: Row[]) {
  const names = [...new Set(rows.flatMap(Object.keys))];
  const lines = [names, ...rows.map((row) => names.map((column) => row[column] ?? ''))];
  return { name, bytes: new TextEncoder().encode(lines.join('\n')) };
}

export const files = (...given: ReturnType<typeof table>[]) => ({ kind: 'files' as const, files: given });

export function lines(paths: Record<string, Place[]>) {
  const wkt = (path: Place[]) => path.map((place) => Object.values(at(...place)).join(' ')).join(',');
  const rows = Object.entries(paths).map(([id, path]) => ({ id, WKT: `"LINESTRING (${wkt(path)})"` }));
  return files(table('lines.csv', rows));
}

/** A call is a stop, with its time where the timetable has one: "A 08:00, B, C 08:04:30". */
export interface TripPlan extends Row {
  trip_id: string;
  calls: string;
}

export const clock = (timeS: number) =>
  [timeS / 3600, (timeS / 60) % 60, timeS % 60].map((part) => String(Math.floor(part)).padStart(2, '0')).join(':');

/** An instant of 4 March 2025 in Berlin, or one given in full. */
export const msOf = (time: string) => Date.parse(time.includes('T') ? time : `2025-03-04T${time}+01:00`);

/**
 * A corner to drive through; a stop to stand at, for so many seconds if they follow it ("B 90"); seconds to stand; or
 * columns that change from here on.
 */
export type Step = Place | string | number | Row;

export class Town {
  constructor(
    readonly stops: Record<string, Place>,
    readonly shapes: Record<string, Place[]> = {},
  ) {}

  stopRows(): Row[] {
    return Object.entries(this.stops).map(([id, place]) => ({
      stop_id: id,
      stop_lon: at(...place).lonDeg,
      stop_lat: at(...place).latDeg,
    }));
  }

  /** `more` adds tables, or replaces them. */
  feed(trips: TripPlan[], more: Record<string, Row[]> = {}) {
    const week = 'monday tuesday wednesday thursday friday saturday sunday'.split(' ').map((day) => [day, 1]);
    const tables: Record<string, Row[]> = {
      agency: [{ agency_name: 'Made up', agency_timezone: 'Europe/Berlin' }],
      calendar: [{ service_id: 'daily', ...Object.fromEntries(week), start_date: 20250101, end_date: 20251231 }],
      routes: [{ route_id: 'R', route_type: 3 }],
      stops: this.stopRows(),
      trips: trips.map((trip) => ({ route_id: 'R', service_id: 'daily', ...trip, calls: undefined })),
      stop_times: trips.flatMap(({ trip_id, calls }) =>
        calls.split(', ').map((call, i) => {
          const [stop_id, time] = call.split(' ');
          const full = time && `${time}:00`.slice(0, 8);
          return { trip_id, arrival_time: full, departure_time: full, stop_id, stop_sequence: 10 * (i + 1) };
        }),
      ),
      shapes: Object.entries(this.shapes).flatMap(([shape_id, path]) =>
        path.map((place, i) => {
          const { lonDeg, latDeg } = at(...place);
          return { shape_id, shape_pt_lon: lonDeg, shape_pt_lat: latDeg, shape_pt_sequence: i };
        }),
      ),
      ...more,
    };
    return files(...Object.entries(tables).flatMap(([name, rows]) => (rows.length ? table(`${name}.txt`, rows) : [])));
  }

  /** The fixes of a bus, and the calls that it really made. */
  drive(start: string, columns: Row, script: Step[], everyS = EVERY_S) {
    const knots: { timeS: number; place: Place; columns: Row }[] = [];
    const calls: { id: string; arrivalMs: number; departureMs: number }[] = [];
    let ahead: { place: Place; columns: Row }[] = [];
    let nowS = 0;
    const stand = (standS: number) => {
      const atM = [0];
      ahead
        .slice(1)
        .forEach(({ place: [x, y] }, i) => atM.push(atM[i] + Math.hypot(x - ahead[i].place[0], y - ahead[i].place[1])));
      const along = (axis: number, m: number) =>
        interpolate(
          atM,
          ahead.map(({ place }) => place[axis]),
          m,
        );
      for (let [m, lengthM] = [0, atM.at(-1)]; m < lengthM; m += 0.5) {
        const from = ahead[atM.findLastIndex((each) => each <= m)];
        knots.push({ timeS: nowS, place: [along(0, m), along(1, m)], columns: from.columns });
        const rampM = Math.max(0.25, Math.min(m + 0.25, lengthM - m - 0.25));
        nowS += 0.5 / Math.min(CRUISE_MPS, Math.sqrt(2 * ACCELERATION_MPS2 * rampM));
      }
      ahead = ahead.slice(-1);
      knots.push({ timeS: nowS, ...ahead[0] }, { timeS: (nowS += standS), ...ahead[0] });
    };
    for (const step of script) {
      if (Array.isArray(step)) ahead.push({ place: step, columns });
      else if (typeof step === 'object') ahead.at(-1).columns = columns = { ...columns, ...step };
      else if (typeof step === 'number') stand(step);
      else {
        const [id, standS = DWELL_S] = step.split(' ');
        ahead.push({ place: this.stops[id], columns });
        stand(+standS);
        calls.push({ id, arrivalMs: msOf(start) + 1000 * (nowS - +standS), departureMs: msOf(start) + 1000 * nowS });
      }
    }
    stand(0);

    const random = new Random(SEED, `${start} ${JSON.stringify(script)}`);
    const timesS = knots.map(({ timeS }) => timeS);
    const axes = [0, 1].map((axis) => knots.map(({ place }) => place[axis]));
    const rows: Row[] = [];
    for (let timeS = 0; timeS <= nowS; timeS += everyS) {
      const [eastM, northM] = axes.map((axis) => interpolate(timesS, axis, timeS) + random.normal(NOISE_M));
      const { lonDeg: lon, latDeg: lat } = at(eastM, northM);
      const time = new Date(msOf(start) + 1000 * timeS).toISOString();
      rows.push({ time, lon, lat, ...knots.findLast((knot) => knot.timeS <= timeS).columns });
    }
    return { rows, calls };
  }
}

export type Drive = ReturnType<Town['drive']>;

/** Runs a job on the fixes of some drives, in time order as a feed would give them. */
export async function report(drives: Pick<Drive, 'rows'>[], job: Job) {
  const rows = drives.flatMap((drive) => drive.rows).sort((a, b) => Date.parse(`${a.time}`) - Date.parse(`${b.time}`));
  const result = await runJob({ track: files(table('track.csv', rows)), ...job });
  const layer = (id: string) => (result.layers[id] ? rowsOf(result.layers[id]) : []);
  const said = (code: string) => result.notices.find((notice) => notice.code === code);
  return { ...result, layer, said, calls: layer('stop_times') };
}

export const idsOf = (calls: Row[]) => calls.map((call) => call.stop_id).join(' ');

/** The calls are those that the bus made, at its times. Two rows in succession at one stop are one call. */
export function expectCalls(rows: Row[], made: Drive['calls']) {
  const calls = [];
  for (const row of rows) {
    if (calls.at(-1)?.stop_id === row.stop_id) calls.at(-1).departure_utc = row.departure_utc;
    else calls.push({ ...row });
  }
  expect(idsOf(calls)).toBe(made.map(({ id }) => id).join(' '));
  const faults = made.flatMap(({ id, arrivalMs, departureMs }, i) => {
    const errorsS = {
      arrival: i > 0 ? (calls[i].arrival_utc - arrivalMs) / 1000 : 0,
      departure: i < made.length - 1 ? (calls[i].departure_utc - departureMs) / 1000 : 0,
    };
    return Object.entries(errorsS).flatMap(([end, errorS]) =>
      Math.abs(errorS) <= WITHIN_S ? [] : `${end} at ${id}: ${errorS} s`,
    );
  });
  expect(faults).toEqual([]);
}

/** The furthest that a position was moved from its fix. */
export function largestShiftM(positions: Row[]) {
  return Math.max(...positions.map((row) => distanceM(+row.lon, +row.lat, +row.raw_lon, +row.raw_lat) || 0));
}
export const SCATTER_M = 15 + 5 * NOISE_M;

/** A street with a bend, driven out by the stops O1 to O5 and back by I1 to I5. */
const STREET: Place[] = [
  [0, 0],
  [900, 0],
  [900, 700],
];
export const town = new Town(
  {
    ...{ O1: [20, -4], O2: [350, -4], O3: [720, -4], O4: [904, 250], O5: [904, 680] },
    ...{ I1: [896, 660], I2: [896, 280], I3: [690, 4], I4: [330, 4], I5: [30, 4] },
  },
  { out: STREET, in: STREET.toReversed() },
);
export const OUT: Step[] = ['O1 60', 'O2', 'O3', [900, 0], 'O4', 'O5 40'];
export const IN: Step[] = ['I1 60', 'I2', [900, 0], 'I3', 'I4', 'I5 40'];

/** Due to leave at a time, and timed at its third stop and its last. */
export function scheduled(trip_id: string, way: 'out' | 'in', leaves: string, more: Row = {}): TripPlan {
  const [hours, minutes, seconds = 0] = leaves.split(':').map(Number);
  const stops = [0, NaN, 135, NaN, 270].map((afterS, i) =>
    [
      `${way[0].toUpperCase()}${i + 1}`,
      ...(afterS >= 0 ? [clock(3600 * hours + 60 * minutes + seconds + afterS)] : []),
    ].join(' '),
  );
  return { trip_id, calls: stops.join(', '), shape_id: way, direction_id: way === 'out' ? 0 : 1, ...more };
}
