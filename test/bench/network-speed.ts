// Speed against Valhalla, which is installed into .cache/ on first use. A part of speed.ts.
import { buildSync } from 'esbuild';
import { mkdtempSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { quantile } from '../../src/engine/quantile';
import { kubickaCase, seattleCase } from './network-data';
import { buildTiles, setUpValhalla, VALHALLA_VERSION, valhallaMatcher } from './network-valhalla';
import { times, type Row } from './speed/row';

const LARGEST_KUBICKA = '00000032';
/** The JavaScript compiler's own threads count as CPU time, and are busy for about this many trips. */
const WARM_UPS = 40;
/** A shared machine's speed changes from second to second, so the two take turns. */
const TURNS = 11;

type Engine = typeof import('../../src/engine');

/** The engine as one bundle, as it ships. Under tsx every call between modules goes through a getter. */
function bundledEngine(): Engine {
  const root = resolve(__dirname, '../..');
  const outfile = join(root, '.cache/bench-engine.cjs');
  const contents = "export * from './src/engine';";
  buildSync({ stdin: { contents, resolveDir: root }, bundle: true, platform: 'node', outfile });
  return createRequire(outfile)(outfile);
}

/** The median CPU time of some runs. Those that come first warm up, as the first trips of a fleet do. */
async function cpuSeconds(work: () => unknown, warmUps: number, runs: number) {
  const seconds = [];
  for (let run = 0; run < warmUps + runs; run++) {
    const before = process.cpuUsage();
    await work();
    const { user, system } = process.cpuUsage(before);
    if (run >= warmUps) seconds.push((user + system) / 1e6);
  }
  return quantile(seconds, 0.5);
}

async function inScratchFolder<Result>(work: (folder: string) => Promise<Result> | Result) {
  const folder = mkdtempSync(join(tmpdir(), 'ommgps-valhalla-'));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function rowOf(work: string, oursS: number, peerS: number | undefined, skipped?: string, bar?: number): Row {
  return {
    work: `${work}, CPU time against Valhalla ${VALHALLA_VERSION}`,
    ours: { cpuS: oursS },
    peer: { cpuS: peerS },
    result: peerS ? times(peerS / oursS) : `peer skipped: ${skipped}`,
    bar: bar && `${bar}x`,
    met: peerS && bar && peerS / oursS >= bar,
  };
}

export async function seattleRows(): Promise<Row[]> {
  const { matchTrip, prepareGuide } = bundledEngine();
  const skipped = setUpValhalla();
  const { roads, track } = seattleCase();
  const guide = prepareGuide(roads, 'roads');
  const work = 'Seattle at 1 s, path and smooth positions';
  const ours = () => matchTrip({ id: 'seattle', track }, { guide });
  if (skipped) return [rowOf(work, await cpuSeconds(ours, WARM_UPS, 9), undefined, skipped, 4)];
  return inScratchFolder(async (folder) => {
    buildTiles(roads, folder);
    const peer = valhallaMatcher(folder, track);
    const ways = new Set(await peer());
    if (ways.size < 500) throw new Error(`Valhalla matched only ${ways.size} roads, so its time means nothing.`);
    const turns = [];
    for (let turn = 0; turn < TURNS; turn++)
      turns.push([await cpuSeconds(ours, turn === 0 ? WARM_UPS : 1, 5), await cpuSeconds(peer, 1, 3)]);
    const [oursS, peerS] = turns.sort((a, b) => a[1] / a[0] - b[1] / b[0])[TURNS >> 1];
    return [rowOf(work, oursS, peerS, skipped, 4)];
  });
}

export async function kubickaRows(): Promise<Row[]> {
  const { prepareGuide } = bundledEngine();
  const skipped = setUpValhalla();
  const { roads } = kubickaCase(LARGEST_KUBICKA);
  const oursS = await cpuSeconds(() => prepareGuide(roads, 'roads'), 0, 3);
  const peerS = skipped ? undefined : await inScratchFolder((folder) => buildTiles(roads, folder));
  return [rowOf(`Preparing the largest Kubicka network (${roads.features.length} lines)`, oursS, peerS, skipped)];
}
