import { utcToGpsS } from '../../../src/engine/geodesy/time';
import { readTrips } from '../../../src/formats/inputs/read-trips';
import { textFile } from '../tracks/reading';
import { cellOf, fleetFixes, isoOf, MADRID, motionOf, seeded, START_MS, trueMotion } from './drive';

/** For a longer search: FUZZ_RUNS=5000 FUZZ_SEED=2 npx jest any-layout */
const [RUNS, SEED] = [Number(process.env.FUZZ_RUNS ?? 60), Number(process.env.FUZZ_SEED ?? 1)];

const NAMES = {
  time: ['time', 'timestamp', 'gps_time', 'datetime', 'recorded_at', 'server_time', 'poll_time', 'Zeit'],
  lon: ['lon', 'longitude', 'x'],
  lat: ['lat', 'latitude', 'y'],
  vehicle: ['vehicle_id', 'bus', 'device', 'id', 'unit'],
  odometer: ['odometer', 'distance', 'gps_odometer', 'mileage'],
  other: ['stop_id', 'route', 'speed', 'heading', 'z', 'operator', 'seq'],
};
const NONSENSE = ['f1', 'col_b', 'kx', 'Wert2', 'attr7', 'q', 'zzz', 'field_9', 'aux', 'm3', 'p_4', 'extra'];

const TIME_FORMS = [
  isoOf,
  (timeMs) => isoOf(timeMs + 7_200_000).replace('Z', '+02:00'),
  (timeMs) => timeMs / 1000,
  (timeMs) => timeMs,
  (timeMs) => utcToGpsS(timeMs),
  (timeMs) => timeMs / 1000 - 978_307_200,
];

/** Each is the kind of name that it would usually have, and its cell. */
const decoys = (between) => [
  ['time', (fix) => isoOf(Math.ceil(fix.timeMs / 30_000) * 30_000)],
  ['time', (fix) => isoOf(Math.floor(fix.timeMs / 3_600_000) * 3_600_000)],
  ['time', (fix) => isoOf(fix.timeMs + 1000 * between(1, 9))],
  ['time', () => isoOf(START_MS + 9e7)],
  ['odometer', (fix) => fix.gpsOdometerM],
  ['other', (fix) => `${fix.vehicle}-s${Math.floor(fix.i / 10)}`],
  ['other', () => between(4, 12)],
  ['other', () => (between(-300, 300) / 100).toFixed(2)],
  ['other', () => 'EMT'],
];

function drawLayout(between, fixes) {
  const oneOf = (items) => items[between(0, items.length - 1)];
  const timeForm = oneOf(TIME_FORMS);
  const columns = [
    ['time', (fix) => timeForm(fix.timeMs)],
    ['lon', (fix) => fix.lon],
    ['lat', (fix) => fix.lat],
    ['vehicle', (fix) => fix.vehicle],
    ['odometer', (fix) => fix.odometerM],
    ...decoys(between).filter(() => between(0, 2) === 0),
  ]
    .map(([kind, cell]) => ({ kind, cell, place: between(0, 1000) }))
    .sort((a, b) => a.place - b.place);
  const names = [];
  for (const { kind } of columns) {
    // A name is a fitting one, one that says nothing, or one that belongs to something else.
    const pool = oneOf([NAMES[kind], NAMES[kind], NONSENSE, Object.values(NAMES).flat()]);
    const unused = (name) => !names.includes(name);
    names.push(oneOf(pool.some(unused) ? pool.filter(unused) : NONSENSE.filter(unused)));
  }
  const ordered = oneOf([fixes, fixes.toReversed(), fixes.toSorted((a, b) => a.vehicle.localeCompare(b.vehicle))]);
  const rows = ordered.map((fix) => columns.map(({ cell }) => cellOf(cell(fix))));
  const padded = (row) =>
    row
      .map((cell) => cell.padEnd(28))
      .join('')
      .trimEnd();
  const text = oneOf([
    () => [names, ...rows].map((row) => row.join()).join('\n'),
    () => [names, ...rows].map((row) => row.join('\t')).join('\r\n'),
    () => rows.map((row) => row.join(';')).join('\n'),
    () => [names, names.map(() => '-'.repeat(27)), ...rows].map(padded).join('\n'),
    () => JSON.stringify(rows.map((row) => Object.fromEntries(names.map((name, c) => [name, row[c]])))),
  ])();
  return `${text}\n`;
}

it('gives the clean result or a question for one drive in any layout, under any names', async () => {
  const stalled = new Map();
  const fixes = fleetFixes({ vehicles: 2, outage: true }).map((fix) => {
    if (!Number.isNaN(fix.lon)) stalled.set(fix.vehicle, fix.odometerM - 9000);
    return { ...fix, gpsOdometerM: stalled.get(fix.vehicle) };
  });
  const odometers = ['K17', 'K21'].map((id) =>
    fixes.filter(({ vehicle }) => vehicle === id).map((fix) => fix.odometerM),
  );
  const clean = JSON.stringify([trueMotion(fixes), odometers]);
  // What a job with roads and a log of that day would know.
  const periods = [{ startMs: START_MS, endMs: START_MS + 600_000 }];
  const witnesses = { bounds: async () => MADRID, periods: async () => periods, missedLines: true };

  const outcomes = { clean: 0, asked: 0, different: [] };
  for (let run = 0; run < RUNS; run++) {
    const text = drawLayout(seeded(1e6 * SEED + run), fixes);
    try {
      const { trips, recognised } = await readTrips([textFile(text)], {}, () => undefined, witnesses);
      const counted = trips.map(({ track }) => [...(track.odometerM ?? [])]).sort((a, b) => a[0] - b[0]);
      if (JSON.stringify([motionOf(trips), counted]) === clean) outcomes.clean++;
      else
        outcomes.different.push(
          `${run}: ${JSON.stringify([recognised[0].columns, recognised[0].tripFields])}\n${text.replace(/-{3,}| {2,}/g, ' ').slice(0, 500)}`,
        );
    } catch (error) {
      if (error.code === 'ambiguous') outcomes.asked++;
      else outcomes.different.push(`${run}: ${error.message}\n${text.slice(0, 400)}`);
    }
  }
  if (process.env.FUZZ_RUNS) console.log({ ...outcomes, different: outcomes.different.length });
  expect(outcomes.different.slice(0, 25)).toEqual([]);
  expect(outcomes.asked).toBeLessThan(RUNS / 10);
}, 600_000);
