import { VEHICLES } from './vehicles';

export const FACTORS = {
  vehicle: Object.keys(VEHICLES),
  intervalS: [0.1, 1, 5, 15, 30, 120],
  /** One sigma on each axis. */
  noiseM: [0.2, 3, 10, 30],
  fault: ['none', 'outage', 'frozen', 'leaps', 'drift', 'mixed'],
  odometer: [false, true],
  lines: ['route', 'roads', 'both'],
};

export type Cell = { [Name in keyof typeof FACTORS]: (typeof FACTORS)[Name][number] };

const CELL_COUNT = Object.values(FACTORS).reduce((count, levels) => count * levels.length, 1);
/** Shares no factor with the count, so that many seeds in a row take every cell once, and fewer are spread evenly. */
const STRIDE = 1669;

export function cellOf(seed: number): Cell {
  let index = (seed * STRIDE) % CELL_COUNT;
  const entries = Object.entries(FACTORS).map(([name, levels]) => {
    const level = levels[index % levels.length];
    index = Math.floor(index / levels.length);
    return [name, level];
  });
  return Object.fromEntries(entries);
}

/** One word for each factor. Reports group by them, and filters choose by them. */
export const labelsOf = ({ vehicle, intervalS, noiseM, fault, odometer, lines }: Cell) => [
  vehicle,
  `${intervalS}s`,
  `${noiseM}m`,
  fault,
  odometer ? 'odometer' : 'no-odometer',
  lines,
];
