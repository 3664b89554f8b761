import type { Ecef } from '../geodesy/ellipsoid';

interface Broadcast {
  /** 100 × system + number: see `SYSTEMS`. */
  satellite: number;
  /** The orbit's reference time. Like every time here, in seconds of GPS time from 1980-01-06. */
  orbitTimeS: number;
  healthy: boolean;
  clockBiasS: number;
  clockDrift: number;
}

/** The elements that GPS, Galileo, BeiDou and QZSS broadcast. */
export interface KeplerEphemeris extends Broadcast {
  kind: 'kepler';
  clockTimeS: number;
  clockDriftRatePs: number;
  /** Of the signal that is used. */
  groupDelayS: number;
  /** `orbitTimeS` within the week of the system's own time scale. */
  orbitWeekS: number;
  sqrtAxis: number;
  eccentricity: number;
  meanAnomalyRad: number;
  meanMotionChangeRadps: number;
  perigeeRad: number;
  inclinationRad: number;
  inclinationRateRadps: number;
  nodeRad: number;
  nodeRateRadps: number;
  /** Harmonic corrections to the argument of latitude, the radius and the inclination. */
  cucRad: number;
  cusRad: number;
  crcM: number;
  crsM: number;
  cicRad: number;
  cisRad: number;
}

export type Vector = [x: number, y: number, z: number];

/** GLONASS broadcasts an Earth-fixed state, to be integrated. */
export interface GlonassEphemeris extends Broadcast {
  kind: 'glonass';
  /** Frequency channel, -7 to 6. */
  channel: number;
  positionM: Vector;
  velocityMps: Vector;
  /** The pull of the Moon and the Sun. */
  accelerationMps2: Vector;
}

export type Ephemeris = KeplerEphemeris | GlonassEphemeris;

/** Klobuchar coefficients, four of each, and about when they were broadcast. */
export interface Ionosphere {
  gpsTimeS: number;
  alpha: number[];
  beta: number[];
}

export interface Navigation {
  /** The files' names, for messages. */
  name: string;
  /** In any order. Of two for one satellite and time, the first is used. */
  ephemerides: Ephemeris[];
  ionosphere: Ionosphere[];
}

/** An Earth-fixed position, and the satellite clock's lead on system time for the signal that is used. */
export interface SatelliteState extends Ecef {
  clockS: number;
}
