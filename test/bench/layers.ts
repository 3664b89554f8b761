// Times the reporting layers and the writers on a made-up fleet: npx tsx test/bench/layers.ts [ROWS]
import { SOURCE } from '../../src/engine/positions';
import { buildLayers } from '../../src/reports/layers';
import { LAYER_SPECS } from '../../src/reports/specs';
import { OUTPUT_FORMATS, writeLayer } from '../../src/formats/write/write-layer';
import { at, drive } from '../reports/drives';

const ROWS_A_TRIP = 500;
const ROUTES = 50;
const tripCount = Math.round(Number(process.argv[2] ?? 1e6) / ROWS_A_TRIP);

/** A winding route of 20 km, a position every 5 s, five input columns, and trips interleaved as in a fleet's log. */
function tripOf(number) {
  const northM = 300 * (number % ROUTES);
  const corners = Array.from({ length: 501 }, (_, i) => [40 * i, northM + 20 * Math.sin(i / 3)]);
  const steps = Array.from({ length: ROWS_A_TRIP }, (_, i) => [
    5 * i,
    40 * i + Math.sin(i),
    i % 50 < 45 ? 'fused' : 'odometer',
  ]);
  const { result } = drive(corners, steps.with(0, [0, 0, 'fused']), { tripId: `trip ${number}` });
  const { positions } = result;
  result.path[0].roadId = `route ${number % ROUTES}`;
  positions.trackRow.set(steps.map((_, i) => i));
  positions.rawLonDeg.set(
    positions.lonDeg.map((lonDeg, i) => (positions.source[i] === SOURCE.fused ? lonDeg + 1e-5 : NaN)),
  );
  positions.rawLatDeg.set(positions.latDeg);
  for (const name of ['speedMps', 'headingDeg', 'sigmaM', 'offsetM', 'odometerFactor'])
    positions[name].set(steps.map((_, i) => 5 + Math.cos(i)));
  const names = ['vehicle', 'block', 'meters', 'hdop', 'status'];
  const cells = [
    () => `bus ${number % 9}`,
    () => '0041',
    (i) => String(40 * i),
    (i) => (i % 2 ? '1.0' : '1.2'),
    () => 'ok',
  ];
  const attributes = { names, columns: cells.map((cellOf) => steps.map((_, i) => cellOf(i))) };
  return { trip: { attributes, inputOrder: Uint32Array.from(steps, (_, i) => i * tripCount + number) }, result };
}

function timed(label, work) {
  const before = process.cpuUsage();
  const outcome = work();
  const { user, system } = process.cpuUsage(before);
  console.log(`${label.padEnd(24)}${((user + system) / 1e6).toFixed(2).padStart(7)} s CPU`);
  return outcome;
}

const matched = Array.from({ length: tripCount }, (_, number) => tripOf(number));
const features = Array.from({ length: 60 * ROUTES }, (_, i) => ({
  ...at(333 * (i % 60), 300 * Math.floor(i / 60) + 20 * Math.sin((333 * (i % 60)) / 120) - 6),
  properties: {},
}));
console.log(`${tripCount * ROWS_A_TRIP} rows in ${tripCount} trips, ${features.length} stops`);
for (const id of Object.keys(LAYER_SPECS).filter((name) => name !== 'beacon_errors')) {
  const layer = timed(id, () => buildLayers(matched, { layers: [id], stops: { name: 'stops', features } })[id]);
  if (id !== 'positions') continue;
  for (const format of Object.keys(OUTPUT_FORMATS)) {
    timed(`  written as ${format}`, () => {
      let bytes = 0;
      for (const chunk of writeLayer(layer, format)) bytes += Buffer.byteLength(chunk);
      return bytes;
    });
  }
}
console.log(`peak memory ${Math.round(process.resourceUsage().maxRSS / 1024)} MB, the matched trips included`);
