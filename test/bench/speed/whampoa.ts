import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { dataPath } from '../../shared-data';
import { measureProcess, medianRun } from './measure-process';
import { ommgps, times, type Bench, type Row } from './row';

const FILES = ['drive.obs', 'gps.nav', 'beidou.nav'];
const MATCH = 'match --method raw --interval 0 --out raw.csv --obs drive.obs --nav gps.nav beidou.nav';
const RUNS = 41;
/** RTKLIB's bits for GPS and BeiDou, which are the systems that have ephemeris here. */
const SYSTEMS = 1 + 32;

/** Single-point fixes from the same unpacked RINEX, with the same mask and atmosphere. */
export function whampoa(bench: Bench): Row[] {
  const { folder, notes } = bench;
  const row = { work: 'Whampoa RINEX, raw, whole process, by the clock against RTKLIB', bar: '2x' };
  if (spawnSync('rnx2rtkp', ['-?']).error) return [{ ...row, result: 'skipped: no rnx2rtkp' }];
  for (const name of FILES)
    writeFileSync(join(folder, name), gunzipSync(readFileSync(dataPath(`drives/hk-whampoa/${name}.gz`))));
  const options = readFileSync(dataPath('berlin/rtklib.conf'), 'utf8').replace(/(?<=pos1-navsys *=)\d+/, `${SYSTEMS}`);
  writeFileSync(join(folder, 'rtklib.conf'), options);

  const pairs = Array.from({ length: RUNS }, () => ({
    ours: measureProcess(ommgps(MATCH), folder),
    peer: measureProcess(['rnx2rtkp', '-k', 'rtklib.conf', '-y', '0', '-o', 'out.pos', ...FILES], folder),
  }));
  const [ours, peer] = [medianRun(pairs.map((pair) => pair.ours)), medianRun(pairs.map((pair) => pair.peer))];
  const lines = (name) => readFileSync(join(folder, name), 'latin1').match(/^[^%\n].*$/gm).length;
  notes.push(`Whampoa: ${lines('raw.csv') - 1} rows from us and ${lines('out.pos')} from RTKLIB.`);
  const ratio = peer.wallS / ours.wallS;
  return [{ ...row, ours, peer, result: `${times(ratio)} (${times(peer.cpuS / ours.cpuS)} by CPU)`, met: ratio >= 2 }];
}
