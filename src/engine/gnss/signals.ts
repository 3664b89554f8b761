import { RAD_PER_DEG, toGeodetic, type Ecef } from '../geodesy/ellipsoid';
import { ionosphereDelayM, troposphereSlant, zenithTroposphereM } from './atmosphere';
import type { Ionosphere } from './navigation';
import type { Observations } from './observations';
import type { OrbitArc, Orbits } from './orbits';
import { GPS, L1_HZ, LIGHT_MPS, systemOf, SYSTEMS } from './systems';

const EARTH_RATE_RADPS = SYSTEMS[GPS].earthRateRadps;

/** One satellite's range with every modelled effect removed. `Ranges` defines the fields. */
export interface Signal extends Ecef {
  satellite: number;
  system: number;
  rangeM: number;
  rangeRateMps: number;
  strengthDbHz: number;
}

/** A signal as it left the satellite: only the satellite's clock is removed, since the rest depends on the receiver. */
export interface SentSignal extends Signal {
  velocityXMps: number;
  velocityYMps: number;
  velocityZMps: number;
  carrierHz: number;
}

function sentSignal(observations: Observations, row: number, gpsTimeS: number, arc: OrbitArc): SentSignal {
  const { value, rate, bend, twist, carrierHz } = arc;
  const satellite = observations.satellite[row];
  const pseudorangeM = observations.pseudorangeM[row];
  // The receiver's clock error is in both the time tag and the pseudorange, so it cancels here.
  const sentS = gpsTimeS - arc.middleS - pseudorangeM / LIGHT_MPS - value.clockS;
  return {
    satellite,
    system: systemOf(satellite),
    xM: value.xM + sentS * (rate.xM + sentS * (bend.xM + sentS * twist.xM)),
    yM: value.yM + sentS * (rate.yM + sentS * (bend.yM + sentS * twist.yM)),
    zM: value.zM + sentS * (rate.zM + sentS * (bend.zM + sentS * twist.zM)),
    rangeM: pseudorangeM + LIGHT_MPS * (value.clockS + sentS * rate.clockS),
    rangeRateMps: LIGHT_MPS * (rate.clockS - observations.dopplerHz[row] / carrierHz),
    strengthDbHz: observations.strengthDbHz[row],
    velocityXMps: rate.xM + sentS * (2 * bend.xM + 3 * sentS * twist.xM),
    velocityYMps: rate.yM + sentS * (2 * bend.yM + 3 * sentS * twist.yM),
    velocityZMps: rate.zM + sentS * (2 * bend.zM + 3 * sentS * twist.zM),
    carrierHz,
  };
}

/** An epoch's signals from the satellites whose orbits are known. */
export function sentSignals(observations: Observations, epoch: number, orbits: Orbits): SentSignal[] {
  const gpsTimeS = observations.gpsTimeS[epoch];
  const signals: SentSignal[] = [];
  for (let row = observations.first[epoch]; row < observations.first[epoch + 1]; row++) {
    const arc = orbits.arcAt(observations.satellite[row], gpsTimeS);
    if (arc && observations.pseudorangeM[row] > 0) signals.push(sentSignal(observations, row, gpsTimeS, arc));
  }
  return signals;
}

export interface Sky {
  gpsTimeS: number;
  ionosphere?: Ionosphere;
  sinMask: number;
}

/** The signals above the mask, corrected for the atmosphere and the Earth's rotation as seen from about `receiver`. */
export function receivedSignals(sent: SentSignal[], receiver: Ecef, sky: Sky): Signal[] {
  const place = toGeodetic(receiver.xM, receiver.yM, receiver.zM);
  const sinLon = Math.sin(place.lonDeg * RAD_PER_DEG);
  const cosLon = Math.cos(place.lonDeg * RAD_PER_DEG);
  const sinLat = Math.sin(place.latDeg * RAD_PER_DEG);
  const cosLat = Math.cos(place.latDeg * RAD_PER_DEG);
  const zenithM = zenithTroposphereM(place);
  const received: Signal[] = [];
  for (let i = 0; i < sent.length; i++) {
    const signal = sent[i];
    const dxM = signal.xM - receiver.xM;
    const dyM = signal.yM - receiver.yM;
    const dzM = signal.zM - receiver.zM;
    const distanceM = Math.sqrt(dxM * dxM + dyM * dyM + dzM * dzM);
    const outwardM = cosLon * dxM + sinLon * dyM;
    const sinElevation = Math.min(1, (cosLat * outwardM + sinLat * dzM) / distanceM);
    if (!(sinElevation >= sky.sinMask)) continue;

    const eastM = cosLon * dyM - sinLon * dxM;
    const northM = cosLat * dzM - sinLat * outwardM;
    const levelM = Math.sqrt(eastM * eastM + northM * northM) || 1;
    const look = { sinElevation, sinAzimuth: eastM / levelM, cosAzimuth: northM / levelM };
    const dispersion = L1_HZ / signal.carrierHz;
    const ionosphereM = dispersion * dispersion * ionosphereDelayM(sky.ionosphere, sky.gpsTimeS, place, look);
    const satelliteRateMps =
      (dxM * signal.velocityXMps + dyM * signal.velocityYMps + dzM * signal.velocityZMps) / distanceM;
    // The Earth turns about 5 µrad while the signal travels, so the small-angle form is within a millimetre.
    const turnRad = (EARTH_RATE_RADPS * distanceM) / LIGHT_MPS;
    received.push({
      satellite: signal.satellite,
      system: signal.system,
      xM: signal.xM + turnRad * signal.yM,
      yM: signal.yM - turnRad * signal.xM,
      zM: signal.zM,
      rangeM: signal.rangeM - ionosphereM - zenithM * troposphereSlant(sinElevation),
      rangeRateMps: signal.rangeRateMps - satelliteRateMps,
      strengthDbHz: signal.strengthDbHz,
    });
  }
  return received;
}
