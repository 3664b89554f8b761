import { RAD_PER_DEG } from '../geodesy/ellipsoid';
import { quantile } from '../quantile';

/** From one straight piece of road to the next: the turn by the line and by the gyro, and the time spent moving. */
export interface TurnSample {
  lineRad: number;
  turn: number;
  movingS: number;
}

/** Radians to the left are `scale` · (turn − `bias` · seconds). */
export interface GyroFit {
  scale: number;
  bias: number;
}

/** A leg that turns more is a corner, and one that turns less is straight. */
const CORNER_RAD = 0.5;
const STRAIGHT_RAD = 0.1;
/** A leg agrees with the gyro to within this, and a share of its turn. */
const AGREES = { rad: 0.2, share: 0.15, ofLegs: 0.7 };
/** Radians and degrees a second, to either side. A scale this near one of them is that one. */
const USUAL_SCALES = [1, -1, RAD_PER_DEG, -RAD_PER_DEG];
const SNAP_SHARE = 0.15;
/** It takes this many corners to prove a gyro useless, or to find its scale; one fewer for a usual scale. */
export const PROVING_CORNERS = 3;
/** A bias is believed only as far as it is measured over longer than this. */
const BIAS_PRIOR_S = 20;

export const cornersOf = (legs: TurnSample[]): TurnSample[] =>
  legs.filter(({ lineRad }) => Math.abs(lineRad) > CORNER_RAD);

/** Finds a gyro's sign, unit and bias. Undefined when the roads do not bear it out. */
export function fitGyro(legs: TurnSample[]): GyroFit | undefined {
  const corners = cornersOf(legs);
  const straightRates = legs.filter((leg) => Math.abs(leg.lineRad) < STRAIGHT_RAD).map((leg) => leg.turn / leg.movingS);
  const roughBias = quantile(straightRates, 0.5) || 0;
  const found = quantile(
    corners.map(({ lineRad, turn, movingS }) => lineRad / (turn - roughBias * movingS)).filter(Number.isFinite),
    0.5,
  );
  const usual = USUAL_SCALES.find((scale) => Math.abs(found / scale - 1) < SNAP_SHARE);
  if (corners.length < PROVING_CORNERS - Number(usual !== undefined)) return undefined;
  const scale = usual ?? found;
  const agrees = ({ lineRad, turn, movingS }: TurnSample): boolean =>
    Math.abs(scale * (turn - roughBias * movingS) - lineRad) < AGREES.rad + AGREES.share * Math.abs(lineRad);
  const isBorneOut = (some: TurnSample[]): boolean => some.filter(agrees).length > AGREES.ofLegs * some.length;
  if (!isBorneOut(corners) || !isBorneOut(legs)) return undefined;

  // The errors of the line's directions cancel from one leg to the next, so sums give the bias far better than a median.
  let [drift, movingS] = [roughBias * BIAS_PRIOR_S, BIAS_PRIOR_S];
  for (const leg of legs.filter(agrees)) {
    drift += leg.turn - leg.lineRad / scale;
    movingS += leg.movingS;
  }
  return { scale, bias: drift / movingS };
}
