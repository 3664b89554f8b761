import { RAD_PER_DEG, toGeodetic, type Ecef } from '../geodesy/ellipsoid';
import { NormalEquations } from './normal-equations';
import type { Signal } from './signals';

const MAX_ITERATIONS = 15;
/** On rough terrain the height can send the estimate to and fro, so it is looked up only this many times. */
const MAX_HEIGHT_LOOKUPS = 8;
/** Ranges are so nearly linear that a step of this length is right to 0.1 mm. Terrain is not. */
const SETTLED_M = 50;
const SETTLED_ON_TERRAIN_M = 0.5;

export interface HeightAid {
  /** The antenna's height above the ellipsoid at a place, or NaN where it is not known. */
  heightM: (lonDeg: number, latDeg: number) => number;
  /** Against 1 for a pseudorange. */
  weight: number;
}

export interface Solution extends Ecef {
  pdop: number;
  /** Root of the sum of squared residuals. */
  misfitM: number;
  /** Equations beyond the unknowns. Negative when the height was wanted but not known, so this is no fix. */
  redundancy: number;
  aided: boolean;
}

/** The systems that have a signal. Each brings a clock to solve for. */
function systemsAmong(signals: Signal[]): number[] {
  const systems: number[] = [];
  for (let i = 0; i < signals.length; i++) if (!systems.includes(signals[i].system)) systems.push(signals[i].system);
  return systems;
}

/** Ranges beyond the unknowns, which are three coordinates and the clocks. */
export function spareRanges(signals: Signal[]): number {
  return signals.length - 3 - systemsAmong(signals).length;
}

/**
 * A system's clock is common to its ranges, so taking the system's mean from every equation removes it exactly and
 * leaves three unknowns. The mean is taken off as one more equation, of weight minus the count.
 */
function addRanges(equations: NormalEquations, signals: Signal[], system: number, at: Ecef): void {
  let count = 0;
  let sumX = 0;
  let sumY = 0;
  let sumZ = 0;
  let sumM = 0;
  let roughClockM = 0;
  for (let i = 0; i < signals.length; i++) {
    const signal = signals[i];
    if (signal.system !== system) continue;
    const dxM = at.xM - signal.xM;
    const dyM = at.yM - signal.yM;
    const dzM = at.zM - signal.zM;
    const distanceM = Math.sqrt(dxM * dxM + dyM * dyM + dzM * dzM);
    // A clock can be thousands of kilometres out, which would swamp the sums of squares.
    if (count === 0) roughClockM = signal.rangeM - distanceM;
    const residualM = signal.rangeM - distanceM - roughClockM;
    equations.add(dxM / distanceM, dyM / distanceM, dzM / distanceM, residualM, 1);
    count++;
    sumX += dxM / distanceM;
    sumY += dyM / distanceM;
    sumZ += dzM / distanceM;
    sumM += residualM;
  }
  if (count > 0) equations.add(sumX / count, sumY / count, sumZ / count, sumM / count, -count);
}

/** Iterated least squares with equal weights, and the height as one more equation. Undefined if it does not settle. */
export function leastSquares(signals: Signal[], start: Ecef, aid?: HeightAid): Solution | undefined {
  const systems = systemsAmong(signals);
  const spare = spareRanges(signals);
  const settledM = aid ? SETTLED_ON_TERRAIN_M : SETTLED_M;
  const at = { xM: start.xM, yM: start.yM, zM: start.zM };
  let knownHeightM = NaN;
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    const equations = new NormalEquations();
    for (let i = 0; i < systems.length; i++) addRanges(equations, signals, systems[i], at);
    if (aid) {
      const { lonDeg, latDeg, heightM } = toGeodetic(at.xM, at.yM, at.zM);
      if (iteration < MAX_HEIGHT_LOOKUPS) knownHeightM = aid.heightM(lonDeg, latDeg);
      const known = !Number.isNaN(knownHeightM);
      // Short of a range and off the terrain, keep the height for now: the next estimate may be back on it.
      if (known || spare < 0) {
        const cosLat = Math.cos(latDeg * RAD_PER_DEG);
        const upX = cosLat * Math.cos(lonDeg * RAD_PER_DEG);
        const upY = cosLat * Math.sin(lonDeg * RAD_PER_DEG);
        equations.add(upX, upY, Math.sin(latDeg * RAD_PER_DEG), known ? knownHeightM - heightM : 0, aid.weight);
      }
    }
    const step = equations.solve();
    if (!step) return undefined;
    at.xM += step.xM;
    at.yM += step.yM;
    at.zM += step.zM;
    if (step.xM * step.xM + step.yM * step.yM + step.zM * step.zM < settledM * settledM) {
      const aided = !Number.isNaN(knownHeightM);
      const redundancy = spare + Number(aided);
      return { xM: at.xM, yM: at.yM, zM: at.zM, pdop: step.dop, misfitM: step.misfitM, redundancy, aided };
    }
  }
  return undefined;
}
