// What a user of the package would write. scripts/check-package.mjs type-checks, bundles and runs it outside the checkout.
import { matchTrip, OmmgpsError, prepareGuide, SOURCES, type TripResult } from 'ommgps';
import { runJob, writeLayer, type Job } from 'ommgps/jobs';

function check(holds: boolean, claim: string): void {
  if (!holds) throw new Error(`It should hold that ${claim}.`);
}

async function main(): Promise<void> {
  const guide = prepareGuide(
    { name: 'line', features: [{ parts: [Float64Array.of(0, 50, 0.01, 50)], properties: {} }] },
    'route',
  );
  const timeMs = Float64Array.from({ length: 30 }, (_, second) => Date.UTC(2024, 0, 1, 0, 0, second));
  const track = { timeMs, lonDeg: timeMs.map((_, second) => 0.001 + second / 1e4), latDeg: timeMs.map(() => 50.00005) };
  const { positions }: TripResult = matchTrip({ id: 'a', track }, { guide }, { estimateLane: false });
  check(
    Math.abs(positions.latDeg[15] - 50) < 1e-6 && SOURCES[positions.source[15]] !== 'none',
    'a fix lands on the line',
  );

  // A projected file needs parts of the library that load on demand.
  const fileOf = (text: string): Job['track'] => ({
    kind: 'files',
    files: [{ name: 'a.csv', bytes: new TextEncoder().encode(text) }],
  });
  const job: Job = {
    track: fileOf('time,x,y\n2024-01-01T00:00:00Z,530000,180000\n'),
    read: { track: { crs: 27700 } },
    settings: { method: 'raw' },
  };
  const { layers } = await runJob(job);
  check(
    layers.positions !== undefined && /,-0\.128\d*,51\.50/.test([...writeLayer(layers.positions, 'csv')].join('')),
    'the grid point is in London',
  );

  const failure = await runJob({ ...job, track: fileOf('') }).catch((error: unknown) => error);
  check(failure instanceof OmmgpsError, 'both entries share one error class');
  // @ts-expect-error The typings must know the methods, or they are not worth having.
  await runJob({ ...job, settings: { method: 'guess' } }).catch(() => undefined);
  console.log('consumer works');
}

void main();
