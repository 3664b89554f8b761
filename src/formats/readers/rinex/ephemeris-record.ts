import { SECONDS_PER_WEEK } from '../../../engine/geodesy/time';
import type { Ephemeris, GlonassEphemeris, KeplerEphemeris, Vector } from '../../../engine/gnss/navigation';
import { BEIDOU, GALILEO, GLONASS, QZSS, systemOf } from '../../../engine/gnss/systems';
import { toGpsTimeS } from './calendar';

/** In a Galileo record's data sources: the clock is that of E1 with E5a, from F/NAV. */
const GALILEO_FNAV_BITS = 0b1_0000_0010;
/** In a QZSS record's health: L1 as a whole, and L1 C/A. The other bits are for signals that are not used. */
const QZSS_L1_BITS = 0b11_0000;

/** A record as written. Each row holds a line's four numbers; the first number of row 0 is the time, and is left 0. */
interface NavigationRecord {
  satellite: number;
  /** On the clock of the satellite's system. */
  clockS: number;
  rows: number[][];
}

/** The lines that must be there. A Kepler record's eighth line holds nothing that is used. */
export function rowsNeeded(satellite: number): number {
  return systemOf(satellite) === GLONASS ? 4 : 7;
}

/** F/NAV is sent on E5a, so it says nothing of E1's health, and I/NAV is preferred. */
export function isSecondChoice({ satellite, rows }: NavigationRecord): boolean {
  return systemOf(satellite) === GALILEO && (rows[5][1] & GALILEO_FNAV_BITS) !== 0;
}

function glonassEphemeris({ satellite, clockS, rows }: NavigationRecord): GlonassEphemeris | undefined {
  const metres = (field: number): Vector => [1000 * rows[1][field], 1000 * rows[2][field], 1000 * rows[3][field]];
  const positionM = metres(0);
  const healthy = rows[1][3] === 0;
  if (healthy && !(Math.abs(Math.hypot(...positionM) - 25.5e6) < 1e6)) return undefined;
  const channel = rows[2][3];
  return {
    kind: 'glonass',
    satellite,
    orbitTimeS: toGpsTimeS(clockS, 'utc'),
    healthy,
    clockBiasS: rows[0][1],
    clockDrift: rows[0][2],
    // Some receivers write a negative channel as an unsigned byte.
    channel: channel > 127 ? channel - 256 : channel,
    positionM,
    velocityMps: metres(1),
    accelerationMps2: metres(2),
  };
}

function keplerEphemeris(record: NavigationRecord): KeplerEphemeris | undefined {
  const { satellite, clockS, rows } = record;
  const system = systemOf(satellite);
  const [, clockBiasS, clockDrift, clockDriftRatePs] = rows[0];
  const [, crsM, meanMotionChangeRadps, meanAnomalyRad] = rows[1];
  const [cucRad, eccentricity, cusRad, sqrtAxis] = rows[2];
  const [orbitWeekS, cicRad, nodeRad, cisRad] = rows[3];
  const [inclinationRad, crcM, perigeeRad, nodeRateRadps] = rows[4];
  const [accuracyM, health, groupDelayS, inavGroupDelayS] = rows[6];
  // A negative accuracy is Galileo's "no accuracy prediction available".
  const healthy = (system === QZSS ? health & QZSS_L1_BITS : health) === 0 && accuracyM >= 0;
  const isOrbit = sqrtAxis > 4500 && sqrtAxis < 7000 && eccentricity >= 0 && eccentricity < 0.5;
  if (healthy && !(isOrbit && orbitWeekS >= 0 && orbitWeekS <= SECONDS_PER_WEEK)) return undefined;

  // Writers disagree on week numbers, so the week is the one that puts the orbit's time nearest the clock's.
  const week = Math.round((clockS - orbitWeekS) / SECONDS_PER_WEEK);
  const scale = system === BEIDOU ? 'beidou' : 'gps';
  return {
    kind: 'kepler',
    satellite,
    orbitTimeS: toGpsTimeS(week * SECONDS_PER_WEEK + orbitWeekS, scale),
    healthy,
    clockBiasS,
    clockDrift,
    clockTimeS: toGpsTimeS(clockS, scale),
    clockDriftRatePs,
    groupDelayS: system === GALILEO && !isSecondChoice(record) ? inavGroupDelayS : groupDelayS,
    orbitWeekS,
    sqrtAxis,
    eccentricity,
    meanAnomalyRad,
    meanMotionChangeRadps,
    perigeeRad,
    inclinationRad,
    inclinationRateRadps: rows[5][0],
    nodeRad,
    nodeRateRadps,
    cucRad,
    cusRad,
    crcM,
    crsM,
    cicRad,
    cisRad,
  };
}

/** Undefined when the numbers are no orbit, unless the satellite is unhealthy: under test it may send anything. */
export function toEphemeris(record: NavigationRecord): Ephemeris | undefined {
  return systemOf(record.satellite) === GLONASS ? glonassEphemeris(record) : keplerEphemeris(record);
}
