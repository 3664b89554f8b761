import { clamp } from '../clamp';
import { RAD_PER_DEG, type Geodetic } from '../geodesy/ellipsoid';
import type { Ionosphere } from './navigation';
import { LIGHT_MPS } from './systems';

const SECONDS_PER_DAY = 86400;
const NIGHT_DELAY_S = 5e-9;
const RELATIVE_HUMIDITY = 0.7;

/** A direction in the sky. The azimuth is clockwise from north. */
interface Look {
  sinElevation: number;
  sinAzimuth: number;
  cosAzimuth: number;
}

function cubic(terms: number[], x: number): number {
  return terms[0] + x * (terms[1] + x * (terms[2] + x * terms[3]));
}

/** Klobuchar's delay on L1 (IS-GPS-200), with angles in semicircles. Without coefficients, the night-time part alone. */
export function ionosphereDelayM(model: Ionosphere | undefined, gpsTimeS: number, place: Geodetic, look: Look): number {
  const elevation = Math.asin(look.sinElevation) / Math.PI;
  const belowZenith = 0.53 - elevation;
  const slantMps = LIGHT_MPS * (1 + 16 * belowZenith * belowZenith * belowZenith);
  if (!model) return slantMps * NIGHT_DELAY_S;

  const earthAngle = 0.0137 / (elevation + 0.11) - 0.022;
  const pierceLat = clamp(place.latDeg / 180 + earthAngle * look.cosAzimuth, -0.416, 0.416);
  const pierceLon = place.lonDeg / 180 + (earthAngle * look.sinAzimuth) / Math.cos(pierceLat * Math.PI);
  const magneticLat = pierceLat + 0.064 * Math.cos((pierceLon - 1.617) * Math.PI);
  const localS = (SECONDS_PER_DAY / 2) * pierceLon + gpsTimeS;
  const sincePeakS = localS - SECONDS_PER_DAY * Math.floor(localS / SECONDS_PER_DAY) - 50400;
  const phase = (2 * Math.PI * sincePeakS) / Math.max(72000, cubic(model.beta, magneticLat));
  const phaseSq = phase * phase;
  const daylight = Math.abs(phase) < 1.57 ? 1 - phaseSq / 2 + (phaseSq * phaseSq) / 24 : 0;
  return slantMps * (NIGHT_DELAY_S + Math.max(0, cubic(model.alpha, magneticLat)) * daylight);
}

/** Saastamoinen's delay straight up, dry and wet, in the standard atmosphere. */
export function zenithTroposphereM(place: Geodetic): number {
  const heightM = clamp(place.heightM, 0, 10000);
  const pressureHpa = 1013.25 * (1 - 2.2557e-5 * heightM) ** 5.2568;
  const kelvin = 288.15 - 0.0065 * heightM;
  const vapourHpa = RELATIVE_HUMIDITY * 6.108 * Math.exp((17.15 * kelvin - 4684) / (kelvin - 38.45));
  const gravity = 1 - 0.00266 * Math.cos(2 * place.latDeg * RAD_PER_DEG) - 2.8e-7 * heightM;
  return (0.0022768 * pressureHpa) / gravity + 0.002277 * (1255 / kelvin + 0.05) * vapourHpa;
}

/** Black and Eisner's mapping from the zenith: 1 / sin(elevation), but sound down to the horizon. */
export function troposphereSlant(sinElevation: number): number {
  return 1.001 / Math.sqrt(0.002001 + sinElevation * sinElevation);
}
