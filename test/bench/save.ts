// Times the save of a fleet's positions and raw fixes to a stand-in that answers after 100 ms.
// Usage: npx tsx test/bench/save.ts [CLI ...]   Each CLI is a built dist/cli/index.js; this checkout's unless given.
// With several, each saves over what the one before it left, and then to an empty service.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startDemoServer, type DemoServer } from '../../src/demo/server';
import { drivenM, fleetText, routeText } from '../pipeline/made-up-fleet';

const [TRIPS, ROWS_A_TRIP] = [70, 1469];
const folder = mkdtempSync(join(tmpdir(), 'ommgps-save-'));
const [track, route] = [join(folder, 'fleet.csv'), join(folder, 'route.geojson')];

/** From the first query, which is the save's first request after the targets are opened, to the end. */
async function timeSave(label: string, cli: string, server: DemoServer, flags: string[] = []) {
  server.calls.length = 0;
  const targets = ['--out', server.targetUrl('positions'), '--fixes-out', server.targetUrl('raw_fixes')];
  const child = spawn(process.execPath, [cli, 'match', '--track', track, '--route', route, ...targets, ...flags], {
    stdio: 'ignore',
    cwd: folder,
  });
  let startMs: number | undefined;
  const watch = setInterval(
    () => server.calls.some(({ operation }) => operation === 'query') && (startMs ??= Date.now()),
    10,
  );
  const [status] = await once(child, 'exit');
  clearInterval(watch);
  const held = (['positions', 'raw_fixes'] as const).map((id) => server.features(server.targetUrl(id)));
  const distinct = held.map(
    (features) => new Set(features.map(({ attributes }) => `${attributes.trip_id} ${attributes.time_utc}`)).size,
  );
  const edits = server.calls.filter(({ operation }) => operation === 'applyEdits').length;
  console.log(
    `${cli}, ${label}: ${((Date.now() - startMs!) / 1000).toFixed(1)} s, ${edits} edits of ${server.calls.length} requests, exit ${status}; ` +
      `holds ${held.map(({ length }) => length).join(' + ')} features, ${distinct.join(' + ')} distinct`,
  );
}

async function main() {
  const plans = Array.from({ length: TRIPS }, (_, i) => ({ id: `bus-${i}`, rows: ROWS_A_TRIP, startS: 600 * i }));
  writeFileSync(track, fleetText(plans));
  writeFileSync(route, routeText(drivenM(ROWS_A_TRIP) + 300));
  const clis = process.argv.length > 2 ? process.argv.slice(2) : [join(__dirname, '../../dist/cli/index.js')];
  let server: DemoServer | undefined;
  for (const cli of clis) {
    if (server) await timeSave('over the earlier save', cli, server, ['--lane-offset', '3']);
    await server?.close();
    server = await startDemoServer({ delayMs: 100, maxRecordCount: 2000 });
    await timeSave('to empty layers', cli, server);
  }
  await server?.close();
}

main().finally(() => rmSync(folder, { recursive: true }));
