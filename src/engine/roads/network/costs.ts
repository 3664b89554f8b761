/**
 * The path search's model. A cost is minus the log of a probability, so 2.3 means "ten times less likely".
 * The values were chosen on half of the Kubicka tracks and checked on the rest: see docs/networks.md.
 */
export const COST = {
  rightAngle: 1.8,
  /** For any way but the straightest through a junction. */
  fork: 1.5,
  faultStart: 5,
  faultStep: 2,
  uTurn: 7,
  deadEndTurn: 4,
  enterWrongWay: 4,
  /** Spread over the length of each step. */
  stepWrongWay: 2,
  wrongHeading: 3,
  tooFast: 6,
  /** A step on which the odometer is wrong, or the vehicle did not take the best way. */
  odometerMisfit: 6,
  outlier: 13,
  /** Paid on leaving the network, and again on coming back. */
  offNetwork: 12,
  /** A path that is this much worse than the best one so far is dropped. */
  beam: 17,
  floorM: 5.5,
  tauS: 40,
  corrM: 150,
  spacingM: 25,
  b0: 6,
  bChord: 0.05,
  bTime: 1.5,
  offM: 40,
  nu: 8,
};

/** Student's t in two dimensions, with four degrees of freedom: real errors have long tails. */
export const misfitCost = (sigmasSquared: number): number => (COST.nu / 2 + 1) * Math.log(1 + sigmasSquared / COST.nu);

/** By the cosine of the angle turned. Bends under 25 degrees are free, and a hairpin costs as much as a U-turn. */
export function turnCost(cosine: number): number {
  if (cosine > 0.9) return 0;
  const hairpin = Math.max(0, (-0.7 - cosine) / 0.3);
  return (1 - hairpin) * COST.rightAngle * (1 - cosine / 0.9) + hairpin * COST.uTurn;
}
