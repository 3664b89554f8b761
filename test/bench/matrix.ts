// The blunder matrix: simulated drives over real street layers.
// Usage: npx tsx test/bench/matrix.ts [words] [--first 1] [--size 300] [--drawn] [--method live]
//        npx tsx test/bench/matrix.ts --seed 17 [--drawn] [--every 10] [--out FOLDER]
// Words choose cells, as in: bus 30s 10m frozen no-odometer roads. A comma means or: 1s,5s.
import { mkdirSync, writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { cellOf, FACTORS, labelsOf } from '../matrix/cells';
import { DRAWN_MAPS } from '../matrix/drawn-maps';
import { generateDrive, type Drive } from '../matrix/drive';
import { REAL_MAPS } from '../matrix/real-maps';
import { matchDrive, scoreRows, Tally } from '../matrix/score';
import { cpuS, describePosition, percent, printHead, printRow } from './print';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    first: { type: 'string', default: '1' },
    size: { type: 'string', default: '300' },
    drawn: { type: 'boolean' },
    method: { type: 'string', default: 'smooth' },
    seed: { type: 'string' },
    every: { type: 'string', default: '1' },
    out: { type: 'string' },
  },
});
const maps = values.drawn ? DRAWN_MAPS : REAL_MAPS;
const settings = { method: values.method };
const nameOf = ({ seed, cell, mapName }: Drive) => `seed ${seed}: ${labelsOf(cell).join(' ')}, ${mapName}`;
const LEVELS = Object.entries(FACTORS).flatMap(([name, levels], factor) =>
  levels.map((level) => labelsOf({ ...cellOf(0), [name]: level })[factor]),
);

function chooseSeeds() {
  const wanted = positionals.map((word) => word.split(','));
  const seeds: number[] = [];
  for (let seed = +values.first; seeds.length < +values.size; seed++) {
    const labels = labelsOf(cellOf(seed));
    if (wanted.every((words) => words.some((word) => labels.includes(word)))) seeds.push(seed);
    if (seeds.length === 0 && seed > +values.first + 10_000) throw new Error(`No such cell. Use: ${LEVELS.join(' ')}`);
  }
  return seeds;
}

function printTally(name: string, tally: Tally, spentS: number) {
  const { drives, rows, calibration } = tally;
  printRow(
    name.padEnd(11),
    drives,
    percent(tally.blunderShare, 3),
    percent(tally.blunderShareByDrive, 2),
    tally.meanErrorM.toFixed(1),
    percent(tally.unplaced / rows, 2),
    percent(tally.onTruePath / rows, 1),
    percent(calibration.sureShare),
    percent(calibration.rightWhenSure, 2),
    Math.round(rows / spentS),
  );
}

function printWorst(title: string, drives: { name: string; tally: Tally }[], countOf: (tally: Tally) => number) {
  const worst = drives.filter(({ tally }) => countOf(tally) > 0).sort((a, b) => countOf(b.tally) - countOf(a.tally));
  console.log(`\n${worst.length} drives have ${title}`);
  for (const { name, tally } of worst.slice(0, 12))
    console.log(`  ${countOf(tally)} of ${tally.rows}, mean error ${tally.meanErrorM.toFixed(0)} m, ${name}`);
}

