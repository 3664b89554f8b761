import { readFileSync } from 'node:fs';
import { strFromU8, unzipSync, zipSync } from 'fflate';
import Papa from 'papaparse';
import { groupBy } from '../../src/engine/group-by';
import { runJob } from '../../src/pipeline/run-job';
import { rowsOf } from '../reports/drives';
import { dataFile, dataPath } from '../shared-data';

// Washington's positions against their own GTFS Realtime labels, which the product is not shown.

const parse = (text: string) => Papa.parse<Record<string, string>>(text, { header: true, skipEmptyLines: true }).data;
const [VEHICLE, TRIP, TIME] = ['vehicle.vehicle.id', 'vehicle.trip.trip_id', 'vehicle.timestamp'];
const SEQUENCE = 'vehicle.current_stop_sequence';

/** `named` keeps all but the columns that give the stop; `bare` only vehicle, time and position. `everyS` thins. */
export async function scoreWashington(form: 'named' | 'bare', { withShapes = true, everyS = 0 } = {}) {
  const lastS = new Map<string, number>();
  const rows = parse(readFileSync(dataPath('wmata-2026/vehicle_positions.csv'), 'utf8')).filter(
    (row) => !(everyS && +row[TIME] - lastS.get(row[VEHICLE]) < everyS) && lastS.set(row[VEHICLE], +row[TIME]),
  );
  const isKept = (name: string) =>
    form === 'named' ? !/current_|stop_id/.test(name) : /vehicle\.vehicle\.id|timestamp|latitude|longitude/.test(name);
  const track = Papa.unparse(rows, { columns: Object.keys(rows[0]).filter(isKept) });
  const feed = dataFile('wmata-2026/gtfs.zip');
  const { 'shapes.txt': shapes, ...entries } = unzipSync(feed.bytes);
  if (!withShapes && shapes) feed.bytes = zipSync(entries, { level: 0 });
  const result = await runJob({
    track: { kind: 'files', files: [{ name: 'positions.csv', bytes: new TextEncoder().encode(track) }] },
    gtfs: { kind: 'files', files: [feed] },
  });

  const tripIds = new Set(rows.map((row) => row[TRIP]));
  const lines = strFromU8(entries['stop_times.txt']).split('\n');
  const listed = groupBy(
    parse(lines.filter((line, i) => i === 0 || tripIds.has(line.slice(0, line.indexOf(',')))).join('\n')),
    (row) => row.trip_id,
  );
  const stopTimes = rowsOf(result.layers.stop_times);
  const callsOf = groupBy(stopTimes, (call) => `${call.vehicle_id} ${call.trip_id_scheduled}`);
  const scheduledIdOf = new Map(rowsOf(result.layers.trips).map((trip) => [trip.trip_id, trip.trip_id_scheduled]));
  const positions = rowsOf(result.layers.positions);
  const counts = {
    passed: 0,
    passedWithRow: 0,
    finishing: 0,
    lastWithRow: 0,
    whole: 0,
    ownId: 0,
    otherId: 0,
    bracketed: 0,
  };
  const faults: string[] = [];

  for (const [key, own] of groupBy(rows.keys(), (row) => `${rows[row][VEHICLE]} ${rows[row][TRIP]}`)) {
    const tripId = rows[own[0]][TRIP];
    const sequences = (listed.get(tripId) ?? []).map((stop) => +stop.stop_sequence).sort((a, b) => a - b);
    const reports = own.map((row) => ({ sequence: +rows[row][SEQUENCE], timeMs: 1000 * +rows[row][TIME] }));
    const seen = reports.flatMap(({ sequence }) => sequence || []);
    const [from, to] = [Math.min(...seen), Math.max(...seen)];
    const calls = new Map((callsOf.get(key) ?? []).map((call) => [call.scheduled_stop_sequence, call]));
    // A stop was passed if the vehicle reported one before it and one after it.
    for (const sequence of sequences.filter((each) => each > from && each < to)) {
      counts.passed++;
      if (!calls.has(sequence)) {
        faults.push(`${key}: no row for stop ${sequence}`);
        continue;
      }
      counts.passedWithRow++;
      const beforeMs = Math.max(...reports.flatMap((report) => (report.sequence < sequence ? report.timeMs : [])));
      const afterMs = Math.min(...reports.flatMap((report) => (report.sequence > sequence ? report.timeMs : [])));
      const { arrival_utc: arrivalMs, departure_utc: departureMs } = calls.get(sequence);
      if (arrivalMs <= afterMs && departureMs >= beforeMs) counts.bracketed++;
    }
    if (to >= sequences.at(-2) && from < sequences.at(-3)) {
      counts.finishing++;
      if (calls.has(sequences.at(-1))) counts.lastWithRow++;
      else faults.push(`${key}: no row for its last stop`);
    }
    if (from <= sequences[1] && to >= sequences.at(-2)) {
      counts.whole++;
      const underWay = own.filter((row) => +rows[row][SEQUENCE] > sequences[1]);
      const ids = groupBy(underWay, (row) => scheduledIdOf.get(positions[row].trip_id));
      const [id] = [...ids].sort((a, b) => b[1].length - a[1].length)[0];
      if (id === tripId) counts.ownId++;
      else faults.push(`${key}: taken to be ${id}`);
      if (id && id !== tripId) counts.otherId++;
    }
  }

  // A call is foreign unless the trip that the vehicle named at about that time lists its stop.
  const reportsOf = groupBy(rows, (row) => row[VEHICLE]);
  const keys = new Set<string>();
  const foreign = stopTimes.filter((call) => {
    const key = `${call.trip_id} ${call.stop_id} ${call.scheduled_stop_sequence}`;
    const near = reportsOf
      .get(call.vehicle_id)
      .filter((row) => Math.abs(1000 * +row[TIME] - call.arrival_utc) < 600_000);
    const isListed = [...new Set(near.map((row) => row[TRIP]))].some((id) =>
      listed.get(id)?.some((stop) => stop.stop_id === call.stop_id),
    );
    return keys.size === keys.add(key).size || !isListed;
  });
  return { ...counts, calls: stopTimes.length, foreign: foreign.length, faults, result };
}
