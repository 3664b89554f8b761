export const LIGHT_MPS = 299792458;
export const L1_HZ = 1575.42e6;

interface System {
  /** As in RINEX. */
  letter: string;
  name: string;
  gravityM3ps2: number;
  earthRateRadps: number;
  /** Of the one signal that is used: L1 C/A, G1, E1 or B1I. For GLONASS, that of channel 0. */
  carrierHz: number;
  /** How far from its reference time an ephemeris is trusted. */
  maxAgeS: number;
}

/** Each system's orbits are fitted with its own constants, which its interface document gives. */
export const SYSTEMS: readonly System[] = [
  {
    letter: 'G',
    name: 'GPS',
    gravityM3ps2: 3.986005e14,
    earthRateRadps: 7.2921151467e-5,
    carrierHz: L1_HZ,
    maxAgeS: 7201,
  },
  {
    letter: 'R',
    name: 'GLONASS',
    gravityM3ps2: 3.9860044e14,
    earthRateRadps: 7.292115e-5,
    carrierHz: 1602e6,
    maxAgeS: 1801,
  },
  {
    letter: 'E',
    name: 'Galileo',
    gravityM3ps2: 3.986004418e14,
    earthRateRadps: 7.2921151467e-5,
    carrierHz: L1_HZ,
    maxAgeS: 10801,
  },
  {
    letter: 'C',
    name: 'BeiDou',
    gravityM3ps2: 3.986004418e14,
    earthRateRadps: 7.292115e-5,
    carrierHz: 1561.098e6,
    maxAgeS: 7201,
  },
  {
    letter: 'J',
    name: 'QZSS',
    gravityM3ps2: 3.986005e14,
    earthRateRadps: 7.2921151467e-5,
    carrierHz: L1_HZ,
    maxAgeS: 7201,
  },
];

/** Indexes into `SYSTEMS`. */
export const GPS = 0;
export const GLONASS = 1;
export const GALILEO = 2;
export const BEIDOU = 3;
export const QZSS = 4;

/** GPS time minus BeiDou time. */
export const BEIDOU_LAG_S = 14;

/** The index of a RINEX system letter, or -1 for a system that is not used. */
export function systemOfLetter(letter: string): number {
  return SYSTEMS.findIndex((system) => system.letter === letter);
}

/** A satellite is 100 × system + its number. */
export function satelliteId(system: number, number: number): number {
  return 100 * system + number;
}

export function systemOf(satellite: number): number {
  return Math.floor(satellite / 100);
}

/** Such as G07. */
export function satelliteName(satellite: number): string {
  return SYSTEMS[systemOf(satellite)].letter + String(satellite % 100).padStart(2, '0');
}
