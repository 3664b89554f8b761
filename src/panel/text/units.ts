export type Units = 'metric' | 'us';

const M_PER_FT = 0.3048;
const M_PER_MI = 1609.344;
const S_PER_H = 3600;

/** Each unit's message, and its size in metres or in metres a second. */
export const UNITS = {
  metric: {
    short: { key: 'metres', size: 1 },
    long: { key: 'kilometres', size: 1000 },
    speed: { key: 'kilometresAnHour', size: 1000 / S_PER_H },
  },
  us: {
    short: { key: 'feet', size: M_PER_FT },
    long: { key: 'miles', size: M_PER_MI },
    speed: { key: 'milesAnHour', size: M_PER_MI / S_PER_H },
  },
} as const;

/** The units of the ArcGIS profile or organisation, or else those of the first locale that names a country. */
export function usualUnits(portalUnits: string | null | undefined, locales: readonly (string | undefined)[]): Units {
  if (portalUnits) return portalUnits === 'english' ? 'us' : 'metric';
  const country = locales.map((locale) => locale && new Intl.Locale(locale).region).find(Boolean);
  return country === 'US' ? 'us' : 'metric';
}
