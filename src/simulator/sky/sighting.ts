import type { Ecef, Geodetic } from '../../engine/geodesy/ellipsoid';
import { ionosphereDelayM, troposphereSlant, zenithTroposphereM } from '../../engine/gnss/atmosphere';
import type { OrbitArc } from '../../engine/gnss/orbits';
import { GPS, LIGHT_MPS, SYSTEMS } from '../../engine/gnss/systems';
import type { Plane } from '../plane';
import { IONOSPHERE } from './constellation';

const SIN_HORIZON = 0.1;

export interface Antenna {
  gpsTimeS: number;
  place: Geodetic;
  position: Ecef;
}

/** A satellite as a perfect receiver would see it, at rest under an open sky. */
interface Sighting {
  /** The unit vector towards it. */
  east: number;
  north: number;
  up: number;
  /** With the satellite's clock error, but not the atmosphere. */
  rangeM: number;
  rangeRateMps: number;
  ionosphereM: number;
  troposphereM: number;
}

/** Solves for the signal's time of flight. Undefined for a satellite that is down. */
export function sight(arc: OrbitArc, antenna: Antenna, plane: Plane): Sighting | undefined {
  const { middleS, value, rate, bend, twist } = arc;
  const { gpsTimeS, place, position } = antenna;
  if (plane.vector(position, value).upM < 0) return undefined;
  let flightS = 0.075;
  let sentS = 0;
  let toward = { eastM: 0, northM: 0, upM: 0 };
  for (let pass = 0; pass < 3; pass++) {
    sentS = gpsTimeS - middleS - flightS;
    const xM = value.xM + sentS * (rate.xM + sentS * (bend.xM + sentS * twist.xM));
    const yM = value.yM + sentS * (rate.yM + sentS * (bend.yM + sentS * twist.yM));
    const zM = value.zM + sentS * (rate.zM + sentS * (bend.zM + sentS * twist.zM));
    const turnRad = SYSTEMS[GPS].earthRateRadps * flightS;
    toward = plane.vector(position, { xM: xM + turnRad * yM, yM: yM - turnRad * xM, zM });
    flightS = Math.hypot(toward.eastM, toward.northM, toward.upM) / LIGHT_MPS;
  }
  const distanceM = flightS * LIGHT_MPS;
  const [east, north, up] = [toward.eastM / distanceM, toward.northM / distanceM, toward.upM / distanceM];
  if (up < SIN_HORIZON) return undefined;

  const speedMps = (axis: keyof Ecef): number => rate[axis] + sentS * (2 * bend[axis] + 3 * sentS * twist[axis]);
  const velocity = plane.vector(
    { xM: 0, yM: 0, zM: 0 },
    { xM: speedMps('xM'), yM: speedMps('yM'), zM: speedMps('zM') },
  );
  const level = Math.hypot(east, north) || 1;
  const look = { sinElevation: up, sinAzimuth: east / level, cosAzimuth: north / level };
  return {
    east,
    north,
    up,
    rangeM: distanceM - LIGHT_MPS * (value.clockS + sentS * rate.clockS),
    rangeRateMps: east * velocity.eastM + north * velocity.northM + up * velocity.upM - LIGHT_MPS * rate.clockS,
    ionosphereM: ionosphereDelayM(IONOSPHERE, gpsTimeS, place, look),
    troposphereM: zenithTroposphereM(place) * troposphereSlant(up),
  };
}
