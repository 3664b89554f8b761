// Speed and memory, beside RTKLIB and Valhalla. Usage: npm run bench [-- berlin network rate paper fleet long]
import { spawnSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, loadavg, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { formatNumber, textTable } from '../../src/reports/evaluation/text-table';
import { drivenM, HEADER, routeText, tripRows } from '../pipeline/made-up-fleet';
import { dataPath, hasData } from '../shared-data';
import { measureProcess, medianRun, type Usage } from './measure-process';
import { networkRows } from './network-speed';

interface Row {
  work: string;
  ours?: Partial<Usage>;
  peer?: Partial<Usage>;
  result: string;
  bar: string;
  /** Undefined when it could not be measured. */
  met?: boolean;
}

const CLI = resolve(__dirname, '../../dist/cli/index.js');
const TRIP_ROWS = 4000;
const FLEET_DAY_ROWS = 9000 * 86_400;

const folder = mkdtempSync(join(tmpdir(), 'ommgps-bench-'));
const path = (name) => join(folder, name);
const ommgps = (line, ...more) => measureProcess([process.execPath, CLI, ...line.split(' '), ...more], folder);
const dataLines = (name) => readFileSync(path(name), 'latin1').match(/^[^%\n].*$/gm).length;
const under = (peakMb, limitMb) => (peakMb === undefined ? undefined : peakMb < limitMb);
const notes: string[] = [];

function writeFleet(name, trips) {
  writeFileSync(path('route.geojson'), routeText(drivenM(TRIP_ROWS) + 300));
  writeFileSync(path(name), `${HEADER}\n`);
  for (let trip = 0; trip < trips; trip++) {
    appendFileSync(path(name), `${tripRows({ id: `t${trip}`, rows: TRIP_ROWS, noiseM: 5 }, trip + 1).join('\n')}\n`);
  }
}

function berlin(): Row[] {
  const row = { work: 'Berlin RINEX, raw, every epoch, whole process', bar: '2x rnx2rtkp (aim 5x)' };
  if (!hasData) return [{ ...row, result: 'skipped: no real data' }];
  const [obs, nav, options] = ['drive.obs', 'brdc1580.16n', 'rtklib.conf'].map((name) => dataPath(`berlin/${name}`));
  const hasRtklib = !spawnSync('rnx2rtkp', ['-?']).error;
  const pairs = Array.from({ length: 9 }, () => ({
    ours: ommgps('match --method raw --interval 0 --out raw.csv --obs', obs, '--nav', nav),
    peer: hasRtklib
      ? measureProcess(['rnx2rtkp', '-k', options, '-y', '0', '-o', 'out.pos', obs, nav], folder)
      : undefined,
  }));
  const ours = medianRun(pairs.map((pair) => pair.ours));
  if (!hasRtklib) return [{ ...row, ours, result: 'peer skipped: no rnx2rtkp' }];
  const peer = medianRun(pairs.map((pair) => pair.peer));
  const bare = medianRun(pairs.map(() => measureProcess([process.execPath, '-e', '0'], folder)));
  notes.push(
    `Berlin: ${dataLines('raw.csv') - 1} rows from us and ${dataLines('out.pos')} from RTKLIB. Node alone starts in ${bare.wallS.toFixed(3)} s.`,
  );
  const result = `${formatNumber(peer.wallS / ours.wallS)}x (${formatNumber(peer.cpuS / ours.cpuS)}x by CPU)`;
  return [{ ...row, ours, peer, result, met: peer.wallS / ours.wallS >= 2 }];
}

async function network(): Promise<Row[]> {
  if (!hasData) return [{ work: 'Road networks', result: 'skipped: no real data', bar: '3x Valhalla (aim 10x)' }];
  return (await networkRows()).map(({ work, oursS, peerS, peer, bar, aim, skipped }) => ({
    work: work.replaceAll('`', ''),
    ours: { cpuS: oursS },
    peer: { cpuS: peerS },
    result: peerS ? `${formatNumber(peerS / oursS)}x` : `peer skipped: ${skipped}`,
    bar: `${bar}x ${peer} (aim ${aim}x)`,
    met: peerS ? peerS / oursS >= bar : undefined,
  }));
}

function rate(): Row[] {
  writeFleet('rate.csv', 25);
  const { stdout } = measureProcess(
    [process.execPath, join(__dirname, 'smooth-rate.mjs'), 'rate.csv', 'route.geojson'],
    folder,
  );
  const perS = Math.round(Number(stdout));
  const work = 'smooth on a route, coordinates and odometer, one thread';
  return [
    {
      work,
      ours: { cpuS: (25 * TRIP_ROWS) / perS },
      result: `${perS} epochs/s`,
      bar: '50,000 (aim 200,000)',
      met: perS >= 50_000,
    },
  ];
}

function paper(): Row[] {
  const drives = ['a', 'b', 'c', 'd'];
  drives.forEach((name, index) => {
    ommgps(`simulate --seed ${101 + index} --out ${name}`);
    for (const unused of ['truth.csv', 'roads.geojson', 'stops.geojson']) rmSync(path(`${name}/${unused}`));
  });
  const ours = medianRun([1, 2, 3].map(() => ommgps(`match ${drives.join(' ')} --lane-offset 5 --out paper.csv`)));
  const work = `${dataLines('paper.csv') - 1} simulated positions from pseudoranges, smooth, whole process`;
  return [{ work, ours, result: `${formatNumber(ours.wallS)} s`, bar: '5 s (aim 1 s)', met: ours.wallS <= 5 }];
}

function fleet(): Row[] {
  const [small, large] = [25, 250].map((trips) => {
    writeFleet('fleet.csv', trips);
    return ommgps('match --track fleet.csv --route route.geojson --out fleet-out.csv');
  });
  const growth = large.wallS / small.wallS;
  notes.push(
    `A day of 9,000 buses at 1 Hz, at the million rows' rate: ${formatNumber((FLEET_DAY_ROWS / 1e6 / 3600) * large.cpuS)} CPU hours.`,
  );
  return [
    { work: 'A fleet file of 100,000 rows, whole process', ours: small, result: '', bar: '' },
    {
      work: `A fleet file of ${dataLines('fleet-out.csv') - 1} rows, whole process`,
      ours: large,
      result: `${formatNumber(growth)}x the time`,
      bar: 'under 1 GB, at most 12x',
      met: growth <= 12 && under(large.peakMb, 1000),
    },
  ];
}

function long(): Row[] {
  writeFileSync(path('long.geojson'), routeText(50_000));
  writeFileSync(
    path('long.csv'),
    [HEADER, ...tripRows({ id: 'day', rows: 18 * 3600, noiseM: 5, shuttleM: 50_000 })].join('\n'),
  );
  const ours = ommgps('match --track long.csv --route long.geojson --out long-out.csv');
  const work = 'One 18-hour trip on a 50 km route, whole process';
  return [
    { work, ours, result: `${formatNumber(ours.peakMb, 0)} MB`, bar: 'under 500 MB', met: under(ours.peakMb, 500) },
  ];
}

async function main() {
  const parts = { berlin, network, rate, paper, fleet, long };
  const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(parts);
  console.log(
    `${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.version}, load ${loadavg()[0].toFixed(1)}\n`,
  );
  const rows: Row[] = [];
  for (const name of chosen) {
    if (!(name in parts)) throw new Error(`Choose from ${Object.keys(parts).join(', ')}.`);
    console.error(`Measuring ${name}...`);
    rows.push(...(await parts[name]()));
  }
  const figures = (usage?: Partial<Usage>) => [
    formatNumber(usage?.cpuS, 3),
    formatNumber(usage?.wallS, 3),
    formatNumber(usage?.peakMb, 0),
  ];
  const lines = rows.map(({ work, ours, peer, result, bar, met }) => [
    work,
    result,
    bar,
    met === undefined ? '' : met ? 'met' : 'MISSED',
    ...figures(ours),
    ...figures(peer),
  ]);
  const heads = ['work', 'result', 'bar', '', 'CPU s', 'clock s', 'peak MB', 'peer CPU s', 'clock s', 'peak MB'];
  console.log(
    [
      textTable([heads, ...lines], 4),
      '',
      'Whole processes are judged by the clock, so keep the machine idle. The rest is judged by CPU time.',
      'Tracks without a place name are made up.',
      ...notes,
    ].join('\n'),
  );
}

main().finally(() => rmSync(folder, { recursive: true }));