async function runMatrix() {
  const groups = new Map<string, { tally: Tally; spentS: number }>();
  const drives = [];
  for (const seed of chooseSeeds()) {
    const drive = await generateDrive(seed, maps);
    const startS = cpuS();
    let result;
    try {
      result = matchDrive(drive, settings);
    } catch (error) {
      console.log(`THREW ${nameOf(drive)}: ${error.message}`);
      continue;
    }
    const spentS = cpuS() - startS;
    const rows = scoreRows(drive, result);
    const labels = labelsOf(drive.cell);
    const pairs = labels.flatMap((first, i) => labels.slice(i + 1).map((second) => `${first} ${second}`));
    for (const key of ['all', drive.mapName, ...labels, ...pairs]) {
      if (!groups.has(key)) groups.set(key, { tally: new Tally(), spentS: 0 });
      groups.get(key).tally.add(rows);
      groups.get(key).spentS += spentS;
    }
    drives.push({ name: nameOf(drive), tally: new Tally().add(rows), spentS });
  }

  const names = ['Drives', 'Blunders', 'By drive', 'Mean, m', 'Unplaced', 'On path', 'At 0.99', 'Right', 'Rows/s'];
  printHead(`SIMULATED drives, ${values.method}`, '', ...names);
  for (const key of [...LEVELS, ...maps.map(({ name }) => name), 'all'].filter((each) => groups.has(each)))
    printTally(key, groups.get(key).tally, groups.get(key).spentS);
  console.log(`\nConfidence ${groups.get('all').tally.calibration.describe()}`);

  const cells = [...groups].filter(([key]) => key.includes(' ')).map(([key, { tally }]) => ({ key, tally }));
  cells.sort((a, b) => b.tally.blunderShare - a.tally.blunderShare);
  const over = cells.filter(({ tally }) => tally.blunderShare > 0.01).length;
  const listed = cells.slice(0, 8).map(({ key, tally }) => `${key} ${percent(tally.blunderShare, 2)}`);
  console.log(`${over} of ${cells.length} cells (pairs of levels) are over 1%. The worst: ${listed.join(', ')}`);
  printWorst('blunders', drives, (tally) => tally.blunders);
  printWorst('wrong paths at 0.99', drives, ({ calibration: { bins } }) => bins[0].count - bins[0].right);
  const slowest = drives.reduce((a, b) => (b.spentS > a.spentS ? b : a));
  console.log(`\nSlowest: ${slowest.spentS.toFixed(1)} s, ${slowest.name}. In all ${cpuS().toFixed(0)} CPU s`);
}

/** Writes the true line, the fixes, the positions and the route, to be opened in a GIS. */
function writeDrive(folder: string, { course, truth, track, route }: Drive, { lonDeg, latDeg }) {
  const pointsOf = (lons, lats) => Array.from(lons, (lon, i) => [lon, lats[i]]).filter(([lon]) => Number.isFinite(lon));
  const part = route?.features[0].parts[0] ?? [];
  const lines = {
    truth: truth.map(({ x, y }) => course.plane.toLonLat(x, y)),
    fixes: pointsOf(track.lonDeg, track.latDeg),
    positions: pointsOf(lonDeg, latDeg),
    route: Array.from({ length: part.length / 2 }, (_, i) => [part[2 * i], part[2 * i + 1]]),
  };
  mkdirSync(folder, { recursive: true });
  for (const [name, coordinates] of Object.entries(lines))
    writeFileSync(`${folder}/${name}.geojson`, JSON.stringify({ type: 'LineString', coordinates }));
}

async function dumpDrive(seed: number) {
  const drive = await generateDrive(seed, maps);
  const result = matchDrive(drive, settings);
  const { positions, path, notices } = result;
  const rows = scoreRows(drive, result);
  const place = (xy: number[]) => xy.map((metres) => metres.toFixed(0).padStart(6)).join(' ');
  const placeOf = ({ lonDeg, latDeg }, row: number) => place(drive.course.plane.toXy(lonDeg[row], latDeg[row]));
  console.log(`${nameOf(drive)}; columns ${Object.keys(drive.track).join(' ')}`);
  rows.forEach(({ errorM, blunder, onTruePath }, row) => {
    if (row % +values.every !== 0) return;
    const { x, y, drivenM, speedMps } = drive.truth[row];
    const pass = path[positions.traversal[row]];
    console.log(
      describePosition(positions, row, errorM).padEnd(112),
      `truth ${place([x, y])} ${drivenM.toFixed(0).padStart(5)} m ${speedMps.toFixed(1).padStart(4)} m/s`,
      ` fix ${placeOf(drive.track, row)}  position ${placeOf(positions, row)}`,
      pass ? `${pass.forward ? '+' : '-'}${pass.roadId}` : '',
      `${onTruePath ? '' : 'WRONG PATH '}${blunder ? 'BLUNDER' : ''}`,
    );
  });
  for (const { message } of notices) console.log(message);
  const tally = new Tally().add(rows);
  console.log(`${tally.blunders} blunders in ${tally.rows} rows, mean error ${tally.meanErrorM.toFixed(1)} m`);
  if (values.out) writeDrive(values.out, drive, positions);
}

void (values.seed ? dumpDrive(+values.seed) : runMatrix());
