import { mkdir, writeFile } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { OmmgpsError } from '../engine/errors';
import { msg } from '../engine/message';
import type { Notify } from '../engine/notices';
import { LAYER_SPECS } from '../reports/specs';
import { formatComparison } from '../formats/write/comparison-file';
import { compareJob } from '../pipeline/evaluate/compare';
import { sampleJob } from '../pipeline/sample';
import { createFetchRequest } from '../services/fetch-request';
import { DEFAULT_SCENARIO } from '../simulator/scenario';
import { simulate } from '../simulator/simulate';
import { readDemoFolder, type DemoFolder } from './folder';
import { startDemoServer, type DemoOptions, type DemoServer } from './server';

interface StartHost {
  /** The checkout, which holds dist/app. */
  root: string;
  workingFolder: string;
  buildPage: () => Promise<void>;
  print: (text: string) => void;
}

const DEFAULT_PORT = 8080;
const PORTS_TO_TRY = 10;
const SAMPLE_SEED = 1;
const USAGE = msg`Run "npm start", "npm start -- FOLDER", or either with "--port N" after the two dashes.`;

/** What `npm start` does: serves the page with a folder's layers, or else with the simulated sample, matched. */
export async function start(args: string[], host: StartHost): Promise<DemoServer> {
  const { folder, port } = readArguments(args);
  const { print } = host;
  const notify: Notify = ({ level, message, file }) => {
    if (level === 'warning') print(['warning', file, message].filter(Boolean).join(': '));
  };
  const path = folder ? resolve(host.workingFolder, folder) : await writeSample(join(host.root, '.cache/sample'));
  // A wrong folder is reported before the long build.
  const content = await readDemoFolder(path, notify);
  await host.buildPage();

  const json: Record<string, unknown> = {};
  const server = await listen({ ...content, json, folders: { '/': join(host.root, 'dist/app') } }, port, print);
  json['/config.json'] = pageConfig(server, content, folder && basename(path));
  if (!folder) print(await compareSample(server, notify));

  const services = [
    ...Object.keys(content.layers).map((name) => [name, server.layerUrl(name)]),
    ...(content.terrain?.grids.length ? [['terrain', server.imageUrl]] : []),
    ['results', server.resultsUrl],
  ];
  print('Local stand-ins for ArcGIS services. What you save there lasts until you stop this with Ctrl+C.');
  for (const [name, url] of services) print(`  ${name.padEnd(8)} ${url}`);
  print(
    folder
      ? 'Drop a trip’s files on the page to match it.'
      : `That trip’s files are in ${path}. The page opens on a simulated fleet.`,
  );
  print(`\nOpen ${server.url}/`);
  return server;
}

function readArguments(args: string[]): { folder?: string; port: number } {
  let parsed: { values: { port?: string }; positionals: string[] };
  try {
    parsed = parseArgs({ args, options: { port: { type: 'string' } }, allowPositionals: true });
  } catch (cause) {
    throw new OmmgpsError('bad-setting', msg`"${args.join(' ')}" is not understood.`, USAGE, { cause });
  }
  const text = parsed.values.port ?? (process.env.PORT || String(DEFAULT_PORT));
  if (!/^\d+$/.test(text) || Number(text) > 65_535) {
    throw new OmmgpsError('bad-setting', msg`"${text}" is not a port.`, msg`Give a number up to 65535, or 0 for any.`);
  }
  if (parsed.positionals.length > 1) throw new OmmgpsError('bad-setting', msg`Only one folder can be served.`, USAGE);
  return { folder: parsed.positionals[0], port: Number(text) };
}

async function writeSample(folder: string): Promise<string> {
  await mkdir(folder, { recursive: true });
  for (const { name, bytes } of await simulate(DEFAULT_SCENARIO, SAMPLE_SEED))
    await writeFile(join(folder, name), bytes);
  return folder;
}

/** Takes the next free port when the wanted one is busy or barred. */
async function listen(options: DemoOptions, wanted: number, print: StartHost['print']): Promise<DemoServer> {
  for (let port = wanted; ; port++) {
    const isLastTry = port === wanted + PORTS_TO_TRY || port > 65_535;
    try {
      const server = await startDemoServer({ ...options, port: isLastTry ? 0 : port });
      if (port !== wanted) print(`Port ${wanted} is not free, so port ${new URL(server.url).port} is used.`);
      return server;
    } catch (error) {
      if (isLastTry || !['EADDRINUSE', 'EACCES'].includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
    }
  }
}

/** The page's config.json. Without a folder's name it opens on the simulated fleet's report. */
function pageConfig(server: DemoServer, { layers, terrain }: DemoFolder, folderName?: string): object {
  const addresses = Object.keys(layers).map((name) => ({
    name,
    address: { url: server.layerUrl(name), title: name[0].toUpperCase() + name.slice(1) },
  }));
  // Raw fixes double a save, and the whole service's address still offers them.
  const saved = Object.values(LAYER_SPECS).filter(({ id }) => id !== 'raw_fixes');
  const targets = saved.map(({ id }) => [id, { url: server.targetUrl(id) }]);
  return {
    version: 1,
    // The panel marks the sample itself, and the heading would outlast it.
    title: folderName ? `OMMGPS: ${folderName}` : 'OMMGPS',
    portalUrl: server.portalUrl,
    clientId: 'ommgps-demo',
    basemap: 'none',
    layers: addresses.map(({ address }) => address),
    panel: {
      version: 1,
      inputs: {
        ...Object.fromEntries(addresses.map(({ name, address }) => [name, address])),
        ...(terrain?.grids.length && { terrain: { url: server.imageUrl, title: 'Terrain' } }),
      },
      targets: Object.fromEntries(targets),
      runSample: folderName ? false : 'fleet',
    },
  };
}

async function compareSample(server: DemoServer, notify: Notify): Promise<string> {
  const job = {
    ...(await sampleJob(SAMPLE_SEED)),
    route: { kind: 'service', url: server.layerUrl('route') },
    terrain: { kind: 'service', url: server.imageUrl },
  } as const;
  return formatComparison(await compareJob(job, { request: createFetchRequest(), notify }), 'text');
}
