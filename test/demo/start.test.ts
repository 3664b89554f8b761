import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { start } from '../../src/demo/start';
import { migrateConfig } from '../../src/panel/config';
import { dataPath, describeWithData } from '../shared-data';

let root;
let printed;
const servers = [];
beforeEach(() => {
  root = mkdtempSync(join(tmpdir(), 'ommgps-start-'));
  printed = '';
  for (const folder of ['dist/app', 'town', 'empty']) mkdirSync(join(root, folder), { recursive: true });
  writeFileSync(join(root, 'dist/app/index.html'), 'the page');
  writeFileSync(join(root, 'town/Route.geojson'), '{"type":"LineString","coordinates":[[13.4,52.5],[13.5,52.5]]}');
});
afterEach(async () => {
  for (const server of servers.splice(0)) await server.close();
  rmSync(root, { recursive: true });
});

async function started(...args) {
  const host = {
    root,
    workingFolder: root,
    buildPage: async () => undefined,
    print: (text) => (printed += `${text}\n`),
  };
  servers.push(await start(['--port', '0', ...args], host));
  const server = servers.at(-1);
  return { server, panel: migrateConfig((await (await fetch(`${server.url}/config.json`)).json()).panel) };
}

it('matches the simulated sample through the services, and opens the page on the fleet’s report', async () => {
  const { server, panel } = await started();
  expect(printed).toMatch(/SIMULATED[^]*smooth[^]*Open http:\/\/127.0.0.1:\d+\/\n$/);
  expect(server.calls.map((call) => call.operation)).toEqual(expect.arrayContaining(['query', 'exportImage']));
  expect(panel).toMatchObject({
    runSample: 'fleet',
    inputs: { route: { url: server.layerUrl('route') }, terrain: { url: server.imageUrl } },
  });
  expect(await (await fetch(server.url)).text()).toBe('the page');
});

it('serves what a folder has, on another port when its own is busy', async () => {
  const { port } = new URL((await started('town')).server.url);
  const { server, panel } = await started('town', '--port', port);
  expect(printed).toContain(`Port ${port} is not free`);
  expect(panel.inputs).toEqual({ route: { url: server.layerUrl('route'), title: 'Route' } });
  expect(panel.runSample).toBe(false);
});

it.each([
  [['nowhere'], 'not a folder'],
  [['empty'], 'no route, roads, stops or terrain'],
  [['town', 'town'], 'Only one folder'],
  [['--port', 'x'], 'not a port'],
  [['--what'], 'not understood'],
])('explains %j', async (args, problem) => {
  await expect(started(...args)).rejects.toThrow(problem);
});

describeWithData('the Berlin folder', () => {
  it('gives route, roads and terrain', async () => {
    const { server, panel } = await started(dataPath('berlin'));
    expect(Object.keys(panel.inputs).sort()).toEqual(['roads', 'route', 'terrain']);
    expect(server.features(server.layerUrl('roads'))).toHaveLength(209);
  });
});
