// Speed against Valhalla, which is installed into .cache/ on first use. Usage: npx tsx test/bench/network-speed.ts
import { buildSync } from 'esbuild';
import { mkdtempSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { quantile } from '../../src/engine/quantile';
import { resolveSettings } from '../../src/engine/settings/table';
import { hasData } from '../shared-data';
import { kubickaCase, seattleCase } from './network-data';
import { buildTiles, setUpValhalla, VALHALLA_VERSION, valhallaMatcher } from './network-valhalla';

interface SpeedRow {
  work: string;
  /** CPU seconds, of all threads. */
  oursS: number;
  peerS?: number;
  peer: string;
  /** Wanted ratios of the peer's time to ours. */
  bar: number;
  aim: number;
  skipped?: string;
}

const LARGEST_KUBICKA = '00000032';
/** The JavaScript compiler's own threads count as CPU time, and are busy for about this many trips. */
const WARM_UPS = 15;
const AGAINST = { peer: `Valhalla ${VALHALLA_VERSION}`, bar: 3, aim: 10 };

type Engine = typeof import('../../src/engine/match') & typeof import('../../src/engine/roads/guide');

/** The engine as one bundle, as it ships. Under tsx every call between modules goes through a getter. */
function bundledEngine(): Engine {
  const root = resolve(__dirname, '../..');
  const outfile = join(root, '.cache/bench-engine.cjs');
  const contents = "export * from './src/engine/match'; export * from './src/engine/roads/guide';";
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

async function seattleRows({ matchTrip, planRoute, prepareGuide }: Engine, skipped?: string): Promise<SpeedRow[]> {
  const { roads, track } = seattleCase();
  const guide = prepareGuide(roads, 'roads');
  const input = { ...track, timeS: track.timeMs.map((timeMs) => (timeMs - track.timeMs[0]) / 1000), timed: true };
  const wholeS = await cpuSeconds(() => matchTrip({ id: 'seattle', track }, { guide }), WARM_UPS, 9);
  const pathS = await cpuSeconds(() => planRoute(guide, input, resolveSettings(), () => undefined), WARM_UPS, 9);
  const peerS = skipped
    ? undefined
    : await inScratchFolder(async (folder) => {
        buildTiles(roads, folder);
        const match = valhallaMatcher(folder, track);
        const ways = new Set(await match());
        if (ways.size < 500) throw new Error(`Valhalla matched only ${ways.size} roads, so its time means nothing.`);
        return cpuSeconds(match, 1, 5);
      });
  return [
    { work: 'Seattle at 1 s: path and `smooth` positions', oursS: wholeS, peerS, skipped, ...AGAINST },
    { work: 'Seattle at 1 s: path alone', oursS: pathS, peerS, skipped, ...AGAINST },
  ];
}

async function preparationRow({ prepareGuide }: Engine, skipped?: string): Promise<SpeedRow> {
  const { roads } = kubickaCase(LARGEST_KUBICKA);
  return {
    work: `Preparing the largest Kubicka network (${roads.features.length} lines)`,
    oursS: await cpuSeconds(() => prepareGuide(roads, 'roads'), 0, 3),
    peerS: skipped ? undefined : await inScratchFolder((folder) => buildTiles(roads, folder)),
    skipped,
    ...AGAINST,
  };
}

/** Empty without the real recordings. */
export async function networkRows(): Promise<SpeedRow[]> {
  if (!hasData) return [];
  const engine = bundledEngine();
  const skipped = setUpValhalla();
  return [...(await seattleRows(engine, skipped)), await preparationRow(engine, skipped)];
}

if (require.main === module) {
  void networkRows().then((rows) => {
    for (const { work, oursS, peerS, peer, skipped } of rows) {
      const against = peerS ? `${peer} ${peerS.toFixed(3)} s, ${(peerS / oursS).toFixed(1)}x` : `${peer}: ${skipped}`;
      console.log(`${work}: ${oursS.toFixed(3)} s; ${against}`);
    }
  });
}
