import { glonassState } from './glonass-orbit';
import { keplerState } from './kepler-orbit';
import type { Ephemeris, SatelliteState } from './navigation';
import { GALILEO, systemOf, SYSTEMS } from './systems';

/** Over this span a cubic follows an orbit to 5 mm, and it gives the velocity too. */
const ARC_S = 120;
/** Chebyshev's four nodes lie this far either side of the middle. */
const [INNER_S, OUTER_S] = [3, 1].map((eighths) => (ARC_S / 2) * Math.cos((eighths * Math.PI) / 8));
const STATE_NAMES = ['xM', 'yM', 'zM', 'clockS'] as const;
const GLONASS_CHANNEL_HZ = 562500;
/** Galileo fits its orbits forwards from the reference time, so an older ephemeris beats one that is still to come. */
const GALILEO_EARLY_PENALTY = 6;

/** A satellite's state around `middleS`: `value + rate·t + bend·t² + twist·t³`, with t in seconds from the middle. */
export interface OrbitArc {
  middleS: number;
  carrierHz: number;
  value: SatelliteState;
  rate: SatelliteState;
  bend: SatelliteState;
  twist: SatelliteState;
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
  const nodes = [-OUTER_S, -INNER_S, INNER_S, OUTER_S].map((timeS) => satelliteState(ephemeris, middleS + timeS));
  const [value, rate, bend, twist] = nodes.map((node) => ({ ...node }));
  const spreadS2 = OUTER_S ** 2 - INNER_S ** 2;
  for (const name of STATE_NAMES) {
    // The even and the odd part are each a line in t².
    const innerMean = (nodes[2][name] + nodes[1][name]) / 2;
    const innerSlope = (nodes[2][name] - nodes[1][name]) / (2 * INNER_S);
    bend[name] = ((nodes[3][name] + nodes[0][name]) / 2 - innerMean) / spreadS2;
    twist[name] = ((nodes[3][name] - nodes[0][name]) / (2 * OUTER_S) - innerSlope) / spreadS2;
    value[name] = innerMean - bend[name] * INNER_S ** 2;
    rate[name] = innerSlope - twist[name] * INNER_S ** 2;
  }
  const channel = ephemeris.kind === 'glonass' ? ephemeris.channel : 0;
  const carrierHz = SYSTEMS[systemOf(ephemeris.satellite)].carrierHz + channel * GLONASS_CHANNEL_HZ;
  return { middleS, carrierHz, value, rate, bend, twist };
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
    const middleS = (Math.floor(gpsTimeS / ARC_S) + 0.5) * ARC_S;
    if (middleS !== known.middleS) {
      const ephemeris = bestEphemeris(known.ephemerides, middleS);
      known.middleS = middleS;
      known.arc = ephemeris?.healthy ? fitArc(ephemeris, middleS) : undefined;
    }
    return known.arc;
  }
}
