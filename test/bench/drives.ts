// Every real drive that has a reference track.
// Usage: npx tsx test/bench/drives.ts [words of a name] [--methods raw,smooth,live] [--bars] [--without odometer|yaw] [--dump]
import { parseArgs } from 'node:util';
import { distanceM } from '../../src/engine/geodesy/distance';
import { interpolate } from '../../src/engine/search-sorted';
import { DRIVES, loadDrive, scoreRealDrive } from '../scoring/drives';
import { cpuS, describePosition, passes, percent, printHead, printRow } from './print';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    methods: { type: 'string', default: 'raw,smooth,live' },
    bars: { type: 'boolean' },
    without: { type: 'string' },
    dump: { type: 'boolean' },
  },
});

function dump({ positions }, { truth, isScored }) {
  positions.timeMs.forEach((timeMs, row) => {
    const [lonDeg, latDeg] = [truth.lonDeg, truth.latDeg].map((axis) => interpolate(truth.timeMs, axis, timeMs));
    const errorM = distanceM(lonDeg, latDeg, positions.lonDeg[row], positions.latDeg[row]);
    console.log(describePosition(positions, row, errorM), isScored(timeMs) ? '' : '(not scored)');
  });
}

function cellOf(drive, method: string, barM?: number) {
  try {
    const { result, meanM, p95M, withinTwoSigma, offRoadRows, unplacedRows } = scoreRealDrive(drive, { method });
    if (values.dump) dump(result, drive);
    const notes = [`${meanM.toFixed(2)} / ${p95M.toFixed(1)}`];
    if (method === 'raw') return notes[0];
    if (!method.endsWith('mmgps')) notes.push(percent(withinTwoSigma));
    if (offRoadRows > 0) notes.push(`${offRoadRows} off road`);
    if (unplacedRows > 0) notes.push(`${unplacedRows} unplaced`);
    if (barM) notes.push(meanM <= barM ? `bar ${barM}` : `MISSES ${barM}`);
    return notes.join(', ');
  } catch (error) {
    return `THREW ${error.message}`;
  }
}

async function main() {
  const methods = values.methods.split(',');
  const title = 'Mean / 95th percentile in metres, and the share of errors along the road within two sigma';
  printHead(title, 'Drive', ...methods.map((method) => (method === 'raw' ? 'GPS alone' : method)));
  for (const inputs of DRIVES.filter(({ name, bars }) => passes(name, positionals) && (bars || !values.bars))) {
    const drive = await loadDrive(inputs);
    if (values.without === 'odometer') drive.trip.odometer = undefined;
    if (values.without === 'yaw') drive.trip.odometer = { ...drive.trip.odometer, yawRate: undefined };
    printRow(inputs.name, ...methods.map((method) => cellOf(drive, method, inputs.bars?.[method])));
  }
  console.log(`\n${cpuS().toFixed(0)} CPU s`);
}

void main();
