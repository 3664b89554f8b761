import { distanceM } from '../../src/engine/geodesy/distance';
import { solveGnss } from '../../src/engine/gnss/solve';
import { interpolate } from '../../src/engine/search-sorted';
import { resolveSettings } from '../../src/engine/settings/table';
import { readNavigation, readObservations } from '../../src/formats/readers/rinex/read';
import { parseScenario } from '../../src/simulator/scenario';
import { simulate } from '../../src/simulator/simulate';

export const OPEN_SKY = { buildingHeightM: 0, underpasses: 0, threeSatelliteStretches: 0 };

export const textOf = (file) => new TextDecoder().decode(file.bytes);

export function csvRows(file) {
  const [, ...lines] = textOf(file).trim().split('\n');
  return lines.map((line) => line.split(','));
}

/** Reads a time,lon,lat file. `errorM` is the distance from where it was at that time. */
export function readTruth(file) {
  const rows = csvRows(file);
  const timeMs = rows.map(([time]) => Date.parse(time));
  const lonDeg = rows.map((row) => Number(row[1]));
  const latDeg = rows.map((row) => Number(row[2]));
  const at = (ms) => ({ lonDeg: interpolate(timeMs, lonDeg, ms), latDeg: interpolate(timeMs, latDeg, ms) });
  const errorM = (fix) => distanceM(at(fix.timeMs).lonDeg, at(fix.timeMs).latDeg, fix.lonDeg, fix.latDeg);
  return { timeMs, lonDeg, latDeg, at, errorM };
}

export async function simulateTrip(overrides = {}, seed = 1, route = undefined) {
  const list = await simulate(parseScenario({ version: 1, ...overrides }), seed, route);
  const files = Object.fromEntries(list.map((file) => [file.name, file]));
  return { files, truth: readTruth(files['truth.csv']) };
}

export function readGnss(observationFile, ...navigationFiles) {
  const notify = () => undefined;
  return {
    observations: readObservations([observationFile], notify),
    navigation: readNavigation(navigationFiles, notify),
  };
}

/** Solves, and lists the epochs that have a fix as `found`. */
export function solve(gnss, ground = {}, settings = {}, options = {}) {
  const notices = [];
  const { fixes, ranges } = solveGnss(
    gnss,
    ground,
    resolveSettings(settings),
    (notice) => notices.push(notice),
    options,
  );
  const found = [...fixes.timeMs.keys()]
    .filter((row) => !Number.isNaN(fixes.lonDeg[row]))
    .map((row) => ({
      row,
      timeMs: fixes.timeMs[row],
      lonDeg: fixes.lonDeg[row],
      latDeg: fixes.latDeg[row],
      heightM: fixes.heightM[row],
    }));
  return { fixes, ranges, found, notices, codes: notices.map(({ code }) => code) };
}

/** A copy of the recording with each pseudorange changed. NaN hides the signal. */
export function withRanges(gnss, change) {
  const { first, satellite } = gnss.observations;
  const pseudorangeM = gnss.observations.pseudorangeM.slice();
  for (let epoch = 0; epoch + 1 < first.length; epoch++) {
    for (let row = first[epoch]; row < first[epoch + 1]; row++)
      pseudorangeM[row] = change(pseudorangeM[row], satellite[row], epoch);
  }
  return { ...gnss, observations: { ...gnss.observations, pseudorangeM } };
}

export const onlySatellites = (gnss, kept) =>
  withRanges(gnss, (rangeM, satellite) => (kept.includes(satellite) ? rangeM : NaN));
