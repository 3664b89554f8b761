// RTKLIB's error on simulated trips. Usage: npx tsx test/bench/simulator.ts [SEEDS]
import { mean } from '../mean';
import { runRtklib, UNCHECKED } from '../rtklib';
import { OPEN_SKY, simulateTrip } from '../simulator/trip';

async function measure(title, overrides, options, seeds) {
  const trips = [];
  for (let seed = 1; seed <= seeds; seed++) {
    const before = process.cpuUsage();
    const { files, truth } = await simulateTrip(overrides, seed);
    const cpuS = process.cpuUsage(before).user / 1e6;
    const errorM = mean(runRtklib(files['drive.obs'], [files['drive.nav']], options).fixes.map(truth.errorM));
    trips.push({ 'mean error, m': errorM, seconds: truth.timeMs.length, 'CPU to simulate, s': cpuS });
  }
  console.log(`${title}, ${seeds} seeds`);
  for (const name of Object.keys(trips[0])) {
    const values = trips.map((trip) => trip[name]);
    const [least, average, most] = [Math.min(...values), mean(values), Math.max(...values)].map((value) =>
      value.toFixed(1),
    );
    console.log(`  ${name}: ${least} to ${most}, mean ${average}`);
  }
}

async function main() {
  await measure('Open sky', { town: OPEN_SKY }, {}, 5);
  await measure('Default scenario', {}, UNCHECKED, Number(process.argv[2] ?? 20));
}

void main();
