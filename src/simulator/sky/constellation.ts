import { RAD_PER_DEG } from '../../engine/geodesy/ellipsoid';
import { SECONDS_PER_WEEK } from '../../engine/geodesy/time';
import type { Ionosphere, KeplerEphemeris } from '../../engine/gnss/navigation';
import { GPS, SYSTEMS } from '../../engine/gnss/systems';
import { Random } from '../random';

export const SATELLITE_COUNT = 30;
const PLANES = 6;
const UPLOAD_INTERVAL_S = 7200;
/** Two orbits in a sidereal day. */
const SQRT_AXIS = 5153.7;
/** The Earth's bulge turns the plane of such an orbit this fast. */
const NODE_RATE_RADPS = -8e-9;
/** The layout is exact at this time, in 2024, and the satellites are flown from there. */
const LAYOUT_TIME_S = 2314 * SECONDS_PER_WEEK;

/** An ionosphere of middling activity: 3.5 m more by day than by night, falling towards the poles. */
export const IONOSPHERE: Ionosphere = {
  gpsTimeS: 0,
  alpha: [1.2e-8, 1.5e-8, -6e-8, -6e-8],
  beta: [1e5, 6.5e4, -1.3e5, -2e5],
};

function wrapRad(angleRad: number): number {
  return angleRad - 2 * Math.PI * Math.round(angleRad / (2 * Math.PI));
}

function ephemerisOf(index: number, orbitTimeS: number): KeplerEphemeris {
  const { gravityM3ps2, earthRateRadps } = SYSTEMS[GPS];
  const random = new Random(index, 'satellite');
  const plane = index % PLANES;
  const slot = Math.floor(index / PLANES);
  const ageS = orbitTimeS - LAYOUT_TIME_S;
  const orbitWeekS = orbitTimeS % SECONDS_PER_WEEK;
  const meanMotionChangeRadps = 4.5e-9;
  const meanMotionRadps = Math.sqrt(gravityM3ps2) / SQRT_AXIS ** 3 + meanMotionChangeRadps;
  const perigeeRad = random.between(-Math.PI, Math.PI);
  const phaseRad = (2 * Math.PI * (slot * PLANES + plane)) / SATELLITE_COUNT + random.normal(0.03);
  const clockDrift = random.normal(4e-12);
  return {
    kind: 'kepler',
    satellite: index + 1,
    orbitTimeS,
    healthy: true,
    clockBiasS: random.between(-4e-4, 4e-4) + clockDrift * orbitWeekS,
    clockDrift,
    clockTimeS: orbitTimeS,
    clockDriftRatePs: 0,
    groupDelayS: random.between(-1.5e-8, 6e-9),
    orbitWeekS,
    sqrtAxis: SQRT_AXIS,
    eccentricity: random.between(0.002, 0.018),
    meanAnomalyRad: wrapRad(phaseRad - perigeeRad + meanMotionRadps * ageS),
    meanMotionChangeRadps,
    perigeeRad,
    inclinationRad: random.between(54, 56) * RAD_PER_DEG,
    inclinationRateRadps: random.normal(2e-10),
    // The node is broadcast as a longitude at the start of the week.
    nodeRad: wrapRad((2 * Math.PI * plane) / PLANES + NODE_RATE_RADPS * ageS - earthRateRadps * (ageS - orbitWeekS)),
    nodeRateRadps: NODE_RATE_RADPS,
    cucRad: random.normal(2e-6),
    cusRad: random.between(2e-6, 1e-5),
    crcM: random.between(170, 330),
    crsM: random.normal(40),
    cicRad: random.normal(1e-7),
    cisRad: random.normal(1e-7),
  };
}

/** A GPS-like constellation, Walker 30/6/1 and a little out of true, with an ephemeris every two hours. */
export function broadcastEphemerides(fromGpsS: number, toGpsS: number): KeplerEphemeris[] {
  const ephemerides: KeplerEphemeris[] = [];
  for (
    let upload = Math.floor(fromGpsS / UPLOAD_INTERVAL_S);
    upload <= Math.ceil(toGpsS / UPLOAD_INTERVAL_S);
    upload++
  ) {
    for (let index = 0; index < SATELLITE_COUNT; index++)
      ephemerides.push(ephemerisOf(index, upload * UPLOAD_INTERVAL_S));
  }
  return ephemerides;
}
