// Speed and memory on real recordings, beside the release, RTKLIB and Valhalla.
// Usage: npm run bench [-- release memory threads seattle kubicka whampoa one-file seven-files] [--scale 0.2]
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, loadavg, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { formatNumber, textTable } from '../../src/reports/evaluation/text-table';
import { DATA_DIR, hasData } from '../shared-data';
import { kubickaRows, seattleRows } from './network-speed';
import { againstRelease, memory, month, threads } from './speed/fleets';
import type { Usage } from './speed/measure-process';
import type { Bench, Row } from './speed/row';
import { whampoa } from './speed/whampoa';

const PARTS: Record<string, (bench: Bench) => Row[] | Promise<Row[]>> = {
  release: againstRelease,
  memory,
  threads,
  seattle: seattleRows,
  kubicka: kubickaRows,
  whampoa,
  'one-file': (bench) => month(bench, 1),
  'seven-files': (bench) => month(bench, 7),
};

function tableOf(rows: Row[]): string {
  const figures = (usage?: Partial<Usage>) => [
    formatNumber(usage?.cpuS, 3),
    formatNumber(usage?.wallS, 3),
    formatNumber(usage?.peakMb, 0),
  ];
  const lines = rows.map(({ work, ours, peer, result = '', bar = '', met }) => [
    work,
    result,
    bar,
    met === undefined ? '' : met ? 'met' : 'MISSED',
    ...figures(ours),
    ...figures(peer),
  ]);
  const heads = ['work', 'result', 'bar', '', 'CPU s', 'clock s', 'peak MB', 'against: CPU s', 'clock s', 'peak MB'];
  return textTable([heads, ...lines], 4);
}

async function main() {
  const { values, positionals } = parseArgs({ options: { scale: { type: 'string' } }, allowPositionals: true });
  const chosen = positionals.length > 0 ? positionals : Object.keys(PARTS);
  if (chosen.some((name) => !(name in PARTS))) throw new Error(`Choose from ${Object.keys(PARTS).join(', ')}.`);
  if (!hasData) throw new Error(`The real recordings are not at ${DATA_DIR}. Set OMMGPS_DATA.`);
  console.log(
    `${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.version}, load ${loadavg()[0].toFixed(1)}\n`,
  );

  const bench = { folder: mkdtempSync(join(tmpdir(), 'ommgps-bench-')), scale: Number(values.scale ?? 1), notes: [] };
  const rows: Row[] = [];
  try {
    for (const name of chosen) {
      console.error(`Measuring ${name}...`);
      rows.push(...(await PARTS[name](bench)));
    }
  } finally {
    rmSync(bench.folder, { recursive: true });
    console.log([tableOf(rows), '', 'Figures by the clock need an idle machine.', ...bench.notes].join('\n'));
  }
}

void main();
