import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import type { LineSet } from '../../src/engine/features';
import type { Track } from '../../src/engine/trip';

const PACKAGE = '@valhallajs/valhallajs';
export const VALHALLA_VERSION = '3.9.2';
const HOME = resolve(__dirname, '../../.cache/valhalla');
const PACKAGE_DIR = join(HOME, 'node_modules', PACKAGE);
const TILE_BUILDER = join(PACKAGE_DIR, process.platform, process.arch, 'valhalla_build_tiles');

/** Installs Valhalla if need be. Returns why it cannot be run, or undefined when it can. */
export function setUpValhalla(): string | undefined {
  const missing = ['osmium', 'python3', 'bash'].filter((tool) => spawnSync(tool, ['--version']).status !== 0);
  if (missing.length > 0) return `needs ${missing.join(' and ')}`;
  if (!existsSync(PACKAGE_DIR)) {
    mkdirSync(HOME, { recursive: true });
    writeFileSync(join(HOME, 'package.json'), '{"private":true}');
    const install = ['install', '--prefix', HOME, '--no-audit', '--no-fund', `${PACKAGE}@${VALHALLA_VERSION}`];
    if (spawnSync('npm', install, { stdio: ['ignore', 2, 2] }).status !== 0) return `could not install ${PACKAGE}`;
  }
  return existsSync(TILE_BUILDER) ? undefined : `${PACKAGE} has no build for this platform`;
}

/** Valhalla's defaults, in process and on one thread, with no statistics host and nothing bound to the network. */
function configFor(folder: string) {
  const config = JSON.parse(
    execFileSync('python3', [join(PACKAGE_DIR, 'valhalla_build_config')], { encoding: 'utf8' }),
  );
  delete config.statsd;
  delete config.additional_data;
  config.httpd.service.listen = 'tcp://127.0.0.1:8002';
  config.logging.type = '';
  for (const [name, value] of Object.entries(config.mjolnir)) {
    if (String(value).startsWith('/')) config.mjolnir[name] = join(folder, 'absent', name);
  }
  Object.assign(config.mjolnir, {
    tile_dir: join(folder, 'tiles'),
    hierarchy: false,
    shortcuts: false,
    concurrency: 1,
  });
  Object.assign(config.service_limits.trace, { max_distance: 1e7, max_shape: 1e6 });
  return config;
}

/** The layer in osmium's OPL text form. Two one-way features on top of each other become one two-way street. */
function asOpl({ features }: LineSet): string {
  const nodes = new Map<string, number>();
  const ways = new Map<string, boolean>();
  for (const { parts, properties } of features) {
    const refs = Array.from({ length: parts[0].length / 2 }, (_, i) => {
      const place = `x${parts[0][2 * i].toFixed(7)} y${parts[0][2 * i + 1].toFixed(7)}`;
      if (!nodes.has(place)) nodes.set(place, nodes.size + 1);
      return `n${nodes.get(place)}`;
    });
    const reverse = refs.toReversed().join();
    if (ways.has(reverse)) ways.set(reverse, false);
    else ways.set(refs.join(), properties.oneway === 1);
  }
  return [
    ...[...nodes].map(([place, id]) => `n${id} ${place}\n`),
    ...[...ways].map(([refs, oneway], i) => `w${i + 1} Thighway=tertiary${oneway ? ',oneway=yes' : ''} N${refs}\n`),
  ].join('');
}

/** Builds tiles in an empty folder, and returns the CPU seconds that the tile builder took. */
export function buildTiles(roads: LineSet, folder: string): number {
  const [opl, pbf, config] = ['roads.opl', 'roads.osm.pbf', 'config.json'].map((name) => join(folder, name));
  writeFileSync(opl, asOpl(roads));
  execFileSync('osmium', ['cat', opl, '-o', pbf]);
  writeFileSync(config, JSON.stringify(configFor(folder)));
  // The last line of `times` is the user and system time of the shell's children.
  const script = '"$0" -c "$1" "$2" >/dev/null && times';
  const env = { ...process.env, LC_ALL: 'C' };
  const times = execFileSync('bash', ['-c', script, TILE_BUILDER, config, pbf], { encoding: 'utf8', cwd: folder, env });
  return [...times.matchAll(/(\d+)m([\d.]+)s/g)].slice(-2).reduce((sumS, [, m, s]) => sumS + 60 * +m + +s, 0);
}

/** A function that matches the track on the tiles in the folder, and returns the ids of the ways driven. */
export function valhallaMatcher(folder: string, track: Track): () => Promise<number[]> {
  const { Actor } = createRequire(join(HOME, 'package.json'))(PACKAGE);
  const actor = new Actor(readFileSync(join(folder, 'config.json'), 'utf8'));
  const request = JSON.stringify({
    shape: Array.from(track.timeMs, (timeMs, i) => ({
      lon: track.lonDeg[i],
      lat: track.latDeg[i],
      time: timeMs / 1000,
    })),
    costing: 'auto',
    shape_match: 'map_snap',
    filters: { attributes: ['edge.way_id', 'matched.point'], action: 'include' },
  });
  return async () => (await actor.traceAttributes(request)).edges.map((edge) => edge.way_id);
}
