import type { GlonassEphemeris, SatelliteState, Vector } from './navigation';
import { GLONASS, SYSTEMS } from './systems';

// PZ-90.
const EQUATOR_RADIUS_M = 6378136;
const J2 = 1.0826257e-3;
const { gravityM3ps2, earthRateRadps } = SYSTEMS[GLONASS];

/** The integration error stays near a centimetre over the half hour that an ephemeris is used. */
const MAX_STEP_S = 90;

/** Position, then velocity. */
type Motion = number[];

/** The GLONASS ICD's equations of motion in the rotating frame: gravity with J2, centrifugal and Coriolis terms. */
function rateOf(motion: Motion, lunisolarMps2: Vector): Motion {
  const xM = motion[0];
  const yM = motion[1];
  const zM = motion[2];
  const radiusSq = xM * xM + yM * yM + zM * zM;
  const central = gravityM3ps2 / (radiusSq * Math.sqrt(radiusSq));
  const oblate = (1.5 * J2 * central * EQUATOR_RADIUS_M * EQUATOR_RADIUS_M) / radiusSq;
  const pull = -central - oblate * (1 - (5 * zM * zM) / radiusSq);
  const sideways = pull + earthRateRadps * earthRateRadps;
  return [
    motion[3],
    motion[4],
    motion[5],
    sideways * xM + 2 * earthRateRadps * motion[4] + lunisolarMps2[0],
    sideways * yM - 2 * earthRateRadps * motion[3] + lunisolarMps2[1],
    (pull - 2 * oblate) * zM + lunisolarMps2[2],
  ];
}

function advanced(motion: Motion, rate: Motion, byS: number): Motion {
  const next = motion.slice();
  for (let i = 0; i < 6; i++) next[i] += rate[i] * byS;
  return next;
}

/** Integrates the broadcast state by fourth-order Runge-Kutta. */
export function glonassState(orbit: GlonassEphemeris, gpsTimeS: number): SatelliteState {
  const ageS = gpsTimeS - orbit.orbitTimeS;
  const steps = Math.ceil(Math.abs(ageS) / MAX_STEP_S);
  const stepS = ageS / steps;
  const motion = [...orbit.positionM, ...orbit.velocityMps];
  for (let step = 0; step < steps; step++) {
    const k1 = rateOf(motion, orbit.accelerationMps2);
    const k2 = rateOf(advanced(motion, k1, stepS / 2), orbit.accelerationMps2);
    const k3 = rateOf(advanced(motion, k2, stepS / 2), orbit.accelerationMps2);
    const k4 = rateOf(advanced(motion, k3, stepS), orbit.accelerationMps2);
    for (let i = 0; i < 6; i++) motion[i] += ((k1[i] + 2 * k2[i] + 2 * k3[i] + k4[i]) * stepS) / 6;
  }
  return { xM: motion[0], yM: motion[1], zM: motion[2], clockS: orbit.clockBiasS + orbit.clockDrift * ageS };
}
