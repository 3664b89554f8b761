// Accuracy with no known route. Usage: npx tsx test/bench/network.ts [seattle] [kubicka] [berlin] [trimet]
import { matchTrip } from '../../src/engine/match';
import { mean } from '../mean';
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
    const share = shareAt(intervalS);
    printRow(`Seattle, ${intervalS} s`, percent(share), bar ? barOf(share, bar, percent) : '', percent(valhalla));
  }
  // Which fixes survive the thinning matters a good deal on one track.
  for (const intervalS of [30, 60]) {
    const shares = Array.from({ length: 10 }, (_, tenth) => shareAt(intervalS, (tenth * intervalS) / 10));
    printRow(`Seattle, ${intervalS} s, mean of ten starting fixes`, percent(mean(shares)));
  }
}

function kubicka() {
  const tracks = kubickaNames().map((name) => {
    const match = caseMatcher(kubickaCase(name));
    return { name, 1: match(1), 30: match(30) };
  });
  const groups = {
    'all 50 tracks': tracks,
    'first half': tracks.filter((_, i) => i % 2 === 0),
    'second half': tracks.filter((_, i) => i % 2 === 1),
  };
  for (const [title, group] of Object.entries(groups)) {
    for (const [intervalS, bar] of [
      [1, 0.008],
      [30, 0.015],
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
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(sections)) await sections[name]();
}

void main();
