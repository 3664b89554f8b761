import { glonassState } from './glonass-orbit';
import { keplerState } from './kepler-orbit';
import type { Ephemeris, SatelliteState } from './navigation';
import { GALILEO, systemOf, SYSTEMS } from './systems';

/** Over this span a parabola follows an orbit to 5 mm and 2 mm/s, and it gives the velocity too. */
const ARC_S = 20;
const GLONASS_CHANNEL_HZ = 562500;
/** Galileo fits its orbits forwards from the reference time, so an older ephemeris beats one that is still to come. */
const GALILEO_EARLY_PENALTY = 6;

/** A satellite's state around `middleS`: `value + rate·t + bend·t²`, with t in seconds from the middle. */
export interface OrbitArc {
  middleS: number;
  carrierHz: number;
  value: SatelliteState;
  rate: SatelliteState;
  bend: SatelliteState;
}

function satelliteState(ephemeris: Ephemeris, gpsTimeS: number): SatelliteState {
  return ephemeris.kind === 'kepler' ? keplerState(ephemeris, gpsTimeS) : glonassState(ephemeris, gpsTimeS);
}

function bestEphemeris(candidates: Ephemeris[], gpsTimeS: number): Ephemeris | undefined {
  let best: Ephemeris | undefined;
  let bestCostS = Infinity;
  for (const candidate of candidates) {
    const system = systemOf(candidate.satellite);
    const ageS = gpsTimeS - candidate.orbitTimeS;
    const costS = Math.abs(ageS) * (system === GALILEO && ageS < 0 ? GALILEO_EARLY_PENALTY : 1);
    if (costS <= SYSTEMS[system].maxAgeS && costS < bestCostS) {
      best = candidate;
      bestCostS = costS;
    }
  }
  return best;
}

function fitArc(ephemeris: Ephemeris, middleS: number): OrbitArc {
  const halfS = ARC_S / 2;
  const before = satelliteState(ephemeris, middleS - halfS);
  const value = satelliteState(ephemeris, middleS);
  const after = satelliteState(ephemeris, middleS + halfS);
  const each = (term: (name: keyof SatelliteState) => number): SatelliteState => ({
    xM: term('xM'),
    yM: term('yM'),
    zM: term('zM'),
    clockS: term('clockS'),
  });
  const channel = ephemeris.kind === 'glonass' ? ephemeris.channel : 0;
  return {
    middleS,
    carrierHz: SYSTEMS[systemOf(ephemeris.satellite)].carrierHz + channel * GLONASS_CHANNEL_HZ,
    value,
    rate: each((name) => (after[name] - before[name]) / ARC_S),
    bend: each((name) => (after[name] - 2 * value[name] + before[name]) / (2 * halfS * halfS)),
  };
}

/** Finds satellites in time. Arcs lie on a fixed grid, so an answer does not depend on earlier questions. */
export class Orbits {
  private readonly bySatellite = new Map<number, { ephemerides: Ephemeris[]; middleS: number; arc?: OrbitArc }>();

  constructor(ephemerides: Ephemeris[]) {
    for (const ephemeris of ephemerides) {
      const known = this.bySatellite.get(ephemeris.satellite);
      if (known) known.ephemerides.push(ephemeris);
      else this.bySatellite.set(ephemeris.satellite, { ephemerides: [ephemeris], middleS: NaN, arc: undefined });
    }
  }

  /** Undefined when the satellite has no ephemeris for that time, or is marked unhealthy. */
  arcAt(satellite: number, gpsTimeS: number): OrbitArc | undefined {
    const known = this.bySatellite.get(satellite);
    if (!known) return undefined;
    const middleS = Math.round(gpsTimeS / ARC_S) * ARC_S;
    if (middleS !== known.middleS) {
      const ephemeris = bestEphemeris(known.ephemerides, middleS);
      known.middleS = middleS;
      known.arc = ephemeris?.healthy ? fitArc(ephemeris, middleS) : undefined;
    }
    return known.arc;
  }
}
