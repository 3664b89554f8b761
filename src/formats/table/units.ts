import type { ReadOptions } from '../read-options';

export type Unit = NonNullable<ReadOptions['odometerUnit']>;

/** Metres, or metres a second, in one unit. A tick's true length is found later, from GPS. */
export const SI_PER_UNIT: Record<Unit, number> = {
  m: 1,
  km: 1000,
  dm: 0.1,
  cm: 0.01,
  mm: 0.001,
  mi: 1609.344,
  ft: 0.3048,
  yd: 0.9144,
  nmi: 1852,
  ticks: 1,
  'm/s': 1,
  'km/h': 1 / 3.6,
  mph: 0.44704,
  kn: 1852 / 3600,
  'ft/s': 0.3048,
  'cm/s': 0.01,
  'mm/s': 0.001,
};

const METRE = '(m|met(er|re|ro|ri)[sn]?)';
const A_SECOND = '(per|p)?(s|secs?|second[es]?)1?';

/** Spellings with spaces and punctuation taken out, so km/h is kmh. */
const SPELLINGS = Object.entries({
  'km/h': `k(ilo)?${METRE}(per|p)?(h|hr|hour|u|t)1?|kph`,
  'm/s': `(m|met(er|re)s?)${A_SECOND}`,
  mph: 'mph|mi(les?)?(per|p)?(h|hr|hour)',
  kn: 'kn|kts?|knots?|knoten|noeuds?|nudos',
  'ft/s': `(ft|feet)${A_SECOND}|fps`,
  'cm/s': `cm${A_SECOND}`,
  'mm/s': `mm${A_SECOND}`,
  m: METRE,
  km: `k(ilo)?${METRE}`,
  dm: `d(eci)?${METRE}`,
  cm: `c(enti)?${METRE}`,
  mm: `m(illi)?${METRE}`,
  mi: 'mi|miles?',
  ft: 'ft|feet|foot',
  yd: 'yds?|yards?',
  nmi: 'nmi?',
  ticks: 'ticks?|pulses?|counts?|impulse?s?|clicks?',
}).map(([unit, pattern]) => ({ unit: unit as Unit, pattern: new RegExp(`^(${pattern})$`) }));

export function parseUnit(text: string): Unit | undefined {
  const letters = text.toLowerCase().replace(/[^a-z\d]/g, '');
  // Without this, the plural would read as metre + s.
  if (/^met(er|re)s$/.test(letters)) return 'm';
  return SPELLINGS.find(({ pattern }) => pattern.test(letters))?.unit;
}

export function isSpeedUnit(unit: Unit): boolean {
  return unit.includes('/') || unit === 'mph' || unit === 'kn';
}

/** In place. */
export function scale(values: Float64Array, factor: number): Float64Array {
  for (let i = 0; i < values.length; i++) values[i] *= factor;
  return values;
}
