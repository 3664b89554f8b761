import { GPS_EPOCH_MS, gpsToUtcMs, leapSeconds, SECONDS_PER_WEEK } from '../../engine/geodesy/time';
import type { Ionosphere, KeplerEphemeris } from '../../engine/gnss/navigation';
import { satelliteName } from '../../engine/gnss/systems';
import type { Scenario } from '../scenario';
import type { Epoch, SatelliteReading } from '../sky/recording';
import { LABEL } from './label';

function headerLine(content: string, label: string): string {
  return content.padEnd(60) + label;
}

function fixed(value: number, width: number, decimals: number): string {
  return value.toFixed(decimals).padStart(width);
}

function scientific(value: number, width: number, decimals: number): string {
  const [digits, exponent] = value.toExponential(decimals).split('e');
  return `${digits}E${exponent[0]}${exponent.slice(1).padStart(2, '0')}`.padStart(width);
}

/** Year, month, day, hour and minute as padded text, and the seconds. */
function calendar(gpsTimeS: number): { parts: string[]; seconds: number } {
  const text = new Date(GPS_EPOCH_MS + Math.round(gpsTimeS * 1000)).toISOString();
  return { parts: text.split(/\D/).slice(0, 5), seconds: Number(text.slice(17, -1)) };
}

/** Dated by the trip, so that a seed always gives the same bytes. */
function opening(type: string, gpsTimeS: number): string[] {
  const { parts } = calendar(gpsTimeS);
  const date = `${parts.slice(0, 3).join('')} ${parts.slice(3).join('')}00 GPS`;
  return [
    headerLine(`     3.04           ${type.padEnd(20)}G: GPS`, 'RINEX VERSION / TYPE'),
    headerLine('ommgps simulate'.padEnd(40) + date, 'PGM / RUN BY / DATE'),
    headerLine(LABEL, 'COMMENT'),
  ];
}

function timeLine(gpsTimeS: number, label: string): string {
  const { parts, seconds } = calendar(gpsTimeS);
  return headerLine(
    `${parts.map((part) => fixed(Number(part), 6, 0)).join('')}${fixed(seconds, 13, 7)}     GPS`,
    label,
  );
}

/** RINEX 3.04. There is no approximate position, as is usual for a vehicle. */
export function observationText(epochs: Epoch[], receiver: Scenario['receiver']): string {
  const types: [string, keyof SatelliteReading][] = [['C1C', 'pseudorangeM']];
  if (receiver.reportsDoppler) types.push(['D1C', 'dopplerHz']);
  if (receiver.reportsStrength) types.push(['S1C', 'strengthDbHz']);
  const lines = [
    ...opening('OBSERVATION DATA', epochs[0].gpsTimeS),
    headerLine('SIMULATED BUS', 'MARKER NAME'),
    headerLine('GROUND_CRAFT', 'MARKER TYPE'),
    headerLine('', 'OBSERVER / AGENCY'),
    headerLine('SIMULATED'.padStart(29), 'REC # / TYPE / VERS'),
    headerLine('SIMULATED'.padStart(29), 'ANT # / TYPE'),
    headerLine(fixed(0, 14, 4).repeat(3), 'ANTENNA: DELTA H/E/N'),
    headerLine(`G${fixed(types.length, 5, 0)} ${types.map(([name]) => name).join(' ')}`, 'SYS / # / OBS TYPES'),
    ...(receiver.reportsStrength ? [headerLine('DBHZ', 'SIGNAL STRENGTH UNIT')] : []),
    headerLine(fixed(receiver.intervalS, 10, 3), 'INTERVAL'),
    timeLine(epochs[0].gpsTimeS, 'TIME OF FIRST OBS'),
    timeLine(epochs[epochs.length - 1].gpsTimeS, 'TIME OF LAST OBS'),
    headerLine('G', 'SYS / PHASE SHIFT'),
    headerLine('', 'END OF HEADER'),
  ];
  for (const { gpsTimeS, measurements } of epochs) {
    const { parts, seconds } = calendar(gpsTimeS);
    lines.push(`> ${parts.join(' ')}${fixed(seconds, 11, 7)}  0${fixed(measurements.length, 3, 0)}`);
    for (const measurement of measurements) {
      lines.push(
        satelliteName(measurement.satellite) + types.map(([, field]) => fixed(measurement[field], 14, 3)).join('  '),
      );
    }
  }
  return `${lines.join('\n')}\n`;
}

function ephemerisLines(orbit: KeplerEphemeris): string[] {
  const { parts, seconds } = calendar(orbit.clockTimeS);
  const week = Math.floor(orbit.orbitTimeS / SECONDS_PER_WEEK);
  const issue = Math.floor(orbit.orbitWeekS / 3600) + 1;
  const accuracyM = 2;
  const fitHours = 4;
  const numbers = (row: number[]): string => row.map((value) => scientific(value, 19, 12)).join('');
  const rows = [
    [issue, orbit.crsM, orbit.meanMotionChangeRadps, orbit.meanAnomalyRad],
    [orbit.cucRad, orbit.eccentricity, orbit.cusRad, orbit.sqrtAxis],
    [orbit.orbitWeekS, orbit.cicRad, orbit.nodeRad, orbit.cisRad],
    [orbit.inclinationRad, orbit.crcM, orbit.perigeeRad, orbit.nodeRateRadps],
    [orbit.inclinationRateRadps, 1, week, 0],
    [accuracyM, 0, orbit.groupDelayS, issue],
    [orbit.orbitWeekS - (fitHours / 2) * 3600, fitHours],
  ];
  const time = `${parts.join(' ')} ${String(seconds).padStart(2, '0')}`;
  return [
    `${satelliteName(orbit.satellite)} ${time}${numbers([orbit.clockBiasS, orbit.clockDrift, orbit.clockDriftRatePs])}`,
    ...rows.map((row) => `    ${numbers(row)}`),
  ];
}

export function navigationText(ephemerides: KeplerEphemeris[], ionosphere: Ionosphere): string {
  const { orbitTimeS } = ephemerides[0];
  const coefficients = (name: string, terms: number[]): string =>
    headerLine(`${name} ${terms.map((term) => scientific(term, 12, 4)).join('')}`, 'IONOSPHERIC CORR');
  const lines = [
    ...opening('N: GNSS NAV DATA', orbitTimeS),
    coefficients('GPSA', ionosphere.alpha),
    coefficients('GPSB', ionosphere.beta),
    headerLine(fixed(leapSeconds(gpsToUtcMs(orbitTimeS)), 6, 0), 'LEAP SECONDS'),
    headerLine('', 'END OF HEADER'),
    ...ephemerides.flatMap(ephemerisLines),
  ];
  return `${lines.join('\n')}\n`;
}
