import type { SettingGroup, ValuesOf } from './spec';

export const GNSS_SETTINGS = {
  systems: {
    kind: 'text',
    flag: 'systems',
    label: 'Constellations',
    default: 'GRECJ',
    help: 'Those to use where there is ephemeris: G GPS, R GLONASS, E Galileo, C BeiDou, J QZSS.',
  },
  elevationMaskDeg: {
    kind: 'number',
    flag: 'elevation-mask',
    label: 'Elevation mask',
    unit: '°',
    default: 15,
    min: 0,
    max: 90,
    help: 'Satellites lower than this are not used.',
  },
  maxPdop: {
    kind: 'number',
    flag: 'max-pdop',
    label: 'Largest PDOP',
    default: 50,
    min: 1,
    max: 10000,
    help: 'There is no fix when the satellites are so badly placed that they magnify range errors more than this.',
  },
  heightAiding: {
    kind: 'switch',
    flag: 'height-aiding',
    label: 'Height aiding',
    default: true,
    help: 'Uses the terrain as one more measurement, so that three satellites give a fix.',
  },
  antennaHeightM: {
    kind: 'number',
    flag: 'antenna-height',
    label: 'Antenna height',
    unit: 'm',
    default: 2,
    min: 0,
    max: 50,
    help: 'Height of the antenna above the road.',
  },
  terrainSigmaM: {
    kind: 'number',
    flag: 'terrain-sigma',
    label: 'Terrain accuracy',
    unit: 'm',
    default: 5,
    min: 0.1,
    max: 100,
    help: 'The usual error of the terrain’s heights. Height aiding weighs it against 2.5 m for a pseudorange.',
  },
  terrainDatum: {
    kind: 'choice',
    flag: 'terrain-datum',
    label: 'Terrain heights are above',
    default: 'sea-level',
    choices: ['sea-level', 'ellipsoid'],
    help: 'Nearly all terrain is above sea level. The two differ by up to 100 m.',
  },
} as const satisfies SettingGroup;

export type GnssSettings = ValuesOf<typeof GNSS_SETTINGS>;
