import { readFileSync } from 'node:fs';
import Papa from 'papaparse';
import { groupBy } from '../../src/engine/group-by';
import { runJob } from '../../src/pipeline/run-job';
import type { Layer } from '../../src/reports/layer';
import { rowsOf } from '../reports/drives';
import { dataFile, dataPath } from '../shared-data';

// Helsinki's stop times against the bus's door sensor.

const read = (name: string) =>
  Papa.parse<Record<string, string>>(readFileSync(dataPath(`helsinki/${name}`), 'utf8'), {
    header: true,
    skipEmptyLines: true,
  }).data;

/** Doors that open this near a stop open for it. */
const AT_STOP_M = 50;

/** A row every `everyS` seconds. A folded row is repeated for as long as it lasted. */
function thinned(rows: Record<string, string>[], everyS: number, phaseS: number) {
  return [...groupBy(rows, (row) => row.jrnid).values()].flatMap((own) => {
    const timesMs = own.map((row) => Date.parse(row.tst));
    const kept = [];
    for (let timeMs = timesMs[0] + 1000 * phaseS, row = 0; timeMs <= timesMs.at(-1); timeMs += 1000 * everyS) {
      while (timesMs[row + 1] <= timeMs + 500) row++;
      kept.push({ ...own[row], tst: new Date(timeMs).toISOString() });
    }
    return kept;
  });
}

/** The file's own rows, each the first that is `everyS` seconds after the last. They favour the moments when doors move. */
function picked(rows: Record<string, string>[], everyS: number, phaseS: number) {
  return [...groupBy(rows, (row) => row.jrnid).values()].flatMap((own) => {
    let dueMs = Date.parse(own[0].tst) + 1000 * phaseS;
    return own.filter(({ tst }) => Date.parse(tst) >= dueMs - 500 && (dueMs = Date.parse(tst) + 1000 * everyS));
  });
}

/** Errors in seconds, ours less the doors'. With `everyS` 1 the file is given as it is. */
export async function scoreHelsinki(everyS: number, { phaseS = 0, withOdometer = true, ownRows = false } = {}) {
  const rows = everyS > 1 ? (ownRows ? picked : thinned)(read('track.csv'), everyS, phaseS) : read('track.csv');
  const track = Papa.unparse(rows, { columns: ['jrnid', 'tst', 'X', 'Y', ...(withOdometer ? ['odo'] : [])] });
  const crs = '3067';
  const { layers } = await runJob({
    track: { kind: 'files', files: [{ name: 'track.csv', bytes: new TextEncoder().encode(track) }] },
    route: { kind: 'files', files: [dataFile('helsinki/route.csv')] },
    stops: { kind: 'files', files: [dataFile('helsinki/stops.csv')] },
    read: { track: { crs, tripFields: ['jrnid'], columns: { time: 'tst' } }, route: { crs }, stops: { crs } },
    layers: ['stop_times'],
  });
  return againstDoors(layers.stop_times);
}

export function againstDoors(stopTimes: Layer) {
  const calls = new Map(rowsOf(stopTimes).map((call) => [`${call.trip_id} ${call.stop_id}`, call]));
  const stops = read('stops.csv').map((stop) => ({
    id: stop.stop_id,
    place: stop.geom_text.match(/[\d.]+/g).map(Number),
  }));
  const awayM = (door, { place }) => Math.hypot(door.X - place[0], door.Y - place[1]);

  const errors = { firstDepartures: [], arrivals: [], departures: [], missing: 0 };
  for (const [journey, doors] of groupBy(read('doors.csv'), (door) => door.jrnid)) {
    stops.forEach((stop, i) => {
      const own = doors.filter((door) => awayM(door, stop) <= AT_STOP_M);
      const call = calls.get(`${journey} ${stop.id}`);
      if (own.length === 0) return;
      if (!call) return void errors.missing++;
      const departureS = (call.departure_utc - Date.parse(own.at(-1).door_close)) / 1000;
      if (i === 0) return void errors.firstDepartures.push(departureS);
      errors.arrivals.push((call.arrival_utc - Date.parse(own[0].door_open)) / 1000);
      if (i < stops.length - 1) errors.departures.push(departureS);
    });
  }
  return errors;
}
