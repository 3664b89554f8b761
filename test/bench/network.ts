// Accuracy with no known route. Usage: npx tsx test/bench/network.ts [seattle] [kubicka] [berlin] [trimet]
// Numbers choose among the Kubicka tracks, and --worst lists those with most wrong.
import { matchTrip } from '../../src/engine/match';
import { mean } from '../mean';
import { Calibration } from '../scoring/calibration';
import { kubickaCase, kubickaNames, seattleCase } from './network-data';
import {
  berlinOnRoads,
  caseMatcher,
  hiddenFixErrorM,
  offRoadCount,
  powellBoulevard,
  valhallaMismatch,
} from './network-scores';

const percent = (share: number) => `${(100 * share).toFixed(2)}%`;
const metres = (valueM: number) => `${valueM.toFixed(1)} m`;
const printRow = (name: string, ours: string, bar = '', valhalla = '') =>
  console.log(`| ${name} | ${ours} | ${bar} | ${valhalla} |`);
const barOf = (value: number, bar: number, format: (value: number) => string) =>
  value <= bar ? format(bar) : `${format(bar)}: MISSED by ${format(value - bar)}`;

const words = process.argv.slice(2);

const printCalibration = (name: string, calibration: Calibration) =>
  printRow(`${name}, confidence`, calibration.describe(), '99% right at 0.99 or more');

function seattle() {
  const match = caseMatcher(seattleCase());
  const shareAt = (intervalS, phase = 0) => {
    const { mismatchM, truthM } = match(intervalS, phase);
    return mismatchM / truthM;
  };
  for (const [intervalS, bar, valhalla] of [
    [1, 0.005, 0.0224],
    [10, NaN, 0.0034],
    [30, 0.005, 0.0011],
    [60, 0.05, 0.138],
  ]) {
    const { mismatchM, truthM, calibration } = match(intervalS);
    const share = mismatchM / truthM;
    printRow(`Seattle, ${intervalS} s`, percent(share), bar ? barOf(share, bar, percent) : '', percent(valhalla));
    printCalibration(`Seattle, ${intervalS} s`, calibration);
  }
  // Which fixes survive the thinning matters a good deal on one track.
  for (const intervalS of [30, 60]) {
    const shares = Array.from({ length: 10 }, (_, tenth) => shareAt(intervalS, (tenth * intervalS) / 10));
    printRow(`Seattle, ${intervalS} s, mean of ten starting fixes`, percent(mean(shares)));
  }
}

function kubicka() {
  const numbers = words.map(Number).filter(Number.isFinite);
  const names = kubickaNames().filter((name) => numbers.length === 0 || numbers.includes(+name));
  const tracks = names.map((name) => {
    const match = caseMatcher(kubickaCase(name));
    return { name, 1: match(1), 30: match(30) };
  });
  const groups = {
    [`${tracks.length} tracks`]: tracks,
    'first half': tracks.filter((_, i) => i % 2 === 0),
    'second half': tracks.filter((_, i) => i % 2 === 1),
  };
  for (const [title, group] of Object.entries(groups).slice(0, numbers.length > 0 ? 1 : 3)) {
    for (const [intervalS, bar] of [
      [1, 0.007],
      [30, 0.0123],
    ]) {
      const scores = group.map((track) => track[intervalS]);
      const share = mean(scores.map(({ mismatchM }) => mismatchM)) / mean(scores.map(({ truthM }) => truthM));
      const ours = `${percent(share)}, ${scores.filter(({ failed }) => failed).length} failed`;
      const valhalla = valhallaMismatch(
        group.map(({ name }) => name),
        intervalS,
      );
      printRow(
        `Kubicka, ${intervalS} s, ${title}`,
        ours,
        group === tracks ? barOf(share, bar, percent) : '',
        percent(valhalla),
      );
    }
  }
  for (const intervalS of [1, 30]) {
    printCalibration(`Kubicka, ${intervalS} s`, Calibration.sum(tracks.map((track) => track[intervalS].calibration)));
    if (!words.includes('--worst')) continue;
    for (const track of tracks.toSorted((a, b) => b[intervalS].mismatchM - a[intervalS].mismatchM).slice(0, 10)) {
      const { mismatchM, truthM, calibration } = track[intervalS];
      printRow(`${track.name}, ${intervalS} s`, `${metres(mismatchM)} of ${metres(truthM)}; ${calibration.describe()}`);
    }
  }
}

async function berlin() {
  for (const source of ['drive.obs', 'rtklib-fixes.csv', 'receiver-fixes.csv']) {
    for (const [rule, field] of Object.entries({ with: 'oneway', without: 'none' })) {
      const { meanErrorM, result } = await berlinOnRoads(source, field);
      const ours = `mean error ${metres(meanErrorM)}, ${offRoadCount(result)} off the road`;
      const bar = source === 'drive.obs' ? barOf(meanErrorM, 8.8, metres) : '';
      printRow(`Berlin, \`${source}\` and odometer, ${rule} one-way`, ours, bar);
    }
  }
}

async function trimet() {
  const { trips, inParts, asOneLine } = await powellBoulevard();
  for (const [title, guide] of Object.entries({ 'unordered parts': inParts, 'one line': asOneLine })) {
    const results = trips.map((trip) => matchTrip(trip, { guide }));
    const offsetM = mean(results.flatMap(({ positions }) => [...positions.offsetM].filter(Number.isFinite)));
    const offRoad = results.reduce((sum, result) => sum + offRoadCount(result), 0);
    const hiddenM = mean(trips.map((trip) => hiddenFixErrorM(trip, guide)));
    const ours = `${metres(offsetM)} from the fixes, ${metres(hiddenM)} at hidden fixes, ${offRoad} off the road`;
    printRow(`TriMet bus 3319, ${trips.length} trips, route 9 as ${title}`, ours);
  }
}

async function main() {
  const sections = { seattle, kubicka, berlin, trimet };
  console.log('| Case | OMMGPS | Bar | Valhalla |\n| --- | --- | --- | --- |');
  const chosen = words.filter((word) => word in sections);
  for (const name of chosen.length > 0 ? chosen : Object.keys(sections)) await sections[name]();
}

void main();
