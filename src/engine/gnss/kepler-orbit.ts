import { RAD_PER_DEG } from '../geodesy/ellipsoid';
import type { KeplerEphemeris, SatelliteState } from './navigation';
import { BEIDOU, LIGHT_MPS, systemOf, SYSTEMS } from './systems';

// BeiDou fits its geostationary orbits in a frame tilted by 5°, because the node of an equatorial orbit is undefined.
const GEO_TILT_RAD = -5 * RAD_PER_DEG;

function isBeidouGeostationary(satellite: number): boolean {
  const number = satellite % 100;
  return systemOf(satellite) === BEIDOU && (number <= 5 || number >= 59);
}

/** Kepler's equation, by Newton's method. */
function eccentricAnomalyRad(meanRad: number, eccentricity: number): number {
  let anomalyRad = meanRad;
  for (let i = 0; i < 20; i++) {
    const stepRad =
      (anomalyRad - eccentricity * Math.sin(anomalyRad) - meanRad) / (1 - eccentricity * Math.cos(anomalyRad));
    anomalyRad -= stepRad;
    if (Math.abs(stepRad) < 1e-12) break;
  }
  return anomalyRad;
}

/** The user algorithm of IS-GPS-200, which Galileo, BeiDou and QZSS share. */
export function keplerState(orbit: KeplerEphemeris, gpsTimeS: number): SatelliteState {
  const { gravityM3ps2, earthRateRadps } = SYSTEMS[systemOf(orbit.satellite)];
  const { eccentricity } = orbit;
  const ageS = gpsTimeS - orbit.orbitTimeS;
  const axisM = orbit.sqrtAxis * orbit.sqrtAxis;
  const meanMotionRadps = Math.sqrt(gravityM3ps2 / axisM ** 3) + orbit.meanMotionChangeRadps;
  const anomalyRad = eccentricAnomalyRad(orbit.meanAnomalyRad + meanMotionRadps * ageS, eccentricity);
  const sinAnomaly = Math.sin(anomalyRad);
  const cosAnomaly = Math.cos(anomalyRad);

  const plainLatitudeRad =
    Math.atan2(Math.sqrt(1 - eccentricity ** 2) * sinAnomaly, cosAnomaly - eccentricity) + orbit.perigeeRad;
  const sin2 = Math.sin(2 * plainLatitudeRad);
  const cos2 = Math.cos(2 * plainLatitudeRad);
  const latitudeRad = plainLatitudeRad + orbit.cusRad * sin2 + orbit.cucRad * cos2;
  const radiusM = axisM * (1 - eccentricity * cosAnomaly) + orbit.crsM * sin2 + orbit.crcM * cos2;
  const inclinationRad =
    orbit.inclinationRad + orbit.inclinationRateRadps * ageS + orbit.cisRad * sin2 + orbit.cicRad * cos2;

  // The position in the Earth-fixed frame of the reference time.
  const alongNodeM = radiusM * Math.cos(latitudeRad);
  const acrossNodeM = radiusM * Math.sin(latitudeRad);
  const inEquatorM = acrossNodeM * Math.cos(inclinationRad);
  const nodeRad = orbit.nodeRad + orbit.nodeRateRadps * ageS - earthRateRadps * orbit.orbitWeekS;
  const xM = alongNodeM * Math.cos(nodeRad) - inEquatorM * Math.sin(nodeRad);
  const tiltedYM = alongNodeM * Math.sin(nodeRad) + inEquatorM * Math.cos(nodeRad);
  const tiltedZM = acrossNodeM * Math.sin(inclinationRad);
  const tiltRad = isBeidouGeostationary(orbit.satellite) ? GEO_TILT_RAD : 0;
  const yM = tiltedYM * Math.cos(tiltRad) + tiltedZM * Math.sin(tiltRad);
  const zM = tiltedZM * Math.cos(tiltRad) - tiltedYM * Math.sin(tiltRad);

  const turnRad = earthRateRadps * ageS;
  const clockAgeS = gpsTimeS - orbit.clockTimeS;
  const relativityS = (-2 * Math.sqrt(gravityM3ps2 * axisM) * eccentricity * sinAnomaly) / LIGHT_MPS ** 2;
  const polynomialS = orbit.clockBiasS + clockAgeS * (orbit.clockDrift + clockAgeS * orbit.clockDriftRatePs);
  return {
    xM: xM * Math.cos(turnRad) + yM * Math.sin(turnRad),
    yM: yM * Math.cos(turnRad) - xM * Math.sin(turnRad),
    zM,
    clockS: polynomialS + relativityS - orbit.groupDelayS,
  };
}
