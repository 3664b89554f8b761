/** The paper: "the previous 10 positions". */
export const HISTORY_LENGTH = 10;
/** A direction is corrected only when it is seen as well as by this many fixes. 10 around a 27° bend just reach it. */
const OBSERVABLE_FIXES = 0.5;

/** A raw fix against the road: its signed distance to the right of the line, and the road's bearing there. */
export interface Offset {
  rightM: number;
  bearingRad: number;
}

interface Correction {
  /** The observable part of the GPS error, to be subtracted from a raw fix. */
  eastM: number;
  northM: number;
  /** Infinity on a straight road. */
  cdop: number;
  residualRmsM: number;
}

/**
 * Solves x = bE·cos φ − bN·sin φ + v by least squares for a constant GPS error b, with CDOP = √trace((AᵀA)⁻¹).
 * AᵀA is singular on a straight road, so it is solved along its eigenvectors and the unseen one is left at zero.
 */
export function estimateCorrection(offsets: readonly Offset[]): Correction {
  let [eastEast, eastNorth, northNorth, eastSum, northSum] = [0, 0, 0, 0, 0];
  for (const { rightM, bearingRad } of offsets) {
    const [east, north] = [Math.cos(bearingRad), -Math.sin(bearingRad)];
    eastEast += east * east;
    eastNorth += east * north;
    northNorth += north * north;
    eastSum += east * rightM;
    northSum += north * rightM;
  }
  const axisRad = Math.atan2(2 * eastNorth, eastEast - northNorth) / 2;
  const correction = { eastM: 0, northM: 0, cdop: 0, residualRmsM: 0 };
  let trace = 0;
  for (const angleRad of [axisRad, axisRad + Math.PI / 2]) {
    const [east, north] = [Math.cos(angleRad), Math.sin(angleRad)];
    const eigenvalue = eastEast * east * east + 2 * eastNorth * east * north + northNorth * north * north;
    trace += eigenvalue > 1e-6 ? 1 / eigenvalue : Infinity;
    if (eigenvalue < OBSERVABLE_FIXES) continue;
    const sizeM = (east * eastSum + north * northSum) / eigenvalue;
    correction.eastM += sizeM * east;
    correction.northM += sizeM * north;
  }
  let squaresM2 = 0;
  for (const { rightM, bearingRad } of offsets) {
    squaresM2 += (rightM - correction.eastM * Math.cos(bearingRad) + correction.northM * Math.sin(bearingRad)) ** 2;
  }
  correction.cdop = Math.sqrt(trace);
  correction.residualRmsM = Math.sqrt(squaresM2 / offsets.length) || 0;
  return correction;
}
