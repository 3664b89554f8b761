import { distanceM } from '../../src/engine/geodesy/distance';
import { REASONS, SOURCES, type Positions } from '../../src/engine/positions';

export const percent = (share: number, digits = 0) => (Number.isNaN(share) ? '-' : `${(100 * share).toFixed(digits)}%`);

export const printRow = (...cells) => console.log(`| ${cells.join(' | ')} |`);

export function printHead(title: string, ...names: string[]) {
  console.log(`\n${title}\n`);
  printRow(...names);
  printRow(...names.map(() => '---'));
}

export const cpuS = () => (process.cpuUsage().user + process.cpuUsage().system) / 1e6;

/** True when the name holds every word of the filter. */
export const passes = (name: string, words: string[]) =>
  words.every((word) => name.toLowerCase().includes(word.toLowerCase()));

/** One position on one line, for looking into a fault. */
export function describePosition(positions: Positions, row: number, errorM: number) {
  const { timeMs, lonDeg, latDeg, rawLonDeg, rawLatDeg, routeM, sigmaM, confidence, source, reason } = positions;
  const cell = (label: string, value: number, digits: number) => `${label} ${value.toFixed(digits).padStart(7)}`;
  return [
    String(row).padStart(5),
    cell('t', (timeMs[row] - timeMs[0]) / 1000, 1),
    cell('error', errorM, 1),
    cell('sigma', sigmaM[row], 1),
    `conf ${confidence[row].toFixed(3)}`,
    cell('route', routeM[row], 0),
    cell('to fix', distanceM(lonDeg[row], latDeg[row], rawLonDeg[row], rawLatDeg[row]), 1),
    `${SOURCES[source[row]]} ${REASONS[reason[row]]}`,
  ].join('  ');
}
