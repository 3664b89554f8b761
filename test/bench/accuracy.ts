// Every method on Berlin and on simulated trips, and what each input is worth. drives.ts has all the real drives.
import { matchTrip } from '../../src/engine/match';
import { berlinDrive, cutEpochs, scoreDrive, simulatedDrive, trackFrom, withoutSignalColumn } from '../accuracy';
import { mean } from '../mean';
import { DATA_DIR, dataFile, hasData } from '../shared-data';
import { percent, printHead, printRow } from './print';

/** None of these was used while choosing the defaults. */
const SEEDS = [9201, 9202, 9203, 9204, 9205, 9206, 9207, 9208];
const METHODS = ['raw', 'mmgps', 'ommgps', 'live', 'smooth'];

const errorsOf = ({ meanM, p95M }) => `${meanM.toFixed(1)} / ${p95M.toFixed(1)}`;

function pooled(scores) {
  const across = (name) => mean(scores.map((each) => each[name]));
  return {
    meanM: across('meanM'),
    p95M: across('p95M'),
    withinTwoSigma: across('withinTwoSigma'),
    unplacedRows: across('unplacedRows'),
  };
}

/** One row: every method on one case. `scoreOf` scores a method. */
function printMethods(name, scoreOf) {
  const scores = METHODS.map(scoreOf);
  const cells = scores.map((each) => errorsOf(each) + (each.unplacedRows > 30 ? ' †' : ''));
  printRow(name, ...cells, ...scores.slice(-2).map((each) => percent(each.withinTwoSigma)));
}

/** Each entry takes one input away from a drive. */
const LEFT_OUT = {
  Nothing: () => ({}),
  Odometer: () => ({ odometer: undefined }),
  Terrain: (drive) => ({ context: { ...drive.context, terrain: undefined } }),
  'Signal strength': (drive) => ({ gnss: withoutSignalColumn(drive.gnss, 'strengthDbHz') }),
  Doppler: (drive) => ({ gnss: withoutSignalColumn(drive.gnss, 'dopplerHz') }),
  'Pseudoranges (the raw fixes as a track)': (drive, settings) => {
    const { timeMs, lonDeg, latDeg } = matchTrip({ id: '', gnss: drive.gnss }, drive.context, {
      ...settings,
      method: 'raw',
    }).positions;
    return { track: { timeMs, lonDeg, latDeg } };
  },
};

async function printBerlin(berlin) {
  printHead('Berlin (real): mean / 95th percentile, m', 'Input', ...METHODS, 'live within 2σ', 'smooth within 2σ');
  const { gpsTimeS } = berlin.gnss.observations;
  const late = cutEpochs(
    berlin.gnss,
    gpsTimeS.findIndex((timeS) => timeS >= gpsTimeS[0] + 60),
  );
  const cases = [
    ['GPS pseudoranges', 'G', {}],
    ['GPS and GLONASS pseudoranges', 'GR', {}],
    ['GPS pseudoranges, first 60 s cut off', 'G', { gnss: late }],
    ['RTKLIB’s fixes', 'G', { track: await trackFrom(dataFile('berlin/rtklib-fixes.csv')) }],
    ['The receiver’s own fixes', 'G', { track: await trackFrom(dataFile('berlin/receiver-fixes.csv')) }],
  ];
  for (const [name, systems, changes] of cases)
    printMethods(name, (method) => scoreDrive(berlin, { method, systems }, changes));
}

async function main() {
  const berlin = hasData ? await berlinDrive() : undefined;
  if (berlin) await printBerlin(berlin);
  else console.log(`Real cases SKIPPED: no data at ${DATA_DIR}`);

  const simulated = [];
  for (const seed of SEEDS) simulated.push(await simulatedDrive({}, seed));
  const onSimulated = (settings, change = () => ({})) =>
    pooled(simulated.map((drive) => scoreDrive(drive, settings, change(drive, settings))));
  printHead(
    `SIMULATED, default scenario, ${SEEDS.length} trips`,
    'Lane offset',
    ...METHODS,
    'live within 2σ',
    'smooth within 2σ',
  );
  printMethods('Given (5 m)', (method) => onSimulated({ method, laneOffsetM: 5 }));
  printMethods('Not given', (method) => onSimulated({ method }));

  printHead('smooth with one input left out', 'Left out', 'Berlin, GPS (real)', 'Default scenario (simulated)');
  for (const [name, change] of Object.entries(LEFT_OUT)) {
    const real = berlin ? errorsOf(scoreDrive(berlin, { systems: 'G' }, change(berlin, { systems: 'G' }))) : 'skipped';
    printRow(name, real, errorsOf(onSimulated({ laneOffsetM: 5 }, change)));
  }
}

main();
