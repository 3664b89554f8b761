// CPU time to read and solve a long recording, cold and warm. Usage: npx tsx test/bench/gnss.ts
import { loadGeoid } from '../../src/formats/terrain/geoid';
import { boundsOf, padBounds } from '../../src/engine/geodesy/bounds';
import { readTerrain } from '../../src/formats/inputs/read-terrain';
import { readGnss, simulateTrip, solve } from '../simulator/trip';

function timed(work) {
  const before = process.cpuUsage();
  const result = work();
  const { user, system } = process.cpuUsage(before);
  return [result, Math.round((user + system) / 1000)];
}

async function main() {
  const { files, truth } = await simulateTrip({ receiver: { intervalS: 0.25 } });
  const area = [padBounds(boundsOf(truth.lonDeg, truth.latDeg), 500)];
  const terrain = await readTerrain([files['terrain.tif']], area, {}, () => undefined);
  const ground = { terrain, geoid: await loadGeoid() };
  for (const run of ['cold', 'warm']) {
    const [gnss, readMs] = timed(() => readGnss(files['drive.obs'], files['drive.nav']));
    const [, solveMs] = timed(() => solve(gnss, ground));
    const epochs = gnss.observations.gpsTimeS.length;
    console.log(`${run}: ${epochs} simulated epochs read in ${readMs} ms, solved with height aiding in ${solveMs} ms`);
  }
}

void main();
